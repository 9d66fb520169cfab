"""Volatilities and correlations as they look in period 1 (Section 4.2.1).

The two period-2 shocks are independent. Each is at its mean, or one step either side.
"""

from functools import lru_cache
from math import exp, expm1

import numpy as np

from bankcap.occhino.model import N, Period2, distances
from bankcap.occhino.results import Equilibrium

Sizes = tuple[float, float]  # the steps of tau2 and theta2
AGGREGATES = ("l2", "k", "y")


@lru_cache(maxsize=512)
def _states(economy: Equilibrium, sizes: Sizes) -> list[Period2]:
    tau2, theta2 = (sorted({-size, 0.0, size}) for size in sizes)
    return [economy.period2(t, 1 + u) for t in tau2 for u in theta2]


def volatilities(economy: Equilibrium, sizes: Sizes) -> dict[str, float]:
    """The standard deviation of each aggregate's log, in percent."""
    states = _states(economy, sizes)
    return {x: 100 * np.log([getattr(state, x) for state in states]).std() for x in AGGREGATES}


def across_banks(economy: Equilibrium, state: Period2, variable: str) -> tuple[float, float]:
    """The mean and variance of a bank's revenue, profit or default in one aggregate state.

    Banks are alike until period 3, so these are the only variables that tell them apart.
    """
    sigma, y, debt = economy.parameters.sigma_xi, state.y, economy.period1.d + state.b
    delta1, _ = distances(y, debt, sigma)
    square = y**2 * exp(sigma**2) * N(delta1 + sigma) - 2 * y * debt * state.N1 + debt**2 * state.N2
    return {
        "revenue": (y, y**2 * expm1(sigma**2)),
        "profit": (state.profit, square - state.profit**2),
        "default": (1 - state.N2, state.N2 * (1 - state.N2)),
    }[variable]


def correlation(economy: Equilibrium, sizes: Sizes, variable: str) -> float:
    """The correlation between two banks: the share of one's variance that is common to all."""
    found = [across_banks(economy, state, variable) for state in _states(economy, sizes)]
    means, variances = np.transpose(found)
    return means.var() / (means.var() + variances.mean())
