"""The files in `data/raw/` from which tables are derived, and the reader of failures."""

import pandas as pd

from bankcap import inputs

CALL_REPORTS = "call_reports_whole/holdings.csv.gz"
FAILURES = "failures/CSV_TRANSFORMATIONS.CSV"
EBA = "eba_2011/holdings.csv"
TEN_BANKS = "y9c_ten_banks/ten_banks.csv"
SECTOR, GDP = "macro/FBTFASQ027S.csv", "macro/GDP.csv"
BUSINESS_CHARGE_OFFS = "macro/CORBLT100S.csv"

RECENT_QUARTERS = pd.PeriodIndex(
    [f"{year}Q1" for year in (2019, 2020, 2022, 2023, 2024, 2025)]
    + [f"{year}Q3" for year in (2018, 2019, 2020, 2021, 2022, 2025)],
    freq="Q",
).sort_values()
RECENT_FILINGS = tuple(RECENT_QUARTERS.strftime("y9c_recent/bhcf%y%m.txt"))

TEN_BANKS_QUARTERS = pd.period_range("2002Q1", "2016Q4", freq="Q")
# Regions Financial filed under the last two ids in turn.
TEN_BANKS_IDS = (
    *("1037003", "1039502", "1068025", "1069778", "1073757", "1111435", "1120754", "1951350"),
    *("2277860", "1078332", "3242838"),
)

_FAILURE = 50  # the National Information Center's code for the end of a failed charter


def read_failures(source: inputs.Source) -> pd.Series:
    """The quarter of each failure, by bank, from the table of transformations. A bank may recur."""
    table = inputs.read_table(source, required=("trnsfm_cd", "dt_trans"))
    # The first heading begins with a '#' in some exports.
    ids = [name for name in table.columns if name.endswith("id_rssd_predecessor")]
    failed = table.floats("trnsfm_cd") == _FAILURE
    banks = table.numbers(ids[0] if ids else "id_rssd_predecessor").astype("int64").astype(str)
    if not failed.any():
        raise table.error(f"no row has the code {_FAILURE}, for a failure.", column="trnsfm_cd")
    dates = pd.PeriodIndex(table.quarters("dt_trans"))
    return pd.Series(dates, banks.rename("bank"), name="failed")[failed]
