"""The capital problem: what a capital vector costs, found by clearing every scenario."""

import copy
import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from bankcap.errors import InputError
from bankcap.hong import checks
from bankcap.hong.clearing import Equilibrium, clear_defaults, clear_sales
from bankcap.hong.network import Array, IntArray, Network, freeze
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions, Goal

ROUNDING = 1e-9  # amounts that differ by less than this share are the same


def worst(losses: Array, count: float, mass: Array | None = None) -> IntArray:
    """The worst scenarios, worst first, until their mass is `count`. Ties go to the earlier."""
    order = np.argsort(-losses, kind="stable")
    if mass is None:
        return order[: math.ceil(count)]
    order = order[mass[order] > 0]
    return order[: np.searchsorted(np.cumsum(mass[order]), count) + (count > 0)]


def cvar(losses: Array, count: float, mass: Array | None = None) -> float:
    """The mean of the `count` = αK worst losses (eq. 4.6); the last may count in part."""
    if mass is None:
        tail = -np.sort(-losses)[: math.ceil(count)]
        return float((np.minimum(1, count - np.arange(len(tail))) * tail).sum() / count)
    order = worst(losses, count, mass)
    counted = np.diff(np.minimum(np.cumsum(mass[order]), count), prepend=0)
    return float((counted * losses[order]).sum() / count)


