"""Every method's bound and objective, against code that shares nothing with the solvers."""

import itertools
import math

import numpy as np
import pytest
from scipy.optimize import linprog

from bankcap.hong import FireSales, Goal, Problem, solve
from bankcap.hong.methods import branching, sale_bounds, scenarios, smoothing
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import closed_form
from bankcap.hong.network import SOLVENT


def plain_loss(problem, c, returns):
    """One scenario's unpaid debt, by iterating down from full payment."""
    network, sales = problem.network, problem.sales
    debt, net = network.debt, network.debt - network.claims
    cross = problem.cross if problem.cross.size else np.zeros((len(c), len(c)))
    p, q = debt, np.ones(len(sales.theta) if sales else 0)
    for _ in range(100_000):
        before, received = np.r_[p, q], p @ network.shares
        if sales:
            units = (returns * np.maximum(net, 0))[:, None] * sales.portfolios(network)
            cash, order = c + np.minimum(net, 0) + received, np.argsort(sales.theta, kind="stable")
            need, sold = debt - cash, np.zeros(len(q))
            for m in order:
                sold[m] = np.clip(need / q[m], 0, units[:, m]).sum()
                need = need - q[m] * units[:, m]
            p, q = np.minimum(debt, cash + units @ q), 1 - sales.theta * sold
        else:
            assets, kept = returns * (net + c) + received, 1 - cross @ (p < debt)
            p = np.where(
                kept * assets >= debt * (SOLVENT - 1e-14), debt, (kept - problem.own) * assets
            )
        if abs(before - np.r_[p, q]).max() < 1e-14:
            return (debt - p).sum()
    raise AssertionError("The iteration did not settle.")


def plain_risk(problem, c):
    """CVaR by its definition, the least over ν."""
    losses = np.array([plain_loss(problem, c, row) for row in problem.returns])
    excess = np.maximum(0, losses - losses[:, None]) @ problem.weights
    return (losses + excess / problem.goal.tail).min()


def enumerated(problem):
    """The optimum with default costs: a linear program for each choice of who may fail where."""
    network, R, goal = problem.network, problem.returns, problem.goal
    (count, size), net = R.shape, network.debt - network.claims
    c, p, u, nu = np.split(np.eye(size + R.size + count + 1), np.cumsum([size, R.size, count]))
    p, risk = p.reshape(count, size, -1), nu[0] + problem.weights @ u / goal.tail
    cost, best = c.sum(axis=0) + (goal.risk_price or 0) * risk, math.inf
    lowest = np.maximum(problem.floors, -net)
    for failed in itertools.product([0, 1], repeat=R.size):
        x = np.reshape(failed, R.shape)
        kept = 1 - problem.own * x - (x @ problem.cross.T if problem.cross.size else 0)
        assets = R[:, :, None] * c + network.shares.T @ p
        rows = [*(p - kept[:, :, None] * assets).reshape(R.size, -1), *(-p.sum(axis=1) - u - nu)]
        limits = [*(kept * R * net).ravel(), *[-network.debt.sum()] * count]
        if goal.risk_limit is not None:
            rows, limits = [*rows, risk], [*limits, goal.risk_limit]
        paid = zip(((1 - x) * network.debt).ravel(), np.tile(network.debt, count), strict=True)
        bounds = [*((low, None) for low in lowest), *paid, *[(0, None)] * (count + 1)]
        if (found := linprog(cost, rows, limits, bounds=bounds)).success:
            best = min(best, found.fun)
    return best


def assert_attained(problem, found):
    risk, goal = plain_risk(problem, found.capital), problem.goal
    assert found.risk == pytest.approx(risk, rel=1e-7, abs=1e-8)
    assert found.objective == pytest.approx(found.capital.sum() + (goal.risk_price or 0) * risk)
    assert goal.risk_limit is None or found.risk <= goal.risk_limit
    assert (found.capital >= np.maximum(problem.floors, -problem.network.net_debt)).all()


def after(method, problem, **limits):
    """A search, whose bound has not been cut back to its objective as a solution's has."""
    search = Search(problem, **limits)
    if not closed_form(search):
        method(search)
    return search


def changed(problem, frictions, count=None):
    weights = problem.weights[:count]
    more = {"weights": weights, "floors": problem.floors}
    other = Problem(problem.network, problem.returns[:count], problem.goal, frictions, **more)
    if problem.goal.risk_limit is None:
        return other
    return other.with_goal(Goal(problem.goal.tail, 0.4 * other.risk(other.least)))


@pytest.mark.parametrize("seed", range(12))
def test_with_default_costs_every_method_brackets_the_enumerated_optimum(awkward, seed):
    problem = awkward(seed, 3)
    problem = changed(problem, problem.frictions, 6 // problem.network.size)
    optimum = enumerated(problem)
    for method in ("boxes", "algorithm-1", "program"):
        found = solve(problem, method)
        assert_attained(problem, found)
        assert found.lower_bound <= optimum * (1 + 1e-6) + 1e-7
        assert found.objective == pytest.approx(optimum, rel=1e-5, abs=1e-7)
    search = after(branching.run, problem, node_limit=10)
    assert_attained(problem, search)
    assert search.bound <= optimum * (1 + 1e-6) + 1e-7


@pytest.mark.parametrize("seed", range(12))
def test_without_frictions_the_bound_is_the_programs_optimum(awkward, seed):
    problem = changed(awkward(seed), None)
    search, exact = after(smoothing.run, problem), solve(problem, "program")
    assert_attained(problem, search)
    assert_attained(problem, exact)
    assert search.bound <= exact.objective * (1 + 1e-7) + 1e-9
    assert search.gap <= 1e-5


@pytest.mark.parametrize("seed", range(12))
def test_no_bound_on_a_fire_sale_exceeds_what_the_exact_program_attains(awkward, seed):
    problem, rng = awkward(seed, 3, 4), np.random.default_rng(seed)
    weights = rng.dirichlet([0.5] * 3, problem.network.size)
    units = (problem.holdings @ weights).max(axis=0) + 1e-3
    problem = changed(problem, FireSales(rng.choice([0, 0.05, 0.45], 3) / units, weights))
    exact, everything = solve(problem, "program"), np.flatnonzero(problem.mass)
    assert_attained(problem, exact)
    for method in (
        smoothing.run,
        lambda search: scenarios.algorithm_1(search, everything, sale_bounds.by_interior),
        lambda search: scenarios.algorithm_1(search, everything, scenarios.by_planner),
    ):
        search = after(method, problem)
        assert_attained(problem, search)
        assert search.bound <= exact.objective * (1 + 1e-7) + 1e-8
        assert exact.lower_bound <= search.objective * (1 + 1e-6) + 1e-7
