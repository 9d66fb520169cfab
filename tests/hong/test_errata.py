"""Each counter-example of docs/errata.md."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

from bankcap.hong import Goal, Network, Problem, clear_scenarios, solve
from bankcap.hong.exhibits import (
    bound_checks,
    capital_checks,
    five_banks,
    propositions,
    reruns,
    sale_checks,
)
from bankcap.hong.exhibits import counterexamples as examples
from bankcap.hong.exhibits.trials import Trials
from bankcap.hong.formulations.payments import clear_by_program
from bankcap.hong.formulations.printed import Program
from bankcap.hong.generators import five_bank_stand_in, lognormal_returns, random_network
from bankcap.hong.parameters import DefaultCosts, FireSales


@pytest.fixture(scope="module")
def cases():
    return examples.fire_sale_cases()


def test_the_plain_iteration_does_not_end_in_n_steps():
    assert examples.plain_iteration(4) == [2, 1.5, 1.25, 1.125, 1.0625]
    assert_allclose(clear_scenarios(examples.PAIR, [0.5, 0.5]).payments, 1)


@pytest.mark.parametrize("program", ["Eq. 5.9", "Eq. 5.14", "Eq. 5.15", "Eq. 5.17", "Eq. 5.26"])
def test_the_printed_objective_pays_nothing_to_keep_the_price_up(cases, program):
    case = cases[program]
    assert_allclose(case.printed[0], 0, atol=1e-4)
    assert_allclose(case.printed[1], 1, atol=1e-4)
    assert case.equilibrium[0][0] >= 10 and not case.agrees


def test_the_lone_bank_pays_in_full_at_a_lower_price(cases):
    assert_allclose(np.concatenate(cases["Eq. 5.9"].equilibrium), [80, 0.91231], rtol=1e-5)


def test_maximising_payments_can_hold_back_a_failed_banks_sales(cases):
    case = cases["Eq. 5.14, maximising payments"]
    assert_allclose(case.equilibrium[0], [5.5, 44, 45.1])
    assert_allclose(case.printed[0], [0, 51.2, 46.08], atol=1e-3)


def test_the_leverage_program_skips_long_term_payments_to_avoid_selling(cases):
    case = cases["Eq. 5.26, short-term debt paid"]
    assert case.printed[1][0] == pytest.approx((1 + np.sqrt(1 - 4 * 0.01)) / 2, abs=1e-5)
    assert case.equilibrium[1][0] < 0.96


def test_the_corrected_program_finds_the_equilibrium_in_every_counter_example(cases):
    for case in cases.values():
        assert_allclose(np.hstack(case.corrected), np.hstack(case.equilibrium), rtol=1e-5)


def test_in_the_corrected_program_a_bank_with_spare_cash_does_not_buy():
    """Without z ≥ 0, the second bank's 20 would offset the first one's sales."""
    network, holdings = Network(np.zeros((2, 2)), [200, 10]), np.array([[100.0, 100.0]])
    p, q = clear_by_program(network, holdings, FireSales(0.002), np.array([0.0, 30.0]))
    assert_allclose([*p[0], *q[0]], [80, 10, 0.8], rtol=1e-5)


@pytest.mark.parametrize("row", reruns.BEHIND_CLAIMS)
def test_a_result_is_rerun_with_exactly_the_choices_that_its_check_reads(row):
    solvers = (capital_checks, "solve"), (bound_checks, "solve"), (bound_checks, "_bounds")

    def problems(trials):
        """The networks' goals and frictions, as they reach a solver."""
        met = []

        def spy(solver, problem, *args):
            met.append(repr((problem.goal, problem.frictions)))
            return solver(problem, *args)

        with pytest.MonkeyPatch.context() as patch:
            for module, name in solvers:
                patch.setattr(module, name, partial(spy, getattr(module, name)))
            capital_checks.algorithm_runs.cache_clear()
            propositions.CHECKS[row](trials)
        return met

    ours = Trials(count=1, banks=2)
    others = {
        name: replace(ours, **{name: 2 * getattr(ours, name)}) for name in ("cost", "tail", "price")
    }
    base = problems(ours)
    unread = {name for name, trials in others.items() if problems(trials) == base}
    assert unread == set(reruns.BEHIND_CLAIMS[row])


