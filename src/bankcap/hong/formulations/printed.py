"""Eqs. 5.6 to 5.28 with every printed row, to show where they fail (docs/errata.md).

Each takes one scenario. Eqs. 5.9 and 5.15 write Q(z) for q. Here q ≤ Q(z), as in eq. 5.14, which
has the same optimum, since a higher price only helps.
"""

from typing import NamedTuple

import cvxpy as cp
import numpy as np

from bankcap.hong.economy import market_of
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import FireSales


class _Pair(NamedTuple):
    p: Array
    q: Array


class Point(_Pair):
    """Payments and prices, which it unpacks to, with the objective there as `value`."""

    value: float

    def __new__(cls, p: Array, q: Array, value: float) -> "Point":
        point = super().__new__(cls, p, q)
        point.value = value
        return point


class Program:
    """The rows of eq. 5.15, and for one asset of eqs. 5.6 and 5.9. Methods add the other rows."""

    def __init__(
        self,
        network: Network,
        holdings: Array,
        sales: FireSales,
        c: cp.Variable | Array | float = 0.0,
    ) -> None:
        self.network, self.market, self.c = network, market_of(network, sales), c
        self.y = holdings[:, None] * self.market.weights
        self.p = cp.Variable(network.size, nonneg=True)
        self.q = cp.Variable(self.y.shape[1], nonneg=True)
        self.z = cp.Variable(self.y.shape, nonneg=True)
        self.liquid = c + self.p @ network.shares
        self.a, self.raised = self.y @ self.q + self.liquid, cp.sum(self.z, axis=1) + self.liquid
        self.M = 2 * network.debt + network.claims + holdings
        root = cp.Variable(self.q.size)  # at most the square root of eq. 5.8
        self.rows = [
            self.p <= network.debt,
            self.p <= self.raised,
            self.z <= self.y @ cp.diag(self.q),
            cp.square(root) <= 1 - 4 * cp.multiply(self.market.theta, cp.sum(self.z, axis=0)),
            self.q <= (1 + root) / 2,
        ]

    def _binaries(self) -> cp.Variable:
        return cp.Variable(self.network.size, boolean=True)

    def prioritized(self) -> "Program":
        """Eq. 5.17, which is eq. 5.14 under the rule 5.16. With one asset that is the only rule."""
        for m in range(self.q.size):
            need = self.network.debt - self.liquid - sum(self.y[:, l] * self.q[l] for l in range(m))
            x, z = self._binaries(), self.z[:, m]
            on, off = cp.multiply(self.M, x), cp.multiply(self.M, 1 - x)
            self.rows += [z <= need + off, z <= on, need <= on, need >= -off]
        return self

    def leverage(self, pay_short_term: bool = False) -> "Program":
        """Eq. 5.26 with one asset. `pay_short_term` is our row, which isolates its second fault."""
        debt, junior, tau = self.network.debt, self.market.junior_debt, self.market.tau
        p_l, w = cp.Variable(self.network.size, nonneg=True), self._binaries()
        self.rows += [
            self.p + p_l <= self.a,
            (tau + 1) * (self.p + p_l) - tau * self.a <= self.raised,
            p_l <= cp.multiply(junior, w),
            cp.multiply(debt, w) <= self.p,
            self.p >= pay_short_term * debt,
        ]
        # z ≤ s^τ, the largest of three terms (eq. 5.25). A binary picks the term.
        terms = [(tau + 1) * (debt + junior) - tau * self.a - self.liquid, debt - self.liquid, 0]
        picked = [self._binaries() for _ in terms]
        self.rows.append(sum(picked) == 1)
        for term, x in zip(terms, picked, strict=True):
            self.rows.append(self.z[:, 0] <= term + cp.multiply((tau + 1) * self.M, 1 - x))
        return self

    def minimal_liquidation(self) -> "Program":
        """Assumption 3, which is no row of the thesis: each bank pays in full or sells out."""
        failed = self._binaries()
        self.rows.append(self.p >= cp.multiply(self.network.debt, 1 - failed))
        for m, y in enumerate(self.y.T):
            self.rows.append(self.z[:, m] >= cp.multiply(y, self.q[m] - 1 + failed))
        return self

    def maximise(self, payments: bool = False) -> Point:
        """The printed objective, the value of all assets, or else total payments."""
        total = cp.sum(self.p if payments else self.a)
        solve_program(cp.Problem(cp.Maximize(total), self.rows), gap=1e-9)
        return Point(np.asarray(self.p.value), np.asarray(self.q.value), float(total.value))

    def least_capital(self, limit: float) -> Array:
        """Eq. 5.28. With one scenario, CVaR is that scenario's loss."""
        assert isinstance(self.c, cp.Variable)
        within = cp.sum(self.network.debt - self.p) <= limit
        solve_program(cp.Problem(cp.Minimize(cp.sum(self.c)), [*self.rows, within]), gap=1e-9)
        return np.maximum(0, np.asarray(self.c.value))
