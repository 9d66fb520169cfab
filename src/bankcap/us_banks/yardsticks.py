"""Simpler ways to set capital, against which the optimum is measured."""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq

from bankcap.hong.model import Problem
from bankcap.hong.solver import optimise
from bankcap.us_banks.matrices import Array
from bankcap.us_banks.system import unlinked

_STEP = 1.3
_JUST_ABOVE = 1 + 1e-9  # so that rounding cannot fail a bank at its threshold


def standing_alone(problem: Problem) -> Array:
    """Each bank's optimal capital if it were the only bank, and all its claims were paid."""
    banks = range(problem.network.size)
    if problem.sales:
        return np.array([optimise(unlinked(problem, [i]), gap=1e-4).capital[0] for i in banks])
    return np.array([_best_threshold(problem, i) for i in banks])


def _best_threshold(problem: Problem, bank: int) -> float:
    """The objective is linear between the amounts at which the bank just survives a scenario."""
    net, least, kept = problem.invested[bank], problem.least[bank], 1 - problem.own[bank]
    if net <= 0:
        return float(least)
    count = problem.tail_count
    returns = np.sort(problem.returns[:, bank])[: math.ceil(count)]
    weights = np.minimum(1, count - np.arange(len(returns))) / count
    capital = np.append(np.maximum(net * (_JUST_ABOVE / returns - 1), least), least)
    failures = np.searchsorted(returns, net / (net + capital))
    chance, recovered = (np.append(0, np.cumsum(x))[failures] for x in (weights, weights * returns))
    owed = problem.network.debt[bank] - kept * problem.network.claims[bank]
    risk = chance * owed - kept * recovered * (net + capital)
    return float(capital[np.argmin(capital + (problem.goal.risk_price or 0) * risk)])


def in_proportion(problem: Problem, base: Array, risk: float, guess: float) -> Array:
    """The least capital in proportion to `base` that brings the risk down to `risk`.

    `guess` is where the search for its total starts.
    """

    def capital(total: float) -> Array:
        return np.maximum(total * base / base.sum(), problem.least)

    @cache
    def excess(total: float) -> float:
        # A level of no risk is met on a whole range, of which the start is wanted.
        return problem.risk(capital(total)) - risk or -1e-12

    low = high = guess or 1.0
    while excess(high) > 0:
        low, high = high, _STEP * high
    if low == high and excess(low := 0) <= 0:
        return capital(0)
    return capital(brentq(excess, low, high, rtol=5e-4))