class Problem:
    """A network, scenarios of gross returns, frictions, and the regulator's goal.

    Capital is invested (eq. 3.3), except with fire sales, where it is held as cash (eq. 5.1). A net
    lender's capital first funds the excess of its claims over its debts. Only the rest is invested,
    or held as cash, so in a fire sale it has nothing to sell.

    Parameters
    ----------
    network
        The banks and their debts.
    returns
        Gross returns on outside assets, with a row for each scenario and a column for each bank.
    goal
        The tail, and a limit on risk or a price of it.
    frictions
        Default costs, fire sales or neither.
    weights
        How likely each scenario is, on any scale. By default all are equally likely.
    floors
        The least capital that a bank may be given, in money: one number, or one for each bank.
    """

    def __init__(
        self,
        network: Network,
        returns: ArrayLike,
        goal: Goal,
        frictions: Frictions = None,
        *,
        weights: ArrayLike | None = None,
        floors: ArrayLike | None = None,
    ) -> None:
        if not isinstance(frictions, DefaultCosts | FireSales | None):
            raise InputError(
                f"Frictions must be DefaultCosts, FireSales or None, not {frictions!r}."
            )
        if isinstance(frictions, FireSales):
            frictions = frictions.as_arrays(network)
        self.network, self.goal, self.frictions = network, goal, frictions
        self.sales = frictions if isinstance(frictions, FireSales) else None
        costs = frictions if isinstance(frictions, DefaultCosts) else DefaultCosts()
        self.own, self.cross = costs.arrays(network)
        self.returns = checks.gross_returns(network, returns)
        self.floors = checks.capital_floors(network, floors)
        self._junior = self.sales.junior_debt(network) if self.sales else None
        if self.sales:
            self.sales.check_prices(network, self.holdings)
        count = len(self.returns)
        self.mass = checks.scenario_mass(weights, returns, count)  # weights in units of 1/K
        self.weights = self.mass / count
        self.weighted = bool((self.mass != 1).any())
        # αK. With less than the lightest scenario in the tail, CVaR is the worst loss.
        self.tail_count = max(float(self.mass[self.mass > 0].min()), round(goal.tail * count, 9))

    @property
    def invested(self) -> Array:
        """What each bank puts into outside assets without capital. A net lender's is negative."""
        net_debt = self.network.net_debt
        return net_debt if self._junior is None else net_debt + self._junior

    @property
    def least(self) -> Array:
        """Each bank's least capital: its floor or, if that is more, what it lends on net."""
        return np.maximum(self.floors, 0 - self.invested)

    @property
    def scale(self) -> Array:
        """A positive amount of each bank's own order of size, for tolerances and step lengths."""
        invested, books = self.invested, np.maximum(self.network.debt, self.network.claims)
        sizes = np.where(invested > 1e-3 * books, invested, books)
        return np.where(sizes > 0, sizes, sizes.mean() or 1.0)

    @property
    def tail_scenarios(self) -> float:
        """About how many scenarios the tail holds: `tail_count`, unless they are weighted."""
        return len(self.worst(-self.returns @ self.scale)) if self.weighted else self.tail_count

    @property
    def has_default_costs(self) -> bool:
        return bool(self.own.any() or self.cross.any())

    @property
    def holdings(self) -> Array:
        """What the outside assets that debt pays for are worth, before any sale."""
        return self.returns * np.maximum(self.invested, 0)

    def spare(self, c: Array) -> Array:
        """What is left of capital `c` once it has funded the banks' net lending."""
        c = c if isinstance(c, np.ndarray) else self.network.amounts(c, "capital")
        lent = -self.invested
        if lent.max() <= 0:
            return c
        for i in np.flatnonzero((lent > 0) & (c < lent - ROUNDING * self.network.claims))[:1]:
            raise InputError(
                f"Bank {self.network.names[i]!r} is owed {lent[i]:.9g} more than it owes, so "
                f"capital of {c[i]:.9g} would leave it negative outside assets. "
                f"It needs at least {lent[i]:.9g}."
            )
        return np.where(lent > 0, np.maximum(0, c - lent), c)

    def clear(self, c: Array) -> Equilibrium:
        """Every scenario's equilibrium at capital `c`, which may be below the floors."""
        if self.sales:
            return clear_sales(self.network, self.holdings, self.spare(c), self.sales)
        outside = self.returns * (np.maximum(self.invested, 0) + self.spare(c))
        return clear_defaults(self.network, outside, self.own, self.cross)

    def losses(self, c: Array) -> Array:
        """Each scenario's loss. Under the planner's rule, an upper bound outside the tail."""
        if not self.sales or self.sales.rule != "planner":
            return self.clear(c).losses
        # The planner can copy the prioritized rule, so only its worst scenarios need a program.
        losses = self.prioritized().losses(c)
        planned = losses == 0
        while not planned[self.worst(losses)].all():
            batch = self.worst(losses, 1.1)
            batch = batch[~planned[batch]]
            losses[batch], planned[batch] = self.restricted(batch).clear(c).losses, True
        return losses

    def worst(self, losses: Array, tails: float = 1) -> IntArray:
        """The scenarios with the largest `losses`, worst first, that fill so many `tails`."""
        return worst(losses, tails * self.tail_count, self.mass if self.weighted else None)

    def cvar(self, losses: Array) -> float:
        """The weighted mean of the `losses` in the tail."""
        return cvar(losses, self.tail_count, self.mass if self.weighted else None)

    def risk(self, c: Array) -> float:
        """The CVaR of unpaid debt at capital `c`."""
        return self.cvar(self.losses(c))

    def tail_weights(self, losses: Array) -> Array:
        """The measure Q of eq. 4.5 at these `losses`. Ties at the tail's edge share by weight."""
        losses = np.asarray(losses)
        edge = losses[self.worst(losses)[-1]]
        tied = self.mass * (abs(losses - edge) <= ROUNDING * abs(edge))
        inside = self.mass * ((losses > edge) & (tied == 0))
        part = np.clip((self.tail_count - inside.sum()) / tied.sum(), 0, 1)
        return (inside + part * tied) / self.tail_count

    def contributions(self, c: Array) -> Array:
        """Each bank's mean unpaid debt in the tail at capital `c`. They sum to the risk."""
        Q = self.tail_weights(self.losses(c))
        tail = np.flatnonzero(Q)
        return Q[tail] @ self.restricted(tail).clear(c).shortfalls

    def objective(self, c: Array, risk: float) -> float:
        """Eq. 3.10, or eq. 3.8 with infinity where the limit is broken."""
        if self.goal.risk_limit is None:
            return float(c.sum() + (self.goal.risk_price or 0) * risk)
        return float(c.sum()) if risk <= self.goal.risk_limit else math.inf

    def safe_capital(self) -> Array:
        """Capital at which no bank fails in any scenario. Without fire sales it is the least."""
        possible = self.mass > 0
        if self.sales:
            portfolios, holdings = self.sales.portfolios(self.network), self.holdings[possible]
            lowest_prices = 1 - self.sales.theta * (holdings @ portfolios)
            deficits = self.invested - holdings * (lowest_prices @ portfolios.T)
            return np.maximum(self.least, deficits.max(axis=0))
        return np.maximum(self.least, self.invested * (1 / self.returns[possible].min(axis=0) - 1))

    def capital_cap(self) -> Array:
        """Capital at which a bank survives whatever the others hold. More never helps (Chapter 4).

        It exceeds `safe_capital`, since a bank may need to outlast the failure of others.
        """
        least = self.least
        bare = self.clear(least)
        kept = 1 - bare.defaulted @ self.cross.T if self.cross.size else 1.0
        needs = (self.network.debt / kept - bare.assets) / self.returns
        return least + needs[self.mass > 0].max(axis=0, initial=0)

    def restricted(self, scenarios: IntArray) -> "Problem":
        """The problem on some scenarios, each keeping its weight in the tail (eq. 4.13)."""
        part = copy.copy(self)
        part.returns = self.returns[scenarios]
        part.mass, part.weights = self.mass[scenarios], self.weights[scenarios]
        return part

    def prioritized(self) -> "Problem":
        """The same fire-sale problem under the prioritized rule."""
        assert self.sales
        other = copy.copy(self)
        other.sales = other.frictions = replace(self.sales, rule="prioritized")
        return other

    def frictionless(self) -> "Problem":
        return Problem(self.network, self.returns, self.goal, weights=self.mass, floors=self.floors)

    def with_goal(self, goal: Goal) -> "Problem":
        return Problem(
            self.network, self.returns, goal, self.frictions, weights=self.mass, floors=self.floors
        )

    def in_units_of(self, unit: float) -> "Problem":
        limit = self.goal.risk_limit
        goal = self.goal if limit is None else replace(self.goal, risk_limit=limit / unit)
        frictions = self.sales.in_units_of(unit) if self.sales else self.frictions
        network, floors = freeze(self.network.in_units_of(unit)), self.floors / unit
        return Problem(network, self.returns, goal, frictions, weights=self.mass, floors=floors)
