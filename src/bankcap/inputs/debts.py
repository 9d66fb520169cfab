"""Debts between banks, as a list of pairs or a square table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from bankcap import memory
from bankcap.errors import notify
from bankcap.inputs import checks, direction, vocabulary
from bankcap.inputs.choices import Choices
from bankcap.inputs.formats import Source, load
from bankcap.inputs.grid import Expected, Floats, Grid, Positions, key, listed, quoted
from bankcap.inputs.margins import trim, without_row_numbers
from bankcap.inputs.matching import heading_of_each, id_key, positions
from bankcap.inputs.sheet import Sheet

_LIST = ("debtor", "creditor", "amount")
_NAMES = frozenset({"debtor", "creditor", "lender", "borrower"})
_WORDS = _NAMES | {"amount", "from", "to", "source", "target", *vocabulary.ALIASES["amount"]}
_ROW_TO_COLUMN = {"owes": "row owes column", "lends": "row lends to column"}
_DATES = ("year", *vocabulary.DATE_NAMES)


def read_debts(
    source: Source, banks: list[str], home: str, decimal: str | None, choices: Choices
) -> Floats:
    """What each of `banks` owes each other. `home` names the table that the banks are from."""
    memory.require(8 * len(banks) ** 2, f"The debts of {len(banks):,} banks", "Give fewer banks.")
    ids = frozenset(map(id_key, banks))
    expected = choices.expecting(Expected(_WORDS | ids, _NAMES, values=ids - _WORDS), _LIST)
    grid = choices.apply(trim(load(source, expected, "debts")), _LIST)
    headings = {id_key(column.name) for column in grid.columns}
    pair = _pair([column.name for column in grid.columns if id_key(column.name) not in ids])
    if pair or len(headings & set(_LIST)) > 1 or not headings & ids:
        grid = without_row_numbers(grid, expected)
        labels = frozenset(map(key, pair or ())) | _NAMES
        return _from_list(Sheet(grid, labels, decimal), pair, banks, home, choices)
    if id_key(grid.columns[0].name) in ids:
        raise Sheet(grid, _NAMES, decimal).error(
            "a square table needs names in its first column. The header has "
            f"{listed(column.name for column in grid.columns)}."
        )
    if len(grid.columns) > 1 and id_key(grid.columns[1].name) not in ids:
        bare = without_row_numbers(replace(grid, columns=grid.columns[:2]), expected)
        grid = replace(grid, columns=bare.columns + grid.columns[2:])
    return _from_square(grid, banks, home, decimal, choices)


def _pair(headings: list[str]) -> tuple[str, str] | None:
    """The two headings of a list that name banks. A debtor, or a 'from', comes first."""
    roles = {
        role: next((h for h in headings if key(h) == role), None)
        or next((h for h in headings if direction.role(h) == role), None)
        for role in _LIST[:2]
    }
    if roles["debtor"] and roles["creditor"]:
        return roles["debtor"], roles["creditor"]
    plain = {h: set(vocabulary.words(h)) - {"id", "name", "code", "node"} for h in headings}
    other = [h for h in headings if plain[h] in ({"bank"}, {"counterparty"})]
    if len(other) == 1 and len(headings) > 2 and any(roles.values()):
        return roles["debtor"] or other[0], roles["creditor"] or other[0]
    for words in direction.PAIRS:
        found = [[h for h in headings if plain[h] - {"bank"} == {w} - {"bank"}] for w in words]
        if all(found):
            return found[0][0], found[1][0]
    return None


def _with_roles(table: Sheet, pair: tuple[str, str] | None, home: str, choices: Choices) -> Sheet:
    """A list with the columns `debtor`, `creditor` and `amount`."""
    if pair is None:
        raise table.error(
            f"the header has {listed(table.typed_headings)}. It needs 'debtor', 'creditor' and "
            f"'amount', or else the names of the banks in {home}. To say who owes whom under "
            "other headings, give --column debtor=HEADING --column creditor=HEADING."
        )
    first, second = pair
    if not (direction.role(first) or direction.role(second)):
        if choices.direction is None:
            raise table.error(
                f"the header has {listed(table.typed_headings)}, which does not say who owes "
                f"whom. Give --direction owes if {quoted(first)} owes {quoted(second)}, or "
                f"--direction lends if {quoted(first)} lends to {quoted(second)} (in Python, "
                "direction=)."
            )
        first, second = pair if choices.direction == "owes" else pair[::-1]
    table = table.renamed(first, "debtor").renamed(second, "creditor").with_aliases("amount")
    rest = [name for name in table.columns if name not in _LIST[:2]]
    if len(rest) == 1 and not vocabulary.would_matter(table.typed(rest[0])):
        table = table.renamed(rest[0], "amount")
    return table.require(_LIST, allow_empty=True)


def _from_list(
    table: Sheet, pair: tuple[str, str] | None, banks: list[str], home: str, choices: Choices
) -> Floats:
    table = _with_roles(table, pair, home, choices)
    table = table.without_rows(_LIST[:2], choices)
    checks.refuse_mixed(table, table.columns, also=_DATES)
    checks.account_for_the_rest(table, _LIST, known=_DATES)
    owed = np.zeros((len(banks), len(banks)))
    involved = np.empty(0, np.intp)
    if len(table):
        debtors, creditors = (positions(table, name, banks, home, choices) for name in _LIST[:2])
        amounts = table.floats("amount")
        _check_debts(table, "amount", amounts, debtors, creditors, banks)
        _refuse_repeats(table, debtors, creditors, banks)
        owed[debtors, creditors] = amounts
        involved = np.union1d(debtors, creditors)
        if len(apart := np.setdiff1d(np.arange(len(banks)), involved)):
            notify(f"{table.label}: no debts to or from {listed(banks[place] for place in apart)}.")
    else:
        notify(f"{table.label}: there are no debts between banks.")
    said = f"{table.typed('debtor')} owes {table.typed('creditor')}"
    table.announce("debts", {name: name for name in _LIST}, banks=len(involved), direction=said)
    return owed


def _refuse_repeats(
    table: Sheet, debtors: Positions, creditors: Positions, banks: list[str]
) -> None:
    """A pair given twice could be two loans or one loan twice, so neither is assumed."""
    pairs = debtors * len(banks) + creditors
    if (repeated := pd.Index(pairs).duplicated()).any():
        row = int(np.argmax(repeated))
        raise table.error(
            f"the debt of {quoted(banks[debtors[row]])} to {quoted(banks[creditors[row]])} is also "
            f"in row {table.row_number(int(np.argmax(pairs == pairs[row])))}. Give each pair one "
            "row, with its whole debt.",
            row,
            "amount",
        )


def _square_direction(table: Sheet, corner: str, remarks: str, choices: Choices) -> tuple[str, str]:
    """The direction, and how it is known."""
    said, words = direction.of_corner(corner), corner
    if said is None:
        said, words = direction.of_remark(remarks), remarks
    if choices.direction:
        if said not in (None, choices.direction):
            notify(f"{table.label}: followed the direction given, though it says {quoted(words)}.")
        return choices.direction, "as asked"
    if said:
        return said, f"the table says {quoted(words)}"
    if direction.names_claims(corner):
        raise table.error(
            f"{quoted(corner)} does not say who owes whom. Give --direction lends if the row lends "
            "to the column, or --direction owes if the row owes it (in Python, direction=)."
        )
    if corner and key(corner) not in ("bank", "banks", "name", "id"):
        notify(
            f"{table.label}: {quoted(corner)} does not say who owes whom, so row owes column. "
            "If row lends to column, give --direction lends."
        )
    return "owes", "by default; --direction lends reverses it"


def _from_square(
    grid: Grid, banks: list[str], home: str, decimal: str | None, choices: Choices
) -> Floats:
    corner = grid.columns[0].heading
    side = corner or "(first)"
    columns = [replace(grid.columns[0], name=side), *grid.columns[1:]]
    table = Sheet(replace(grid, columns=columns), frozenset({key(side)}), decimal).require([])
    table = table.without_rows([side], choices)
    found, how = _square_direction(table, corner, grid.remarks, choices)
    headings = heading_of_each(table, table.headings[1:], banks, home)
    rows = positions(table, side, banks, home, choices)
    checks.refuse(table, side, pd.Index(rows).duplicated(), "has two rows.")
    if len(absent := np.setdiff1d(np.arange(len(banks)), rows)):
        names = listed(banks[place] for place in absent)
        raise table.error(f"no row for {names}, of the banks in {home}.")
    owed = np.zeros((len(banks), len(banks)))
    for place, heading in enumerate(headings):
        amounts, column = table.floats(heading, empty=0.0), np.full_like(rows, place)
        debtors, creditors = (rows, column) if found == "owes" else (column, rows)
        _check_debts(table, heading, amounts, debtors, creditors, banks)
        owed[debtors, creditors] = amounts
    first, others = ("debtor", "creditors") if found == "owes" else ("creditor", "debtors")
    roles = dict.fromkeys(map(key, headings), others) | {key(side): first}
    table.announce("debts", roles, banks=len(banks), direction=f"{_ROW_TO_COLUMN[found]} ({how})")
    return owed


def _check_debts(
    table: Sheet,
    column: str,
    amounts: Floats,
    debtors: Positions,
    creditors: Positions,
    banks: list[str],
) -> None:
    wrong = (amounts < 0) | ((debtors == creditors) & (amounts != 0))
    if wrong.any():
        row = int(np.argmax(wrong))
        debtor, creditor = quoted(banks[debtors[row]]), quoted(banks[creditors[row]])
        cause = (
            f"{debtor} owes itself {table.cell(row, column)}."
            if debtor == creditor
            else f"the debt of {debtor} to {creditor} is negative ({table.cell(row, column)})."
        )
        raise table.error(cause, row, column)
