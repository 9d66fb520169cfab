"""How far capital can move between core and periphery while its total stays near the least."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from bankcap.hong.exhibits.structure import CORE, Ratios, group_means
from bankcap.hong.methods.search import meet_limit
from bankcap.hong.methods.smoothing import Stage
from bankcap.hong.model import Problem, worst
from bankcap.hong.network import Array
from bankcap.hong.results import Solution

SLACKS = (0.001, 0.01)  # extra capital, as a share of the least
TILTS = (0.01, 0.04, 0.15, 0.5)  # the most by which a bank's price of capital is moved
WIDTH = 0.1  # over which kinks are rounded, in deviations of a bank's assets


def _excess(problem: Problem) -> Array:
    """Weights on capital that give the core's mean ratio less the periphery's."""
    sizes = np.array([CORE, problem.network.size - CORE])
    return np.repeat([1, -1] / sizes, sizes) / problem.network.debt


def _tilted(best: Solution, tilt: Array, start: Array) -> Array:
    """Capital that just meets the limit, and is about the cheapest at the prices 1 + tilt."""
    problem = best.problem
    part = problem.restricted(worst(problem.losses(start), 1.5 * problem.tail_count))
    spread = problem.invested * np.maximum(problem.returns.std(axis=0), 1e-3)
    stage = Stage(part, spread, WIDTH, 1.0, 1 + tilt)
    return meet_limit(problem, stage.minimise(start, 0.003), 1e-6)


def _furthest(best: Solution, side: int) -> dict[float, Array]:
    """For each slack, the capital found that most favours the core (1) or the periphery (-1)."""
    problem, weights = best.problem, side * _excess(best.problem)
    path = [best.capital]
    for tilt in TILTS:
        if path[-1].sum() < (1 + max(SLACKS)) * best.objective:
            path.append(_tilted(best, -tilt * weights / abs(weights).max(), path[-1]))
    found = {}
    for slack in SLACKS:
        budget = (1 + slack) * best.objective
        within, beyond = (
            [c for c in path if (c.sum() <= budget) == keep] for keep in (True, False)
        )
        mixed = [a + (b - a) * (budget - a.sum()) / (b - a).sum() for a in within for b in beyond]
        safe = [c for c in mixed if problem.risk(c) <= (problem.goal.risk_limit or 0)]
        found[slack] = max([*within, *safe], key=lambda c: float(weights @ c))
    return found


def ends(best: Solution) -> dict[float, tuple[Ratios, Ratios]]:
    """Ratios at both ends, for each slack. Clearing confirms each, so the true range is no less."""
    low, high, debt = _furthest(best, -1), _furthest(best, 1), best.problem.network.debt
    return {s: (100 * low[s][None] / debt, 100 * high[s][None] / debt) for s in SLACKS}


def table(found: Mapping[str, dict[float, tuple[Ratios, Ratios]]]) -> pd.DataFrame:
    rows = {}
    for name, by_slack in found.items():
        for slack, pair in by_slack.items():
            low, high = map(group_means, pair)
            rows[name, f"{slack:.1%}"] = {
                f"{group}, {end}": round(means[group], 2)
                for end, means in (("periphery favoured", low), ("core favoured", high))
                for group in means
            }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["Reading", "Extra capital"])
