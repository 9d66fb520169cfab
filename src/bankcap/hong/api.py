"""From a user's tables to clearing payments or optimal capital."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

import numpy as np
import pandas as pd

from bankcap import memory
from bankcap.errors import InputError, notify
from bankcap.hong.clearing import clear_scenarios, residual
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, Network, freeze, thaw
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions, Goal, check_number
from bankcap.hong.results import Clearing, Solution
from bankcap.hong.solver import optimise
from bankcap.inputs import (
    Choices,
    Source,
    read_by_asset,
    read_network,
    read_scenarios,
    read_table,
)
from bankcap.inputs.grid import key
from bankcap.inputs.reading import readings

PriceImpacts = float | Source | Mapping[str, float] | None

_RESERVED = ("bank", "outside_debt", "outside_assets", "cash", "long_term_debt", "default_cost")


def clear(
    banks: Source,
    debts: Source,
    *,
    default_cost: float = 0.0,
    cross_default: float = 0.0,
    price_impacts: PriceImpacts = None,
    liquidation: str = "prioritized",
    leverage_target: float | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
    keep: Iterable[str] | None = None,
    direction: str | None = None,
) -> Clearing:
    """Find the greatest clearing payments. Each table is a path or a DataFrame.

    `banks` has `bank`, `outside_debt`, `outside_assets` and, optionally, `cash` held on top of
    them. `debts` has `debtor`, `creditor` and `amount`, or is square with row owing column.

    A failed bank loses the share `default_cost` of its assets, and each other bank loses the share
    `cross_default`. Alternatively `price_impacts` turns on fire sales: one number, or a table or
    mapping by asset, in which case `banks` has a column of portfolio shares for each asset.
    `liquidation` is `prioritized` or `planner`. With a `leverage_target` banks also sell to cut
    debt over equity to it, and `banks` may have `long_term_debt`. `decimal` is the files' decimal
    mark, where that is in doubt. `columns`, `ignore`, `keep` and `direction` overrule how the
    tables are read, as in `bankcap.inputs.Choices`.
    """
    options = _Options(default_cost, cross_default, price_impacts, liquidation, leverage_target)
    choices = Choices(columns, None, ignore, keep, direction)
    with readings() as read:
        sheets, network, frictions = options.read(banks, debts, decimal, choices, True)
    choices.check_used()
    outside, cash = sheets["outside_assets"].to_numpy(), np.zeros(network.size)
    if "cash" in sheets:
        notify("The column 'cash' is counted on top of 'outside_assets'.")
        cash = sheets["cash"].to_numpy()
    found = clear_scenarios(freeze(network), outside, frictions, cash)
    sales = frictions if isinstance(frictions, FireSales) else None
    debt = network.debt + (sales.junior_debt(network) if sales else 0)
    sound = outside + cash + network.claims >= debt
    table = {
        "bank": network.names,
        "debt": debt,
        "assets": found.assets[0],
        "payment": found.payments[0],
        "shortfall": found.shortfalls[0],
        "defaulted": found.defaulted[0],
        "contagion": found.defaulted[0] & sound,
    }
    prices = pd.DataFrame({"asset": sales.names if sales else (), "price": found.prices[0]})
    error = residual(network, outside[None], frictions, cash, found)
    return Clearing(
        thaw(network), frictions, pd.DataFrame(table), prices, found.rounds, error, (*read,)
    )


def capital(
    banks: Source,
    debts: Source,
    scenarios: Source,
    *,
    tail: float,
    risk_limit: float | None = None,
    risk_price: float | None = None,
    default_cost: float = 0.0,
    cross_default: float = 0.0,
    price_impacts: PriceImpacts = None,
    liquidation: str = "prioritized",
    leverage_target: float | None = None,
    method: str = "auto",
    gap: float = 1e-6,
    time_limit: float | None = None,
    node_limit: int | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
    keep: Iterable[str] | None = None,
    direction: str | None = None,
) -> Solution:
    """Find each bank's optimal capital. Each table is a path or a DataFrame.

    `banks` has `bank` and `outside_debt`. `scenarios` has a column of gross returns for each bank.
    Risk is the mean unpaid debt in the worst `tail` of the scenarios. Give a `risk_limit` to find
    the least capital that meets it, or a `risk_price` to minimise capital plus that price times
    risk. `debts`, the frictions and the ways to read a table are as in `clear`; `method` and the
    limits are as in `solve`.
    """
    goal = Goal(tail, risk_limit, risk_price)
    options = _Options(default_cost, cross_default, price_impacts, liquidation, leverage_target)
    choices = Choices(columns, None, ignore, keep, direction)
    with readings() as read:
        _, network, frictions = options.read(banks, debts, decimal, choices, False)
        returns = read_scenarios(scenarios, network.names, decimal, choices)
    choices.check_used()
    problem = Problem(network, returns, goal, frictions)
    if tail * len(problem.returns) < 1 - 1e-9:
        notify(
            f"A tail of {tail:g} holds less than one of the {len(problem.returns)} scenarios, "
            "so risk is the loss in the worst one."
        )
    found = solve(problem, method, gap=gap, time_limit=time_limit, node_limit=node_limit)
    return replace(found, inputs=(*read,))


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    node_limit: int | None = None,
) -> Solution:
    """Find optimal capital to within `gap`, or the best capital when a limit is reached."""
    found = optimise(problem, method, gap=gap, time_limit=time_limit, node_limit=node_limit)
    return Solution(problem, *found)


@dataclass(frozen=True)
class _Options:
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

    def read(
        self,
        banks: Source,
        debts: Source,
        decimal: str | None,
        choices: Choices,
        outside_assets: bool,
    ) -> tuple[pd.DataFrame, Network, Frictions]:
        impacts = self._impacts(decimal)
        optional = ["default_cost", "long_term_debt", *["cash"] * outside_assets, *impacts]
        sheets, owed = read_network(banks, debts, outside_assets, decimal, optional, choices)
        memory.require(owed.size * 9, f"A network of {len(owed):,} banks", "Give fewer banks.")
        network = Network(owed.to_numpy(), sheets["outside_debt"], list(sheets.index))
        if "long_term_debt" in sheets and self.leverage_target is None:
            notify("The column 'long_term_debt' is left out: it needs a leverage target.")
            del sheets["long_term_debt"]
        costs = self._costs(sheets)
        if self.price_impacts is None:
            return sheets, network, costs
        if costs:
            raise InputError("Default costs and fire sales are separate models. Choose one.")
        label = Path(banks).name if isinstance(banks, str | Path) else "The table of banks"
        return sheets, network, FireSales(
            list(impacts.values()) or np.asarray(self.price_impacts),
            _weights(sheets, list(impacts), label),
            self.liquidation,
            self.leverage_target,
            sheets.get("long_term_debt"),
            tuple(impacts) or ("outside assets",),
        )  # fmt: skip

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
