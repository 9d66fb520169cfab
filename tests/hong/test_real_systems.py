"""Weights, floors, net lenders and given capital, from a user's tables."""

import numpy as np
import pandas as pd
import pytest

import bankcap as bc
from bankcap import hong, inputs
from bankcap.errors import InputError

FILES = [bc.examples() / name for name in ("banks.csv", "debts.csv", "scenarios.csv")]
BANKS, DEBTS, SCENARIOS = map(pd.read_csv, FILES)
SCENARIOS = SCENARIOS[list(BANKS["bank"])]
GOAL = {"tail": 0.1, "risk_price": 2}
COUNTS = np.arange(len(SCENARIOS)) % 4


@pytest.mark.parametrize(
    "column",
    [
        {"weight": COUNTS},
        {"Probability": COUNTS / COUNTS.sum()},
        {"probability": 100 * COUNTS / COUNTS.sum()},
        {"prob": [f"{x:.6%}" for x in COUNTS / COUNTS.sum()]},
    ],
)
def test_weights_are_repeated_scenarios(column):
    weighted = bc.capital(BANKS, DEBTS, SCENARIOS.assign(**column), **GOAL)
    repeated = bc.capital(BANKS, DEBTS, SCENARIOS.loc[SCENARIOS.index.repeat(COUNTS)], **GOAL)
    assert weighted.objective == pytest.approx(repeated.objective, rel=1e-5)
    assert weighted.objective != pytest.approx(bc.capital(*FILES, **GOAL).objective, rel=1e-3)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"weight": COUNTS - 1}, "is negative"),
        ({"weight": 0}, "all are 0"),
        ({"weight": [None, *COUNTS[1:]]}, "weight"),
        ({"probability": 0.02}, "add up to 0.8"),
        ({"weight": 1, "probability": 0.025}, "Keep one"),
    ],
)
def test_bad_weights_are_refused(columns, words):
    with pytest.raises(InputError, match=words):
        bc.capital(BANKS, DEBTS, SCENARIOS.assign(**columns), **GOAL)


def test_a_reader_that_cannot_return_weights_refuses_them():
    with pytest.raises(InputError, match="equally likely"):
        inputs.read_scenarios(SCENARIOS.assign(weight=COUNTS), BANKS["bank"])


def test_every_way_to_give_a_floor_agrees(run_cli, tmp_path):
    floors = pd.DataFrame({"bank": ["Example Delta"], "floor": [90.0]})
    floors.to_csv(tmp_path / "floors.csv", index=False)
    found = bc.capital(BANKS.assign(floor=[0, 0, 0, 90]), DEBTS, SCENARIOS, **GOAL).capital
    assert found[3] == pytest.approx(90) and bc.capital(*FILES, **GOAL).capital[3] < 80
    for floor in (floors, {"Example Delta": 90}, floors.set_index("bank")["floor"]):
        assert bc.capital(*FILES, floor=floor, **GOAL).capital.tolist() == found.tolist()
    options = ["--tail=0.1", "--risk-price=2", "--floor", tmp_path / "floors.csv", "--json"]
    assert [b["capital"] for b in run_cli("capital", *FILES, *options).json["banks"]] == list(found)


@pytest.mark.parametrize(
    ("banks", "floor", "words"),
    [
        (BANKS, -1, "floor must be"),
        (BANKS, {"Example Delt": 1}, "Did you mean 'Example Delta'"),
        (BANKS, [1, 2, 3, 4], "by bank"),
        (BANKS.assign(floor=1), 2, "both as an option and as a column"),
    ],
)
def test_a_bad_floor_is_refused(banks, floor, words):
    with pytest.raises(InputError, match=words):
        bc.capital(banks, DEBTS, SCENARIOS, floor=floor, **GOAL)


@pytest.mark.parametrize("frictions", [{}, {"default_cost": 0.1}, {"price_impacts": 2e-5}])
def test_the_optimum_evaluates_to_its_own_risk_which_the_banks_share(frictions):
    best = bc.capital(*FILES, tail=0.2, risk_limit=30, **frictions)
    found = bc.evaluate_capital(*FILES, best, tail=0.2, **frictions)
    assert found.risk == pytest.approx(best.risk) and best.risk > 0
    assert found.banks["risk"].sum() == pytest.approx(found.risk)
    assert found.banks["risk_share"].sum() == pytest.approx(1)


