"""Chapters 3 and 4: the results on risk and optimal capital, each against a second method.

The thesis's side is always one of its programs. Ours is clearing, smoothing or branching.
"""

from functools import lru_cache
from itertools import pairwise

import cvxpy as cp
import numpy as np
from scipy.optimize import linprog

from bankcap.hong.api import solve
from bankcap.hong.exhibits.trials import Check, Trials, at_most, in_all, same
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.formulations.capital import capital_program, feasible_set
from bankcap.hong.model import Problem, cvar, worst
from bankcap.hong.network import Array, IntArray
from bankcap.hong.parameters import Goal
from bankcap.report import Claim


def _gives_risk(problem: Problem) -> bool:
    built = capital_program(problem.with_goal(Goal(problem.goal.tail, risk_price=1)))
    fixed = cp.Problem(built.program.objective, [*built.program.constraints, built.c == 0])
    return same(solve_program(fixed).bound, problem.risk(np.zeros(problem.network.size)))


def _optimal(problem: Problem) -> bool:
    """Whether clearing confirms the program's optimum, and the fast method finds the same."""
    theirs, ours = solve(problem, "program"), solve(problem)
    return same([theirs.lower_bound, theirs.objective], ours.objective)


def _limited(problem: Problem) -> Problem:
    """With a limit that binds: half of the risk without capital."""
    risk = problem.risk(np.zeros(problem.network.size))
    return problem.with_goal(Goal(problem.goal.tail, risk_limit=risk / 2))


def _represented(problem: Problem) -> bool:
    """Eq. 4.5 as a linear program, beside eq. 3.5 at each of its kinks, and eq. 4.6."""
    losses, count = problem.losses(np.zeros(problem.network.size)), problem.tail_count
    ones = np.ones((1, len(losses)))
    highest = -linprog(-losses, A_eq=ones, b_eq=[1], bounds=(0, 1 / count)).fun
    defined = min(nu + np.maximum(0, losses - nu).sum() / count for nu in losses)
    return same([defined, cvar(losses, count)], highest)


def _tail(problem: Problem, c: Array) -> IntArray:
    return worst(problem.losses(c), problem.tail_count)


def _first_tail(problem: Problem) -> IntArray:
    """Ω^EN."""
    easier = problem.frictionless()
    return _tail(easier, solve(easier).capital)


def under_measure(problem: Problem, Q: Array) -> float:
    """Eq. 4.8."""
    c = cp.Variable(problem.network.size, nonneg=True)
    found = feasible_set(problem.restricted(np.flatnonzero(Q)), c, tightened=False)
    expected = Q[Q > 0] @ cp.sum(found.unpaid, axis=1)
    total = cp.sum(c) + problem.goal.risk_price * expected
    solve_program(cp.Problem(cp.Minimize(total), found.constraints))
    return float(total.value)


def _measures_bound(trials: Trials) -> Claim:
    """Both clauses of Lemma 4.3.1, with equal weights on three sets of scenarios."""
    outcomes, tight = [], 0
    for problem in trials.with_costs():
        best, count = solve(problem), problem.tail_count
        losses, bare = problem.losses(best.capital), problem.losses(0 * best.capital)
        for support in (_first_tail(problem), worst(losses, count), worst(bare, count + 1)):
            Q = np.isin(np.arange(len(losses)), support) / len(support)
            bound = under_measure(problem, Q)
            meets = same(bound, best.objective)
            outcomes.append(same(Q @ losses, best.risk) if meets else bound < best.objective)
            tight += meets
    found = in_all(outcomes)
    return Claim(found.holds, f"{found.evidence}, of which {tight} are tight")


def restricted(problem: Problem, scenarios: IntArray) -> tuple[float, Array]:
    """The optimum of eq. 4.13, and its capital, raised by a hair past any default threshold."""
    built = capital_program(problem.restricted(scenarios))
    bound = solve_program(built.program).bound
    return bound, np.asarray(built.c.value) + 1e-8 * problem.network.debt


def _subsets_bound(problem: Problem) -> list[bool]:
    best = solve(problem)
    subsets = np.arange(0, len(problem.returns), 2), _tail(problem, best.capital)
    return [at_most(restricted(problem, each)[0], best.objective) for each in subsets]


def algorithm_1(problem: Problem) -> tuple[list[float], Array]:
    """The printed steps with no early stop: each round's lower bound, and the last capital."""
    scenarios, bounds = _first_tail(problem), []
    while True:
        bound, c = restricted(problem, scenarios)
        bounds.append(bound)
        tail = _tail(problem, c)
        if np.isin(tail, scenarios).all():
            return bounds, c
        scenarios = np.union1d(scenarios, tail)


@lru_cache(maxsize=1)
def algorithm_runs(trials: Trials) -> list[tuple[list[float], float, float]]:
    """Each network's lower bounds, what its last capital costs, and the optimum by branching."""
    runs = [(each, *algorithm_1(each)) for each in trials.with_costs()]
    return [(bounds, p.objective(c, p.risk(c)), solve(p).objective) for p, bounds, c in runs]


def _bounds_rise(trials: Trials) -> Claim:
    runs = algorithm_runs(trials)
    found = in_all(
        all(at_most(*pair) for pair in pairwise(bounds)) and same(bounds[-1], best)
        for bounds, _, best in runs
    )
    rounds = max(len(bounds) for bounds, _, _ in runs)
    return Claim(found.holds, f"{found.evidence}, in {rounds} rounds at most")


CHECKS: dict[str, Check] = {
    "Proposition 3.2.1": lambda t: in_all(map(_gives_risk, t.problems())),
    "Proposition 3.3.1, capital": lambda t: in_all(_optimal(_limited(p)) for p in t.problems()),
    "Proposition 3.3.2, capital": lambda t: in_all(map(_optimal, t.problems())),
    "Proposition 4.2.1": lambda t: in_all(map(_optimal, t.with_costs())),
    "Theorem 4.3.1": lambda t: in_all(map(_represented, t.with_costs())),
    "Lemma 4.3.1": _measures_bound,
    "Lemma 4.3.2": lambda t: in_all(x for p in t.with_costs() for x in _subsets_bound(p)),
    "Algorithm 1": _bounds_rise,
    "Proposition 4.3.1": lambda t: in_all(same(cost, best) for _, cost, best in algorithm_runs(t)),
}
