"""Hong's solvers, with effort that is counted and not timed, so that a run repeats."""

from typing import NamedTuple

from bankcap.hong.model import Problem
from bankcap.hong.solver import Found, optimise


class Effort(NamedTuple):
    """Where a search stops."""

    gap: float
    node_limit: int | None = None


def effort_for(problem: Problem, quick: bool = False) -> Effort:
    """A `quick` search serves where an assumption is varied, which moves far more than a gap."""
    if problem.has_default_costs:
        return Effort(0.03, 8) if quick else Effort(0.01, 400)
    if problem.sales:
        return Effort(0.01 if quick else 0.001)
    return Effort(1e-6)


def solve(problem: Problem, effort: Effort) -> Found:
    return optimise(problem, gap=effort.gap, node_limit=effort.node_limit)
