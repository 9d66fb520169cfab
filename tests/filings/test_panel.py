"""The mapping, on simulated filings of every era and on real ones, and the panel on disk."""

import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from bankcap import filings, rosen
from bankcap.duarte_eisenbach import vulnerability
from bankcap.errors import InputError
from bankcap.filings import ASSET_CLASSES, build, mapping
from bankcap.filings.forms import _HELD_TO_MATURITY, write_filings
from bankcap.filings.macro import read_macro
from bankcap.filings.simulator import simulate
from bankcap.filings.store import save_panel

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

WORLD = (2, 24, "1996Q1", "2025Q4")
ACCOUNTS = {
    "residential_loans": "residential",
    "commercial_real_estate_loans": "commercial_real_estate",
    "other_real_estate_loans": "other_real_estate",
    "ci_loans": "ci",
    "consumer_loans": "consumer",
    "leases": "leases",
    "residual_loans": "other_loans",
    "repo_and_fed_funds": "repo",
    "cash": "cash",
    "equity": "equity",
}


@pytest.fixture(scope="module")
def panel():
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # no era may lack an item that the mapping needs
        return filings.simulate_panel(*WORLD)


def test_the_classes_and_cash_sum_to_total_assets(panel):
    total = panel.holdings[["cash", *ASSET_CLASSES]].sum(axis=1)
    np.testing.assert_allclose(total, panel.banks["assets"])


def test_the_mapping_returns_the_simulated_accounts_in_every_era(panel):
    world = simulate(*WORLD)
    for column, account in ACCOUNTS.items():
        expected = world.accounts[account][world.alive]
        np.testing.assert_allclose(panel.holdings[column], expected, atol=10, err_msg=column)


@pytest.mark.parametrize(
    ("columns", "kinds"),
    [
        (["treasuries"], ["treasury"]),
        (["agency_securities"], ["agency"]),
        (["municipal_securities"], ["municipal"]),
        (["agency_mbs", "non_agency_mbs"], ["government_mbs", "private_mbs"]),
        (["abs_and_other_debt"], ["abs", "other_debt"]),
    ],
)
def test_securities_are_held_at_cost_or_fair_value_in_every_era_from_2001(panel, columns, kinds):
    world = simulate(*WORLD)
    weights = {"cost": _HELD_TO_MATURITY, "fair": 1 - _HELD_TO_MATURITY, "trading": 1}
    held = sum(w * world.accounts[f"{k}_{book}"] for k in kinds for book, w in weights.items())
    later = panel.holdings["date"].dt.year >= 2001
    ours = panel.holdings[columns].sum(axis=1)
    np.testing.assert_allclose(ours[later], held[world.alive][later], atol=10)


def test_banks_enter_leave_and_merge(panel):
    lives = panel.banks.groupby("bank")["date"].agg(["min", "max"])
    assert lives["min"].nunique() > 1
    assert lives["max"].nunique() > 1
    deals = panel.truth.mergers
    assert len(deals)
    assert (lives.loc[deals["acquired"], "max"].to_numpy() < deals["date"].to_numpy()).all()


def test_rosens_measures_recover_the_planted_sales(panel):
    found = rosen.securities_sold(panel, "2008Q4", by="bank", net_trading_abs=True)
    planted = panel.truth.sales.set_index(["bank", "security"])
    pairs = {"book_sold": "share_sold", "trading_sold": "trading_share_sold"}
    for ours, theirs in (pairs | {"price_decline": "price_decline"}).items():
        np.testing.assert_allclose(found.loc[planted.index, ours], planted[theirs], atol=1e-3)


def test_a_saved_panel_opens_whole(panel, tmp_path):
    save_panel(panel, tmp_path / "panel")
    opened = filings.load_panel(tmp_path / "panel")
    for name in ("banks", "holdings", "securities", "macro", "market"):
        pd.testing.assert_frame_equal(getattr(opened, name), getattr(panel, name))
    assert (opened.simulated, opened.truth.speed) == (True, panel.truth.speed)


