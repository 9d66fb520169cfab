"""Each bank's total claims on other banks, and its total debts to them."""

import numpy as np
import pandas as pd

from bankcap.inputs import checks, limits, vocabulary
from bankcap.inputs.choices import Choices
from bankcap.inputs.formats import Source
from bankcap.inputs.grid import Expected, quoted
from bankcap.inputs.sheet import open_sheet

_SIDES = ["interbank_assets", "interbank_liabilities"]
_ROLES = ["bank", *_SIDES]


def read_totals(
    source: Source, decimal: str | None = None, choices: Choices | None = None
) -> pd.DataFrame:
    """`interbank_assets` and `interbank_liabilities`, indexed by `bank` in the table's order."""
    choices = choices or Choices()
    other_names = frozenset(vocabulary.ALIASES["bank"])
    expected = Expected(
        other_names.union(_ROLES), frozenset({"bank", "name"}), also_text=other_names
    )
    table = open_sheet(source, expected, decimal, "totals", "bank", choices, _ROLES)
    table = table.with_aliases(*_ROLES).require(_ROLES).without_rows(["bank"], choices)
    codes, names = checks.identifiers(table, "bank", choices)
    limits.check(table.label, len(names), limits.BANKS, "banks")
    checks.refuse_mixed(table, table.columns, also=("year", *vocabulary.DATE_NAMES))
    figures = {side: table.floats(side) for side in _SIDES}
    for side, values in figures.items():
        bank = quoted(names[codes[np.argmax(values < 0)]])
        checks.refuse(table, side, values < 0, f"is negative, for bank {bank}.")
    keep = checks.first_of_each(table, codes, figures, by="bank")
    one_group = np.zeros(len(table), np.intp)
    checks.refuse_summaries(table, "bank", one_group, list(figures.values()), keep, choices)
    for name in (name for name in table.columns if name not in _ROLES):
        table.leave_out(name, "a network needs only the totals", quietly=True)
    table.announce("totals", {role: role for role in _ROLES}, banks=len(names))
    kept = {side: values[keep] for side, values in figures.items()}
    return pd.DataFrame(kept, pd.Index(names, name="bank"))
