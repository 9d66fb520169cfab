"""Scenarios, yardsticks and measures, on made-up banks."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from bankcap import us_banks
from bankcap.errors import InputError
from bankcap.hong.model import Problem
from bankcap.hong.network import Network
from bankcap.hong.parameters import Goal
from bankcap.hong.solver import optimise
from bankcap.us_banks import (
    experiments,
    five_banks,
    measures,
    scenarios,
    sources,
    system,
    yardsticks,
)
from bankcap.us_banks.parameters import METHODS, MODELS, VARIATIONS, Assumptions

GIVEN = Assumptions(scenarios=400)
every_model = pytest.mark.parametrize("model", MODELS)
pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")


@pytest.fixture
def study(made_up, monkeypatch):
    monkeypatch.setattr(sources, "load", lambda raw, date: made_up)
    monkeypatch.setattr(system, "FRESH", 1000)
    return lambda *case, **changes: us_banks.study("", *case, scenarios=400, **changes)


def test_calibration_recovers_the_planted_rates_and_luck(made_up):
    facts = scenarios.calibrate(made_up, 1985)
    assert facts.loss_rates["first_mortgages"] == pytest.approx(0.03)
    assert facts.loss_rates["trading_assets"] == pytest.approx(0.04)
    assert facts.dispersion == pytest.approx(0.3 * np.sqrt(6 / 5))
    assert facts.cycle.max() == 1 and facts.yield_changes.mean() == pytest.approx(0)


def test_margins_cover_the_mean_loss_and_income_comes_on_top(made_up):
    losses = system.losses_of(made_up, GIVEN.replace(income=0.01), fresh=True)
    np.testing.assert_allclose(losses.mean(axis=0) / made_up.banks["assets"], -0.01, atol=3e-4)


def test_the_cycles_worst_is_the_stress_tests_loss(made_up):
    given = GIVEN.replace(dispersion=0, marked=0)
    facts = scenarios.calibrate(made_up, 1985)
    stressed = made_up.banks[facts.loss_rates.index] @ facts.loss_rates
    worst = system.losses_of(made_up, given, fresh=True).max(axis=0)
    np.testing.assert_allclose(worst, stressed * (1 - facts.cycle.mean()), rtol=1e-3)


@pytest.mark.parametrize("comovement", [1, 0])
def test_the_two_factors_have_the_rank_correlation_asked_for(made_up, comovement):
    def factor(**changes):
        given = GIVEN.replace(dispersion=0, comovement=comovement, **changes)
        return pd.Series(system.losses_of(made_up, given, fresh=True)[:, 0])

    history = scenarios.calibrate(made_up, 1985).correlation
    drawn = factor(marked=0).corr(factor(severity=0), method="spearman")
    assert abs(history) > 0.2 and drawn == pytest.approx(comovement * history, abs=0.03)


def test_fresh_scenarios_are_other_draws_and_a_seed_repeats(made_up):
    given = GIVEN.replace(scenarios=system.FRESH)
    fitted = system.losses_of(made_up, given)
    np.testing.assert_array_equal(fitted, system.losses_of(made_up, given))
    fresh = system.losses_of(made_up, given, fresh=True)
    assert abs(np.corrcoef(fitted[:, 0], fresh[:, 0])[0, 1]) < 0.05


@pytest.mark.parametrize(("method", "share"), [(METHODS[0], 1), (METHODS[1], 1), (METHODS[0], 0.1)])
def test_no_network_changes_a_banks_debt_or_its_loss(made_up, method, share):
    banks, given = made_up.banks, GIVEN.replace(share=share)
    problem = system.problem_of(made_up, MODELS[0], method, given)
    np.testing.assert_allclose(problem.network.debt, banks["debt"])
    assert problem.network.debts.sum() == pytest.approx(
        share * banks["interbank_liabilities"].sum()
    )
    outside = problem.invested + (banks["assets"] - banks["debt"]).to_numpy()
    losses = system.losses_of(made_up, given)
    np.testing.assert_allclose((1 - problem.returns) * outside, losses, atol=1e-9)


def test_price_impacts_are_in_basis_points_for_ten_billion_of_corporate_bonds(made_up):
    sales = system.problem_of(made_up, MODELS[2], METHODS[0], GIVEN.replace(price_impact=2)).sales
    theta = pd.Series(sales.theta, sales.names)
    assert 10 * theta["abs_and_other_debt"] == pytest.approx(2e-4)
    assert theta["cash"] == 0 < theta["treasuries"] < theta["ci_loans"]


@every_model
def test_unlinking_changes_nothing_until_a_bank_fails_and_then_only_helps(made_up, model):
    problem = system.problem_of(made_up, model, METHODS[0], GIVEN)
    apart, capital = system.unlinked(problem, list(range(6))), 0.03 * problem.network.debt
    linked, cut = problem.clear(capital), apart.clear(np.append(capital, 0))
    calm = ~linked.defaulted.any(axis=1)
    assert calm.any() and not cut.defaulted[:, 6].any()
    np.testing.assert_allclose(cut.assets[calm, :6], linked.assets[calm])
    assert (cut.losses <= linked.losses + 1e-9).all() and cut.losses.sum() < linked.losses.sum()


@pytest.mark.parametrize("model", MODELS[:2])
def test_the_formula_for_a_lone_bank_agrees_with_the_solver(made_up, model):
    problem = system.problem_of(made_up, model, METHODS[0], GIVEN)
    for bank, capital in enumerate(yardsticks.standing_alone(problem)):
        lone, c = system.unlinked(problem, [bank]), np.array([capital, 0])
        assert lone.objective(c, lone.risk(c)) == pytest.approx(optimise(lone).objective, rel=1e-5)


@pytest.mark.parametrize("guess", [0, 5, 5000])
def test_a_uniform_ratio_just_meets_the_risk_from_any_guess(made_up, guess):
    problem = system.problem_of(made_up, MODELS[0], METHODS[0], GIVEN)
    base = made_up.banks["assets"].to_numpy()
    found = yardsticks.in_proportion(problem, base, problem.risk(0.02 * base), guess)
    np.testing.assert_allclose(found, 0.02 * base, rtol=1e-3)


def test_a_uniform_ratio_wastes_nothing_on_like_banks_and_much_on_unlike_ones():
    def waste(spreads):
        returns = 1 + np.outer(np.linspace(-1, 1, 200), spreads)
        problem = Problem(Network(np.zeros((2, 2)), [100, 100]), returns, Goal(0.1, risk_price=2))
        table = {
            "capital": optimise(problem).capital,
            "assets": 100,
            "risk_weighted_assets": spreads,
        }
        table = pd.DataFrame(table).assign(alone=yardsticks.standing_alone(problem))
        return measures.against_simpler_rules(problem, table)

    assert waste([0.05, 0.05])["waste_assets"] == pytest.approx(0, abs=2e-3)
    unlike = waste([0.01, 0.05])
    assert unlike["waste_assets"] > 0.5 and unlike["waste_risk_weighted_assets"] < 0.02
    assert unlike["alone_costs"] == pytest.approx(0, abs=1e-5)  # their worst scenarios coincide


def test_holding_size_fixed_removes_a_correlation_that_size_alone_makes():
    size, *noise = (pd.Series(x) for x in np.random.default_rng(0).normal(size=(3, 2000)))
    x, y = (size + 0.7 * own for own in noise)
    assert measures.rank_correlation(x, y) == pytest.approx(x.corr(y, method="spearman"))
    assert measures.rank_correlation(x, y) > 0.6 > 0.1 > abs(measures.rank_correlation(x, y, size))


@every_model
def test_a_study_reports_the_cost_that_clearing_gives(study, model):
    found = study(model, METHODS[1])
    figures, capital = found.measures, found.banks["capital"].to_numpy()
    assert figures["objective"] == pytest.approx(capital.sum() + 2 * found.problem.risk(capital))
    assert 0 <= figures["debts_add_least"] <= figures["debts_add_most"]
    assert figures["gap"] <= 0.01 + 1e-6


def test_a_study_shows_a_short_table_a_caution_and_a_plot(study):
    found = study()
    assert "<table" in found._repr_html_() and len(repr(found).splitlines()) < 30
    assert repr(found).endswith("not supervisory advice.")
    assert found.plot(Figure().subplots()).has_data() and len(found.to_frame()) == 6


def test_a_planted_holder_of_long_securities_needs_most_only_if_they_are_marked(study, monkeypatch):
    monkeypatch.setattr(experiments, "WATCHED", {"Planted": "F"})

    def place(marked):
        banks = study(marked=marked).banks.assign(long_securities=0)
        return next(experiments.places(banks))["rank_optimal"]

    assert (place(1), place(0)) == (1, 6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "firesales"}, "Did you mean 'fire-sales'"),
        ({"method": "x"}, "max-entropy, min-density"),
        ({"share": 2}, "share"),
        ({"date": "2019Q1"}, "2024Q1"),
        ({}, "bankcap fetch real-data"),
    ],
)
def test_bad_input_is_refused_with_its_cause(tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        us_banks.study(tmp_path, **arguments)


def test_every_assumption_is_varied_by_itself_and_no_run_is_repeated():
    given = Assumptions(share=VARIATIONS["share"][0])
    runs = list(experiments.runs(given))
    assert {run.changed for run in runs} == {"nothing", *given.to_dict()}
    assert len({(run.model, run.network, run.assumptions(given)) for run in runs}) == len(runs)


def test_the_five_largest_keep_their_debts_and_owe_the_sixth_outside(made_up):
    whole = system.network_of(made_up.banks, METHODS[0], GIVEN)
    five = five_banks.problem_of(made_up, METHODS[0], GIVEN).network
    np.testing.assert_allclose(five.debts, whole.debts[:5, :5])
    np.testing.assert_allclose(five.debt, whole.debt[:5])


def test_a_larger_loss_rate_needs_more_capital(made_up):
    harsher = made_up.stress_test.copy()
    harsher.loc["", harsher.columns.str.endswith("_rate")] *= 2
    costs = [
        optimise(system.problem_of(data, MODELS[0], METHODS[0], GIVEN.replace(marked=0))).objective
        for data in (made_up, replace(made_up, stress_test=harsher))
    ]
    assert 1.8 < costs[1] / costs[0] < 2.1
