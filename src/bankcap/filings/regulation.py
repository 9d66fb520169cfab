"""Two facts of regulation that the filings do not record."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# The 19 holding companies in the stress test of 2009, and in CCAR until 2013.
_FIRST_NINETEEN = (
    *("1039502", "1068025", "1069778", "1070345", "1073757", "1074156", "1111435"),
    *("1119794", "1120754", "1131787", "1275216", "1562859", "1951350", "2162966"),
    *("2277860", "2380443", "2945824", "3242838", "3587146"),
)
# Savings and loan holding companies came under the rule in 2022, except insurers. So size says
# little of them. These are their first years in the Federal Reserve's published results.
_SAVINGS_AND_LOAN = {"1026632": 2022, "4504654": 2026}  # Charles Schwab, Synchrony


def minimum_tier1_ratio(
    dates: pd.Series, basel_iii: pd.Series | bool = True
) -> NDArray[np.float64]:
    """The least tier 1 capital over risk-weighted assets, as Basel III was phased in.

    In 2014 it bound only the advanced-approaches banks, which report BHCA8274.
    """
    year = dates.dt.year.to_numpy()
    return np.select([year > 2014, (year == 2014) & np.asarray(basel_iii)], [0.06, 0.055], 0.04)


def size_threshold(date: pd.Period) -> float:
    """The assets, in thousands of dollars, above which every bank is in CCAR."""
    return np.inf if date.year < 2014 else 50e6 if date.year < 2019 else 100e6


def stress_tested(banks: pd.DataFrame) -> NDArray[np.int64]:
    """1 for a bank in SCAP or CCAR. From 2014 that is inferred from its size."""
    dates = banks["date"]
    named = banks["bank"].isin(_FIRST_NINETEEN) & (dates >= pd.Period("2009Q2"))
    named |= dates.dt.year >= banks["bank"].map(_SAVINGS_AND_LOAN)
    threshold = dates.map({date: size_threshold(date) for date in dates.unique()})
    large = banks["assets"] >= threshold.astype(float)
    by_size = (banks["entity_type"] != "SLHC") & ~banks["bank"].isin(list(_SAVINGS_AND_LOAN))
    return (named | (large & by_size)).to_numpy(np.int64)
