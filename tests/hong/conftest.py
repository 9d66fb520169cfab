import numpy as np
import pytest

from bankcap.hong import DefaultCosts, FireSales, Goal, Network, Problem


def _frictions(model, rng, network, returns):
    size = network.size
    junior, weights = rng.uniform(0, 60, size), rng.dirichlet([1, 1], size)
    units = (returns * np.maximum(0, network.net_debt)).sum(axis=1).max()
    levered = (returns * np.maximum(0, network.net_debt + junior)).sum(axis=1).max()
    impacts = rng.uniform(0, 0.45, 2)
    return {
        "none": None,
        "default costs": DefaultCosts(rng.uniform(0, 0.4)),
        "cross default": DefaultCosts(
            rng.uniform(0, 0.2, size), rng.uniform(0, 0.05, (size, size))
        ),
        "one asset": FireSales(impacts[0] / units),
        "two assets": FireSales(impacts / units, weights),
        "planner": FireSales(impacts / units, weights, "planner"),
        "leverage": FireSales(
            impacts / levered / 2, weights, "prioritized", rng.uniform(2, 20), junior
        ),
    }[model]


def _random_problem(seed, model="none", banks=3, scenarios=6):
    """A dense, volatile network. Odd seeds limit risk, and even seeds price it."""
    rng = np.random.default_rng(seed)
    debts = rng.uniform(0, 40, (banks, banks)) * (rng.random((banks, banks)) < 0.6)
    np.fill_diagonal(debts, 0)
    lending = np.maximum(0, debts.sum(axis=0) - debts.sum(axis=1))
    network = Network(debts, lending + rng.uniform(10, 100, banks))
    returns = np.exp(0.07 * (rng.normal(size=(scenarios, 1)) + rng.normal(size=(scenarios, banks))))
    goal = Goal(float(rng.choice([0.3, 0.5, 1])), risk_price=float(rng.choice([1, 1.5, 3])))
    problem = Problem(network, returns, goal, _frictions(model, rng, network, returns))
    if seed % 2:
        return problem.with_goal(Goal(goal.tail, 0.3 * problem.risk(np.zeros(banks))))
    return problem


def _uneven_problem(seed, model="none", banks=4, scenarios=6):
    """The same with weights, some floors, and a last bank that lends on net, or owes nothing."""
    plain, rng = (
        _random_problem(seed - seed % 2, "none", banks, scenarios),
        np.random.default_rng(seed),
    )
    debts, outside = plain.network.debts, plain.network.outside_debt
    debts[:-1, -1] += rng.uniform(20, 60, banks - 1)
    outside[-1] = rng.uniform(0.7, 1) * max(0, debts[:, -1].sum() - debts[-1].sum())
    if seed % 3 == 2:
        debts[-1], outside[-1] = 0, 0
    network, returns = Network(debts, outside), plain.returns
    problem = Problem(
        network, returns, plain.goal, _frictions(model, rng, network, returns),
        weights=rng.lognormal(0, 1.5, scenarios),
        floors=rng.uniform(0, 8, banks) * (rng.random(banks) < 0.5),
    )  # fmt: skip
    if seed % 2:
        return problem.with_goal(Goal(plain.goal.tail, 0.3 * problem.risk(problem.least)))
    return problem


def _awkward(seed, most_banks=6, most_scenarios=29):
    """A small problem that may have weights, floors, net lenders, cross default and a limit."""
    rng = np.random.default_rng(seed)
    size, count = rng.integers(2, most_banks + 1), rng.integers(4, most_scenarios + 1)
    linked = rng.random((size, size)) < rng.choice([0.3, 1])
    debts = rng.lognormal(0, 1, (size, size)) * linked * (1 - np.eye(size))
    outside = rng.lognormal(rng.choice([-1, 1, 3]), 1, size)
    shocks = rng.standard_t(4, (count, 1)) + rng.choice([0.1, 1]) * rng.normal(size=(count, size))
    returns = np.exp(0.05 * shocks).round(rng.choice([2, 12]))  # two digits make ties
    own = rng.choice([0, 0.01, 0.1, 0.5], size) if rng.random() < 0.5 else rng.choice([0.05, 0.3])
    costs = DefaultCosts(own, rng.choice([0, 0, 0.02]))
    weights = np.r_[1, rng.choice([0, 0.1, 1, 7], count - 1)] if rng.random() < 0.5 else None
    floors = outside * rng.choice([0, 0.02, 0.1], size) if rng.random() < 0.5 else None
    goal = Goal(rng.choice([0.01, 0.15, 0.4, 1]), risk_price=rng.choice([0.1, 0.4, 1, 3]))
    network = Network(debts, outside)
    problem = Problem(network, returns, goal, costs, weights=weights, floors=floors)
    if rng.random() < 0.5:
        return problem
    limit = problem.risk(problem.least) * rng.choice([0.05, 0.3, 0.7])
    return problem.with_goal(Goal(goal.tail, risk_limit=limit))


@pytest.fixture(scope="session")
def awkward():
    return _awkward


@pytest.fixture(scope="session")
def random_problem():
    return _random_problem


@pytest.fixture(scope="session")
def uneven_problem():
    return _uneven_problem


@pytest.fixture(
    params=[
        "none",
        "default costs",
        "cross default",
        "one asset",
        "two assets",
        "planner",
        "leverage",
    ]
)
def model(request):
    return request.param
