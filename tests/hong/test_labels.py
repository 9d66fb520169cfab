"""Labelled tables are matched by label, and an edited network answers as a new one would."""

import numpy as np
import pandas as pd
import pytest

from bankcap import hong
from bankcap.errors import DataWarning, InputError

NAMES, MIXED = ["A", "B", "C"], ["C", "A", "B"]
DEBTS = pd.DataFrame([[0, 60, 25], [0, 0, 77], [13, 0, 0.0]], NAMES, NAMES)
OUTSIDE = pd.Series([657, 441, 547.0], NAMES)
RETURNS = pd.DataFrame(1 + np.random.default_rng(0).normal(size=(20, 3)) / [9, 20, 40], None, NAMES)
WEIGHTS = pd.DataFrame({"loans": [1, 0.5, 0.1], "bonds": [0, 0.5, 0.9]}, NAMES)
IMPACTS = pd.Series({"loans": 2e-4, "bonds": 1e-5})
COSTS = pd.Series([0.3, 0.1, 0], NAMES)
GOAL = hong.Goal(0.2, risk_price=2)


@pytest.mark.parametrize(
    ("plain", "labelled"),
    [
        (None, None),
        (hong.DefaultCosts(COSTS.to_numpy()), hong.DefaultCosts(COSTS[MIXED])),
        (hong.DefaultCosts(0, DEBTS.to_numpy() / 500), hong.DefaultCosts(0, DEBTS[MIXED] / 500)),
        (
            hong.FireSales(IMPACTS.to_numpy(), WEIGHTS.to_numpy()),
            hong.FireSales(IMPACTS, WEIGHTS.loc[MIXED, ["bonds", "loans"]]),
        ),
    ],
)
def test_the_order_of_labelled_rows_and_columns_does_not_matter(plain, labelled):
    arrays = hong.Network(DEBTS.to_numpy(), OUTSIDE.to_numpy())
    network = hong.Network(DEBTS[MIXED], OUTSIDE[MIXED])
    first = hong.Problem(arrays, RETURNS.to_numpy(), GOAL, plain)
    second = hong.Problem(network, RETURNS[MIXED], GOAL, labelled)
    capital = pd.Series([30.0, 2, 9], NAMES)
    assert network.names == tuple(NAMES)
    assert second.risk(capital[MIXED]) == first.risk(capital.to_numpy()) > 0
    expected = hong.clear_scenarios(arrays, OUTSIDE.to_numpy(), plain).payments
    assert (hong.clear_scenarios(network, OUTSIDE[MIXED], labelled).payments == expected).all()


def test_names_set_the_order_or_else_stand_for_the_labels():
    assert (
        hong.Network(DEBTS, OUTSIDE, MIXED).debts.tolist()
        == DEBTS.loc[MIXED, MIXED].values.tolist()
    )
    renamed = hong.Network(DEBTS[MIXED], OUTSIDE[MIXED], ["x", "y", "z"])
    assert renamed.debts.tolist() == DEBTS.values.tolist()
    assert (hong.Problem(renamed, RETURNS[MIXED], GOAL).returns == RETURNS.to_numpy()).all()


def test_labels_may_differ_in_case_and_punctuation():
    returns = RETURNS[MIXED].rename(columns=lambda name: f"{name.lower()}.")
    found = hong.Problem(hong.Network(DEBTS, OUTSIDE), returns, GOAL).returns
    assert (found == RETURNS.to_numpy()).all()


@pytest.mark.parametrize("numbers", [(3, 1, 2), (0, 1, 2)])
def test_numeric_ids_are_labels_too(numbers):
    ids = dict(zip(NAMES, numbers, strict=True))
    network = hong.Network(DEBTS.rename(ids).rename(columns=ids), OUTSIDE[MIXED].rename(ids))
    assert network.outside_debt.tolist() == OUTSIDE.tolist()


def test_axes_that_name_the_lender_are_followed():
    with pytest.warns(DataWarning, match="row lends"):
        network = hong.Network(DEBTS.T.rename_axis("lender"), OUTSIDE)
    assert network.debts.tolist() == DEBTS.values.tolist()


def test_labels_that_do_not_fit_are_refused_or_noticed():
    with pytest.raises(InputError, match="lack 'C', and have the unknown 'D'"):
        hong.Problem(hong.Network(DEBTS, OUTSIDE), RETURNS.rename(columns={"C": "D"}), GOAL)
    with pytest.warns(DataWarning, match="by position"):
        hong.Problem(hong.Network(DEBTS.to_numpy(), OUTSIDE.to_numpy()), RETURNS, GOAL)


@pytest.mark.parametrize(
    "edit",
    [
        lambda network: network.debts.__setitem__((0, 1), 200.0),
        lambda network: network.outside_debt.__imul__(1.2),
        lambda network: setattr(network, "debts", DEBTS[MIXED] * 2),
        lambda network: setattr(network, "outside_debt", [700, 500, 600]),
    ],
)
def test_an_edited_network_answers_as_a_new_one(edit):
    network = hong.Network(DEBTS, OUTSIDE)
    problem, none = hong.Problem(network, RETURNS, GOAL), np.zeros(3)
    before = problem.risk(none)
    edit(network)
    fresh = hong.Problem(hong.Network(network.debts, network.outside_debt, NAMES), RETURNS, GOAL)
    assert problem.risk(none) == fresh.risk(none) != before
    assert hong.solve(problem).objective == hong.solve(fresh).objective


def test_an_edit_is_checked_like_a_new_network():
    network = hong.Network(DEBTS, OUTSIDE)
    network.debts[0, 1] = -1
    with pytest.raises(InputError, match="'A' owes bank 'B' -1"):
        hong.clear_scenarios(network, OUTSIDE)


def test_column_numbers_that_went_through_a_file_are_no_labels():
    network = hong.Network(DEBTS.to_numpy(), OUTSIDE.to_numpy())
    found = hong.Problem(network, RETURNS.set_axis(["0", "1", "2"], axis=1), GOAL).returns
    assert (found == RETURNS.to_numpy()).all()
