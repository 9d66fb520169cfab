import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from bankcap import hong
from bankcap.hong import DefaultCosts, FireSales, Goal, Network, Problem, solve
from bankcap.hong.generators import five_bank_stand_in, lognormal_returns
from bankcap.hong.methods import search
from bankcap.hong.model import cvar

LONE, FOUR = Network([[0]], [100]), [[0.8], [0.9], [1.0], [1.1]]


def random_economy(banks, scenarios, seed=0):
    rng = np.random.default_rng(seed)
    return hong.random_network(rng, banks, 3), lognormal_returns(rng, scenarios, banks)


def test_cvar_counts_the_last_scenario_in_part():
    assert cvar(np.array([1.0, 4.0, 2.0]), 1.5) == pytest.approx((4 + 2 / 2) / 1.5)


@pytest.mark.parametrize(
    ("goal", "frictions", "capital"),
    [
        (Goal(0.25, risk_limit=4), None, 20),
        (Goal(0.25, risk_limit=0), None, 25),
        (Goal(0.25, risk_limit=20), None, 0),
        (Goal(0.01, risk_limit=4), None, 20),
        (Goal(0.25, risk_price=0), None, 0),
        (Goal(0.25, risk_price=2), None, 25),
        (Goal(0.25, risk_limit=4), DefaultCosts(0.1), 25),
        (Goal(0.25, risk_limit=4), FireSales(0.001), 96 - 80 * 0.92),
    ],
)
def test_a_lone_bank_needs_what_arithmetic_says(goal, frictions, capital):
    found = solve(Problem(LONE, FOUR, goal, frictions))
    assert found.capital[0] == pytest.approx(capital, rel=2e-6) and found.status == "optimal"


@pytest.mark.parametrize("seed", range(4))
def test_the_fast_method_finds_the_optimum_of_the_program(random_problem, model, seed):
    problem = random_problem(seed, model, scenarios=4)
    fast, program = solve(problem), solve(problem, "program")
    assert fast.objective == pytest.approx(program.objective, rel=2e-6)
    assert fast.lower_bound <= program.objective * (1 + 1e-7)
    assert fast.gap < 2e-6


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("model", "rule"), [("none", None), ("planner", "planner")])
def test_so_it_does_on_larger_convex_problems(random_problem, model, rule, seed):
    problem = random_problem(seed, model, banks=8, scenarios=25 if rule else 150)
    assert solve(problem).objective == pytest.approx(solve(problem, "program").objective, rel=2e-6)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("model", ["none", "default costs", "cross default"])
def test_algorithm_1_ends_at_the_optimum(random_problem, model, seed):
    problem = random_problem(seed, model, banks=4, scenarios=12)
    found = solve(problem, "algorithm-1")
    assert found.objective == pytest.approx(solve(problem, "boxes").objective, rel=2e-6)
    assert found.status == "optimal"


@pytest.mark.parametrize("model", ["none", "default costs", "one asset"])
def test_less_capital_than_the_optimum_breaks_the_risk_limit(random_problem, model):
    problem = random_problem(1, model, banks=5, scenarios=60)
    found = solve(problem)
    assert problem.risk(found.capital) == pytest.approx(found.risk, rel=1e-12)
    assert found.risk <= problem.goal.risk_limit < problem.risk(found.capital * (1 - 1e-4))


def test_a_bank_may_need_capital_against_the_failure_of_others():
    """Bank 2 never loses on its own assets, but it is cheaper to shield it than to save bank 1."""
    network = Network([[0, 10], [0, 0]], [990, 110])
    problem = Problem(network, [[0.5, 1.0]], Goal(1, risk_price=1), DefaultCosts(0.1))
    assert solve(problem).capital == pytest.approx([0, 5.5], abs=1e-3)  # the gap of 1e-6


def test_a_hundred_banks_with_two_assets_close_the_gap_without_a_cone_program():
    rng = np.random.default_rng(0)
    weights = np.repeat([[0.2, 0.8], [0.8, 0.2]], [10, 90], axis=0)
    economy = hong.core_periphery(rng), lognormal_returns(rng, 1000, 100)
    found = solve(Problem(*economy, Goal(0.05, 50), FireSales([2e-4, 9e-4], weights)))
    assert (found.status, found.method) == ("optimal", "smoothing")


def test_ten_banks_with_default_costs_close_the_gap():
    problem = Problem(*random_economy(10, 200), Goal(0.1, risk_price=1.444), DefaultCosts(0.1))
    assert solve(problem).status == "optimal"


def test_a_node_limit_returns_the_best_capital_so_far_with_its_gap():
    problem = Problem(*random_economy(12, 300), Goal(0.2, risk_price=1.444), DefaultCosts(0.1))
    found = solve(problem, "boxes", node_limit=10)
    assert found.status == "node limit"
    assert found.gap == pytest.approx(1 - found.lower_bound / found.objective) and found.gap > 1e-3
    assert found.objective == pytest.approx(
        problem.objective(found.capital, problem.risk(found.capital))
    )


@pytest.mark.parametrize("frictions", [None, DefaultCosts(0.1), FireSales(1e-4)])
def test_a_time_limit_returns_capital_that_meets_the_risk_limit(frictions, monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(search, "time", SimpleNamespace(monotonic=lambda: float(next(ticks))))
    problem = Problem(*random_economy(20, 200), Goal(0.1, risk_limit=5), frictions)
    found = solve(problem, time_limit=12)
    assert found.status == "time limit" and found.gap > 1e-6
    assert problem.risk(found.capital) <= 5


def test_a_local_optimum_is_called_one(random_problem):
    found = solve(random_problem(0, "leverage"), "smoothing")
    assert found.status == "local optimum" and found.gap > 1e-6


def test_frictions_raise_the_five_banks_capital():
    economy, goal = five_bank_stand_in(np.random.default_rng(0), 1000), Goal(0.05, risk_limit=100)
    plain, selling = (
        solve(Problem(*economy, goal, f)).objective for f in (None, FireSales(1.5e-5))
    )
    assert (plain, selling) == pytest.approx((175, 370), rel=0.01)
