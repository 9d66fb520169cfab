"""Section 4.5: the lower bounds under expected loss, beside the optimum found by branching."""

from dataclasses import replace
from itertools import product

import numpy as np

from bankcap.hong.api import solve
from bankcap.hong.clearing import clear_scenarios
from bankcap.hong.exhibits.trials import Check, Trials, at_most, in_all
from bankcap.hong.expected_loss import ExpectedLossBounds, expected_loss_bounds
from bankcap.hong.model import Problem
from bankcap.hong.network import Array
from bankcap.hong.parameters import Goal

GROUPS, GRID = 4, 101


def _averaged(trials: Trials) -> list[Problem]:
    """Under expected loss a scenario weighs less, so risk has a higher price."""
    return trials.problems(trials.costs, Goal(1, risk_price=1.5 * trials.price))


def _bounds(problem: Problem) -> ExpectedLossBounds:
    return expected_loss_bounds(problem, {0.0: np.zeros(problem.network.size)}, GROUPS)


def _below_optimum(problem: Problem) -> bool:
    return at_most(solve(problem.frictionless(), "program").objective, solve(problem).objective)


def _relaxations_bound(problem: Problem) -> bool:
    found = _bounds(problem)
    return at_most([found.groups, found.penalised], solve(problem).objective)


def _values(problem: Problem, grid: Array) -> Array:
    """V_ω(c): a row for each scenario and a column for each capital of `grid`."""
    losses = [
        clear_scenarios(problem.network, R * (problem.invested + grid), problem.frictions).losses
        for R in problem.returns
    ]
    return grid.sum(axis=1) + np.multiply(problem.goal.risk_price or 0, losses)


def _ideal_penalty_bounds(problem: Problem) -> bool:
    """Eq. 4.22. Its inner problems are not convex, so they are searched on a grid."""
    axes = (np.linspace(0, cap, GRID) for cap in problem.capital_cap())
    grid, easier = np.array(list(product(*axes))), problem.frictionless()
    V, V_hat = _values(problem, grid), _values(easier, grid)
    penalised = (V + V_hat.mean(axis=0) - V_hat).min(axis=1).mean()
    return at_most(solve(easier, "program").objective, penalised)


def _gradient_penalty_bounds(problem: Problem) -> bool:
    return at_most(solve(problem.frictionless()).objective, _bounds(problem).penalised)


CHECKS: dict[str, Check] = {
    "Lemma 4.5.1": lambda t: in_all(map(_below_optimum, _averaged(t))),
    "Lemma 4.5.2": lambda t: in_all(map(_relaxations_bound, _averaged(t))),
    "Lemma 4.5.3": lambda t: in_all(map(_ideal_penalty_bounds, _averaged(replace(t, banks=2)))),
    "Lemma 4.5.4": lambda t: in_all(map(_gradient_penalty_bounds, _averaged(t))),
}
