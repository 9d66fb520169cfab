"""Known answers on real banks, from an independent implementation, and the page that shows them."""

import re
from pathlib import Path

import pandas as pd
import pytest

from bankcap import derived, inputs
from bankcap.duarte_eisenbach import Parameters, vulnerability
from bankcap.duarte_eisenbach.commercial_banks import CALL_REPORT_CLASSES
from bankcap.duarte_eisenbach.derive import PERIPHERY
from bankcap.filings import call_reports
from bankcap.site import real_results

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

ROOT = Path(__file__).parents[2]
# Filers, assets over equity, concentration, and the same if banks were alike.
FILINGS = {
    "2018Q3": (372, 10.427, 0.961, 0.948),
    "2020Q1": (353, 11.538, 1.034, 0.968),
    "2025Q3": (382, 11.713, 1.024, 0.862),
}
# Banks, failures, and the AUCs of vulnerability, leverage, size, linkage and real estate.
FAILURES = {
    "2004Q4": (8178, 353, [0.695, 0.567, 0.595, 0.734, 0.737]),
    "2006Q4": (7920, 391, [0.696, 0.548, 0.637, 0.767, 0.767]),
}


def committed(name):
    return derived.load("duarte_eisenbach", name, Parameters().to_dict()).tables


@pytest.mark.parametrize("quarter", FILINGS)
def test_the_committed_filings_give_the_known_answers(quarter):
    row = committed("holding_companies")["quarters"].loc[quarter]
    filers, leverage, *concentrations = FILINGS[quarter]
    assert (row["filers"], round(row["assets_to_equity"], 3)) == (filers, leverage)
    # Choices in the mapping after 2016 move these by up to 0.5%, and they are rounded.
    ours = row[["illiquidity_concentration", "homogeneous_concentration"]]
    for found, known in zip(ours, concentrations, strict=True):
        assert abs(found - known) <= 0.005 * known + 0.0005


def test_the_committed_call_reports_give_the_known_answers():
    paths = committed("commercial_banks")["liquidity"]
    for column, peak, end in (("constant", 207.3, 108.5), ("benchmark", 124.4, 49.9)):
        index = (100 * paths[column] / paths[column].iloc[0]).round(1)
        assert (str(index.idxmax()), index.max(), index["2015Q3"]) == ("2008Q4", peak, end)
    speeds = committed("estimated_targets")["adjustment"]["speed"].agg(["min", "mean", "max"])
    assert speeds.round(2).tolist() == [0.18, 0.29, 0.38]


@pytest.mark.parametrize("date", FAILURES)
def test_the_committed_failures_give_the_known_answers(date):
    found = committed("failures")["areas"].loc[date]
    counts = found[["banks", "failures"]].iloc[0].tolist()
    assert (*counts, found["auc"].round(3).tolist()) == FAILURES[date]


def test_the_committed_eba_case_gives_the_known_answers():
    table = committed("european_banks")["stress_test"]
    direct, share, spillovers, capped = table.loc[90]
    assert (round(direct), round(share, 4), round(spillovers, 4), capped) == (
        381_262,
        0.4006,
        2.5845,
        20,
    )


def test_the_call_reports_classes_have_the_price_impacts_that_fetch_writes():
    written = pd.read_csv(call_reports.PRICE_IMPACTS, index_col="asset")["price_impact"]
    assert CALL_REPORT_CLASSES["price_impact"].to_dict() == pytest.approx(written.to_dict())


def test_the_page_is_filled_from_the_results():
    if not (ROOT / real_results.RESULTS).is_dir():
        pytest.skip("needs the results: run `make repro` first")
    page = (ROOT / real_results.PAGE).read_text(encoding="utf-8")
    emptied = re.sub(r"(?s)(\.\w+ -->).*?(<!-- end)", r"\1\2", page)
    assert "124.4" in page and "124.4" not in emptied
    assert real_results.filled(emptied, ROOT / real_results.RESULTS) == page


@pytest.mark.parametrize("file", ["bhcf1809.txt", "bhcf2003.txt", "bhcf2509.txt"])
def test_jpmorgan_and_bank_of_america_are_the_most_systemic(real_data, file):
    banks = vulnerability(real_data / "y9c" / file).banks
    assert set(banks["bank"].head(2)) == {"1039502", "1073757"}


def test_without_the_cap_on_sales_the_eba_spillovers_would_be_larger(real_data):
    holdings = inputs.read_holdings(real_data / "eba_2011" / "holdings.csv")
    small = vulnerability(holdings, shock=dict.fromkeys(PERIPHERY, 5e-4), price_impacts=1e-7)
    assert round(1000 * small.series().iloc[0], 3) == 2.967
