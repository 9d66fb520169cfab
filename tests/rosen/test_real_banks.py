"""The retests of Appendices C and D."""

import pandas as pd
import pytest

from bankcap.filings.call_reports import CLASSES
from bankcap.report import Report
from bankcap.rosen import derive
from bankcap.rosen.exhibits.real_banks import RealBanks
from bankcap.rosen.sample import LARGEST, size_groups

JPMORGAN, CITIBANK, WELLS = "852218", "476810", "451965"


def banks(*rows):
    table = pd.DataFrame(rows, columns=["date", "bank", "abs", "other_loans"])
    table = table.assign(date=pd.PeriodIndex(table["date"], freq="Q"))
    return derive.by_type(table.reindex(columns=["date", "bank", *CLASSES], fill_value=0.0))


def test_sales_count_only_banks_that_file_twice_and_did_not_merge():
    before = {JPMORGAN: 100, CITIBANK: 100, WELLS: 100, "1": 50, "2": 50, "leaves": 70}
    after = {JPMORGAN: 40, CITIBANK: 110, WELLS: 900, "1": 45, "2": 50, "enters": 70}
    table = banks(
        *(("2008Q3", bank, held, 0) for bank, held in before.items()),
        *(("2008Q4", bank, held, 0) for bank, held in after.items()),
    )
    found = derive.crisis_sales(table, size_groups(table))
    assert found["securities"].loc["abs"].tolist() == pytest.approx([1, 55 / 300])
    assert found["abs_by_size"].loc[LARGEST].tolist() == [0.25, -0.1, JPMORGAN]
    assert found["abs_by_size"].loc["Under $10bn"].tolist() == [0.05, 0, "1"]


def test_the_share_of_loans_is_a_mean_over_the_calm_years():
    table = banks(
        ("2002Q1", JPMORGAN, 50, 50),
        ("2006Q4", JPMORGAN, 300, 700),
        ("2007Q1", JPMORGAN, 100, 0),
        ("2002Q1", "1", 10, 90),
    )
    found = derive.loan_shares(table, size_groups(table))["share"]
    assert found.to_dict() == pytest.approx({"largest": 0.6, "others": 0.9})


def test_rows_that_need_mbs_by_issuer_get_no_retest(tmp_path):
    real = RealBanks(report := Report("rosen", tmp_path))
    real.table_3_1()
    real.table_d_1()
    rows = set(report.retests["row"])
    assert {"Asset-backed", "Treasury", "Asset 1"} <= rows
    assert not [row for row in rows if "MBS" in row or "subtotal" in row or row[-1] in "23"]
