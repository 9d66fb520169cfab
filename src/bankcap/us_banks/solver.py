"""Hong's solvers, with effort that is counted and not timed, so that a run repeats."""

from collections.abc import Sequence
from typing import NamedTuple

from bankcap.hong.methods import descent
from bankcap.hong.methods.search import Search
from bankcap.hong.model import Problem
from bankcap.hong.solver import Found, optimise
from bankcap.us_banks.matrices import Array

_PASSES = 8


class Effort(NamedTuple):
    """Where a search stops."""

    gap: float
    node_limit: int | None = None


def usual_effort(problem: Problem) -> Effort:
    if problem.has_default_costs:
        return Effort(0.02, 40)
    return Effort(0.002 if problem.sales else 1e-6)


def solve(problem: Problem, effort: Effort | None = None, guesses: Sequence[Array] = ()) -> Found:
    """The solver's answer, or the best of `guesses` if that is better. The bound is the solver's."""
    gap, node_limit = effort or usual_effort(problem)
    found = optimise(problem, gap=gap, node_limit=node_limit)
    for capital in guesses:
        risk = problem.risk(capital)
        if (objective := problem.objective(capital, risk)) < found.objective:
            left = max(0.0, 1 - found.lower_bound / objective)
            found = found._replace(capital=capital, risk=risk, objective=objective, gap=left)
    return found


def good_guesses(problem: Problem, alone: Array) -> list[Array]:
    """Default costs leave many local optima: descend to two, from either side of the answer."""
    if not problem.has_default_costs:
        return []
    starts, price = (alone, optimise(problem.frictionless()).capital), problem.goal.risk_price or 0
    return [descent.descend(Search(problem), start, price, _PASSES) for start in starts]
