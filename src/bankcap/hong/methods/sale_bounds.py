"""Bounds for large fire sales, from the marginal values that `interior` finds.

The planner's bound is loose for the prioritized rule, because the planner keeps back whichever
assets do the most harm when sold. Under the rule the share sold falls from each asset to the next.
Multipliers on that order leave only the gap between each bank's cost of raising cash and its convex
envelope, and the Lagrangian still splits by asset, so that its minimum over prices is exact.
"""

import numpy as np

from bankcap.hong.methods import interior
from bankcap.hong.methods.duals import RoundedSales
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.selling import Shelves
from bankcap.hong.model import Problem
from bankcap.hong.network import Array


class OrderedSales(RoundedSales):
    """Fire sales under the prioritized rule. The bound holds for any μ, κ and reference prices."""

    def intercept(self, mu: Array) -> Array:
        y = self.market.weights.T[:, None] * self.holdings
        kappa, worth = self.kappa.T[:, :, None], self.q.T[:, :, None] * y
        shift = worth * (_pooled(kappa, worth) - kappa)
        # Adding Σ shift·(share sold) adds no more than this, wherever a bank stops selling.
        most = np.cumsum(shift, axis=0).max(axis=0, initial=0).sum(axis=1)
        by_asset = _least_over_prices((kappa - mu) * y, shift, y, kappa, self.market.theta)
        return mu @ self.needs + by_asset.sum(axis=0) - most


def _pooled(values: Array, weights: Array) -> Array:
    """The weighted isotonic regression along the first axis, by its max–min formula."""
    weights = weights + 1e-12 * (weights.mean() or 1.0)
    weighted, pooled = values * weights, np.full(weights.shape, -np.inf)
    for m in range(len(pooled)):
        means = np.cumsum(weighted[m:], axis=0) / np.cumsum(weights[m:], axis=0)
        np.maximum(pooled[m:], np.minimum.accumulate(means[::-1])[::-1], out=pooled[m:])
    return pooled


def _least_over_prices(slope: Array, shift: Array, y: Array, kappa: Array, theta: Array) -> Array:
    """The least of Σ_i min(0, slope_i·q + shift_i) − κ·q·x, where x units are sold at q = 1 − θx.

    As q rises each bank's term starts or stops once, which gives N + 1 sets of terms. The sum is
    the least of theirs, and each of those is a quadratic in x.
    """
    theta = theta[:, None, None]
    order = np.argsort(np.divide(-shift, slope, out=np.zeros_like(shift), where=slope != 0), axis=2)

    def in_each_set(values: Array) -> Array:
        first = (values * (slope > 0)).sum(axis=2, keepdims=True)
        changes = np.take_along_axis(-np.sign(slope) * values, order, axis=2)
        return np.cumsum(np.concatenate([first, changes], axis=2), axis=2)

    a, everything = in_each_set(slope), y.sum(axis=2, keepdims=True)
    gain, bend = kappa + theta * a, np.broadcast_to(2 * theta * kappa, a.shape)
    x = np.clip(
        np.divide(gain, bend, out=np.sign(gain) * everything, where=bend > 0), 0, everything
    )
    fixed = (np.minimum(0, shift) * (slope == 0)).sum(axis=2)
    return fixed + ((1 - theta * x) * (a - kappa * x) + in_each_set(shift)).min(axis=2)


def by_interior(search: Search, problem: Problem) -> tuple[float, Array | None, bool]:
    """Solve a restricted problem under the planner's rule, or relax it under the prioritized."""
    assert problem.sales
    ordered, goal = problem.sales.rule == "prioritized", problem.goal
    duals = (OrderedSales if ordered else RoundedSales)(problem, np.zeros(problem.network.size))
    market, caps = duals.market, problem.mass / problem.tail_count
    shelves = Shelves(market.weights.T[:, None] * duals.holdings, market.theta, ordered)
    program = interior.Program(
        problem.network.shares, duals.needs, shelves, caps, goal.risk_price or 1.0, goal.risk_limit
    )
    accuracy = max(search.tolerance / 10, 1e-9) * search.objective
    point = interior.minimise(program, accuracy, search.seconds_left)
    duals.mu, duals.kappa, duals.q = point.mu, point.kappa, point.q
    Q = np.minimum(point.Q, caps)
    return duals.bound(Q / max(1, Q.sum()), point.price), problem.least + point.capital, True