def test_the_printed_capital_program_can_break_the_risk_limit():
    held, risk, needed = examples.understated_capital(223)
    assert held < 1e-6 and risk == pytest.approx(225.4) and needed > 1


@pytest.mark.parametrize("goal", [Goal(0.5, risk_limit=20), Goal(0.5, risk_price=1)])
def test_an_optimum_of_the_linear_program_need_not_clear_outside_the_tail(goal):
    least, cleared = examples.unused_payments(goal)
    assert least <= 60.001 and cleared == 80


def test_a_price_of_risk_below_one_can_call_for_capital():
    economy = five_bank_stand_in(np.random.default_rng(0), 1000)
    problem = Problem(*economy, Goal(0.05, risk_price=0.6), five_banks.CROSS_DEFAULT)
    assert solve(problem).capital.min() > 0


def test_a_search_over_the_price_of_risk_can_miss_the_constrained_optimum():
    """The limit is met by 10 of capital, but no price ever chooses between 0 and 25."""
    problem = Problem(Network([[0]], [100]), [[0.8]], Goal(1, risk_limit=56), DefaultCosts(0.5))
    assert solve(problem).objective == pytest.approx(10, rel=1e-5)
    chosen = (solve(problem.with_goal(Goal(1, risk_price=p))) for p in np.linspace(0.1, 5, 30))
    assert {round(found.capital[0], 4) for found in chosen} == {0, 25}


@pytest.mark.parametrize(
    "name", ["ONE_ASSET", "TWO_ASSETS", "LEVERED", "HELD_BACK", "HELD_BACK_TWO"]
)
def test_each_counter_example_meets_the_assumptions_of_the_thesis(name):
    network, holdings, sales = sale = getattr(examples, name)
    y = holdings[:, None] * sales.portfolios(network)
    assert (network.net_debt > 0).all() and (y > 0).all()
    assert (sales.theta * y.sum(axis=0) < 0.5).all()
    assert sale_checks.is_unique(sale_checks.Operator(sale))


def test_the_held_back_point_meets_every_row_of_5_14_by_arithmetic():
    network, y, sales = examples.HELD_BACK
    p, q, z = np.array([0, 51.2, 46.08]), 0.64, np.array([0, 51.2, 0])
    received = p @ network.shares
    assert (p <= network.debt).all() and (p <= z + received + 1e-12).all()
    assert (z <= y * q + 1e-12).all() and (z <= network.debt - received).all()
    assert q == pytest.approx((1 + np.sqrt(1 - 4 * sales.theta[0] * z.sum())) / 2)
    assert (network.debt - p).sum() < examples.LIMIT


def test_the_program_of_lemma_5_1_1_makes_the_lone_bank_sell():
    assert sale_checks.forced_sales(examples.ONE_ASSET)[0] == pytest.approx(0.91231, abs=1e-5)


def test_program_5_9_misses_the_equilibrium_on_a_network_of_section_5_6():
    rng = np.random.default_rng(0)
    network = random_network(rng, 20, 10)
    sale = network, lognormal_returns(rng, 1, 20)[0] * network.net_debt, FireSales(1 / 6000)
    assert clear_scenarios(*sale).payments.sum() == pytest.approx(1493, abs=0.5)
    assert Program(*sale).maximise().p.sum() < 1e-3


def test_some_optimum_does_pay_what_clearing_pays_but_not_every_one():
    assert all(claim.holds for claim in propositions.payments(kindest=True).values())
    assert not any(claim.holds for claim in propositions.payments().values())
