"""The thesis's networks, Algorithm 1 and the expected-loss bounds."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from bankcap import hong
from bankcap.hong.exhibits import five_banks, splits, structure
from bankcap.hong.expected_loss import expected_loss_bounds, frictionless_path
from bankcap.hong.generators import five_bank_stand_in, lognormal_returns


def test_a_core_periphery_network_has_the_printed_shares_of_debt():
    network = hong.core_periphery(np.random.default_rng(0))
    C, P = slice(10), slice(10, 100)
    blocks = [network.debts[block].sum() for block in ((C, C), (C, P), (P, C), (P, P))]
    assert_allclose(blocks, [70, 32, 94, 4])
    assert network.debt.sum() == pytest.approx(1000)


def test_its_holdings_explain_the_digits_of_the_printed_price_impacts():
    b = hong.core_periphery(np.random.default_rng(0)).net_debt
    core, periphery = b[:10].sum(), b[10:].sum()
    liquid, illiquid = 0.2 * core + 0.8 * periphery, 0.8 * core + 0.2 * periphery
    assert sorted([liquid, illiquid]) == pytest.approx([367.6, 432.4])
    assert (1 / (4 * liquid), 1 / illiquid) == pytest.approx((0.578e-3, 2.720e-3), rel=1e-3)


def test_a_random_bank_owes_a_fifth_of_its_debt_to_banks_or_nothing():
    network = hong.random_network(np.random.default_rng(0), 20, 1)
    assert_allclose(network.debt, 100)
    assert set(network.debts.sum(axis=1).round(9)) == {0, 20}


def test_algorithm_1_closes_the_first_rounds_gap():
    rounds = five_banks.algorithm_1(*five_bank_stand_in(np.random.default_rng(0), 1000), [1])
    assert rounds["Gap (%)"].iloc[0] == pytest.approx(4.3, abs=0.05)
    assert rounds["Gap (%)"].iloc[-1] == 0 and rounds["Lower"].is_monotonic_increasing


@pytest.mark.parametrize("seed", range(4))
def test_the_expected_loss_bounds_enclose_the_optimum(random_problem, seed):
    problem = random_problem(seed, "cross default", scenarios=20).with_goal(hong.Goal(1, None, 3))
    bounds = expected_loss_bounds(problem, frictionless_path(problem, [3, 10, 30]), groups=4)
    optimum, slack = hong.solve(problem).objective, 1 + 2e-6
    assert bounds.frictionless <= bounds.penalised * slack
    assert max(bounds.groups, bounds.penalised) <= optimum * slack <= bounds.upper * slack**2


def test_without_default_costs_the_gradient_penalty_closes_the_gap(random_problem):
    problem = random_problem(0, scenarios=20).with_goal(hong.Goal(1, risk_price=3))
    bounds = expected_loss_bounds(problem, frictionless_path(problem, [3]), groups=4)
    assert bounds.penalised == pytest.approx(bounds.frictionless, rel=1e-5)
    assert bounds.groups < 0.99 * bounds.frictionless


def test_the_printed_price_impacts_of_two_assets_call_for_no_capital():
    [[found]] = structure.core_periphery([structure.TWO_ASSETS], 0, 1000, 1, 1e-6).values()
    assert not found.capital.any() and found.risk < 25


def test_program_5_28_needs_only_the_scenarios_in_which_sales_raise_least():
    rng, reading = np.random.default_rng(0), structure.TWO_ASSETS.times(1000)
    economy = hong.core_periphery(rng), lognormal_returns(rng, 30, 100)
    few, whole = (structure.planned_capital(*economy, reading, kept) for kept in (1.5, 10))
    assert few.sum() == pytest.approx(whole.sum(), rel=1e-5)


def test_near_optimal_splits_meet_the_limit_and_widen_with_the_slack():
    best = structure.CorePeriphery(0, 100, 1, 1e-6).solution(replace(structure.ONE_ASSET, gamma=50))
    widths = []
    for slack, pair in splits.ends(best).items():
        for ratios in pair:
            c = ratios[0] * best.problem.network.debt / 100
            assert best.problem.risk(c) <= 50 + 1e-9
            assert c.sum() <= (1 + slack) * best.objective + 1e-9
        low, high = (structure.group_means(ratios)["Core"] for ratios in pair)
        widths.append(high - low)
    assert 0 < widths[0] < widths[1]
