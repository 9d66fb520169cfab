"""Net lenders, scenario weights and floors."""

import itertools

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from bankcap.hong import DefaultCosts, FireSales, Goal, Network, Problem, solve

FAST = ["none", "default costs", "cross default", "one asset"]
LONE, FOUR = Network([[0]], [100]), [[0.8], [0.9], [1.0], [1.1]]
LENDER = Network([[0, 50], [0, 0]], [50, 40], ["A", "B"])  # B lends 10 more than it owes


def changed(problem, rows=slice(None), **more):
    given = {"weights": problem.weights[rows], "floors": problem.floors} | more
    return Problem(problem.network, problem.returns[rows], problem.goal, problem.frictions, **given)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_fast_method_finds_the_optimum_of_the_program(uneven_problem, model, seed):
    problem = uneven_problem(seed, model, banks=3, scenarios=3)
    fast, program = solve(problem), solve(problem, "program")
    assert fast.objective == pytest.approx(program.objective, rel=1e-5)
    assert fast.lower_bound <= program.objective * (1 + 1e-7) and fast.gap < 1e-5
    assert (np.minimum(fast.capital, program.capital) >= problem.least).all()


@pytest.mark.parametrize("seed", range(4))
def test_so_does_smoothing_with_many_scenarios(uneven_problem, seed):
    problem = uneven_problem(seed, banks=8, scenarios=120)
    found = solve(problem, "smoothing")
    assert found.objective == pytest.approx(solve(problem, "program").objective, rel=2e-6)
    assert found.status == "optimal"


@pytest.mark.parametrize("seed", [3, 4])
@pytest.mark.parametrize("model", FAST[:3])
def test_algorithm_1_and_boxes_agree(uneven_problem, model, seed):
    problem = uneven_problem(seed, model, banks=3, scenarios=8)
    found = solve(problem, "algorithm-1")
    assert found.objective == pytest.approx(solve(problem, "boxes").objective, rel=3e-6)
    assert found.status == "optimal"


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("model", FAST)
def test_no_point_of_a_grid_beats_the_bound(uneven_problem, model, seed):
    problem = uneven_problem(seed, model, banks=2)
    found = solve(problem)
    sides = np.linspace(problem.least, 2 * found.capital + 5, 15).T
    grid = map(np.array, itertools.product(*sides))
    least = min(problem.objective(c, problem.risk(c)) for c in grid)
    assert found.lower_bound * (1 - 1e-9) <= least < 1.2 * found.objective


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("model", FAST)
def test_whole_weights_repeat_scenarios_and_zero_drops_one(uneven_problem, model, seed):
    problem = uneven_problem(seed, model)
    times = np.random.default_rng(seed).permutation([0, 0, 1, 2, 3, 5])
    weighted = changed(problem, weights=times)
    repeated = changed(problem, np.repeat(np.arange(6), times), weights=None)
    assert solve(weighted).objective == pytest.approx(solve(repeated).objective, rel=3e-6)
    assert_allclose(weighted.safe_capital(), repeated.safe_capital())
    assert_allclose(weighted.capital_cap(), repeated.capital_cap())
    assert_allclose(weighted.contributions(problem.least), repeated.contributions(problem.least))


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("model", FAST)
def test_a_slack_floor_changes_nothing(uneven_problem, model, seed):
    problem = changed(uneven_problem(seed, model), floors=None)
    free = solve(problem)
    slack = solve(changed(problem, floors=0.9 * free.capital))
    assert slack.objective == pytest.approx(free.objective, rel=3e-6)


@pytest.mark.parametrize("unit", [1e-7, 3e8])
@pytest.mark.parametrize("model", FAST)
def test_floors_follow_the_unit_of_money(uneven_problem, model, unit):
    problem = uneven_problem(4, model)
    scaled = solve(problem.in_units_of(unit))
    assert scaled.objective * unit == pytest.approx(solve(problem).objective, rel=3e-6)


def test_contributions_sum_to_the_risk(uneven_problem, model):
    problem = uneven_problem(0, model)
    shares = problem.contributions(problem.least)
    assert shares.sum() == pytest.approx(problem.risk(problem.least), rel=1e-7) and shares.any()


def test_ties_at_the_edge_of_the_tail_share_by_weight():
    problem = Problem(LONE, FOUR, Goal(0.5, risk_price=1), weights=[1, 2, 6, 1])
    assert_allclose(problem.tail_weights(np.array([9.0, 4, 4, 0])), [0.2, 0.2, 0.6, 0])


def test_a_rare_scenario_counts_by_its_weight_even_in_a_thin_tail():
    problem = Problem(LONE, FOUR, Goal(0.02, risk_price=1), weights=[1, 33, 33, 33])
    assert problem.risk([0]) == pytest.approx((20 + 10) / 2)


def test_weights_and_floors_are_matched_by_label():
    returns = pd.DataFrame({"A": [0.9, 1.0], "B": [1.0, 1.0]}, index=["bust", "boom"])
    weights, floors = pd.Series({"boom": 3, "bust": 1}), pd.Series({"B": 2, "A": 7})
    problem = Problem(LENDER, returns, Goal(1, risk_price=1), weights=weights, floors=floors)
    assert_allclose(problem.weights, [0.25, 0.75])
    assert_allclose(problem.least, [7, 10])


def test_capital_below_a_floor_is_evaluated_but_not_returned():
    problem = Problem(LONE, FOUR, Goal(0.25, risk_limit=20), floors=5)
    assert problem.risk([0]) == pytest.approx(20)
    assert (solve(problem).capital, solve(problem).status) == ([5], "optimal")


@pytest.mark.parametrize(("frictions", "kept"), [(None, 0.5 * 4), (FireSales(0.0), 4)])
def test_a_net_lender_invests_or_holds_only_what_is_left_of_its_capital(frictions, kept):
    problem = Problem(LENDER, [[0.6, 0.5]], Goal(1, risk_price=1), frictions)
    assert problem.clear([0, 14]).assets[0, 1] == pytest.approx(30 + kept)


@pytest.mark.parametrize("frictions", [None, DefaultCosts(0.1), FireSales(1e-3)])
def test_a_bank_with_an_empty_balance_sheet_changes_nothing(frictions):
    goal, returns = Goal(0.5, risk_price=2), np.tile(FOUR, 2)
    found = solve(Problem(Network(np.zeros((2, 2)), [100, 0]), returns, goal, frictions))
    alone = solve(Problem(LONE, FOUR, goal, frictions))
    assert found.capital == pytest.approx([*alone.capital, 0], abs=1e-3)
    assert found.status == "optimal"
