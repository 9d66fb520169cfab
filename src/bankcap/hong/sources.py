"""From a user's tables and options to a network and its frictions."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from bankcap import memory
from bankcap.errors import InputError, notify
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions, check_number
from bankcap.inputs import Choices, Source, read_by_asset, read_network, read_table
from bankcap.inputs.grid import key
from bankcap.results import Result

PriceImpacts = float | Source | Mapping[str, float] | None

_RESERVED = ("bank", "outside_debt", "outside_assets", "cash", "long_term_debt", "default_cost")


class Tables(NamedTuple):
    """A network's two tables, and how to read them."""

    banks: Source
    debts: Source | Result
    decimal: str | None
    choices: Choices


class System(NamedTuple):
    sheets: pd.DataFrame  # the banks' columns
    network: Network
    frictions: Frictions


@dataclass(frozen=True)
class StatedFrictions:
    """The frictions as a user states them."""

    default_cost: float
    cross_default: float
    price_impacts: PriceImpacts
    liquidation: str
    leverage_target: float | None

    def __post_init__(self) -> None:
        check_number(self.default_cost, "default cost", at_most=1)
        check_number(self.cross_default, "cross-default cost", at_most=1)
        selling = self.liquidation != "prioritized" or self.leverage_target is not None
        if selling and self.price_impacts is None:
            raise InputError("A liquidation rule or a leverage target needs a price impact.")

    def read(self, tables: Tables, column: str, outside_assets: bool = False) -> System:
        """`column` is one more that the banks may have."""
        banks, debts, decimal, choices = tables
        impacts = self._impacts(decimal)
        optional = ["default_cost", "long_term_debt", column, *impacts]
        debts = debts.to_frame() if isinstance(debts, Result) else debts
        sheets, owed = read_network(banks, debts, outside_assets, decimal, optional, choices)
        memory.require(owed.size * 9, f"A network of {len(owed):,} banks", "Give fewer banks.")
        network = Network(owed.to_numpy(), sheets["outside_debt"], list(sheets.index))
        if "long_term_debt" in sheets and self.leverage_target is None:
            notify("The column 'long_term_debt' is left out: it needs a leverage target.")
            del sheets["long_term_debt"]
        costs = self._costs(sheets)
        if self.price_impacts is None:
            return System(sheets, network, costs)
        if costs:
            raise InputError("Default costs and fire sales are separate models. Choose one.")
        label = Path(banks).name if isinstance(banks, str | Path) else "The table of banks"
        sales = FireSales(
            list(impacts.values()) or np.asarray(self.price_impacts),
            _weights(sheets, list(impacts), label),
            self.liquidation,
            self.leverage_target,
            sheets.get("long_term_debt"),
            tuple(impacts) or ("outside assets",),
        )
        return System(sheets, network, sales)

    def _costs(self, sheets: pd.DataFrame) -> DefaultCosts | None:
        if "default_cost" in sheets and self.default_cost:
            raise InputError(
                "The default cost is given both as an option and as a column of banks."
            )
        own = sheets.get("default_cost", self.default_cost)
        return DefaultCosts(own, self.cross_default) if np.any(own) or self.cross_default else None

    def _impacts(self, decimal: str | None) -> dict[str, float]:
        """The price impact of each named asset."""
        source = self.price_impacts
        if source is None or isinstance(source, Real | float):
            return {}
        if isinstance(source, Mapping | pd.Series):
            names = [str(name) for name, _ in source.items()]
        else:
            table = read_table(source, required=["asset", "price_impact"], decimal=decimal)
            names = table.distinct("asset")[1]
        if not names:
            raise InputError("Give a price impact for at least one asset.")
        for name in (name for name in names if key(name) in _RESERVED):
            raise InputError(f"An asset cannot be called {name!r}: that column has another use.")
        distinct = {key(name): name for name in names}.values()
        return read_by_asset(source, "price_impact", distinct, decimal).to_dict()


def _weights(sheets: pd.DataFrame, assets: list[str], label: str) -> Array | None:
    """Portfolio shares, from columns of shares or of amounts that add up to the outside assets."""
    absent = [asset for asset in assets if asset not in sheets]
    if not assets or (len(assets) == 1 and absent):
        return None
    if absent:
        raise InputError(
            f"{label} has no column {absent[0]!r}. With several assets it needs a column of "
            "portfolio shares for each."
        )
    weights = sheets[assets].to_numpy()
    totals = weights.sum(axis=1, keepdims=True)
    if "outside_assets" in sheets and np.allclose(totals[:, 0], sheets["outside_assets"], 1e-6, 0):
        return np.divide(
            weights, totals, out=np.full_like(weights, 1 / len(assets)), where=totals > 0
        )
    return weights
