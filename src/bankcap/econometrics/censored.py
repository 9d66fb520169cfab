"""Tobit regression: a linear model whose outcome is seen only above a limit."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bankcap.econometrics.estimates import (
    Array,
    Estimates,
    column_norms,
    complete_rows,
    require_full_rank,
)
from bankcap.errors import ConvergenceError, InputError


@dataclass(frozen=True)
class TobitResult(Estimates):
    """A Tobit regression. The coefficients are those of the uncensored outcome."""

    sigma: float
    log_likelihood: float
    censored: int


def _maximise(model: Any) -> Array:
    """Newton's method, on data scaled so that ones and zeros are a sound start."""
    start = np.r_[np.zeros(model.exog.shape[1]), 1.0]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # convergence is judged below
        try:
            fit = model.fit(start, method="newton", maxiter=100, disp=False, tol=1e-10)
        except np.linalg.LinAlgError:
            fit = None
    if fit is None or not fit.mle_retvals["converged"] or not np.isfinite(fit.llf):
        raise ConvergenceError(
            "The Tobit likelihood has no maximum. A regressor may separate the censored "
            "observations from the rest, or the regressors may fit the rest exactly."
        )
    return np.asarray(fit.params)


def tobit(y: pd.Series, X: pd.DataFrame, left: float = 0.0, *, robust: bool = False) -> TobitResult:
    """Fit y = max(Xb + sigma * e, left), with e standard normal, by maximum likelihood.

    Parameters
    ----------
    y
        The outcome.
    X
        The regressors, with their own constant. Rows with an empty value are left out.
    left
        The limit at which the outcome is censored from below.
    robust
        Take errors from the sandwich times n / (n - 1), and not from the Hessian.
    """
    from bankcap.econometrics.likelihood import Censored  # statsmodels is slow to import

    outcome, design = complete_rows(y, X)
    names, n = list(X.columns), len(outcome)
    require_full_rank(design, names)
    if not np.isfinite(left) or outcome.min() < left:
        raise InputError(f"The outcome reaches {outcome.min():g}, so {left:g} is not its limit.")
    if outcome.max() == left:
        raise InputError(f"Every outcome is at the limit {left:g}, so nothing can be estimated.")
    unit, sizes = np.sqrt(np.mean(outcome**2)), column_norms(design) / np.sqrt(n)
    model = Censored(outcome / unit, design / sizes, outcome > left)
    olsen = _maximise(model)
    V = np.linalg.inv(-model.hessian(olsen))
    if robust:
        influence = model.score_obs(olsen) @ V
        V = influence.T @ influence * n / (n - 1)
    sigma = unit / olsen[-1]
    beta = olsen[:-1] * sigma / sizes
    jacobian = np.column_stack([np.diag(sigma / sizes), -beta / olsen[-1]])
    return TobitResult(
        params=pd.Series(beta, names),
        covariance=pd.DataFrame(jacobian @ V @ jacobian.T, names, names),
        observations=n,
        sigma=float(sigma),
        log_likelihood=float(model.loglike(olsen) - model.seen.sum() * np.log(unit)),
        censored=int(n - model.seen.sum()),
    )
