"""Checks that several kinds of table share: names, totals, repeats and signs."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from bankcap.errors import notify, suggest
from bankcap.inputs import vocabulary
from bankcap.inputs.arithmetic import SURE, summary_rows
from bankcap.inputs.choices import Choices
from bankcap.inputs.grid import Floats, Mask, Positions, listed, quoted, to_mask
from bankcap.inputs.sheet import Sheet
from bankcap.inputs.table import Table

_TOTAL = re.compile(
    r"((grand|sub|system|overall|sector|q?[\d:q/-]+)[ _-]?)?"
    r"(totals?|totale|totaal|sum|summe|gesamt)"
    r"([ _,-]*(\(.*\)|(of |for )?all\b.*|banks|assets|system|q?[\d:q/ -]+))?[:*]?"
    r"|all[ _]banks|aggregate|((sector|system|peer|industry|sample|weighted)[ _-])?"
    r"(average|avg\.?|mean|median)",
    re.IGNORECASE,
)
_UNITS = ("currency", "ccy", "unit", "units")
_WORTH_A_NOTICE = 0.05  # the chance that the figures add up by accident


def is_total(name: str) -> bool:
    """Whether a name is a word for a total. A bank called 'Total Bank' is not."""
    return len(name) < 60 and bool(_TOTAL.fullmatch(name))


def _summary_advice(name: str) -> str:
    return f"Remove it, or give --ignore {quoted(name)}. If it is not, give --keep {quoted(name)}."


def refuse_totals(
    table: Table,
    column: str,
    codes: Positions,
    names: Sequence[str],
    choices: Choices | None = None,
    groups_too: bool = False,
) -> None:
    """Refuse a row whose cell in this column says that it is a total, or else a group of banks."""
    whole = f"^(?:{_TOTAL.pattern}{f'|{vocabulary.GROUP}' if groups_too else ''})$"
    matches = pc.match_substring_regex(pa.array(names, pa.string()), whole, ignore_case=True)
    for code in np.flatnonzero(to_mask(matches)).tolist():
        if len(name := names[code]) < 60 and not (choices and choices.keeps(name)):
            advice = _summary_advice(name) if choices else "Remove it."
            cause = f"{quoted(name)} is a totals row, which would be counted twice. {advice}"
            raise table.error(cause, int(np.argmax(codes == code)), column)
    if choices:
        choices.has_seen(names)


def identifiers(
    table: Table, column: str, choices: Choices | None = None, groups_too: bool = False
) -> tuple[Positions, list[str]]:
    """A column that names something in every row, as codes and the name of each code."""
    codes, names = table.ids(column)
    refuse_totals(table, column, codes, names, choices, groups_too)
    if "" in names:
        row = int(np.argmax(codes == names.index("")))
        raise table.error("the cell is empty. If this is a totals row, remove it.", row, column)
    return codes, names


def refuse(table: Table, column: str, wrong: Mask, cause: str) -> None:
    """Refuse the first cell that is marked wrong. The message is its text and then `cause`."""
    if wrong.any():
        row = int(np.argmax(wrong))
        raise table.error(f"{table.cell(row, column)} {cause}", row, column)


def first_of_each(
    table: Sheet, keys: Positions, figures: dict[str, Floats], by: str, hint: str = ""
) -> Mask:
    """The rows to keep: a repeat with the same figures is dropped, and any other refused."""
    keep = np.ones(len(keys), bool)
    suspects = np.arange(len(keys))
    if len(keys) and keys.max() < 8 * len(keys):  # counting is quicker than hashing
        suspects = np.flatnonzero((np.bincount(keys) > 1)[keys])
    repeated = pd.Index(keys[suspects]).duplicated()
    if not repeated.any():
        return keep
    rows, originals = suspects[repeated], suspects[~repeated]
    firsts = originals[pd.Index(keys[originals]).get_indexer(keys[rows])]
    keep[rows] = False
    for column, values in figures.items():
        here, there = values[rows], values[firsts]
        differs = (here != there) & ~(np.isnan(here) & np.isnan(there))
        if differs.any():
            row, first = rows[differs][0], firsts[differs][0]
            raise table.error(
                f"{quoted(table.cell(row, by))} is also in row {table.row_number(first)}, with "
                f"different figures ({table.cell(first, column) or 'nothing'} there, "
                f"{table.cell(row, column) or 'nothing'} here). Keep one of the rows.{hint}",
                row,
                column,
            )
    more = f", as were {len(rows) - 1:,} more repeats" if len(rows) > 1 else ""
    notify(
        f"{table.where(rows[0])}: {quoted(table.cell(rows[0], by))} repeats row "
        f"{table.row_number(firsts[0])} exactly, and was dropped{more}."
    )
    table.left_out[f"{len(rows):,} of the rows"] = "exact repeats"
    return keep


def refuse_summaries(
    table: Table,
    column: str,
    groups: Positions,
    figures: Sequence[Floats],
    keep: Mask,
    choices: Choices,
    among: Mask | None = None,
) -> None:
    """Find a summary row by its figures, among the kept rows of each group. `column` names it."""
    # Rows that are not kept go to a group of their own, so that the figures need no copy.
    spare = int(groups.max()) + 1
    groups = groups if keep.all() else np.where(keep, groups, spare)
    for row, kind, chance in summary_rows(groups, figures):
        name = table.cell(row, column)
        if not keep[row] or (among is not None and not among[row]) or choices.keeps(name):
            continue
        cause = f"{quoted(name)} is the {kind} of other rows"
        if chance < SURE or vocabulary.is_a_group(name):
            raise table.error(f"{cause}, so it is a totals row. {_summary_advice(name)}", row)
        if chance < _WORTH_A_NOTICE:
            notify(f"{table.where(row)}: {cause}. If it is a totals row, remove it.")
            return


def refuse_mixed(table: Table, columns: Sequence[str], also: Collection[str] = ()) -> None:
    """Refuse a column of currencies or units, or one of `also`, that has several values."""
    for name in (name for name in columns if name in (*_UNITS, *also)):
        if len(values := [text for text in table.distinct(name)[1] if text]) > 1:
            raise table.error(
                f"the amounts cannot be added up, as this column has {listed(values)}. "
                f"If they can, give --ignore {quoted(table.typed(name))}.",
                column=name,
            )


def account_for_the_rest(
    table: Sheet, used: Collection[str], known: Collection[str] = (), roles: Sequence[str] = ()
) -> None:
    """Refuse an unused column that would change the answer, and list the others as left out.

    `known` columns are harmless. `roles` are the optional ones that such a column could take.
    """
    free = [role for role in roles if role not in table.columns]
    for name in (name for name in table.columns if name not in (*used, *known, "name")):
        heading = table.typed(name)
        misspelt = suggest(name, free) if get_close_matches(name, free, cutoff=0.88) else ""
        values = table.distinct(name)[1]
        if (misspelt or vocabulary.would_matter(heading)) and set(values) - {"", "0", "0.0"}:
            how = f"give --column ROLE={quoted(heading)}, where ROLE is one of {listed(free)}"
            raise table.error(
                f"this looks as if it should change the answer, but would not be used.{misspelt} "
                f"To leave it out, give --ignore {quoted(heading)}."
                + (f" To use it, {how}." if free else ""),
                column=name,
            )
        is_rate = all(re.fullmatch(r"0?[.,]\d+|[\d.,]+ ?%", value) for value in values)
        table.leave_out(name, "the model has no use for it", quietly=not (values and is_rate))
