"""The committed tables, and with real data, the readers behind them."""

import doctest
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

from bankcap import us_banks
from bankcap.filings import large_banks
from bankcap.us_banks import Assumptions, sources
from bankcap.us_banks.exhibits import conclusions, prose, tables
from bankcap.us_banks.exhibits.stored import CASE, SVB, Stored
from bankcap.us_banks.parameters import METHODS, MODELS
from bankcap.us_banks.plots import short_name

JPMORGAN = "1039502"
pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")


@pytest.fixture(scope="module")
def stored():
    return Stored.load(Assumptions().to_dict())


def test_the_table_of_capital_has_every_bank_in_every_case_and_adds_up(stored):
    table = tables.capital(stored)
    assert list(table) == ["bank", "name", "model", "network", "capital", "assets", "gap"]
    assert len(table) == table["bank"].nunique() * len(MODELS) * len(METHODS)
    assert not table.isna().any(axis=None)
    totals = table.groupby(CASE)["capital"].sum()
    np.testing.assert_allclose(totals[stored.base.index], stored.base["capital"], rtol=1e-6)


def test_no_friction_lowers_the_cost_in_any_run(stored):
    costs = stored.runs.pivot(index=["network", "change"], columns="model", values="objective")
    both = costs[list(MODELS[:2])].dropna()
    assert len(both) > 20 and (both[MODELS[1]] > both[MODELS[0]]).all()


def test_along_each_frontier_more_capital_has_less_risk(stored):
    for _, line in stored.data.tables["frontier"].groupby([*CASE, "rule"]):
        assert line.sort_values("capital")["risk"].is_monotonic_decreasing


def test_a_gap_is_never_shown_as_less_than_was_proven(stored):
    shown = tables.optima(stored)["Gap (%)"].to_numpy() / (100 * stored.base["gap"].to_numpy())
    assert (shown >= 1 - 1e-9).all() and (shown < 1.1).all()


def test_short_names_tell_the_banks_apart(stored):
    names = stored.banks()["name"].map(short_name)
    assert names.is_unique and names[JPMORGAN] == "JPMORGAN CHASE"


def test_stale_tables_are_marked_and_give_no_finding(stored):
    stale = Stored(replace(stored.data, stale="share is 0.5."))
    text = prose.Prose(stale, conclusions.conclude(stale))
    (only,) = text.findings()
    assert "share is 0.5" in only and "%" not in only + text.optima() + text.before_the_run()
    assert stale.source().startswith("STALE")


def test_the_exhibits_load_no_solver():
    modules = "conclusions, figures, prose, retests, tables"
    code = f"import sys; from bankcap.us_banks.exhibits import {modules}; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"numba", "cvxpy"} & set(done.stdout.split())


def test_requirements_in_the_filings_are_those_that_the_board_announced(real_data, raw):
    board = pd.read_csv(real_data / "stress_tests/requirements.csv", dtype={"id_rssd": str})
    board = board.dropna(subset="id_rssd").set_index("id_rssd")
    filed = sources.load(raw, "2022Q1").banks["requirement"]
    misses = (filed - board.loc[board["year"] == 2021, "total"]).dropna()
    assert len(misses) >= 20 and (misses.abs() < 1e-6).all(), misses[misses.abs() >= 1e-6]
    kept = large_banks.announced_requirements()["requirement"]
    assert kept.to_dict() == board.loc[board["year"] == 2025, "total"].to_dict()


def test_the_banks_are_those_of_a_separate_extract_and_their_parts_fit_their_assets(real_data, raw):
    extract = pd.read_csv(real_data / "us_system/banks.csv", dtype={"bank": str}, index_col="bank")
    banks = sources.load(raw, "2024Q1").banks
    assert set(banks.index) == set(extract.index)
    parts = banks[[*large_banks.LOANS, "trading_assets"]].join(banks.filter(like="_securities"))
    assert (parts >= 0).all(axis=None) and (parts.sum(axis=1) <= banks["assets"]).all()


def test_the_check_of_2022_uses_nothing_later(raw):
    data = sources.load(raw, "2022Q1")
    assert SVB in data.banks.index
    assert max(data.yields.index[-1], data.charge_offs.index[-1]) == pd.Period("2022Q1")
    every = pd.read_csv(raw / large_banks.STRESS_TESTS).query("scenario_id == 3")
    of_2021 = every[every["exercise_name"].str.contains("2021") & every["id_rssd"].isna()]
    used = 100 * data.stress_test.loc["", "credit_cards_rate"]
    assert used == pytest.approx(float(of_2021["loss_credit_card_loan_rate"].item()))


def test_a_study_of_the_real_banks_gives_the_committed_figures(raw, stored):
    found = us_banks.study(raw, MODELS[0], METHODS[1]).measures
    runs = stored.data.tables["runs"].query("changed == 'nothing'").set_index(["model", "network"])
    kept = runs.loc[(MODELS[0], METHODS[1]), found.index].astype(float)
    np.testing.assert_allclose(found, kept, rtol=1e-3, atol=1e-5)


def test_the_example_of_a_study_runs(raw, tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/raw").symlink_to(raw)
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(us_banks.study.__doc__, {}, "study", None, None)
    outcome = doctest.DocTestRunner(verbose=False).run(example)
    pyplot.close("all")
    assert outcome.attempted > 1 and not outcome.failed
