"""The test against failures, on made-up banks whose fate is planted."""

import numpy as np
import pandas as pd
import pytest

from bankcap.duarte_eisenbach import failures
from bankcap.duarte_eisenbach.commercial_banks import CALL_REPORT_CLASSES
from bankcap.duarte_eisenbach.sample import from_holdings
from bankcap.errors import InputError
from bankcap.filings.raw import read_failures

IMPACTS = CALL_REPORT_CLASSES["price_impact"]
BANKS = 1500


@pytest.fixture(scope="module")
def banks():
    rng = np.random.default_rng(0)
    held = pd.DataFrame(rng.gamma(0.7, 100, (BANKS, len(IMPACTS))), columns=IMPACTS.index)
    equity = held.sum(axis=1) / rng.uniform(6, 20, BANKS)
    return held.assign(equity=equity, bank=[str(n) for n in range(BANKS)])


def sections(banks, failed, when="2009Q2"):
    table = pd.concat([banks.assign(date=date) for date in failures.DATES], ignore_index=True)
    events = pd.Series(pd.PeriodIndex([when] * len(failed), freq="Q"), failed)
    return failures.cross_sections(from_holdings(table, "Made up"), IMPACTS, events)


@pytest.mark.parametrize(
    ("when", "counted"), [("2007Q4", 0), ("2008Q1", 1), ("2012Q4", 1), ("2013Q1", 0)]
)
def test_only_failures_of_2008_to_2012_count_and_each_bank_once(banks, when, counted):
    found = sections(banks, ["3", "3", "no such bank"], when)
    assert found.groupby("date")["failed"].sum().tolist() == [counted] * 5


def test_the_probit_finds_what_made_banks_fail(banks):
    found = sections(banks, []).query("date == @failures.SHOWN")
    noise = np.random.default_rng(1).normal(size=BANKS)
    causes = {
        "vulnerability": 2 * np.log(found["vulnerability"]),
        "loans": 9 * found["real_estate_share"],
    }
    slopes = {}
    for name, cause in causes.items():
        failed = found.loc[cause - cause.mean() + noise > 1, "bank"].tolist()
        fits = failures.probits(sections(banks, failed)).loc[failures.SHOWN]
        slopes[name] = fits.set_index(["controls", "regressor"]).loc["loan shares", "vulnerability"]
    assert abs(slopes["vulnerability"]["estimate"] - 2) < 3 * slopes["vulnerability"]["std_error"]
    assert abs(slopes["loans"]["t"]) < 3 < slopes["vulnerability"]["t"]


def test_a_measure_that_decides_failure_has_an_area_of_one(banks):
    worst = (banks[IMPACTS.index].sum(axis=1) / banks["equity"]).nlargest(50).index
    found = failures.areas(sections(banks, banks["bank"][worst].tolist())).loc[failures.SHOWN]
    found = found.set_index("measure")
    assert found.loc["leverage", ["auc", "banks", "failures"]].tolist() == [1, BANKS, 50]
    assert (
        found.loc["real_estate_share", "auc_low"] < 0.5 < found.loc["real_estate_share", "auc_high"]
    )
    assert found.loc["leverage", "gap_low"] > 0


@pytest.mark.parametrize("mark", ["#", ""])
def test_failures_are_the_transformations_with_code_50(tmp_path, mark):
    rows = "28,1,1,20090101\n46,2,50,20080930\n46,3,50,20130101\n"
    file = tmp_path / "events.csv"
    file.write_text(f"{mark}ID_RSSD_PREDECESSOR,ID_RSSD_SUCCESSOR,TRNSFM_CD,DT_TRANS\n{rows}")
    found = read_failures(file)
    assert list(found.astype(str).items()) == [("46", "2008Q3"), ("46", "2013Q1")]
    file.write_text(file.read_text().replace(",50,", ",1,"))
    with pytest.raises(InputError, match="no row has the code 50"):
        read_failures(file)