def test_a_lone_banks_risk_is_its_mean_loss_in_the_tail():
    banks = pd.DataFrame({"bank": ["A", "B"], "outside_debt": [100, 1], "capital": [10, 9]})
    debts = pd.DataFrame({"debtor": ["B"], "creditor": ["A"], "amount": [0.0]})
    scenarios = pd.DataFrame({"A": [0.5, 0.8, 1, 1], "B": 1.0})
    found = bc.evaluate_capital(banks, debts, scenarios, tail=0.5)
    assert found.risk == pytest.approx((100 - 55 + 100 - 88) / 2)
    assert found.banks["default_probability"].tolist() == [0.5, 0]


def test_the_written_optimum_can_be_evaluated_in_place(run_cli, tmp_path):
    common = [*FILES, "--tail=0.1", "--default-cost=0.1", "--out", tmp_path, "--json"]
    assert run_cli("capital", *common, "--risk-limit=20").code == 0
    assert run_cli("capital", *common, "--evaluate", tmp_path / "banks.csv").json["risk"] <= 20
    assert {"banks.csv", "risk.csv", "risk.png"} <= {file.name for file in tmp_path.iterdir()}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "no column 'capital'"),
        (["--gap=0.1"], "takes no --gap"),
        (["--risk-price=1"], "allowed"),
    ],
)
def test_evaluating_says_what_is_wrong(run_cli, options, words):
    run = run_cli("capital", *FILES, "--tail=0.1", "--evaluate", *options)
    assert run.code == 2 and words in run.err


def test_a_bank_without_given_capital_is_named():
    with pytest.raises(InputError, match="no capital for 'Example Beta'"):
        bc.evaluate_capital(*FILES, {"Example Alpha": 1}, tail=0.1)


def test_a_net_lender_keeps_its_outside_assets_from_being_negative():
    banks = pd.DataFrame({"bank": ["lender", "borrower"], "outside_debt": [10, 100]})
    debts = pd.DataFrame({"debtor": ["borrower"], "creditor": ["lender"], "amount": [30]})
    scenarios = pd.DataFrame({"lender": [1.0, 0.9], "borrower": [0.9, 1.1]})
    assert bc.capital(banks, debts, scenarios, tail=1, risk_price=0.1).capital[0] == 20
    with pytest.raises(InputError, match="needs at least 20"):
        bc.evaluate_capital(banks, debts, scenarios, 19.0, tail=1)


def test_an_estimated_network_is_taken_as_the_debts():
    totals = pd.DataFrame(
        {"bank": BANKS["bank"], "interbank_assets": [9, 7, 5, 3], "interbank_liabilities": 6}
    )
    estimated = bc.estimate_network(totals)
    found = bc.capital(BANKS, estimated, SCENARIOS, **GOAL)
    assert found.problem.network.claims == pytest.approx([9, 7, 5, 3])


@pytest.mark.parametrize("seed", range(12))
def test_clear_agrees_with_the_compiled_clearing(seed):
    rng = np.random.default_rng(seed)
    debts = rng.exponential(size=(6, 6)) * (rng.random((6, 6)) < 0.6) * (1 - np.eye(6))
    names = list("ABCDEF")
    owed, held = rng.exponential(size=(2, 6)) * (rng.random((2, 6)) < 0.7)
    banks = pd.DataFrame({"bank": names, "outside_debt": owed, "outside_assets": held})
    own, cross = 0.2 * (seed % 2), 0.02 * (seed % 3 == 0)
    square = pd.DataFrame(debts, names, names)
    found = bc.clear(banks, square, default_cost=own, cross_default=cross, direction="owes")
    compiled = hong.clear_scenarios(found.network, held, hong.DefaultCosts(own, cross))
    assert found.banks["payment"].to_numpy() == pytest.approx(compiled.payments[0], abs=1e-9)
    assert found.banks["defaulted"].tolist() == compiled.defaulted[0].tolist()