def test_a_panel_from_a_later_version_is_refused(tmp_path):
    (tmp_path / "panel.json").write_text(json.dumps({"format_version": 99}))
    with pytest.raises(InputError, match="format 99"):
        filings.load_panel(tmp_path)


def test_a_panel_never_replaces_another_folder(panel, tmp_path):
    (tmp_path / "thesis.tex").touch()
    with pytest.raises(InputError, match="not a panel"):
        save_panel(panel, tmp_path)


def test_the_real_source_without_files_says_how_to_get_them(tmp_path):
    with pytest.raises(InputError, match="bankcap fetch filings"):
        filings.build_panel(filings.Settings("real", str(tmp_path)), tmp_path / "panel")


def test_real_files_from_2016_on_have_every_code_that_their_quarter_needs(real_data):
    recent = [file for file in (real_data / "y9c").iterdir() if file.name < "bhcf8"]
    panel = filings.read_panel(recent)
    assert len(recent) == 12
    assert [note for note in panel.notes if "residual class" in note] == []
    totals = panel.holdings.groupby("date")[list(ASSET_CLASSES)].sum()
    shares = totals.div(totals.sum(axis=1), axis=0)
    assert shares["residual_assets"].between(0.03, 0.15).all()
    assert shares.diff().abs().max(axis=None) < 0.03


def test_every_code_of_appendix_d_in_2016_is_in_a_real_file_of_2016(real_data):
    file = real_data / "y9c_other_formats" / "ex_BHCF1812.csv"
    header = {name.upper() for name in pd.read_csv(file, nrows=0, encoding="latin-1")}
    rules = list(mapping.in_force("asset_classes", pd.Period("2016Q4")))
    codes = {name for rule in rules for _, name in rule.alternatives[0] if name.isupper()}
    assert len(codes) > 80
    assert codes <= header


def test_the_default_simulated_banks_are_the_pipelines():
    stated = yaml.safe_load((Path(__file__).parents[2] / "params.yaml").read_bytes())["filings"]
    small = {"banks": 8, "first": "2015Q1", "last": "2015Q4"}
    default, same = filings.simulate_panel(**small), filings.simulate_panel(stated["seed"], **small)
    pd.testing.assert_frame_equal(default.banks, same.banks)


@pytest.mark.parametrize(("last", "source"), [("2016Q4", "real"), ("2016Q3", "simulated")])
def test_auto_takes_the_users_filings_if_they_cover_the_papers(
    panel, last, source, tmp_path, monkeypatch
):
    monkeypatch.setattr(build, "simulate_panel", lambda seed: panel)
    (folder := tmp_path / "y9c").mkdir()
    settings = filings.Settings("auto", str(folder))
    assert filings.build_panel(settings, tmp_path / "panel").simulated
    write_filings(simulate(0, 8, "1996Q1", last), folder)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        assert filings.build_panel(settings, tmp_path / "panel").source == source
    assert any("first 2016Q4" in str(one.message) for one in said) == (source == "simulated")


@pytest.mark.parametrize("name", ["FBTFASQ027S", "BOGZ1FL794090005Q", "fbtfasq027s"])
def test_the_financial_sector_is_read_under_either_name(name, tmp_path, monkeypatch):
    monkeypatch.setenv("BANKCAP_SERIES", str(tmp_path))
    (file := tmp_path / f"{name}.csv").write_text(f"observation_date,{name}\n2016-01-01,9\n")
    notes = []
    assert read_macro(notes.append)["financial_assets"].tolist() == [9000]
    assert "by its financial assets" in notes[0]
    bank = pd.DataFrame({"date": ["2016Q1"], "bank": ["a"], "equity": [100], "loans": [1000]})
    assert vulnerability(bank, wealth=file).series("wealth").tolist() == [9000 - 1000]
