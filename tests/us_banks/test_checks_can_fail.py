"""Each conclusion and each retest holds in one planted case and fails in another."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bankcap import derived
from bankcap.us_banks import Assumptions
from bankcap.us_banks.exhibits import conclusions, retests
from bankcap.us_banks.exhibits.stored import Stored
from bankcap.us_banks.parameters import METHODS, MODELS

CASES = pd.MultiIndex.from_product([MODELS, METHODS, ["nothing", "share = 0.5"]])
RUNS = CASES.to_frame(index=False, name=["model", "network", "change"]).assign(
    capital=np.repeat([100.0, 150, 200], 4),
    held=300.0,
    debts_add_most=0.01,
    alone_costs=0.2,
    waste_assets=0.2,
    with_required_over_risk_weighted_assets=0.1,
    with_required_over_assets=0.1,
    with_surcharge_over_risk_weighted_assets=0.1,
    added_with_surcharge=0.1,
)
# The model, the measure, and a value that breaks the conclusion in one run
BREAKS = {
    "default_costs": (MODELS[1], "capital", 105),
    "fire_sales": (MODELS[2], "capital", 105),
    "debts": (MODELS[0], "debts_add_most", 0.06),
    "networks": (MODELS[0], "capital", 90),
    "alone": (MODELS[0], "alone_costs", 0.04),
    "uniform": (MODELS[0], "waste_assets", 0.09),
    "held": (MODELS[2], "held", 190),
    "required": (MODELS[0], "with_required_over_risk_weighted_assets", 0.6),
    "required_over_assets": (MODELS[0], "with_required_over_assets", 0.6),
    "surcharge": (MODELS[0], "with_surcharge_over_risk_weighted_assets", 0.6),
    "added": (MODELS[0], "added_with_surcharge", 0.6),
}


@pytest.mark.parametrize("name", conclusions.of_runs(RUNS))
def test_one_run_that_breaks_a_conclusion_is_named(name):
    model, measure, value = BREAKS[name]
    broken = RUNS.copy()
    broken.loc[broken.index[broken["model"] == model][-1], measure] = value
    assert conclusions.of_runs(RUNS)[name].survives
    found = conclusions.of_runs(broken)[name]
    assert not found.survives and found.exceptions.endswith(": share = 0.5")


def test_a_run_that_lacks_a_measure_counts_neither_way():
    runs = RUNS.assign(waste_assets=RUNS["waste_assets"].where(RUNS["model"] == MODELS[0]))
    assert conclusions.of_runs(runs)["uniform"].tally == "4 of 4"


def test_a_frictions_own_parameter_is_set_against_the_unchanged_run():
    runs = RUNS.copy()
    runs.loc[5, ["change", "capital"]] = "default_cost = 0.2", 180
    assert conclusions.of_runs(runs)["default_costs"].span() == "50% to 80%"


@pytest.mark.parametrize(("place", "survives"), [(5, True), (6, False)])
def test_a_low_place_breaks_the_conclusion_on_svb(place, survives):
    ranks = RUNS.head(2).assign(rank_optimal=[1, place])
    assert conclusions.of_ranks(ranks).survives == survives


def extremes(expected):
    return pd.DataFrame({"objective": 10.0, "expected_objective": expected}, [0.9, 5.5])


def rounds(first, second):
    gaps = np.array([first, second]).T * np.ones((10, 2)) + 1e-6
    return pd.DataFrame(gaps, np.linspace(1, 5, 10), ["first", "second"])


def rises(thesis, binding=None):
    both = [*thesis, *(binding or thesis)]
    table = dict.fromkeys(("cross", "sales", "mild_sales"), 0.01 + np.array(both))
    return pd.DataFrame({"limit": np.repeat(["thesis", "binding"], 2), "none": 0.01, **table})


def bounds(lambda_hat, groups, penalised):
    table = {"lambda_hat": lambda_hat, "groups": groups, "penalised": penalised}
    return pd.DataFrame({"frictionless": 0.0, "upper": 10.0, **table}, [1, 3, 5])


TWO_GAPS, NONE = [0, 0.01, 0.01, *[0] * 7], [0] * 10
AS_THE_THESIS_SAYS = {
    "extreme_prices": extremes([10, 10]),
    "algorithm_1": rounds(TWO_GAPS, NONE),
    "by_bank": rises([0.001, 0.02]),
    "expected_loss": bounds(20, 7, 9),
}
OTHERWISE = {
    ("Section 4.6", "Low price of risk"): extremes([11, 10]),
    ("Section 4.6", "High price of risk"): extremes([10, 11]),
    ("Figure 4.1", "Small gaps"): rounds([0.1, *TWO_GAPS[1:]], NONE),
    ("Figure 4.1", "Gaps"): rounds(TWO_GAPS[::-1], NONE),
    ("Figure 4.2", "One more round"): rounds(TWO_GAPS, TWO_GAPS),
    ("Figure 4.3", "All rise"): rises([0, 0.02]),
    ("Figure 4.3", "Uneven rises"): rises([0.019, 0.02]),
    ("Figure 5.2", "Uneven rises"): rises([0, 0]),
    ("Figure 4.4", "Higher price"): bounds(2, 7, 9),
    ("Figure 4.5", "Groups"): bounds(20, 2, 9),
    ("Figure 4.5", "Penalty"): bounds(20, 7, 7.5),
}


@pytest.mark.parametrize("name", retests.CHECKS)
def test_each_retest_holds_as_the_thesis_says_and_fails_otherwise(name):
    check = retests.CHECKS[name]
    for key, claim in check(AS_THE_THESIS_SAYS[name]).items():
        assert claim.holds and not check(OTHERWISE[key])[key].holds, key


def test_a_verdict_that_the_other_limit_flips_says_so():
    notes = retests.flips(rises([0.001, 0.02], binding=[0.019, 0.02]))
    assert notes["Figure 4.3", "Uneven rises"] == "The verdict flips with the tighter limit on risk"
    assert "unchanged" in notes["Figure 4.3", "All rise"]


def test_every_retest_has_such_cases_on_both_networks_and_stale_tables_give_none():
    five = derived.load("us_banks", "five_largest", Assumptions().to_dict())
    found = retests.answers(replace(five, stale=""))
    keys = [(exhibit, answer.row) for exhibit, answers in found.items() for answer in answers]
    assert sorted(keys) == sorted([*OTHERWISE] * len(METHODS))
    assert retests.answers(replace(five, stale="the code changed.")) == {}


def test_a_proven_range_is_never_shown_as_narrower_than_it_is():
    stored = Stored.load(Assumptions().to_dict())
    proven, shown = stored.data.tables["runs"].dropna(subset="debts_add_most"), stored.runs
    assert (shown["debts_add_most"] - proven["debts_add_most"]).dropna().between(0, 0.001).all()
    assert (proven["debts_add_least"] - shown["debts_add_least"]).dropna().between(0, 0.001).all()
