"""Section 2: US series beside GDP growth (Table 1 and Figure 2), from files that users supply."""

from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from bankcap import workspace
from bankcap.errors import InputError
from bankcap.inputs import read_series
from bankcap.report import Claim, style

FIRST, LAST = "1985Q1", "2013Q4"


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
SIGNS = "Indicators move with the cycle as the channel implies"


class Evidence(NamedTuple):
    """The indicators that cover the paper's sample, and what is lacking for each of the others."""

    series: pd.DataFrame
    lacking: dict[str, str]
    recessions: pd.Series | None


def load(growth_quarters: int = 4) -> Evidence:
    """Read the series. The paper does not say over how many quarters it measures growth."""
    if growth_quarters not in (1, 2, 3, 4):
        raise InputError(f"growth_quarters must be 1, 2, 3 or 4, not {growth_quarters!r}.")
    found = {name: _read(x, int(growth_quarters)) for name, x in INDICATORS.items()}
    lacking = {name: why for name, why in found.items() if isinstance(why, str)}
    series = pd.DataFrame({name: x for name, x in found.items() if name not in lacking})
    path = workspace.series_file(RECESSIONS)
    return Evidence(series, lacking, read_series(path) if path else None)


def _read(indicator: Indicator, lag: int) -> pd.Series | str:
    """An indicator over its sample, or the name of what is lacking."""
    lag = lag if indicator.growth else 0
    quarters = pd.period_range(pd.Period(indicator.first) - lag, LAST, freq="Q")
    path = workspace.series_file(indicator.file)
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


def table_1(data: Evidence) -> pd.Series:
    """Each available indicator's correlation with real GDP growth."""
    if GDP in data.lacking:
        return pd.Series(dtype=float)
    return data.series.drop(columns=GDP).corrwith(data.series[GDP])


def needed(data: Evidence) -> str:
    """What Table 1's other rows need."""
    return f"Needs these series, over the paper's sample: {', '.join(data.lacking.values())}."


def signs(data: Evidence) -> dict[str, Claim]:
    """Figure 2's claim: the growth rates fall in a contraction, and the signs of distress rise."""
    correlations = table_1(data)
    agree = [(value > 0) == INDICATORS[name].growth for name, value in correlations.items()]
    evidence = f"{sum(agree)} of {len(agree)} correlations with GDP growth have the implied sign"
    return {SIGNS: Claim(all(agree) and not data.lacking, evidence)}


def figure_2(data: Evidence) -> Figure:
    """Each indicator over time, with recessions shaded."""
    figure, axes = style.subplots(5, 2, height=9, sharex=True)
    for ax, name in zip(axes.flat, INDICATORS, strict=True):
        ax.set(title=name, ylabel="net percent" if name.startswith("Banks") else "percent")
        if name in data.lacking:
            ax.text(0.5, 0.5, "Not supplied", ha="center", color=style.GREY, transform=ax.transAxes)
            ax.set_yticks([])
            continue
        ax.plot(_years(data.series.index), data.series[name], color=style.BLUE)
        if data.recessions is not None:
            shares = data.recessions.loc[FIRST:LAST]
            for start in _years(shares.index[shares > 0.5]):
                ax.axvspan(start, start + 0.25, color="0.87", linewidth=0, zorder=0)
    for ax in axes[-1]:
        ax.set_xlabel("Year")
    return figure


def _years(quarters: pd.PeriodIndex) -> pd.Index:
    return quarters.year + (quarters.quarter - 1) / 4
