"""What the panel adds to the filings: the capital rule, the stress tests, and blank cash."""

import pandas as pd
import pytest

from bankcap import filings, rosen
from bankcap.errors import DataWarning
from bankcap.rosen.sample import LARGEST, size_groups

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

SCHWAB, USAA, AMERIPRISE, SYNCHRONY, MELLON = "1026632", "1447376", "2433312", "4504654", "3587146"


def banks(*rows):
    """A panel's banks, from the items that matter in each filing."""
    usual = {"RSSD9001": "7", "BHCK2170": 200e6, "BHCK0081": 1e6, "BHCA8274": 20e6}
    return filings.read_panel(pd.DataFrame([usual | row for row in rows])).banks


@pytest.mark.parametrize(
    ("date", "code", "least"),
    [
        ("20131231", "BHCK8274", 0.04),
        ("20140331", "BHCK8274", 0.04),
        ("20141231", "BHCK8274", 0.04),
        ("20140331", "BHCA8274", 0.055),
        ("20150331", "BHCA8274", 0.06),
    ],
)
@pytest.mark.parametrize("unused", [None, 0])
def test_in_2014_only_basel_iii_filers_have_the_higher_minimum(date, code, least, unused):
    row = {"RSSD9999": date, "BHCA8274": unused, "BHCK8274": unused} | {code: 20e6}
    assert banks(row)["minimum_tier1_ratio"].tolist() == [least]


def test_three_of_ten_real_banks_kept_the_old_minimum_in_2014(real_data):
    found = filings.read_panel(real_data / "y9c_ten_banks").banks
    found = found[found["date"] == "2014Q2"]
    old = found.loc[found["minimum_tier1_ratio"] == 0.04, "name"].str.split().str[0]
    assert sorted(old) == ["KEYCORP", "M&T", "REGIONS"]


@pytest.mark.parametrize("mark", [{"RSSD9346": "SLHC"}, {"RSSD9198": "1"}, {"RSSD9198": "1.0"}])
def test_a_large_savings_and_loan_company_is_not_in_ccar_by_size(mark):
    found = banks({"RSSD9999": "20200930"} | mark, {"RSSD9999": "20200930", "RSSD9001": "8"})
    assert (found["ccar"].tolist(), found["entity_type"].iloc[0]) == ([0, 1], "SLHC")


def test_schwab_is_in_ccar_from_its_first_stress_test():
    rows = [{"RSSD9001": SCHWAB, "RSSD9198": "1", "RSSD9999": d} for d in ("20211231", "20220331")]
    assert banks(*rows)["ccar"].tolist() == [0, 1]


def test_real_savings_and_loan_companies_are_marked_as_the_fed_tested_them(real_data):
    files = [real_data / "y9c" / f"bhcf{name}.txt" for name in ("2009", "2109", "2203", "2509")]
    found = filings.read_panel(files).banks
    tested = pd.read_csv(real_data / "stress_tests" / "dfast_results.csv", dtype=str)
    year = tested["exercise_name"].str.extract(r"(\d{4})", expand=False).astype(int)
    first = year.groupby(tested["id_rssd"]).min()
    ours = found[found["bank"].isin([SCHWAB, USAA, AMERIPRISE, SYNCHRONY])]
    assert len(ours) == 16
    assert (ours["ccar"] == (ours["date"].dt.year >= ours["bank"].map(first))).all()


def test_rosens_sample_drops_savings_and_loan_companies_in_recent_filings(real_data):
    panel = filings.read_panel(real_data / "y9c" / "bhcf2509.txt")
    assert SCHWAB in set(panel.banks["bank"]) - set(rosen.paper_sample(panel).banks["bank"])


def test_blank_cash_is_none_in_every_table_and_is_reported():
    rows = [{"RSSD9001": "7", "BHCK0081": 5.0}, {"RSSD9001": "8"}]
    table = pd.DataFrame(rows).assign(RSSD9999="20160331", BHCK2170=100, BHCA8274=10)
    with pytest.warns(DataWarning, match="1 filing with no figure for cash"):
        panel = filings.read_panel(table)
    assert panel.banks["cash"].tolist() == panel.holdings["cash"].tolist() == [5, 0]


def test_rosens_largest_group_is_the_one_that_appendix_d_lists():
    assets = {"1039502": 2251e6, "1111435": 240e6, MELLON: 268e6, "9": 20e6}
    table = pd.DataFrame({"bank": list(assets), "assets": list(assets.values())})
    groups = size_groups(table.assign(date=pd.Period("2008Q3")))
    assert groups.to_dict() == {
        "1039502": LARGEST,
        "1111435": LARGEST,
        MELLON: "$50–250bn",
        "9": "$10–50bn",
    }
    later = pd.Period("2019Q1")
    assert size_groups(table.assign(date=later), later)[MELLON] == LARGEST
