"""Tables with one amount for each bank of a network."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from bankcap.inputs import checks, vocabulary
from bankcap.inputs.choices import Choices
from bankcap.inputs.formats import Source
from bankcap.inputs.grid import Expected, Floats, listed
from bankcap.inputs.matching import positions
from bankcap.inputs.sheet import open_sheet


def read_by_bank(
    source: Source | Mapping[str, float] | pd.Series,
    column: str,
    banks: Sequence[str],
    decimal: str | None,
    choices: Choices,
    default: float | None = None,
) -> Floats:
    """The amount for each of `banks`. Without a `default`, each needs a row."""
    if isinstance(source, Mapping | pd.Series):
        source = pd.DataFrame([(str(b), x) for b, x in source.items()], columns=["bank", column])
    aliases = frozenset(vocabulary.ALIASES["bank"])
    expected = Expected(
        frozenset({"bank", column, *aliases}), frozenset({"bank", "name"}), also_text=aliases
    )
    table = open_sheet(source, expected, decimal, column, "bank", choices, ["bank", column])
    table = table.with_aliases("bank").require(["bank", column]).without_rows(["bank"], choices)
    places, values = (
        positions(table, "bank", list(banks), "the network", choices),
        table.floats(column),
    )
    checks.refuse(table, column, values < 0, "is negative.")
    checks.first_of_each(table, places, {column: values}, by="bank")
    amounts = np.full(len(banks), np.nan if default is None else default)
    amounts[places] = values
    if absent := [bank for bank, x in zip(banks, amounts, strict=True) if np.isnan(x)]:
        raise table.error(f"no {column} for {listed(absent)}.", column="bank")
    table.announce(column, {"bank": "bank", column: column}, banks=len(set(places)))
    return amounts
