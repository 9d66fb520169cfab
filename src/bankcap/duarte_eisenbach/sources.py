"""From a user's files, frames and numbers to a sample, a market and a shock."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from numbers import Real
from typing import TypeAlias

import numpy as np
import pandas as pd

from bankcap import inputs
from bankcap.duarte_eisenbach.market import net_of_sample
from bankcap.duarte_eisenbach.parameters import PRICE_IMPACTS, RISK_WEIGHTS
from bankcap.duarte_eisenbach.sample import (
    NOT_ASSETS,
    Sample,
    from_holdings,
    from_panel,
    name_files,
)
from bankcap.errors import InputError, notify, suggest
from bankcap.filings.panel import Panel, read_panel
from bankcap.filings.sources import is_filing
from bankcap.inputs import Choices, Reading
from bankcap.inputs.reading import announce
from bankcap.inputs.series import SeveralSeriesError
from bankcap.parameters import convert

Table: TypeAlias = str | os.PathLike[str] | pd.DataFrame
ByAsset: TypeAlias = Table | pd.Series | Mapping[str, float] | float

# Relative price impacts fix no level of losses. Outside wealth is then this many times the
# sample's first assets, about the ratio for large US holding companies (docs/real_results.md).
WEALTH_MULTIPLE = 5
# The Financial Accounts' total assets of the financial sector, then its financial assets,
# under their names there and on FRED.
SECTOR_CODES = ("FL792000095", "FL794090005", "FBTFASQ027S")
_SIGN = "A shock is the share of value lost: write a fall of 5% as 0.05."


def _label(source: object, what: str) -> str:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    return f"the {what} DataFrame" if isinstance(source, pd.DataFrame) else f"The {what}"


def _positive(name: str, value: object) -> float:
    number = convert(name, value, float)
    if number <= 0:
        raise InputError(f"{name} must be positive, not {number:g}.")
    return float(number)


def read_sample(
    sources: Table | Sequence[Table], decimal: str | None, choices: Choices | None = None
) -> tuple[Sample, Panel | None]:
    """Every bank in the sources, and the panel if they are filings."""
    given = [sources] if isinstance(sources, str | os.PathLike | pd.DataFrame) else sources
    if not isinstance(given, Sequence):
        given = list(given) if hasattr(given, "__next__") else [given]
    if not given or not all(isinstance(one, str | os.PathLike | pd.DataFrame) for one in given):
        raise InputError("Give filings or holdings as a path or a DataFrame, or a list of them.")
    choices = choices or Choices()
    labels = [_label(one, "holdings") for one in given]
    are_filings = [is_filing(one) for one in given]
    if all(are_filings):
        if choices.columns or choices.assets or choices.ignore or choices.keep:
            raise InputError("The items of FR Y-9C filings have fixed roles, and none is ignored.")
        panel = read_panel(given)
        _announce(panel, name_files(pd.Series(labels)))
        return from_panel(panel, name_files(pd.Series(labels))), panel
    tables = [
        inputs.read_holdings(one, decimal, choices)
        for one, filing in zip(given, are_filings, strict=True)
        if not filing
    ]
    if any(are_filings):
        raise InputError(
            f"{labels[are_filings.index(True)]} holds filings, but "
            f"{labels[are_filings.index(False)]} is a table of holdings. Give one kind at a time."
        )
    choices.check_used()
    for table, label in zip(tables, labels, strict=True):
        if table.columns.isin(NOT_ASSETS).all():
            raise InputError(f"{label}: there is no asset class other than cash.")
    if len(tables) == 1:
        return from_holdings(tables[0], labels[0]), None
    _check_joinable(tables, labels)
    files = pd.Series(np.repeat(labels, [len(table) for table in tables]))
    return from_holdings(pd.concat(tables, ignore_index=True), files), None


def _announce(panel: Panel, files: str) -> None:
    filers = panel.banks
    dates = [str(quarter) for quarter in sorted(filers["date"].unique())]
    roles = {"RSSD9001": "bank", "RSSD9999": "date", "tier 1 capital": "equity"}
    roles |= {name: "assets" for name in panel.holdings if name not in NOT_ASSETS}
    left_out = {
        f"{n:,} of the rows": why for why, n in panel.left_out["reason"].value_counts().items()
    }
    announce(
        Reading(
            "FR Y-9C filings",
            files,
            len(filers),
            filers["bank"].nunique(),
            dates,
            roles | {"cash": "cash"},
            left_out,
        )
    )


def _check_joinable(tables: list[pd.DataFrame], labels: list[str]) -> None:
    """Several tables must be different quarters of the same columns."""
    seen: dict[pd.Period, str] = {}
    for table, label in zip(tables, labels, strict=True):
        if "date" not in table:
            raise InputError(f"{label} has no column 'date', which several tables each need.")
        if odd := sorted(set(table.columns) ^ set(tables[0].columns)):
            others = [name for name in odd if name != odd[0]]
            raise InputError(
                f"The column '{odd[0]}' is in only one of {labels[0]} and {label}."
                + suggest(odd[0], others)
            )
        for date in table["date"].unique():
            if date in seen:
                raise InputError(f"The quarter {date} is given twice: in {seen[date]} and {label}.")
            seen[date] = label


def read_shock(shock: ByAsset, classes: list[str], decimal: str | None) -> pd.Series:
    """The share of its value that each class loses. A class that is not named loses none."""
    if not isinstance(shock, Real):
        found = inputs.read_by_asset(shock, "shock", classes, decimal, default=0.0)
        if found.max() <= 0:
            raise InputError(f"{_label(shock, 'shock')}: no class loses anything. {_SIGN}")
        return found
    if convert("The shock", shock, float) <= 0:
        raise InputError(f"A shock of {shock:g} is no loss. {_SIGN}")
    if float(shock) > 1:
        raise InputError(f"A shock of {shock:g} is more than everything. Write 5% as 0.05.")
    return pd.Series(float(shock), index=classes)


def read_impacts(impacts: ByAsset | None, sample: Sample, decimal: str | None) -> pd.Series:
    """ℓ_k: the user's, or Table 3's for its own classes, or else the same for all."""
    classes = sample.classes
    if isinstance(impacts, Real):
        return pd.Series(_positive("The price impact", impacts), index=classes)
    if impacts is not None:
        found = inputs.read_by_asset(impacts, "price_impact", classes, decimal)
        if not found.any():
            raise InputError(f"{_label(impacts, 'price impact')}: every price impact is zero.")
        return found
    if not (unknown := [name for name in classes if name not in PRICE_IMPACTS]):
        return PRICE_IMPACTS[classes]
    more = f" and {len(unknown) - 3} more" if len(unknown) > 3 else ""
    notify(
        f"{sample.files}: the paper has no price impact for {', '.join(unknown[:3])}{more}, so all "
        "classes are taken to be equally liquid. To tell them apart, give --price-impacts."
    )
    return pd.Series(1.0, index=classes)


def read_risk_weights(weights: ByAsset | None, sample: Sample, decimal: str | None) -> pd.Series:
    """ω_k: the user's, or Appendix F's for its own classes."""
    if isinstance(weights, Real):
        return pd.Series(_positive("The risk weight", weights), index=sample.classes)
    if weights is not None:
        found = inputs.read_by_asset(weights, "risk_weight", sample.classes, decimal)
        if found.max() > 12.5:  # Basel's highest, 1250%
            raise InputError(
                f"{_label(weights, 'risk weight')}: the risk weight of {found.idxmax()} is "
                f"{found.max():g}. Write a weight of 50% as 50% or 0.5."
            )
        return found
    if unknown := [name for name in sample.classes if name not in RISK_WEIGHTS]:
        raise InputError(
            f"{sample.files}: the paper has no risk weight for {unknown[0]}. Give --risk-weights, "
            "a table with the columns asset and risk_weight."
        )
    return RISK_WEIGHTS[sample.classes]


def _wealth_series(source: Table | pd.Series, decimal: str | None) -> pd.Series:
    """The table's one series, or the financial sector's among several."""
    try:
        return inputs.read_series(source, None, decimal)
    except SeveralSeriesError:
        for code in SECTOR_CODES:
            with suppress(SeveralSeriesError):
                return inputs.read_series(source, code, decimal)
        raise


def read_wealth(
    wealth: Table | pd.Series | float | None,
    scale: float | None,
    sample: Sample,
    impacts: pd.Series,
    decimal: str | None,
) -> tuple[pd.Series | float, str]:
    """w_t, and how it was arrived at."""
    if scale is not None:
        if wealth is None:
            raise InputError("A scale for wealth was given, but no wealth. Add --wealth.")
        scale = _positive("The scale of wealth", scale)
    if isinstance(wealth, Real):
        constant = _positive("Wealth", wealth) * (scale or 1)
        return constant, f"constant at {constant:,.6g}"
    if wealth is None:
        if impacts.max() < 1:
            return 1.0, "constant at 1, so that price impacts are for each unit of money sold"
        first = float(sample.banks["assets"].iloc[sample.quarters[0]].sum())
        return WEALTH_MULTIPLE * first, (
            f"assumed constant at {WEALTH_MULTIPLE} times the banks' first assets, which sets the "
            "level of losses"
        )
    label, series = _label(wealth, "wealth"), _wealth_series(wealth, decimal)
    if sample.dates.hasnans:
        raise InputError(f"{sample.files} has no column 'date' to match with {label}.")
    if len(missing := sample.dates.difference(series.index)):
        more = f" and {len(missing) - 1} later quarters" if len(missing) > 1 else ""
        raise InputError(f"{label} has no figure for {missing[0]}{more}.")
    series = series[sample.dates]
    if re.search("|".join(SECTOR_CODES), str(series.name).upper()):
        scale = scale or 1000  # from the Financial Accounts' millions to the filings' thousands
        outside = net_of_sample(scale * series, sample, label)
        return outside, f"{label} times {scale:g}, less the banks' own assets"
    if series.min() <= 0:
        raise InputError(f"{label}: wealth is not positive in {series.idxmin()}.")
    scaled = f"times {scale:g}" if scale else "as it stands"
    return series * (scale or 1), f"{label} {scaled}, with nothing deducted for the banks"
