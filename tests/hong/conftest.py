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
