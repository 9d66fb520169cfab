"""The outside series that go with real filings."""

import numpy as np
import pandas as pd

from bankcap import inputs, workspace
from bankcap.filings.layouts import Notice

# The Financial Accounts' FL794090005: its name on FRED, and one that files may be saved under.
FINANCIAL_ASSETS = ("FBTFASQ027S", "BOGZ1FL794090005Q")
# Each column comes from the first of its files that is present.
SERIES = {
    "gdp": ("GDP",),
    "gdp_growth": ("GDPC1",),
    "deflator": ("GDPDEF",),
    "term_spread": ("T10Y2Y",),
    "recession": ("USREC",),
    "financial_assets": ("financial_assets", "BOGZ1FL792000095Q", *FINANCIAL_ASSETS),
}
BASE_QUARTER = pd.Period("2016Q4")


def _convert(column: str, series: pd.Series) -> pd.Series:
    """From the units in which FRED publishes a series to the panel's."""
    series = series.reindex(pd.period_range(series.index.min(), series.index.max(), freq="Q"))
    if column == "gdp":
        return series * 1e6  # billions
    if column == "financial_assets":
        return series * 1e3  # millions
    if column == "gdp_growth":
        return (series / series.shift()) ** 4 - 1
    if column == "deflator":
        return series / series.get(BASE_QUARTER, series.iloc[-1])
    if column == "recession":
        return (series > 0.5).astype(float).where(series.notna())  # two months of the three
    return series


def read_macro(notice: Notice) -> pd.DataFrame:
    """The series found in the workspace, by quarter. A missing one is a notice and no column."""
    columns, missing = {}, []
    for column, names in SERIES.items():
        file = next(filter(None, map(workspace.series_file, names)), None)
        if file is None:
            missing.append(names[0])
            continue
        columns[column] = _convert(column, inputs.read_series(file).dropna())
        if file.name.upper().startswith(FINANCIAL_ASSETS):
            notice(
                "The financial sector is measured by its financial assets (FL794090005), and not "
                "by its total assets (FL792000095) as in Duarte and Eisenbach."
            )
    if missing:
        notice(f"No series for {', '.join(missing)}. `bankcap fetch macro` gets them.")
        if not columns:
            return pd.DataFrame(index=pd.PeriodIndex([], freq="Q", name="date"))
    return pd.DataFrame(columns).sort_index().rename_axis("date")


def read_market(notice: Notice) -> pd.DataFrame | None:
    """Market values of listed banks, if the user has supplied the table `market`."""
    file = workspace.series_file("market")
    if file is None:
        notice("No table `market` of market values, so what needs them is left out.")
        return None
    table = inputs.read_table(file, required=("date", "bank", "market_equity"))
    market = pd.DataFrame({"date": table.quarters("date"), "bank": list(table.text("bank"))})
    for column in ("market_equity", "minimum_market_equity"):
        given = column in table.columns
        market[column] = np.asarray(table.numbers(column, empty=np.nan)) if given else np.nan
        if (wrong := np.flatnonzero(market[column] <= 0)).size:
            raise table.error("a market value must be positive", row=int(wrong[0]), column=column)
    if (twice := np.flatnonzero(market.duplicated(["date", "bank"]))).size:
        raise table.error("this bank and quarter are given twice", row=int(twice[0]), column="bank")
    market = market.dropna(subset="market_equity")
    return market.sort_values(["date", "bank"], ignore_index=True)
