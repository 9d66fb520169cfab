"""The paper's tables, and the numbers behind Figures 7 and 11."""

import pandas as pd

from bankcap.duarte_eisenbach import descriptive
from bankcap.duarte_eisenbach.descriptive import (
    footnote_16,
    left_out,
    table_1,
    table_2,
    table_3,
)
from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.exhibits.figures import FACTOR_STYLES
from bankcap.duarte_eisenbach.exhibits.robustness import VARIATIONS, later_rounds
from bankcap.duarte_eisenbach.measures import variance_shares
from bankcap.duarte_eisenbach.parameters import HAIRCUTS, PRICE_IMPACTS, RISK_WEIGHTS
from bankcap.duarte_eisenbach.stored import Results
from bankcap.duarte_eisenbach.variables import REGRESSORS
from bankcap.filings import ASSET_CLASSES

__all__ = ["footnote_16", "left_out", "section_4", "table_1", "table_2", "table_3"]

PERIODS = {"Before": (None, "2006Q4"), "Crisis": ("2007Q1", "2009Q4"), "After": ("2010Q1", None)}
FIXED_LEVERAGE = "Leverage held fixed"


def absent_regressors(study: Study) -> list[str]:
    return [label for name, label in REGRESSORS.items() if name not in study.variables]


def section_4(study: Study) -> dict[str, float]:
    """How much of the industry the sample holds, and in how many banks."""
    return descriptive.section_4(study) | {
        "Banks in the sample": study.large.banks["bank"].nunique()
    }


def price_impacts() -> pd.DataFrame:
    """Table 3's last column: Appendix E's haircuts over that of Treasuries."""
    return PRICE_IMPACTS.rename(ASSET_CLASSES).to_frame("Price impact")


def appendix_e() -> pd.DataFrame:
    return HAIRCUTS.rename(ASSET_CLASSES).to_frame("NSFR haircut (%)")


def appendix_f() -> pd.DataFrame:
    return (100 * RISK_WEIGHTS).rename(ASSET_CLASSES).to_frame("Risk weight (%)")


def variance_by_period(study: Results) -> pd.DataFrame:
    """Eq. 27 in each of the paper's three periods for which there are three quarters or more."""
    quarters = study.benchmark.quarters.set_index("date")
    parts = (quarters.loc[first:last] for first, last in PERIODS.values())
    return pd.DataFrame(
        {
            f"{part.index[0]} to {part.index[-1]}": variance_shares(part)
            for part in parts
            if len(part) > 2
        }
    )


def round_correlations(study: Results) -> dict[str, float]:
    """Section 6.3: how the part of AV that later rounds add moves with each factor."""
    missed = later_rounds(study.rounds)
    return {
        f"Correlation of later rounds' share with {label.lower()}": missed.corr(path)
        for name, (label, _) in FACTOR_STYLES.items()
        if (path := study.benchmark.series(name)).nunique() > 2
    }


def other_indices(study: Results) -> pd.DataFrame:
    """The index under each view of liquidity (Figure 14), and without its factor of leverage.

    Each starts from 100.
    """
    names = {"benchmark": "Benchmark"} | {name: label for name, (label, _) in VARIATIONS.items()}
    paths = study.liquidity.rename(columns=names)
    paths[FIXED_LEVERAGE] = paths["Benchmark"] / study.benchmark.series("leverage")
    return 100 * paths / paths.iloc[0]


def peaks(study: Results) -> pd.DataFrame:
    paths = other_indices(study)
    columns = {"Peak": paths.max(), "Peak in": paths.idxmax().astype(str), "Last": paths.iloc[-1]}
    return pd.DataFrame(columns).round(1)
