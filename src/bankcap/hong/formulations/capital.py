"""The capital programs: eqs. 3.9, 3.11, 4.4, 4.18 and 5.28, which differ only in their rows."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from bankcap.hong.economy import market_of
from bankcap.hong.formulations import rows, tight
from bankcap.hong.model import Problem
from bankcap.hong.network import Array


@dataclass(frozen=True)
class CapitalProgram:
    program: cp.Problem
    c: cp.Variable
    rows: rows.Rows


def capital_program(problem: Problem, tightened: bool = False) -> CapitalProgram:
    c = cp.Variable(problem.network.size, nonneg=True)
    return _minimise(problem, c, feasible_set(problem, c, tightened))


def planner_program(problem: Problem) -> CapitalProgram:
    """A convex relaxation for any liquidation rule, by a planner who need not follow it."""
    assert problem.sales
    c, market = (
        cp.Variable(problem.network.size, nonneg=True),
        market_of(problem.network, problem.sales),
    )
    relaxed = rows.leverage_relaxation if market.tau > 0 else rows.planner
    return _minimise(
        problem, c, relaxed(problem.network, market, problem.holdings, _spare(problem, c))
    )


def _spare(problem: Problem, c: cp.Variable) -> cp.Expression:
    """`Problem.spare`, of a variable."""
    lent = np.maximum(0, -problem.invested)
    return c - lent if lent.any() else c


def _minimise(problem: Problem, c: cp.Variable, gamma_set: rows.Rows) -> CapitalProgram:
    """Minimise capital, with CVaR (eq. 3.5) in a constraint or in the objective."""
    nu, u = cp.Variable(nonneg=True), cp.Variable(len(problem.returns), nonneg=True)
    risk = nu + problem.mass @ u / problem.tail_count
    constraints = [u >= cp.sum(gamma_set.unpaid, axis=1) - nu, *gamma_set.constraints]
    if problem.least.any():
        constraints.append(c >= problem.least)
    if problem.goal.risk_limit is None:
        objective = cp.sum(c) + problem.goal.risk_price * risk
    else:
        objective = cp.sum(c)
        constraints.append(risk <= problem.goal.risk_limit)
    return CapitalProgram(cp.Problem(cp.Minimize(objective), constraints), c, gamma_set)


def feasible_set(problem: Problem, c: cp.Variable, tightened: bool) -> rows.Rows:
    """Γ(c) for the problem's frictions."""
    network, R, spare = problem.network, problem.returns, _spare(problem, c)
    if problem.sales:
        rule = rows.planner if problem.sales.rule == "planner" else rows.prioritized
        return rule(network, market_of(network, problem.sales), problem.holdings, spare)
    y = problem.holdings + cp.multiply(R, rows.each_scenario(spare, len(R)))  # eq. 3.3
    if not problem.has_default_costs:
        return rows.eisenberg_noe(network, y)
    # The big M's must allow for capital, so capital needs a cap (docs/errata.md).
    cap = problem.capital_cap()
    a_bar = R.max(axis=0) * (problem.invested + cap) + network.claims
    if tightened:
        found = tight.default_costs(problem, c, y, cap)
    elif problem.cross.size:
        found = rows.cross_default(network, y, problem.own, problem.cross, a_bar)
    else:
        found = rows.rogers_veraart(network, y, problem.own, a_bar)
    found.constraints.append(c <= cap)
    return found


def capital_benefits(solved: CapitalProgram, problem: Problem) -> Array:
    """What a unit of capital saves in each scenario of a solved eq. 3.11, from the asset duals."""
    duals = np.asarray(solved.rows.constraints[-1].dual_value)
    mass = np.where(problem.mass > 0, problem.mass, 1.0)  # without weight, the duals are zero
    return len(mass) * problem.returns * duals / mass[:, None]
