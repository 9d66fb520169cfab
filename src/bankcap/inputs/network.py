"""Networks of banks: their balance sheets, and their debts to each other."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from bankcap.inputs import checks, limits, vocabulary
from bankcap.inputs.choices import Choices
from bankcap.inputs.debts import read_debts
from bankcap.inputs.formats import Source
from bankcap.inputs.grid import Expected, Floats, Mask, key, quoted
from bankcap.inputs.sheet import Sheet, open_sheet

_TOTALS = ("interbank_liabilities", "interbank_assets")


def read_network(
    banks: Source,
    debts: Source,
    outside_assets: bool = True,
    decimal: str | None = None,
    optional: Iterable[str] = (),
    choices: Choices | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Read the banks, indexed by `bank`, and a square table of debts in which row owes column.

    Both are in the order of `banks`.

    Parameters
    ----------
    banks
        A path or DataFrame with `bank` and `outside_debt`.
    debts
        One with `debtor`, `creditor` and `amount`, or a square one with names on both sides.
    outside_assets
        Whether `banks` must have that column too.
    decimal
        The files' decimal mark, where that is in doubt.
    optional
        Further columns of `banks`, to read if they are there.
    choices
        What overrules how the tables are read.
    """
    choices, optional = choices or Choices(), list(optional)
    required = ["outside_debt", *(["outside_assets"] if outside_assets else [])]
    table = _open(banks, required, [key(name) for name in optional], decimal, choices)
    codes, names = checks.identifiers(table, "bank", choices)
    limits.check(table.label, len(names), limits.BANKS, "banks")
    columns = required + [name for name in optional if key(name) in table.columns]
    figures = {column: table.floats(column) for column in columns}
    for column, values in figures.items():
        if (values < 0).any():
            bank = quoted(names[codes[np.argmax(values < 0)]])
            checks.refuse(table, column, values < 0, f"is negative, for bank {bank}.")
    keep = checks.first_of_each(table, codes, figures, by="bank")
    used = ["bank", *map(key, columns)]
    # One table of banks serves every command, so the model's other columns are no fault.
    known = ["outside_assets", "cash", "floor", *["capital"] * (not outside_assets), *_TOTALS]
    checks.account_for_the_rest(table, used, known, roles=[key(name) for name in optional])
    table.announce("banks", {name: name for name in used}, banks=len(names))
    owed = read_debts(debts, names, table.label, decimal, choices)
    _check_against_debts(table, keep, [figures[name] for name in required], owed, choices)
    index = pd.Index(names, name="bank")
    sheets = pd.DataFrame({column: values[keep] for column, values in figures.items()}, index)
    return sheets, pd.DataFrame(owed, index, index, copy=False)


def _open(
    source: Source, required: list[str], optional: list[str], decimal: str | None, choices: Choices
) -> Sheet:
    roles = ["bank", *required, *optional]
    aliases = [alias for role in roles for alias in vocabulary.ALIASES.get(role, ())]
    expected = Expected(
        frozenset({"bank", *required, *aliases}),
        frozenset({"bank", "name"}),
        also_text=frozenset(vocabulary.ALIASES["bank"]),
    )
    table = open_sheet(source, expected, decimal, "banks", "bank", choices, roles)
    return table.with_aliases(*roles).require(["bank", *required]).without_rows(["bank"], choices)


def _check_against_debts(
    table: Sheet, keep: Mask, figures: list[Floats], owed: Floats, choices: Choices
) -> None:
    """Find a summary row among the banks without debts, and debts that are the wrong way round."""
    sums = dict(zip(_TOTALS, (owed.sum(axis=1), owed.sum(axis=0)), strict=True))
    apart = np.zeros(len(table), bool)
    apart[keep] = sum(sums.values()) == 0
    if apart.any():
        one_group = np.zeros(len(table), np.intp)
        checks.refuse_summaries(table, "bank", one_group, figures, keep, choices, among=apart)
    for name, other in (_TOTALS, _TOTALS[::-1]):
        if name in table.columns and not choices.direction and not table.holds_words(name):
            given = table.floats(name, empty=np.nan)[keep]
            if np.allclose(given, sums[other], 1e-3) and not np.allclose(given, sums[name], 1e-2):
                raise table.error(
                    "these totals fit the debts only if those are the other way round. Give "
                    "--direction lends if the row lends to the column, or swap the headings.",
                    column=name,
                )
