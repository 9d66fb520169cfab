"""Bounds on optimal capital under expected loss with default costs (Section 4.5)."""

from collections.abc import Sequence
from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from bankcap.errors import InputError
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.formulations.capital import capital_benefits, capital_program
from bankcap.hong.methods import boxes
from bankcap.hong.model import Problem
from bankcap.hong.network import Array
from bankcap.hong.parameters import Goal
from bankcap.hong.solver import optimise

GROUP_GAP = 1e-6


@dataclass(frozen=True)
class ExpectedLossBounds:
    """Three lower bounds on eq. 4.18, and an upper bound with the λ̂ and capital that give it."""

    frictionless: float  # Lemma 4.5.1
    groups: float  # Lemma 4.5.2 without a penalty
    penalised: float  # Lemma 4.5.4
    upper: float  # eq. 4.19
    lambda_hat: float
    capital: Array


def frictionless_path(problem: Problem, lambda_hats: Sequence[float]) -> dict[float, Array]:
    """The frictionless optimum under expected loss at each λ̂."""
    easier = problem.frictionless()
    return {
        float(price): optimise(easier.with_goal(Goal(1.0, risk_price=float(price)))).capital
        for price in lambda_hats
    }


def expected_loss_bounds(
    problem: Problem, path: dict[float, Array], groups: int = 10, node_limit: int = 20_000
) -> ExpectedLossBounds:
    """Try the capital of `frictionless_path` from above, and groups of scenarios from below.

    A group that reaches `node_limit` contributes its proven bound, so the result is still one.
    """
    if problem.goal.tail != 1 or problem.goal.risk_price is None or problem.sales:
        raise InputError("These bounds need a tail of 1, a risk price, and no fire sales.")
    if groups < 1 or len(problem.returns) % groups:
        raise InputError(f"{len(problem.returns)} scenarios do not make {groups} equal groups.")
    values = {price: problem.objective(c, problem.risk(c)) for price, c in path.items()}
    least = min(values.values())
    lambda_hat = min(price for price, value in values.items() if value <= least * (1 + 1e-9))
    # Lemma 4.5.4 needs the subgradients that prove c^EN optimal: the duals of eq. 3.11.
    built = capital_program(problem.frictionless())
    frictionless = solve_program(built.program).bound
    s = capital_benefits(built, problem)
    plain, penalised = [], []
    for rows in np.split(np.arange(len(s)), groups):
        group = Problem(problem.network, problem.returns[rows], problem.goal, problem.frictions)
        # Eq. 4.23 changes the price of capital. Its constant terms average to zero.
        cost = np.maximum(0, 1 + s[rows].mean(axis=0) - s.mean(axis=0))
        plain.append(_group_bound(group, np.ones_like(cost), node_limit))
        penalised.append(_group_bound(group, cost, node_limit))
    means = float(np.mean(plain)), float(np.mean(penalised))
    return ExpectedLossBounds(frictionless, *means, least, lambda_hat, path[lambda_hat])


def _linear_bound(group: Problem, cost: Array) -> float:
    built = capital_program(group)
    repriced = cp.Minimize(built.program.objective.expr + (cost - 1) @ built.c)
    return solve_program(cp.Problem(repriced, built.program.constraints)).bound


def _group_bound(group: Problem, cost: Array, node_limit: int) -> float:
    if not group.has_default_costs:  # the penalty leaves the objective flat, which defeats boxes
        return _linear_bound(group, cost)
    safe, bound = group.safe_capital(), 0.0
    for step in boxes.branch(group, safe, float(cost @ safe), GROUP_GAP, cost):
        bound = step.bound
        if step.nodes >= node_limit:
            break
    return bound
