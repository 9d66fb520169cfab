"""Good capital under default costs, without proof: move one bank at a time between thresholds."""

import math

import numpy as np

from bankcap.hong.methods.search import Search, meet_limit
from bankcap.hong.model import Problem
from bankcap.hong.network import Array

STEPS = (1, 2, 3, 5, 8, 13, 21, 34, 55, 89)  # how many thresholds to pass in one move
PASSES = 12
WORK = 3e8  # bank-scenario pairs to clear in all


def descend(search: Search, c: Array, price: float, passes: int) -> Array:
    """Lower Σc + price·risk until no single bank can."""
    whole = search.problem
    for _ in range(passes):
        problem = whole.restricted(whole.worst(whole.losses(c), 2))
        start = value = c.sum() + price * problem.risk(c)
        for i in range(len(c)):
            for level in _levels(problem, c, i):
                trial = c.copy()
                trial[i] = level
                if (tried := trial.sum() + price * problem.risk(trial)) < value:
                    c, value = trial, tried
            if search.seconds_left == 0:
                return c
        if value > start * (1 - 1e-9):
            break
    return c


def _levels(problem: Problem, c: Array, i: int) -> Array:
    """Capital at which bank i just survives some scenario, above and below its present capital."""
    cleared = problem.clear(c)
    kept = 1 - cleared.defaulted @ problem.cross[i] if problem.cross.size else 1.0
    needs = c[i] + (problem.network.debt[i] / kept - cleared.assets[:, i]) / problem.returns[:, i]
    needs = np.unique(np.maximum(np.append(needs[problem.mass > 0], 0), problem.least[i]))
    places = np.searchsorted(needs, c[i]) + np.array([0, *STEPS, *(-step for step in STEPS)])
    return needs[np.unique(np.clip(places, 0, len(needs) - 1))]


def run(search: Search) -> None:
    """Descend from the best capital so far. Under a risk limit, bisect on the price of risk."""
    problem, c = search.problem, search.capital
    pairs = min(len(problem.returns), 2 * problem.tail_count) * len(c)
    affordable = int(WORK / (pairs * len(c) * 2 * len(STEPS)))
    limit = problem.goal.risk_limit
    if limit is None:
        search.offer(descend(search, c, problem.goal.risk_price or 0, min(PASSES, affordable)))
        return
    low, high = 1e-3, 1e3
    search.offer(meet_limit(problem, c, search.tolerance))
    for _ in range(min(PASSES, affordable // 3)):
        price = math.sqrt(low * high)
        found = descend(search, search.capital, price, 3)
        low, high = (price, high) if problem.risk(found) > limit else (low, price)
        search.offer(meet_limit(problem, found, search.tolerance))
        if search.done:
            return
