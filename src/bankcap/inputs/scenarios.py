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
_GROSS = "Gross returns are needed: 0.95 for a loss of 5%, and 1.05 for a gain of 5%."


def read_scenarios(
    source: Source,
    banks: Iterable[str],
    decimal: str | None = None,
    choices: Choices | None = None,
) -> pd.DataFrame:
    """Gross returns on outside assets: a row for each scenario, a column for each bank."""
    banks, choices = [str(bank) for bank in banks], choices or Choices()
    keys = frozenset(map(id_key, banks))
    labels = _LABELS - keys
    expected = Expected(keys, labels, rest_are_numbers=True, values=keys)
    table = open_sheet(source, expected, decimal, "scenarios", "scenario", choices, ["scenario"])
    named = [name for name in table.require([]).columns if name in labels]
    table = table.without_rows(named, choices)
    for name, heading in zip(table.columns, table.headings, strict=True):
        if name in labels:
            checks.refuse_totals(table, heading, *table.distinct(heading), choices)
        elif name in {"probability", "prob", "weight"} - keys:
            raise table.error("scenarios are equally likely. Remove this column.", column=heading)
    headings = [heading for heading in table.headings if key(heading) not in labels]
    headings = heading_of_each(table, headings, banks, "the network")
    returns = np.array([table.floats(heading) for heading in headings])
    _check_gross(table, headings, returns)
    if named:
        one_group, every = np.zeros(len(table), np.intp), np.ones(len(table), bool)
        checks.refuse_summaries(table, named[0], one_group, list(returns), every, choices)
    roles = dict.fromkeys(named, "scenario") | dict.fromkeys(map(key, headings), "returns")
    table.announce("scenarios", roles, banks=len(banks))
    return pd.DataFrame(returns.T, columns=pd.Index(banks, name="bank"), copy=False)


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
