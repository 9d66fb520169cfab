"""Eq. 30: TARP injections on each bank's vulnerability before the crisis."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from bankcap import inputs
from bankcap.duarte_eisenbach.forecasts.srisk import Forecast
from bankcap.duarte_eisenbach.measures import Vulnerability
from bankcap.econometrics import probit, tobit
from bankcap.econometrics.estimates import numbers
from bankcap.errors import InputError

CONTROLS = ("srisk", "delta_covar", "equity_fall", "stock_volatility", "log_assets", "mes")
FALL = (pd.Period("2007Q2"), pd.Period("2008Q2"))


def cross_section(
    measures: Vulnerability, date: pd.Period, srisk: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The regressors of eq. 30 in one quarter, by bank."""

    def at(table: pd.DataFrame, quarter: pd.Period) -> pd.DataFrame:
        return table[table["date"] == quarter].set_index("bank").sort_index()

    banks, before, after = (at(measures.banks, quarter) for quarter in (date, *FALL))
    if banks.empty:
        raise InputError(f"No bank's vulnerability was measured in {date}.")
    columns = {
        "vulnerability": np.log(banks["vulnerability"].where(lambda values: values > 0)),
        "log_assets": np.log(banks["total_assets"]),
        "equity_fall": (before["equity"] - after["equity"]) / before["total_assets"],
    }
    section = pd.DataFrame(columns, banks.index).assign(constant=1.0)
    return section if srisk is None else section.join(at(srisk, date).drop(columns="date"))


def predict_tarp(
    measures: Vulnerability,
    tarp: pd.DataFrame,
    date: str | pd.Period = "2006Q4",
    controls: Sequence[str] = (),
    srisk: pd.DataFrame | None = None,
    method: str = "tobit",
) -> Forecast:
    """Regress the log of each bank's injection on its log vulnerability at `date` (eq. 30).

    Parameters
    ----------
    measures
        From `vulnerability`.
    tarp
        From `read_tarp`.
    date
        The quarter in which vulnerability is measured.
    controls
        Any of `log_assets`, `equity_fall` (2007Q2 to 2008Q2, over assets) and the columns of
        `srisk`.
    srisk
        From `read_srisk`, if a control comes from it.
    method
        "tobit", or "probit" for whether there was an injection. Errors are robust.
    """
    if method not in ("tobit", "probit"):
        raise InputError(f"method must be tobit or probit, not {method!r}.")
    section = cross_section(measures, inputs.parse_quarter(str(date)), srisk)
    names = ("vulnerability", *controls, "constant")
    X = pd.DataFrame({name: numbers(section, name) for name in names}, section.index)
    injection = tarp.set_index("bank")["injection"].reindex(section.index, fill_value=0)
    if not injection.any():
        raise InputError(f"No bank of {date} had an injection. Identify banks by their RSSD ids.")
    if method == "probit":
        fit = probit(injection > 0, X, robust=True)
        return Forecast(fit.params, fit.covariance, fit.observations)
    censored = tobit(np.log(injection.clip(lower=1)), X, robust=True)
    statistics = {"sigma": censored.sigma, "censored": censored.censored}
    return Forecast(censored.params, censored.covariance, censored.observations, statistics)
