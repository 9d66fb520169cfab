"""The thesis's own methods: one program on all scenarios, or Algorithm 1 on the worst of them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from bankcap.hong.methods import boxes
from bankcap.hong.methods.search import Search
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, IntArray

NODE_LIMIT = 20_000

# Solves a restricted problem: its lower bound, its capital if any, and whether that is optimal.
Restricted = Callable[[Search, Problem], tuple[float, Array | None, bool]]


@dataclass(frozen=True)
class Round:
    """One pass of Algorithm 1: the optimum of eq. 4.13, and eq. 4.12 at its capital."""

    scenarios: int
    lower: float
    upper: float


def by_program(tightened: bool, node_limit: int = NODE_LIMIT) -> Restricted:
    def solve(search: Search, problem: Problem) -> tuple[float, Array | None, bool]:
        from bankcap.hong.formulations.backend import solve_program
        from bankcap.hong.formulations.capital import capital_program

        built = capital_program(problem, tightened)
        outcome = solve_program(
            built.program,
            search.tolerance / 2,
            search.seconds_left,
            search.node_limit or node_limit,
        )
        return outcome.bound, built.c.value if outcome.found else None, outcome.finished

    return solve


def by_planner(search: Search, problem: Problem) -> tuple[float, Array | None, bool]:
    """The planner's optimum bounds every rule's, and equals it where they would sell alike."""
    from bankcap.hong.formulations.backend import solve_program
    from bankcap.hong.formulations.capital import planner_program

    built = planner_program(problem)
    outcome = solve_program(built.program, seconds=search.seconds_left)
    return outcome.bound, built.c.value if outcome.found else None, outcome.finished


def by_boxes(search: Search, problem: Problem) -> tuple[float, Array | None, bool]:
    inner = Search(problem, search.tolerance, search.seconds_left, search.node_limit)
    if not inner.done:
        boxes.run(inner)
    return inner.bound, inner.capital, inner.gap <= inner.tolerance


def direct(search: Search) -> None:
    """Solve the printed program on every scenario."""
    bound, c, finished = by_program(tightened=False)(search, search.problem)
    search.prove(bound)
    if c is not None:
        search.offer_rounded(c)
    if not finished:
        search.stopped = "node limit"


def rounds(search: Search, first: IntArray, solve: Restricted) -> Iterator[Round]:
    """Algorithm 1, from the scenarios `first`. It adds the *worst* ones (docs/errata.md)."""
    problem, scenarios = search.problem, np.sort(first)
    while True:
        bound, c, finished = solve(search, problem.restricted(scenarios))
        search.prove(bound)
        if not finished:
            search.stopped = "node limit"
        if c is None:
            return
        losses = search.offer_rounded(c)
        yield Round(len(scenarios), bound, problem.objective(c, problem.cvar(losses)))
        tail = problem.worst(losses)
        missing = np.setdiff1d(tail[losses[tail] > 0], scenarios)
        if search.done or not finished or not missing.size:
            return
        scenarios = np.union1d(scenarios, missing)


def algorithm_1(search: Search, first: IntArray, solve: Restricted) -> None:
    for _ in rounds(search, first, solve):
        pass
