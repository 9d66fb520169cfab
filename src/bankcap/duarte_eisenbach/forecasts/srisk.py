"""Eq. 29: a bank's future SRISK on its systemicness today, or on the factors of that."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach.forecasts.tables import CONTROLS
from bankcap.duarte_eisenbach.measures import Vulnerability
from bankcap.econometrics import lag, panel_gmm
from bankcap.econometrics.estimates import Estimates, numbers, require_full_rank
from bankcap.errors import InputError, suggest

_LOGS = {"size": "size", "leverage": "relative_target", "linkage": "illiquidity_linkage"}
FACTORS = (*_LOGS, *(f"{a}_x_{b}" for a, b in combinations(_LOGS, 2)))
METHODS = ("pooled", "bank effects", "bank and time effects", "gmm")


@dataclass(frozen=True)
class Forecast(Estimates):
    """One predictive regression. `statistics` holds its measures of fit and its tests."""

    statistics: dict[str, float] = field(default_factory=dict)


def predictors(measures: Vulnerability) -> pd.DataFrame:
    """Systemicness, summing to 100 in the first quarter as in Figure 6, and its log factors."""
    banks = measures.banks.set_index(["bank", "date"]).sort_index()
    positive = banks[list(_LOGS.values())].where(lambda values: values > 0)
    logs = np.log(positive).set_axis(list(_LOGS), axis="columns")
    products = {f"{a}_x_{b}": logs[a] * logs[b] for a, b in combinations(_LOGS, 2)}
    index = 100 * banks["systemicness"] / measures.series().iloc[0]
    return logs.assign(**products, systemicness=index)


def assemble(measures: Vulnerability, srisk: pd.DataFrame) -> pd.DataFrame:
    """Every variable, by bank and quarter. SRISK is kept for a bank that leaves the largest."""
    ours = predictors(measures)
    theirs = srisk[srisk["bank"].isin(measures.banks["bank"])].set_index(["bank", "date"])
    if theirs.empty:
        raise InputError(
            f"No bank with an SRISK, such as {srisk['bank'].iloc[0]}, is among those measured, "
            f"such as {measures.banks['bank'].iloc[0]}. Identify banks by their RSSD ids."
        )
    data = theirs.join(
        ours[ours.index.isin(theirs.index.unique("bank"), level="bank")], how="outer"
    )
    return data.assign(earlier_srisk=lag(data["srisk"]))


def _least_squares(data: pd.DataFrame, names: list[str], method: str) -> Forecast:
    from linearmodels import PanelOLS  # slow to import
    from linearmodels.panel.utility import AbsorbingEffectError

    rows = data[["future", *names]].dropna()
    rows.index = rows.index.set_levels(rows.index.levels[1].asi8, level=1).remove_unused_levels()
    banks, periods = rows.index.levshape
    if min(banks, periods) < 2:
        raise InputError(f"{banks} banks and {periods} quarters have complete data: too few.")
    y, X = rows["future"], rows[names].assign(constant=1.0)
    require_full_rank(X.to_numpy(), list(X))
    by_bank, by_date = method != "pooled", method == "bank and time effects"
    try:
        fit = PanelOLS(y, X, entity_effects=by_bank, time_effects=by_date, check_rank=False).fit(
            cov_type="clustered", cluster_entity=True, group_debias=True
        )
    except AbsorbingEffectError:
        raise InputError(f"The {method} absorb one of {', '.join(names)}.") from None
    # As in Stata's xtreg: variation within banks, with the time effects counted as regressors.
    spread = y - (y.groupby(level=0).transform("mean") if by_bank else y.mean())
    slopes = len(names) + by_date * (periods - 1)
    unexplained = fit.resid_ss / (spread @ spread) * (len(y) - 1) / (len(y) - slopes - 1)
    statistics = {"adjusted_r2": float(1 - unexplained)}
    return Forecast(fit.params[names], fit.cov.loc[names, names], len(y), statistics)


def _gmm(data: pd.DataFrame, names: list[str], deepest: int | None) -> Forecast:
    """Footnote 69: every regressor is endogenous, and is instrumented by its collapsed lags."""
    lags = {name: (2, deepest) for name in names if name != "earlier_srisk" or "srisk" not in names}
    fit = panel_gmm(data, "future", names, lags, collapse=True, time_effects=True)
    tests = {"ar2_p_value": fit.ar2, "hansen_p_value": fit.hansen}
    statistics = {name: test.p_value for name, test in tests.items() if test}
    statistics |= {"instruments": fit.instruments, "banks": fit.groups}
    return Forecast(fit.params, fit.covariance, fit.observations, statistics)


def regress(
    data: pd.DataFrame,
    horizon: int,
    regressors: Sequence[str],
    method: str,
    deepest_lag: int | None = None,
) -> Forecast:
    """`predict_srisk`, on variables that are already assembled."""
    if method not in METHODS:
        raise InputError(f"method must be one of {', '.join(METHODS)}.{suggest(method, METHODS)}")
    if horizon < 1 or horizon != int(horizon):
        raise InputError(f"The horizon must be a whole number of quarters, not {horizon}.")
    data, names = data.assign(future=lag(data["srisk"], -int(horizon))), list(regressors)
    if not np.isfinite([numbers(data, name) for name in ("future", *names)]).all(axis=0).any():
        raise InputError(f"No bank has every regressor and an SRISK {horizon} quarters later.")
    if method == "gmm":
        return _gmm(data, names, deepest_lag)
    return _least_squares(data, names, method)


def predict_srisk(
    measures: Vulnerability,
    srisk: pd.DataFrame,
    horizon: int = 12,
    regressors: Sequence[str] | None = None,
    method: str = "gmm",
    deepest_lag: int | None = None,
) -> Forecast:
    """Regress SRISK `horizon` quarters ahead on what is known today (eq. 29).

    Parameters
    ----------
    measures
        From `vulnerability`.
    srisk
        From `read_srisk`.
    horizon
        How many quarters ahead.
    regressors
        By default `systemicness`, `srisk` and every control in the table. Others are
        `earlier_srisk`, the log factors `size`, `leverage` and `linkage`, and their products, as
        `size_x_leverage`.
    method
        "pooled", "bank effects", "bank and time effects" or "gmm", which is two-step system GMM
        with time effects. Errors are clustered by bank.
    deepest_lag
        GMM's instruments are lags 2 to this. By default, all.
    """
    present = [name for name in CONTROLS if name in srisk]
    names = ["systemicness", "srisk", *present] if regressors is None else regressors
    return regress(assemble(measures, srisk), horizon, names, method, deepest_lag)
