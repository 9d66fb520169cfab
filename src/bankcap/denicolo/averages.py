"""Exact averages: the distribution of states is pushed forward, with no random draws."""

import numpy as np
import pandas as pd

from bankcap.denicolo.chain import MAX_STEPS, Chain
from bankcap.denicolo.shocks import Array
from bankcap.denicolo.statistics import Statistics
from bankcap.errors import ConvergenceError

YEARS, BURN_IN = 100, 50  # Appendix C


def distribution(chain: Chain, stationary: bool = False) -> Array:
    """The share of bank-years in each state, in years 51-100 or in the long run.

    The bank starts in year 0, new and at u = v = 0. Year 1 brings its first shock.
    """
    Q = chain.bank.shocks.Q[chain.last_shock]
    forward = chain.matrix(Q).T
    mass, total = np.zeros(len(Q)), np.zeros(len(Q))
    mass[chain.start] = 1.0
    for year in range(1, YEARS + 1):
        total += mass * (year > BURN_IN)
        mass = forward @ mass
    mass = total / (YEARS - BURN_IN)
    if not stationary:
        return mass[:, None] * Q
    for _ in range(MAX_STEPS):
        step = forward @ mass - mass
        if np.abs(step).sum() < 1e-10:
            return mass[:, None] * Q
        mass += 0.9 * step  # less than a whole step, so that a cycle settles too
    raise ConvergenceError("The distribution of banks does not settle. Lower kappa_u or kappa_v.")


def sum_and_share(x: Array, mass: Array) -> tuple[float, float]:
    """A statistic's sum over the states it counts, weighted by their mass, and that mass."""
    counted = ~np.isnan(x)
    weights = mass[counted]
    return (weights * x[counted]).sum(), weights.sum()


def average(statistics: Statistics, mass: Array) -> pd.Series:
    """Each statistic's mean over the states it counts. One that counts none is left out."""
    means = {}
    for name, x in statistics.items():
        total, share = sum_and_share(x, mass)
        if share > 0:
            means[name] = total / share
    return pd.Series(means, dtype=float)
