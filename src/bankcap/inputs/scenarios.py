"""Scenarios of gross returns."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from bankcap.errors import notify
from bankcap.inputs import checks
from bankcap.inputs.choices import Choices
from bankcap.inputs.formats import Source
from bankcap.inputs.grid import Expected, Floats, key
from bankcap.inputs.matching import heading_of_each, id_key
from bankcap.inputs.sheet import Sheet, open_sheet
from bankcap.inputs.vocabulary import DATE_NAMES

_LABELS = frozenset({"scenario", "draw", "name", "id", *DATE_NAMES})
_WEIGHTS = frozenset({"weight", "weights", "probability", "probabilities", "prob"})
_ROUNDED = 0.011  # Three probabilities of 0.33 add up.
_GROSS = "Gross returns are needed: 0.95 for a loss of 5%, and 1.05 for a gain of 5%."


def read_scenarios(
    source: Source,
    banks: Iterable[str],
    decimal: str | None = None,
    choices: Choices | None = None,
) -> pd.DataFrame:
    """Read equally likely scenarios: a row for each, and a column of gross returns for each bank.

    Parameters
    ----------
    source
        A path or DataFrame.
    banks
        The banks, in the order that the columns are to have.
    decimal
        The file's decimal mark, where that is in doubt.
    choices
        What overrules how the table is read.
    """
    return read_weighted(source, banks, decimal, choices, allowed=False)[0]


def read_weighted(
    source: Source,
    banks: Iterable[str],
    decimal: str | None = None,
    choices: Choices | None = None,
    allowed: bool = True,
) -> tuple[pd.DataFrame, Floats | None]:
    """The returns, and the column `weight` or `probability` if there is one."""
    banks, choices = [str(bank) for bank in banks], choices or Choices()
    keys = frozenset(map(id_key, banks))
    labels = _LABELS - keys
    expected = Expected(keys, labels, rest_are_numbers=True, values=keys)
    roles = ["scenario", "weight", "probability"]
    table = open_sheet(source, expected, decimal, "scenarios", "scenario", choices, roles)
    named = [name for name in table.require([]).columns if name in labels]
    table = table.without_rows(named, choices)
    for name in named:
        checks.refuse_totals(table, name, *table.distinct(name), choices)
    likely = [name for name in table.columns if name in _WEIGHTS - keys]
    if likely and not allowed:
        raise table.error(
            "scenarios are equally likely here. Remove this column.", column=likely[0]
        )
    weights = _weights(table, likely) if likely else None
    headings = [heading for heading in table.headings if key(heading) not in {*labels, *likely}]
    headings = heading_of_each(table, headings, banks, "the network")
    returns = np.array([table.floats(heading) for heading in headings])
    _check_gross(table, headings, returns)
    if named:
        one_group, every = np.zeros(len(table), np.intp), np.ones(len(table), bool)
        checks.refuse_summaries(table, named[0], one_group, list(returns), every, choices)
    used = dict.fromkeys(named, "scenario") | dict.fromkeys(likely, "weight")
    table.announce(
        "scenarios", used | dict.fromkeys(map(key, headings), "returns"), banks=len(banks)
    )
    return pd.DataFrame(returns.T, columns=pd.Index(banks, name="bank"), copy=False), weights


def _weights(table: Sheet, columns: list[str]) -> Floats:
    """Weights have any scale. Probabilities that do not add up betray a missing row."""
    column, *others = columns
    if others:
        raise table.error(
            f"{table.typed(column)!r} also weights the scenarios. Keep one.", column=others[0]
        )
    weights = table.floats(column)
    checks.refuse(table, column, weights < 0, "is negative, which a weight cannot be.")
    total = weights.sum()
    if not total:
        raise table.error("all are 0. At least one scenario must be possible.", column=column)
    if column.startswith("prob") and min(abs(total - 1), abs(total / 100 - 1)) > _ROUNDED:
        raise table.error(
            f"these add up to {total:.6g}, not to 1 or 100. If no scenario is missing, call the "
            "column 'weight', and they will be scaled.",
            column=column,
        )
    return weights


def _check_gross(table: Sheet, headings: list[str], returns: Floats) -> None:
    """`returns` has a row for each bank."""
    for heading, values in zip(headings, returns, strict=True):
        net = "These look like net returns. " if values.mean() < 0.5 else ""
        checks.refuse(table, heading, values <= 0, f"is not positive. {net}{_GROSS}")
    if returns.max() < 0.5:
        raise table.error(
            f"all are below 0.5, so these look like net returns. {_GROSS}", 0, headings[0]
        )
    if returns.min() > 10:
        raise table.error(
            f"all are above 10, so these look like percentages. {_GROSS}", 0, headings[0]
        )
    for heading, values in zip(headings, returns, strict=True):
        if values.max() < 0.5 or values.mean() > 2:
            notify(f"{table.where(column=heading)}: the mean is {values.mean():.3g}. {_GROSS}")
            return
