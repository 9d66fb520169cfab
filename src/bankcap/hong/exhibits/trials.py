"""Small random networks, on which the thesis's general results are tried."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bankcap.hong import generators
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions, Goal
from bankcap.report import Claim

AGREE, SCENARIOS = 1e-5, 8
STEEP = 0.45  # the fall in a price if all is sold; Assumption 1 needs less than a half

Sale = tuple[Network, Array, FireSales]
"""A network, the units that each bank holds in one scenario, and their market."""


@dataclass(frozen=True)
class Trials:
    """Which networks to draw. Each has eight volatile scenarios."""

    count: int = 6
    seed: int = 0
    banks: int = 4
    interbank: float = 0.5  # share of debt
    cost: float = 0.1  # of default
    tail: float = 0.25
    price: float = 2.0  # of risk

    @property
    def costs(self) -> DefaultCosts:
        return DefaultCosts(self.cost)

    @property
    def cross(self) -> DefaultCosts:
        """In the proportions of Section 4.6."""
        return DefaultCosts(0.6 * self.cost, 0.1 * self.cost)

    def _generators(self) -> list[np.random.Generator]:
        return [np.random.default_rng([self.seed, draw]) for draw in range(self.count)]

    def _economy(self, rng: np.random.Generator) -> tuple[Network, Array]:
        network = generators.random_network(rng, self.banks, self.banks / 2, self.interbank)
        return network, np.exp(0.1 * generators.correlated_normals(rng, SCENARIOS, self.banks))

    def problems(self, frictions: Frictions = None, goal: Goal | None = None) -> list[Problem]:
        goal = goal or Goal(self.tail, risk_price=self.price)
        return [Problem(*self._economy(rng), goal, frictions) for rng in self._generators()]

    def with_costs(self) -> list[Problem]:
        """At a quarter of the price, or optimal capital would simply prevent every default."""
        return self.problems(self.costs, Goal(self.tail, risk_price=self.price / 4))

    def sales(self, assets: int) -> list[Sale]:
        """Holdings range from too little to ample, so that some banks fail and some do not."""
        found = []
        for rng in self._generators():
            network, _ = self._economy(rng)
            holdings = network.net_debt * rng.uniform(0.8, 2.2, self.banks)
            weights = rng.dirichlet(np.ones(assets), self.banks)
            theta = STEEP * np.arange(1, assets + 1) / assets / (holdings @ weights)
            order = np.argsort(theta)
            found.append((network, holdings, FireSales(theta[order], weights[:, order])))
        return found


Check = Callable[[Trials], Claim]


def same(one: ArrayLike, other: ArrayLike, within: float = AGREE) -> bool:
    return bool(np.allclose(one, other, rtol=within, atol=within))


def at_most(one: ArrayLike, other: ArrayLike) -> bool:
    return bool(np.all(np.asarray(one) <= other + AGREE * (1 + np.abs(other))))


def in_all(outcomes: Iterable[object]) -> Claim:
    found = [bool(outcome) for outcome in outcomes]
    return Claim(bool(found) and all(found), f"True in {sum(found)} of {len(found)} random cases")
