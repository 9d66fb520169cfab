"""The interior-point method for fire sales, and the bounds that it proves."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from bankcap.hong import FireSales, Goal, Network, Problem, solve
from bankcap.hong.formulations import payments
from bankcap.hong.methods import interior, sale_bounds, scenarios
from bankcap.hong.methods.search import Search


def many_assets(seed, rule="prioritized", banks=6, count=30, assets=6):
    """Classes of very different sizes, so that the planner sells in another order than the rule."""
    rng = np.random.default_rng(seed)
    debts = rng.uniform(0, 5, (banks, banks)) * (1 - np.eye(banks))
    network = Network(debts, rng.uniform(50, 150, banks))
    returns = np.exp(0.04 * (rng.normal(size=(count, 1)) + rng.normal(size=(count, banks))))
    weights = rng.dirichlet(np.resize([3, 0.2], assets), banks) * (
        rng.random((banks, assets)) < 0.9
    )
    weights /= weights.sum(axis=1, keepdims=True)
    theta = np.linspace(0, 0.4, assets) / (returns * network.net_debt @ weights).max()
    return Problem(network, returns, Goal(0.3, risk_price=2), FireSales(theta, weights, rule))


@pytest.mark.parametrize("seed", range(4))
def test_interior_points_reach_the_optimum_of_the_cone_program(uneven_problem, seed):
    problem = uneven_problem(seed, "planner", banks=5, scenarios=12)
    bound, c, _ = sale_bounds.by_interior(Search(problem, 1e-7), problem)
    optimum, best, _ = scenarios.by_planner(Search(problem), problem)
    assert optimum * (1 - 3e-6) <= bound <= optimum * (1 + 1e-7)
    assert c.sum() == pytest.approx(best.sum(), rel=1e-3)


@pytest.mark.parametrize("seed", range(2))
def test_they_clear_as_the_cone_program_does(seed, monkeypatch):
    problem, c = many_assets(seed, "planner"), np.full(6, 16.0)
    by_cone = problem.clear(c).losses
    monkeypatch.setattr(interior, "LEAST_HOLDINGS", 0)
    monkeypatch.delattr(payments, "greatest_payments")
    assert_allclose(problem.clear(c).losses, by_cone, atol=1e-4)
    assert by_cone.sum() < problem.prioritized().losses(c).sum() - 0.01


@pytest.mark.parametrize("seed", range(10))
def test_any_marginal_values_bound_the_prioritized_losses(seed):
    problem, rng = many_assets(seed), np.random.default_rng(seed)
    duals = sale_bounds.OrderedSales(problem, np.full(6, 1e-3))
    c = rng.uniform(0, 15, 6)
    duals.losses(c)  # the true values, at which the bound is nearly tight
    for noise in (0, 0.02, 1):
        duals.kappa *= rng.lognormal(0, noise, duals.kappa.shape)
        duals.q *= rng.lognormal(0, noise, duals.q.shape)
        mu = duals._feasible(duals.mu * rng.lognormal(0, noise, duals.mu.shape))
        assert (duals.intercept(mu) - mu @ c <= problem.losses(c) + 1e-9).all()


def test_the_least_over_prices_is_that_of_a_fine_grid():
    rng, theta = np.random.default_rng(0), np.array([0, 0.02, 0.05])
    y, kappa = rng.uniform(0, 2, (3, 20, 5)), rng.uniform(0, 0.3, (3, 20, 1)).round(1)
    slope = rng.normal(size=y.shape).round(1)
    shift = -slope * rng.uniform(0.7, 1.1, y.shape) + rng.normal(0, 0.02, y.shape)
    x = np.linspace(0, y.sum(axis=2, keepdims=True), 2001)
    q = 1 - theta[:, None, None] * x
    on_grid = (np.minimum(0, slope * q + shift).sum(axis=3) - (kappa * q * x)[..., 0]).min(axis=0)
    found = sale_bounds._least_over_prices(slope, shift, y, kappa, theta)
    assert_allclose(found, on_grid, atol=1e-6)


@pytest.mark.parametrize("seed", range(2))
def test_the_order_of_sales_proves_more_than_the_planner_can(seed):
    problem = many_assets(seed)
    found, planned = solve(problem, gap=1e-4), solve(many_assets(seed, "planner"), "program")
    assert found.lower_bound > 1.001 * planned.objective


@pytest.mark.parametrize("rule", ["prioritized", "planner"])
def test_a_large_sale_under_a_limit_needs_no_cone_program(rule, monkeypatch):
    monkeypatch.setattr(interior, "LEAST_HOLDINGS", 0)
    monkeypatch.delattr(scenarios, "by_planner")
    problem = many_assets(0, rule, count=15).with_goal(Goal(0.3, risk_limit=5))
    planned = many_assets(0, "planner", count=15).with_goal(problem.goal)
    found = solve(problem, gap=1e-4)
    assert found.method == "smoothing, then interior points"
    assert found.lower_bound >= 0.9999 * solve(planned, "program").objective
    assert problem.risk(found.capital) <= 5 * (1 + 1e-9)
