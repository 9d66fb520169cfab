"""Each check that holds, on a wrong model or a result that breaks it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bankcap.hong import Problem, clear_scenarios, expected_loss, model
from bankcap.hong.exhibits import bound_checks, capital_checks, claims, propositions, sale_checks
from bankcap.hong.exhibits.counterexamples import LONE
from bankcap.hong.exhibits.trials import Trials
from bankcap.hong.formulations import rows
from bankcap.hong.parameters import FireSales

TRIALS = Trials(count=2)


def with_assets(name, factor):
    """The thesis's rows, for banks whose outside assets are wrong."""
    real = getattr(rows, name)
    return rows, name, lambda network, y, *rest: real(network, factor * y, *rest)


def clearing_with_less():
    real = Problem.clear
    return Problem, "clear", lambda self, c: real(self, c - 0.05 * self.invested)


def first_round_only():
    def run(problem):
        bound, c = capital_checks.restricted(problem, np.arange(3))
        return [bound], c

    return capital_checks, "algorithm_1", run


def costs_that_help():
    """Failure adds to a bank's assets, so that default costs lower the optimum."""
    real = model.clear_defaults
    return model, "clear_defaults", lambda n, y, own, cross: real(n, y * (1 + own), 0 * own, cross)


def costs_that_help_on_the_grid():
    def clear(network, y, frictions):
        return clear_scenarios(network, y * (1.1 if frictions else 1))

    return bound_checks, "clear_scenarios", clear


def penalty(change):
    real = expected_loss._group_bound
    return expected_loss, "_group_bound", lambda g, cost, nodes: real(g, change(cost), nodes)


def clearing_without_the_target():
    def clear(network, holdings, sales):
        return clear_scenarios(network, holdings, FireSales(sales.theta, sales.weights))

    return sale_checks, "clear_scenarios", clear


def clearing_at_a_steeper_price():
    def clear(network, holdings, sales):
        return clear_scenarios(network, holdings, FireSales(1.1 * sales.theta))

    return sale_checks, "clear_scenarios", clear


def steep_market():
    """Assumption 1 fails: the bank can pay at a high price, or sell out at a low one."""
    sale = LONE, np.array([250.0]), FireSales([0.006, 0.006], [[0.5, 0.5]])
    return Trials, "sales", lambda self, assets: [sale]


def selling_into_high_prices():
    """A rule that is neither continuous nor monotone: sell all while prices are high."""
    return sale_checks, "proportional", lambda need, values: values * (values.sum() > 260)


WRONG_MODELS = {
    "Lemma 3.1.1, uniqueness": lambda: (Trials, "problems", _with_default_costs),
    "Lemma 3.1.2": lambda: with_assets("eisenberg_noe", 0.95),
    "Proposition 3.2.1": lambda: with_assets("eisenberg_noe", 0.95),
    "Proposition 3.3.1, capital": lambda: with_assets("eisenberg_noe", 1.02),
    "Proposition 3.3.2, capital": lambda: with_assets("eisenberg_noe", 1.02),
    "Lemma 4.1.1": clearing_with_less,
    "Proposition 4.1.1": lambda: with_assets("rogers_veraart", 0.95),
    "Proposition 4.2.1": lambda: with_assets("rogers_veraart", 1.02),
    "Theorem 4.3.1": lambda: (capital_checks, "cvar", lambda losses, count: losses.mean()),
    "Lemma 4.3.1": lambda: with_assets("rogers_veraart", 0.9),
    "Lemma 4.3.2": lambda: with_assets("rogers_veraart", 0.9),
    # The printed inequality, which picks the smallest losses.
    "Algorithm 1": lambda: (capital_checks, "worst", lambda loss, n: model.worst(-loss, n)),
    "Proposition 4.3.1": first_round_only,
    "Lemma 4.4.1": clearing_with_less,
    "Proposition 4.4.1": lambda: with_assets("cross_default", 0.95),
    "Lemma 4.5.1": costs_that_help,
    "Lemma 4.5.2": lambda: penalty(lambda cost: cost + 3),
    "Lemma 4.5.3": costs_that_help_on_the_grid,
    "Lemma 4.5.4": lambda: penalty(lambda cost: cost / 4),
    "Lemma 5.1.1": lambda: (rows, "prioritized", rows.planner),
    "Proposition 5.1.1": lambda: (sale_checks, "equilibrium", _one_step),
    "Lemma A.17.1": clearing_at_a_steeper_price,
    "Proposition 5.2.1, existence": selling_into_high_prices,
    "Proposition 5.2.1, uniqueness": steep_market,
    "Lemma 5.2.2": lambda: (sale_checks.printed.Program, "minimal_liquidation", lambda self: self),
    "Proposition 5.3.1": clearing_without_the_target,
}
_PROBLEMS = Trials.problems


def _with_default_costs(trials):
    return _PROBLEMS(trials, replace(trials, cost=0.3).costs)


def _one_step(sale):
    phi = sale_checks.Operator(sale)
    return phi(phi.top)


@pytest.fixture(autouse=True)
def fresh_runs():
    yield
    capital_checks.algorithm_runs.cache_clear()


@pytest.mark.parametrize("row", WRONG_MODELS)
def test_a_general_result_fails_under_a_wrong_model(row, monkeypatch):
    monkeypatch.setattr(*WRONG_MODELS[row]())
    assert not propositions.CHECKS[row](TRIALS).holds


def runs(values):
    return pd.DataFrame({"Creditors": range(1, 20), "Risk": values, "Capital": values})


RISING, STEADY_FALL = runs(np.linspace(5, 8, 19)), runs(np.linspace(8, 5, 19))
WRONG_SHAPES = {
    ("Figure 5.3", "Trend"): (claims.figure_5_3, RISING),
    ("Figure 5.3", "Beyond 11"): (claims.figure_5_3, STEADY_FALL),
    ("Figure 5.4", "From 1 to 3"): (claims.figure_5_4, STEADY_FALL),
    ("Figure 5.4", "Beyond 3"): (claims.figure_5_4, STEADY_FALL),
}


@pytest.mark.parametrize("key", WRONG_SHAPES)
def test_a_claim_on_diversification_fails_on_another_shape(key):
    check, result = WRONG_SHAPES[key]
    assert not check(result)[key[1]].holds


@pytest.mark.parametrize(
    ("core", "periphery", "overlap"),
    [((0, 0), (0, 0), False), ((18, 20), (5, 15), False), ((18, 20), (16, 21), True)],
)
def test_groups_overlap_only_where_they_hold_like_capital(core, periphery, overlap):
    ratios = np.concatenate([np.linspace(*core, 10), np.linspace(*periphery, 90)])[None]
    assert claims.figure_5_5(ratios)["Overlap"].holds == overlap


def test_every_check_that_holds_has_a_case(checks_that_hold):
    cases = {(propositions.section_of(row), row) for row in WRONG_MODELS} | set(WRONG_SHAPES)
    assert checks_that_hold("hong", retested=False) <= cases  # us_banks makes the retests
