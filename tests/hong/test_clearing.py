import itertools
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from bankcap.hong import DefaultCosts, FireSales, Network, clear_scenarios, threads
from bankcap.hong.clearing import fictitious_default, residual
from bankcap.hong.exhibits.counterexamples import THREE, THREE_UNITS
from bankcap.hong.formulations.payments import clear_by_program


def test_the_published_cases_clear_as_published(real_data):
    cases = json.loads((real_data / "clearing" / "cases.json").read_text())
    assert len(cases) == 8
    for case in cases:
        network = Network(case["liabilities"], case["outside_liabilities"])
        found = clear_scenarios(network, case["outside_assets"], DefaultCosts(1 - case["alpha"]))
        assert found.defaulted[0].tolist() == case["defaulted"], case["name"]
        if "payments" in case:
            assert_allclose(found.payments[0], case["payments"], rtol=1e-10)


def test_a_shortfall_passes_down_a_chain():
    found = clear_scenarios(Network([[0, 10], [0, 0]], [0, 10]), [4, 1], DefaultCosts(0.5))
    assert_allclose(found.payments, [[2, 1.5]])


def test_of_two_equilibria_the_greater_is_chosen():
    """If both banks failed, each would pay 1/3, which is consistent too."""
    found = clear_scenarios(Network([[0, 2], [2, 0]], [0, 0]), [1 / 3, 1 / 3], DefaultCosts(0.5))
    assert_allclose(found.payments, [[2, 2]])


def test_cross_default_fells_a_bank_that_has_no_links():
    found = clear_scenarios(Network(np.zeros((2, 2)), [10, 10]), [9, 10.5], DefaultCosts(0.2, 0.1))
    assert_allclose(found.payments, [[0.7 * 9, 0.7 * 10.5]])


def test_a_lone_seller_gets_the_larger_root_of_the_price_equation():
    found = clear_scenarios(Network([[0]], [80]), [100], FireSales(0.001))
    assert found.prices[0, 0] == pytest.approx((1 + np.sqrt(1 - 4 * 0.08)) / 2)


def test_the_most_liquid_asset_is_sold_first_wherever_it_is_listed():
    found = clear_scenarios(Network([[0]], [20]), [100], FireSales([0.002, 0.001], [[0.5, 0.5]]))
    assert found.prices[0, 0] == 1 > found.prices[0, 1]


def test_a_leverage_target_is_met_exactly():
    sales = FireSales(1e-4, leverage_target=2, long_term_debt=[70])
    price = clear_scenarios(Network([[0]], [10]), [100], sales).prices[0, 0]
    raised = price * (1 - price) / 1e-4
    assert (80 - raised) / (100 * price - 80) == pytest.approx(2)


def test_banks_that_owe_nearly_everything_to_each_other_still_clear():
    network = Network([[0, 1e6], [1e6, 0]], [1, 1])
    assert_allclose(clear_scenarios(network, [0.5, 0.5]).payments, 0.5 * (1e6 + 1), rtol=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_the_fixed_point_is_the_optimum_of_the_program(random_problem, model, seed):
    problem = random_problem(seed, model, scenarios=2)
    economy = problem.network, problem.holdings, problem.frictions, np.full(3, 2.0)
    found, (payments, _) = clear_scenarios(*economy), clear_by_program(*economy)
    assert_allclose(found.payments.sum(axis=1), payments.sum(axis=1), rtol=1e-6)
    assert residual(*economy, found) < 1e-6


@pytest.mark.parametrize("seed", range(10))
def test_no_set_of_defaults_gives_a_greater_equilibrium(random_problem, seed):
    problem = random_problem(seed, "cross default", banks=4, scenarios=1)
    network, y, equilibria = problem.network, problem.holdings[0], []
    for x in map(np.array, itertools.product([False, True], repeat=4)):
        kept = 1 - problem.cross @ x
        h = (kept - problem.own) * x
        p = np.linalg.solve(np.eye(4) - h[:, None] * network.shares.T, h * y + ~x * network.debt)
        if ((kept * (y + p @ network.shares) < network.debt) == x).all():
            equilibria.append(p)
    greatest = np.max(equilibria, axis=0)
    assert_allclose(problem.clear(np.zeros(4)).payments[0], greatest)
    payments, _, rounds = fictitious_default(network, y, problem.own, problem.cross)
    assert_allclose(payments, greatest)
    assert rounds <= 4


def test_the_planner_never_pays_less_than_the_prioritized_rule(random_problem):
    problem, c = random_problem(0, "planner", banks=6, scenarios=20), np.full(6, 5.0)
    gains = problem.prioritized().clear(c).losses - problem.clear(c).losses
    assert gains.min() >= 0


def test_the_planner_gains_by_holding_back_a_failed_banks_sales():
    prioritized, planned = (
        clear_scenarios(THREE, THREE_UNITS, FireSales(0.0045, rule=rule)).payments[0]
        for rule in ("prioritized", "planner")
    )
    assert prioritized == pytest.approx([5.5, 44, 45.1])
    assert planned == pytest.approx([0, 51.2, 46.08], abs=1e-3)


@pytest.mark.parametrize("model", ["none", "cross default", "two assets", "leverage"])
def test_a_scenario_clears_alike_alone_in_a_batch_and_on_threads(
    random_problem, model, monkeypatch
):
    problem, c = random_problem(0, model, banks=5, scenarios=150), np.ones(5)
    together = problem.clear(c).payments
    alone = [problem.restricted(np.array([w])).clear(c).payments[0] for w in range(150)]
    assert_array_equal(together, alone)
    monkeypatch.setattr(threads, "CORES", 3)
    monkeypatch.setattr(threads, "WORK_PER_THREAD", 1)
    assert_array_equal(together, problem.clear(c).payments)
