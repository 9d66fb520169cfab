"""Fire-sale vulnerability of the user's own banks: the twin of `bankcap vulnerability`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach import sources, variables
from bankcap.duarte_eisenbach.market import Market
from bankcap.duarte_eisenbach.measures import measure
from bankcap.duarte_eisenbach.parameters import LEVERAGE_CAP, UNIFORM_SHOCK, Parameters
from bankcap.duarte_eisenbach.results import Vulnerability
from bankcap.duarte_eisenbach.sample import Sample, name_files
from bankcap.duarte_eisenbach.sources import ByAsset, Table
from bankcap.duarte_eisenbach.targets import rolling_targets
from bankcap.errors import InputError, notify
from bankcap.filings.panel import Panel
from bankcap.inputs import Choices
from bankcap.inputs.reading import readings

_NAMED = 5  # banks named in one notice


def vulnerability(
    banks: Table | Sequence[Table],
    parameters: Parameters | None = None,
    *,
    shock: ByAsset | None = None,
    price_impacts: ByAsset | None = None,
    wealth: Table | pd.Series | float | None = None,
    wealth_scale: float | None = None,
    risk_weights: ByAsset | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    assets: Iterable[str] | None = None,
    ignore: Iterable[str] | None = None,
    keep: Iterable[str] | None = None,
    **settings: object,
) -> Vulnerability:
    """Measure the losses that banks' fire sales would spill onto one another.

    Whatever is left out or adjusted raises a `DataWarning`.

    Parameters
    ----------
    banks
        FR Y-9C filings (files, zips or folders), or tables of holdings as paths or DataFrames,
        with `bank`, `equity`, optionally `date` and `name`, and a column for each asset class.
    parameters
        Which banks count, and how they react to a loss.
    shock
        The share of value lost: one number, a mapping by class, or a table. By default, 1%.
    price_impacts
        How far a sale moves each price, in the same three forms.
    wealth
        That of outside buyers, as a number or a series. From a Financial Accounts series of the
        financial sector's assets, the banks' own are deducted. By default it is constant.
    wealth_scale
        What `wealth` is multiplied by: 1,000 for the Financial Accounts, and otherwise 1.
    risk_weights
        By class, for `liquidation="risk-weights"`.
    decimal
        The files' decimal mark, where that is in doubt.
    columns, assets, ignore, keep
        These overrule how holdings are read, as in `bankcap.inputs.Choices`.
    **settings
        Parameters to change, by name, such as `top`, `targets`, `liquidation` and `rounds`.

    Examples
    --------
    >>> import bankcap as bc
    >>> files = bc.examples()
    >>> result = bc.vulnerability(files / "holdings.csv", price_impacts=files / "price_impacts.csv")
    >>> table = result.to_frame()[["date", "bank", "systemicness"]]
    >>> ax = result.plot()
    """
    parameters = Parameters.given(parameters, settings)
    rule = parameters.liquidation
    if shock is not None and parameters.equity_shock is not None:
        raise InputError("Give a shock to assets or a shock to equity, not both.")
    if (risk_weights is not None or "kappa" in settings) and rule != "risk-weights":
        raise InputError(f"Risk weights and kappa belong to the rule 'risk-weights', not '{rule}'.")
    if "window" in settings and parameters.targets != "estimated":
        raise InputError("A window was given, but it is used only if targets are 'estimated'.")

    choices = Choices(columns, assets, ignore, keep)
    with readings() as read:
        everyone, panel = sources.read_sample(banks, decimal, choices)
        f = sources.read_shock(UNIFORM_SHOCK if shock is None else shock, everyone.classes, decimal)
        impacts = sources.read_impacts(price_impacts, everyone, decimal)
        if rule in ("by-liquidity", "risk-weights") and not impacts.all():
            free = impacts.idxmin()
            raise InputError(f"The rule '{rule}' needs a positive price impact for {free}.")
        omega = None
        if rule == "risk-weights":
            omega = sources.read_risk_weights(risk_weights, everyone, decimal)

        if parameters.targets == "estimated":
            everyone = _with_estimates(everyone, panel, parameters)
        sample = everyone.select(parameters)
        w, wealth_is = sources.read_wealth(wealth, wealth_scale, sample, impacts, decimal)
    result = measure(sample, Market(impacts, w, omega), f, parameters)

    _notice_left_out(sample.left_out[0 if panel is None else len(panel.left_out) :])
    _notice_limits(result, sample.files)
    return replace(result, settings=result.settings | {"wealth": wealth_is}, inputs=(*read,))


def _with_estimates(everyone: Sample, panel: Panel | None, parameters: Parameters) -> Sample:
    """Section 4's rolling targets, from whichever regressors the source has."""
    if everyone.dates.hasnans:
        raise InputError(f"{everyone.files} has no column 'date', so targets cannot be estimated.")
    if len(steps := np.diff(everyone.dates.asi8)) and steps.min() > 1:
        kind = {2: "half-yearly", 4: "yearly"}.get(steps.min(), "less frequent than quarterly")
        raise InputError(f"{everyone.files} is {kind}, and estimated targets need every quarter.")
    large = everyone.ever_largest(parameters.top)
    if panel is None:
        found = variables.from_balance_sheets(large)
    else:
        found = variables.from_filings(panel, large)
    targets = rolling_targets(found, parameters.window, everyone.files)
    used = [label for name, label in variables.REGRESSORS.items() if name in found]
    notify(
        f"Targets are estimated from {targets.speeds.index[0]} on. Of the paper's regressors, "
        f"{everyone.files} gives only: {', '.join(used)}."
        + (" With no income, passive leverage is the last quarter's." if panel is None else "")
    )
    if targets.speeds.max() > 1:
        notify(f"The estimated speed is above 1 in {targets.speeds.idxmax()}: leverage overshoots.")
    return everyone.with_targets(targets.banks, targets.speeds)


def _count(number: int) -> str:
    return f"{number:,} bank-quarter{'' if number == 1 else 's'}"


def _notice_left_out(left_out: pd.DataFrame) -> None:
    for reason, rows in left_out.groupby("reason"):
        named = [
            (row.bank if row.name == row.bank else f"{row.name} ({row.bank})")
            + ("" if pd.isna(row.date) else f" in {row.date}")
            for row in rows.head(_NAMED).itertuples()
        ]
        more = f"; and {len(rows) - _NAMED:,} more, listed in left_out" * (len(rows) > _NAMED)
        files = name_files(rows["file"])
        notify(f"{files}: left out {_count(len(rows))} ({reason}): {'; '.join(named)}{more}.")


def _notice_limits(result: Vulnerability, files: str) -> None:
    """Say where a bound of the model binds."""
    limits = {
        "leverage_capped": f"leverage is capped at {LEVERAGE_CAP:g}",
        "leverage_floored": "cash exceeds debt, so leverage is taken as 0",
        "sales_capped": "sales are capped at the bank's assets",
        "forced_sales": "the capital requirement forces more sales than leverage calls for",
    }
    for column, limit in limits.items():
        if count := int(result.quarters[column].sum()):
            notify(f"{files}: in {_count(count)} {limit}.")
    worst = result.assets.loc[result.assets["price_fall"].idxmax()]
    if worst["price_fall"] > 1:
        notify(
            f"The price of {worst['asset']} falls by {worst['price_fall']:.3g} times its value, so "
            "the level of losses means nothing. Give smaller price impacts, or a larger --wealth."
        )
    if result.quarters["index"].isna().any():
        notify("There are no spillovers at the first date, so the index has no base.")
