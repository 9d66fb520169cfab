"""Section 2's US series, and their correlations with GDP growth."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from bankcap import workspace
from bankcap.errors import InputError
from bankcap.inputs import read_series

Finder = Callable[[str], Path | None]  # from a series' name to its file

FIRST, LAST = "1985Q1", "2013Q4"
SPANS = (1, 2, 3, 4)  # of a growth rate, in quarters


class Indicator(NamedTuple):
    """One series: its file's name, and how the paper uses it."""

    file: str
    growth: bool
    first: str = FIRST
    end_of_quarter: bool = False  # or else the quarter's mean


GDP = "Real GDP growth"
INDICATORS = {
    GDP: Indicator("GDPC1", True),
    "Corporate profits growth": Indicator("CPROFIT", True),
    "S&P 500 growth": Indicator("sp500_composite", True, end_of_quarter=True),
    "Corporate default rate": Indicator("default_rate", False),
    "C&I loan charge-off rate": Indicator("CORBLACBS", False),
    "S&P 500 financials growth": Indicator("sp500_financials", True, "1991Q1", end_of_quarter=True),
    "Banks tightening standards": Indicator("DRTSCILM", False, "1990Q2"),
    "Banks increasing spreads": Indicator("DRISCFLM", False, "1990Q2"),
    "Loan growth": Indicator("LOANS", True),
    "Investment growth": Indicator("A008RA3Q086SBEA", True),
}
RECESSIONS = "USREC"


class Evidence(NamedTuple):
    """The indicators that cover the paper's sample, and what is lacking for each of the others."""

    series: pd.DataFrame
    lacking: dict[str, str]
    recessions: pd.Series | None


def load(growth_quarters: int = 4, find: Finder = workspace.series_file) -> Evidence:
    """Read the series. The paper does not say over how many quarters it measures growth."""
    if growth_quarters not in SPANS:
        raise InputError(f"growth_quarters must be 1, 2, 3 or 4, not {growth_quarters!r}.")
    found = {name: _read(x, int(growth_quarters), find) for name, x in INDICATORS.items()}
    lacking = {name: why for name, why in found.items() if isinstance(why, str)}
    series = pd.DataFrame({name: x for name, x in found.items() if name not in lacking})
    path = find(RECESSIONS)
    return Evidence(series, lacking, read_series(path) if path else None)


def _read(indicator: Indicator, lag: int, find: Finder) -> pd.Series | str:
    """An indicator over its sample, or the name of what is lacking."""
    lag = lag if indicator.growth else 0
    quarters = pd.period_range(pd.Period(indicator.first) - lag, LAST, freq="Q")
    path = find(indicator.file)
    if path is None:
        return indicator.file
    level = read_series(path, end_of_quarter=indicator.end_of_quarter).reindex(quarters)
    if level.isna().any():
        return f"{indicator.file} ({path.name} has no value for {level.isna().idxmax()})"
    if indicator.growth and (level <= 0).any():
        raise InputError(
            f"{path.name} is not positive in {(level <= 0).idxmax()}. "
            "Give the level of the series, not its growth."
        )
    series = (100 * (level / level.shift(lag) - 1)).iloc[lag:] if indicator.growth else level
    if series.std() < 1e-9:
        raise InputError(f"{path.name} gives one value for every quarter: it has no correlation.")
    return series


def table_1(data: Evidence, lag: int = 0) -> pd.Series:
    """Each available indicator's correlation with real GDP growth, `lag` quarters earlier."""
    if GDP in data.lacking:
        return pd.Series(dtype=float)
    return data.series.drop(columns=GDP).corrwith(data.series[GDP].shift(lag))


def other_methods(growth_quarters: int = 4, find: Finder = workspace.series_file) -> pd.DataFrame:
    """Table 1 with each other span of growth, and with GDP a quarter out of step."""
    spans = {f"span {n}": table_1(load(n, find)) for n in SPANS if n != growth_quarters}
    return pd.DataFrame(spans | {"lag": table_1(load(growth_quarters, find), lag=1)})
