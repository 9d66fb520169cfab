"""The capital problem: what a capital vector costs, found by clearing every scenario."""

import copy
import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from bankcap.errors import InputError
from bankcap.hong.clearing import Equilibrium, clear_defaults, clear_sales
from bankcap.hong.network import Array, IntArray, Network, as_array, freeze
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions, Goal


def worst(losses: Array, count: float) -> IntArray:
    """The scenarios with the largest losses, worst first. Ties go to the earlier scenario."""
    return np.argsort(-losses, kind="stable")[: math.ceil(count)]


def cvar(losses: Array, count: float) -> float:
    """The mean of the `count` = αK worst losses (eq. 4.6); the last may count in part."""
    tail = -np.sort(-losses)[: math.ceil(count)]
    return float((np.minimum(1, count - np.arange(len(tail))) * tail).sum() / count)


class Problem:
    """A network, equally likely scenarios of gross returns, frictions, and the regulator's goal.

    Capital is invested (eq. 3.3), except with fire sales, where it is held as cash (eq. 5.1).
    """

    def __init__(
        self, network: Network, returns: ArrayLike, goal: Goal, frictions: Frictions = None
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
        self.returns = _gross_returns(network, returns)
        self._junior = self.sales.junior_debt(network) if self.sales else None
        for i in np.flatnonzero(self.invested <= 0)[:1]:
            raise InputError(
                f"Bank {network.names[i]!r} is owed {network.claims[i]:g} by other banks, but "
                f"owes only {self.invested[i] + network.claims[i]:g} in all. The capital problem "
                "needs every bank to be a net borrower."
            )
        if self.sales:
            self.sales.check_prices(network, self.holdings)
        # αK. With less than one scenario in the tail, CVaR is the worst loss.
        self.tail_count = max(1.0, round(goal.tail * len(self.returns), 9))

    @property
    def invested(self) -> Array:
        """What each bank puts into outside assets without capital."""
        net_debt = self.network.net_debt
        return net_debt if self._junior is None else net_debt + self._junior

    def _in_order(self, c: Array) -> Array:
        return c if isinstance(c, np.ndarray) else self.network.amounts(c, "capital")

    @property
    def has_default_costs(self) -> bool:
        return bool(self.own.any() or self.cross.any())

    @property
    def holdings(self) -> Array:
        """What the banks' outside assets are worth without capital, before any sale."""
        return self.returns * self.invested

    def clear(self, c: Array) -> Equilibrium:
        c = self._in_order(c)
        if self.sales:
            return clear_sales(self.network, self.holdings, c, self.sales)
        outside = self.returns * (self.invested + c)
        return clear_defaults(self.network, outside, self.own, self.cross)

    def losses(self, c: Array) -> Array:
        """Each scenario's loss. Under the planner's rule, an upper bound outside the tail."""
        if not self.sales or self.sales.rule != "planner":
            return self.clear(c).losses
        # The planner can copy the prioritized rule, so only its worst scenarios need a program.
        losses = self.prioritized().losses(c)
        planned = losses == 0
        while not planned[worst(losses, self.tail_count)].all():
            batch = worst(losses, 1.1 * self.tail_count)
            batch = batch[~planned[batch]]
            losses[batch], planned[batch] = self.restricted(batch).clear(c).losses, True
        return losses

    def risk(self, c: Array) -> float:
        return cvar(self.losses(c), self.tail_count)

    def objective(self, c: Array, risk: float) -> float:
        """Eq. 3.10, or eq. 3.8 with infinity where the limit is broken."""
        if self.goal.risk_limit is None:
            return float(c.sum() + (self.goal.risk_price or 0) * risk)
        return float(c.sum()) if risk <= self.goal.risk_limit else math.inf

    def safe_capital(self) -> Array:
        """Capital at which no bank fails in any scenario. Without fire sales it is the least."""
        if self.sales:
            weights = self.sales.portfolios(self.network)
            lowest_prices = 1 - self.sales.theta * (self.holdings @ weights)
            deficits = self.invested - self.holdings * (lowest_prices @ weights.T)
            return np.maximum(0, deficits.max(axis=0))
        return np.maximum(0, self.invested * (1 / self.returns.min(axis=0) - 1))

    def capital_cap(self) -> Array:
        """Capital at which a bank survives whatever the others hold. More never helps (Chapter 4).

        It exceeds `safe_capital`, since a bank may need to outlast the failure of others.
        """
        bare = self.clear(np.zeros(self.network.size))
        kept = 1 - bare.defaulted @ self.cross.T if self.cross.size else 1.0
        return np.maximum(0, ((self.network.debt / kept - bare.assets) / self.returns).max(axis=0))

    def restricted(self, scenarios: IntArray) -> "Problem":
        """The problem on some scenarios, each keeping its weight 1/(αK) (eq. 4.13)."""
        part = copy.copy(self)
        part.returns = self.returns[scenarios]
        return part

    def prioritized(self) -> "Problem":
        """The same fire-sale problem under the prioritized rule."""
        assert self.sales
        other = copy.copy(self)
        other.sales = other.frictions = replace(self.sales, rule="prioritized")
        return other

    def frictionless(self) -> "Problem":
        return Problem(self.network, self.returns, self.goal)

    def with_goal(self, goal: Goal) -> "Problem":
        return Problem(self.network, self.returns, goal, self.frictions)

    def in_units_of(self, unit: float) -> "Problem":
        limit = self.goal.risk_limit
        goal = self.goal if limit is None else replace(self.goal, risk_limit=limit / unit)
        frictions = self.sales.in_units_of(unit) if self.sales else self.frictions
        return Problem(freeze(self.network.in_units_of(unit)), self.returns, goal, frictions)


def _gross_returns(network: Network, returns: ArrayLike) -> Array:
    array = np.atleast_2d(as_array(network.aligned(returns, "the returns"), "Returns"))
    if array.ndim != 2 or array.shape[1] != network.size or not array.size:
        raise InputError(
            f"Expected a column of returns for each of {network.size} banks, "
            f"but got shape {array.shape}."
        )
    for w, i in np.argwhere(~np.isfinite(array) | (array <= 0))[:1]:
        raise InputError(
            f"Bank {network.names[i]!r} has a return of {array[w, i]:g} in scenario {w + 1}. "
            "Returns must be gross and positive: 0.95 is a loss of 5%."
        )
    return array
