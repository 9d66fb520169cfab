"""Rounded losses with their marginal values, and the lower bounds that those values prove.

Take any tail measure Q and any μ with 0 ≤ μ ≤ 1 + Πμ in each scenario. Weak duality gives
CVaR(c) ≥ U − g·(c − c₀) for every c from the least capital c₀ up. The bound needs nothing else of
μ, so it holds however roughly the smooth problem was solved.
"""

from abc import ABC, abstractmethod

import numpy as np
from scipy import sparse

from bankcap.hong import kernels
from bankcap.hong.economy import market_of
from bankcap.hong.model import Problem
from bankcap.hong.network import Array
from bankcap.hong.sale_kernels import sale_losses
from bankcap.hong.threads import over_scenarios


class Rounded(ABC):
    """Losses with each bank's kinks rounded over its `width`."""

    def __init__(self, problem: Problem, width: Array) -> None:
        self.problem, self.width = problem, width
        self.loss, self.mu = np.empty(len(problem.returns)), np.zeros_like(problem.returns)

    @abstractmethod
    def losses(self, c: Array) -> Array:
        """Each scenario's loss. Leaves the marginal values at `c` in `mu`."""

    @abstractmethod
    def benefit(self, Q: Array, mu: Array | None = None) -> Array:
        """g: the risk that a unit of each bank's capital saves."""

    @abstractmethod
    def intercept(self, mu: Array) -> Array:
        """Each scenario's part of U."""

    def bound(self, Q: Array, price: float) -> float:
        """A lower bound on the optimum, from the last `losses` and the price of risk there."""
        mu = self._feasible(self.mu / np.maximum(1, price * self.benefit(Q)))
        U, g = float(Q @ self.intercept(mu)), float(self.benefit(Q, mu).max())
        limit, least = self.problem.goal.risk_limit, float(self.problem.least.sum())
        if limit is None:
            return least + price * U / max(1, price * g)
        return least + ((U - limit) / g if g > 0 else 0.0)

    def _feasible(self, mu: Array) -> Array:
        """Lower μ until μ ≤ 1 + Πμ."""
        first, creditor, share = self.problem.network.links
        shares = sparse.csr_array((share, creditor, first), shape=(mu.shape[1],) * 2)
        for _ in range(3):
            mu = np.minimum(mu, 1 + (shares @ mu.T).T)
        # Dividing by the largest remaining excess restores every inequality of a scenario at once.
        return mu / np.maximum(1, (mu - (shares @ mu.T).T).max(axis=1, keepdims=True))


class RoundedDefaults(Rounded):
    """No frictions. μ is dual to the asset rows of eq. 3.9."""

    def losses(self, c: Array) -> Array:
        problem = self.problem
        over_scenarios(
            kernels.smooth_losses, len(self.loss), 3 * len(c), problem.network.links,
            problem.invested, problem.returns, c, self.width, self.loss, self.mu,
        )  # fmt: skip
        return self.loss

    def benefit(self, Q: Array, mu: Array | None = None) -> Array:
        return Q @ (self.problem.returns * (self.mu if mu is None else mu))

    def intercept(self, mu: Array) -> Array:
        problem = self.problem
        unfunded = (mu * (1 - problem.returns)) @ problem.invested
        return unfunded - (mu * problem.returns) @ problem.least


class RoundedSales(Rounded):
    """Fire sales. μ and κ are dual to the payment and price rows of the planner's eq. 5.15.

    The planner can copy any rule, so the bound holds for all. It is tight where the planner would
    sell as the prioritized rule does.
    """

    def __init__(self, problem: Problem, width: Array) -> None:
        super().__init__(problem, width)
        assert problem.sales
        self.market, self.holdings = market_of(problem.network, problem.sales), problem.holdings
        self.lent = np.maximum(0, -problem.invested)
        self.needs = problem.invested + self.lent - problem.least  # to be raised, if paid in full
        self.d, self.a = np.zeros_like(self.mu), np.empty_like(self.mu)
        self.q = np.ones((len(self.loss), len(self.market.theta)))
        self.kappa, self.sweeps = np.zeros_like(self.q), np.empty(len(self.loss), np.int64)

    def losses(self, c: Array) -> Array:
        warm = self.market.tau == 0  # a leverage target can give several equilibria
        if not warm:
            self.d[:], self.q[:], self.mu[:], self.kappa[:] = 0, 1, 0, 0
        over_scenarios(
            sale_losses, len(self.loss), 20 * len(c), self.problem.network.links,
            self.market, self.holdings, c - self.lent, self.width, warm, self.d, self.q, self.a,
            self.sweeps, self.loss, self.mu, self.kappa,
        )  # fmt: skip
        return self.loss

    def benefit(self, Q: Array, mu: Array | None = None) -> Array:
        return Q @ (self.mu if mu is None else mu)

    def intercept(self, mu: Array) -> Array:
        """The Lagrangian at the least capital, minimised over sales and prices."""
        total = mu @ self.needs
        for m, theta in enumerate(self.market.theta):
            y, kappa = self.holdings * self.market.weights[:, m], np.maximum(self.kappa[:, m], 0)
            worth = (y * np.maximum(0, mu - kappa[:, None])).sum(axis=1)
            if theta == 0:
                total -= (y * mu).sum(axis=1)
                continue
            ratio = np.divide(theta * worth, kappa, out=np.ones_like(kappa), where=kappa > 0)
            q = np.minimum(1, (1 + ratio) / 2)
            total -= q * worth + kappa * q * (1 - q) / theta
        return total

    def bound(self, Q: Array, price: float) -> float:
        return 0.0 if self.market.tau > 0 else super().bound(Q, price)
