"""Tables with one figure for each asset class."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from bankcap.errors import suggest
from bankcap.inputs import checks
from bankcap.inputs.formats import Source
from bankcap.inputs.grid import Expected, key, listed, quoted
from bankcap.inputs.sheet import open_sheet

_RANGES = {"price_impact": (0, np.inf), "risk_weight": (0, np.inf), "shock": (-np.inf, 1)}


def read_by_asset(
    source: Source | Mapping[str, float],
    column: str,
    assets: Iterable[str],
    decimal: str | None = None,
    default: float | None = None,
) -> pd.Series:
    """Read one figure for each asset class.

    Parameters
    ----------
    source
        A path or DataFrame with `asset` and `column`, or a mapping by asset.
    column
        The heading of the figures, such as "price_impact".
    assets
        The classes wanted, in order.
    decimal
        The decimal mark, "." or ",". By default the table's own numbers settle it.
    default
        The figure of a class that has no row. Without one, every class needs a row, and other rows
        are passed over. With one, a row for an unknown class is an error: it may be a misspelling.
    """
    assets, column = list(assets), key(column)
    what = column.replace("_", " ")
    if isinstance(source, Mapping | pd.Series):
        pairs = [(str(asset), value) for asset, value in source.items()]
        source = pd.DataFrame(pairs, columns=["asset", column])
    expected = Expected(frozenset({"asset", column}), frozenset({"asset", "name"}))
    table = open_sheet(source, expected, decimal, what, index="asset").require(["asset", column])
    codes, names = checks.identifiers(table, "asset")
    keys = pd.Index([key(name) for name in names])[codes]
    values = table.floats(column)
    low, high = _RANGES.get(column, (-np.inf, np.inf))
    checks.refuse(table, column, values < low, f"is negative, which a {what} cannot be.")
    checks.refuse(table, column, values > high, "is more than everything. Write 5% or 0.05.")
    keep = checks.first_of_each(table, pd.factorize(keys)[0], {column: values}, by="asset")
    given = dict(zip(keys[keep], values[keep], strict=True))
    wanted = {key(asset) for asset in assets}
    unknown = [name for name in given if name not in wanted]
    if default is not None and unknown:
        raise table.error(
            f"no bank holds {quoted(unknown[0])}.{suggest(unknown[0], assets)}",
            int(np.argmax(keys == unknown[0])),
            "asset",
        )
    if default is None and (absent := [asset for asset in assets if key(asset) not in given]):
        raise table.error(
            f"no {what} for {listed(absent)}.{suggest(key(absent[0]), unknown)}", column="asset"
        )
    table.left_out.update(dict.fromkeys(unknown, "no such asset class"))
    table.announce(f"{what}s", {"asset": "asset", column: column})
    found = [given.get(key(asset), default) for asset in assets]
    return pd.Series(found, index=pd.Index(assets, name="asset"), name=column, dtype=float)
