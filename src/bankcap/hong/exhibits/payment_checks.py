"""Chapters 3 and 4: the results on equilibrium payments, each against a second method."""

from itertools import product

import numpy as np

from bankcap.hong.exhibits.trials import Check, at_most, in_all, same
from bankcap.hong.formulations.payments import clear_by_program
from bankcap.hong.model import Problem
from bankcap.hong.network import Array
from bankcap.report import Claim


def fixed_points(problem: Problem, y: Array) -> list[Array]:
    """Every fixed point of eq. 3.1, 4.2 or 4.15, by trying each set of failed banks."""
    network, found = problem.network, []
    for x in map(np.array, product([False, True], repeat=network.size)):
        kept = 1 - problem.cross @ x if problem.cross.size else 1.0
        h = x * (kept - problem.own)
        among = h[:, None] * network.shares.T
        p = np.linalg.solve(np.eye(len(x)) - among, h * y + ~x * network.debt)
        if (x == (kept * (y + p @ network.shares) < network.debt)).all():
            found.append(p)
    return found


def _beside_fixed_points(problems: list[Problem]) -> list[tuple[Array, list[Array]]]:
    """Each scenario's payments by iteration, and all of its fixed points."""
    return [
        (p, fixed_points(each, y))
        for each in problems
        for p, y in zip(
            each.clear(np.zeros(each.network.size)).payments, each.holdings, strict=True
        )
    ]


def unique(problems: list[Problem]) -> Claim:
    return in_all(len(all_) == 1 and same(p, all_[0]) for p, all_ in _beside_fixed_points(problems))


def greatest(problems: list[Problem]) -> Claim:
    """Whether the iteration's limit is a fixed point that no other exceeds."""
    cases = _beside_fixed_points(problems)
    found = in_all(
        any(same(other, p) for other in all_) and all(at_most(other, p) for other in all_)
        for p, all_ in cases
    )
    several = sum(len(all_) > 1 for _, all_ in cases)
    return Claim(found.holds, f"{found.evidence}, of which {several} have several equilibria")


def program_clears(problems: list[Problem]) -> Claim:
    """Whether the program's payments are those of the fixed point."""
    return in_all(
        same(by_program, by_iteration)
        for each in problems
        for by_program, by_iteration in zip(
            clear_by_program(each.network, each.holdings, each.frictions)[0],
            each.clear(np.zeros(each.network.size)).payments,
            strict=True,
        )
    )


CHECKS: dict[str, Check] = {
    "Lemma 3.1.1, uniqueness": lambda trials: unique(trials.problems()),
    "Lemma 3.1.2": lambda trials: program_clears(trials.problems()),
    "Lemma 4.1.1": lambda trials: greatest(trials.problems(trials.costs)),
    "Proposition 4.1.1": lambda trials: program_clears(trials.problems(trials.costs)),
    "Lemma 4.4.1": lambda trials: greatest(trials.problems(trials.cross)),
    "Proposition 4.4.1": lambda trials: program_clears(trials.problems(trials.cross)),
}
