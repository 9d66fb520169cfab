"""Probit regression by statsmodels, which here refuses an estimate that does not exist."""

import warnings

import numpy as np
import pandas as pd
from scipy import optimize

from bankcap.econometrics.estimates import (
    Array,
    Estimates,
    column_norms,
    complete_rows,
    require_full_rank,
)
from bankcap.errors import ConvergenceError, InputError


def _separated(signed: Array) -> bool:
    """Whether some direction raises one observation's likelihood and lowers none."""
    found = optimize.linprog(-signed.sum(axis=0), -signed, np.zeros(len(signed)), bounds=(-1, 1))
    return bool(-found.fun > 1e-6)


def probit(y: pd.Series, X: pd.DataFrame, *, robust: bool = False) -> Estimates:
    """Fit P(y = 1) = Φ(Xb) by maximum likelihood.

    Parameters
    ----------
    y
        The outcome: zeros and ones.
    X
        The regressors, with their own constant. Rows with an empty value are left out.
    robust
        Take errors from the sandwich times n / (n - 1), and not from the Hessian.
    """
    from statsmodels.discrete.discrete_model import Probit  # slow to import

    outcome, design = complete_rows(y, X)
    names, n = list(X.columns), len(outcome)
    require_full_rank(design, names)
    if set(outcome) != {0, 1}:
        raise InputError("The outcome must hold both zeros and ones, and nothing else.")
    sizes = column_norms(design) / np.sqrt(n)
    if _separated((2 * outcome - 1)[:, None] * design / sizes):
        raise ConvergenceError(
            "The probit likelihood has no maximum: the regressors separate the outcomes. "
            "Use fewer regressors or more observations."
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # convergence is judged below
        fit = Probit(outcome, design / sizes).fit(
            maxiter=100, disp=False, cov_type="HC0" if robust else "nonrobust"
        )
    if not fit.mle_retvals["converged"]:
        raise ConvergenceError("The probit did not converge. Use fewer regressors.")
    covariance = fit.cov_params() / np.outer(sizes, sizes) * (n / (n - 1) if robust else 1)
    return Estimates(
        pd.Series(fit.params / sizes, names), pd.DataFrame(covariance, names, names), n
    )
