"""The tables in `data/derived/duarte_eisenbach/`, from public data on real banks."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd

from bankcap import inputs
from bankcap.derived import Recipe, Tables
from bankcap.duarte_eisenbach import failures
from bankcap.duarte_eisenbach.api import vulnerability
from bankcap.duarte_eisenbach.commercial_banks import CALL_REPORT_CLASSES, CommercialBanks
from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.parameters import Parameters
from bankcap.duarte_eisenbach.sample import from_holdings
from bankcap.duarte_eisenbach.stored import tabulate
from bankcap.errors import InputError
from bankcap.filings import call_reports, raw
from bankcap.filings.panel import read_panel

PERIPHERY = [f"sovereign_{country}" for country in ("gr", "ie", "it", "pt", "es")]
_MACRO = {raw.SECTOR: ("financial_assets", 1e3), raw.GDP: ("gdp", 1e6)}


@lru_cache(1)
def _parsed(path: Path, _modified: int) -> pd.DataFrame:
    return call_reports.read_whole(path)


def _call_reports(folder: Path) -> pd.DataFrame:
    """Three sets share one reading."""
    path = folder / raw.CALL_REPORTS
    return _parsed(path, path.stat().st_mtime_ns)


def _macro(folder: Path, quarters: pd.PeriodIndex, *files: str) -> pd.DataFrame:
    """In thousands of dollars. A study goes on without a series that is short, but this stops."""
    columns = {}
    for file in files:
        column, unit = _MACRO[file]
        columns[column] = unit * inputs.read_series(folder / file).reindex(quarters)
        if (absent := columns[column].isna()).any():
            raise InputError(f"{folder / file} has no figure for {absent.idxmax()}.")
    return pd.DataFrame(columns)


def commercial_banks(folder: Path, estimated: bool = False, **settings: Any) -> Tables:
    macro = _macro(folder, call_reports.QUARTERS, raw.SECTOR, raw.GDP)
    holdings = _call_reports(folder)
    return tabulate(CommercialBanks.of(holdings, macro, Parameters(**settings), estimated))


def estimated_targets(folder: Path, **settings: Any) -> Tables:
    return commercial_banks(folder, estimated=True, **settings)


def holding_companies(folder: Path, **settings: Any) -> Tables:
    panel = read_panel([folder / name for name in raw.RECENT_FILINGS])
    macro = _macro(folder, raw.RECENT_QUARTERS, raw.SECTOR)
    return tabulate(Study(replace(panel, macro=macro), Parameters(**settings)))


def two_kinds_of_equity(folder: Path) -> Tables:
    """Leverage of the large holding companies that give both, and file at all of a few dates."""
    dates = pd.PeriodIndex(["2004Q1", "2004Q4", "2007Q1", "2008Q3"], freq="Q")
    banks = read_panel(folder / raw.TEN_BANKS).banks.dropna(subset=["equity", "book_equity"])
    banks = banks[banks["date"].isin(dates)]
    banks = banks[banks.groupby("bank")["date"].transform("size") == len(dates)]
    if banks.empty:
        raise InputError(f"{folder / raw.TEN_BANKS} has no bank with both kinds of equity in 2004.")
    sums = banks.groupby("date")[["assets", "equity", "book_equity"]].sum()
    ratios = sums[["equity", "book_equity"]].rdiv(sums["assets"], axis=0)
    return {"leverage": ratios.assign(banks=banks["bank"].nunique())}


def bank_failures(folder: Path) -> Tables:
    sample = from_holdings(_call_reports(folder), "The Call Reports")
    data = sample, CALL_REPORT_CLASSES["price_impact"], raw.read_failures(folder / raw.FAILURES)
    sections = failures.cross_sections(*data)
    return {
        "areas": failures.areas(sections),
        "curves": failures.curves(sections),
        "probits": failures.probits(sections),
        "variations": failures.variations(*data),
    }


def european_banks(folder: Path) -> Tables:
    """Half of five countries' sovereign debt is lost. Selling €10 billion costs 0.1%."""
    result = vulnerability(
        folder / raw.EBA, shock=dict.fromkeys(PERIPHERY, 0.5), price_impacts=1e-7
    )
    kept = ["direct_loss", "direct_loss_to_equity", "aggregate_vulnerability", "sales_capped"]
    return {"stress_test": result.quarters.set_index("banks")[kept]}


_ON_CALL_REPORTS = (raw.CALL_REPORTS, raw.SECTOR, raw.GDP)
RECIPES = (
    Recipe("commercial_banks", commercial_banks, _ON_CALL_REPORTS, ("top", "kappa")),
    Recipe("estimated_targets", estimated_targets, _ON_CALL_REPORTS, ("top", "window", "kappa")),
    Recipe(
        "holding_companies",
        holding_companies,
        (*raw.RECENT_FILINGS, raw.SECTOR),
        ("top", "kappa"),
    ),
    Recipe("kinds_of_equity", two_kinds_of_equity, (raw.TEN_BANKS,)),
    Recipe("failures", bank_failures, (raw.CALL_REPORTS, raw.FAILURES)),
    Recipe("european_banks", european_banks, (raw.EBA,)),
)
