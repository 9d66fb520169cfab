"""Difference GMM (Arellano and Bond, 1991) and system GMM (Blundell and Bond, 1998)."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from bankcap.econometrics.estimates import Array, Estimates, column_norms
from bankcap.econometrics.moments import Lags, Moments, build_moments
from bankcap.econometrics.panel import shift
from bankcap.errors import DataWarning, InputError


class ManyInstrumentsWarning(DataWarning):
    """There are more instruments than units, so the two-step weight matrix is singular."""


@dataclass(frozen=True)
class Diagnostic:
    """A specification test."""

    statistic: float
    p_value: float


@dataclass(frozen=True)
class GMMResult(Estimates):
    """A dynamic panel regression. A test that the data cannot support is None."""

    groups: int
    instruments: int  # those that are linearly independent
    hansen: Diagnostic | None  # chi-squared; a small p-value rejects the instruments
    ar1: Diagnostic | None  # normal; serial correlation in the differenced errors
    ar2: Diagnostic | None


@dataclass(frozen=True)
class _Step:
    """One GMM estimate, under the weight matrix `root @ root.T`."""

    root: Array
    bread: Array  # (X'Z W Z'X)^-1
    response: Array  # the estimate is this times Z'y
    beta: Array
    residuals: Array
    scores: Array  # Z'u, a row for each unit


def _fit(m: Moments, root: Array) -> _Step:
    jacobian = root.T @ (m.Z.T @ m.X)
    sizes = column_norms(jacobian)
    if np.linalg.matrix_rank(jacobian / sizes, tol=1e-9) < len(m.names):
        raise InputError(
            f"{len(m.names)} coefficients are not identified by {root.shape[1]} independent "
            "moments. Add instruments or units, or use fewer regressors."
        )
    inverse = np.linalg.pinv(jacobian / sizes) / sizes[:, None]
    response = inverse @ root.T
    beta = response @ (m.Z.T @ m.y)
    residuals = m.y - m.X @ beta
    scores = m.rows.by_unit().multiply(residuals).tocsr() @ m.Z
    return _Step(root, inverse @ inverse.T, response, beta, residuals, scores)


def _first_root(m: Moments) -> Array:
    """The root of (Z'HZ)^-1, where H is the errors' covariance if they are white noise in levels.

    In a system H has the blocks between differences and levels: `h(3)` in Stata's xtabond2.
    """
    loaded = m.rows.error_loadings().T @ m.Z
    sizes = column_norms(loaded)
    loaded /= sizes
    values, vectors = np.linalg.eigh(loaded.T @ loaded)
    kept = values > 1e-13 * values[-1]
    return vectors[:, kept] / np.sqrt(values[kept]) / sizes[:, None]


def _second_root(first: _Step) -> Array:
    """The root of the inverse covariance of the first step's moments.

    A generalised inverse is taken after whitening, so the instruments' units do not affect it.
    """
    _, values, vectors = np.linalg.svd(first.scores @ first.root, full_matrices=False)
    kept = values > 1e-9 * values[0]
    return first.root @ (vectors[kept].T / values[kept])


def _sandwich(step: _Step) -> Array:
    influence = step.scores @ step.response.T
    return influence.T @ influence


def _windmeijer(m: Moments, first: _Step, second: _Step) -> Array:
    """The two-step covariance, with Windmeijer's (2005) term for the estimated weights."""
    by_unit = m.rows.by_unit()
    weighted = second.root @ (second.root.T @ second.scores.sum(axis=0))
    change = m.Z.T @ (m.X * (by_unit.T @ (first.scores @ weighted))[:, None])
    change += first.scores.T @ (by_unit @ (m.X * (m.Z @ weighted)[:, None]))
    D, V = second.response @ change, second.bread
    return V + D @ V + V @ D.T + D @ _sandwich(first) @ D.T


def _hansen(second: _Step, degrees: int) -> Diagnostic | None:
    if degrees < 1:
        return None
    J = float(np.sum((second.scores.sum(axis=0) @ second.root) ** 2))
    return Diagnostic(J, float(special.chdtrc(degrees, J)))


def _serial_correlation(m: Moments, step: _Step, V: Array, order: int) -> Diagnostic | None:
    """Arellano and Bond's test on the differenced residuals, `order` periods apart."""
    rows, differenced = m.rows, ~m.rows.level
    wide = np.zeros(rows.shape)
    wide[rows.unit[differenced], rows.period[differenced]] = step.residuals[differenced]
    earlier = np.nan_to_num(rows.pick(shift(wide, order), 0.0))
    products = rows.by_unit() @ (earlier * step.residuals)
    slope = earlier @ m.X
    variance = products @ products + slope @ V @ slope
    variance -= 2 * slope @ step.response @ (step.scores.T @ products)
    if variance <= 0:
        return None
    z = float(products.sum() / np.sqrt(variance))
    return Diagnostic(z, float(2 * special.ndtr(-abs(z))))


def panel_gmm(
    data: pd.DataFrame,
    dependent: str,
    regressors: Sequence[str],
    gmm: Lags,
    standard: Sequence[str] = (),
    *,
    system: bool = True,
    collapse: bool = False,
    time_effects: bool = False,
    steps: int = 2,
) -> GMMResult:
    """Estimate y = Xb + unit effect + error on a panel indexed by unit and period.

    Parameters
    ----------
    data
        The panel. It may be unbalanced and have gaps.
    dependent
        The column of y.
    regressors
        The columns of X.
    gmm
        For each variable, the first and last lag (None for all) at which it instruments the
        differenced equation.
    standard
        Instruments that are unrelated to the errors and, in a system, to the unit effects.
    system
        Add the equation in levels to the differenced one. A system has a constant unless it has
        time effects.
    collapse
        Keep one instrument a lag, in place of one a lag and period.
    time_effects
        Give each period an effect of its own.
    steps
        1 or 2. Errors are clustered by unit, with Windmeijer's correction after two steps.
    """
    if steps not in (1, 2):
        raise InputError(f"steps must be 1 or 2, not {steps!r}.")
    if not len(regressors):
        raise InputError("Name at least one regressor.")
    options = {"system": system, "collapse": collapse, "time_effects": time_effects}
    m = build_moments(data, dependent, regressors, gmm, standard, **options)
    first = _fit(m, _first_root(m))
    groups, instruments = len(first.scores), first.root.shape[1]
    if groups <= len(m.names):
        raise InputError(f"{groups} units are too few for errors on {len(m.names)} coefficients.")
    if np.linalg.norm(first.residuals) <= 1e-10 * np.linalg.norm(m.y):
        raise InputError(f"The regressors fit '{dependent}' exactly, so it has no errors to weigh.")
    if instruments > groups:
        warnings.warn(
            f"There are {instruments} instruments for {groups} units. The estimates lean toward "
            "least squares and Hansen's test has no power.",
            ManyInstrumentsWarning,
            stacklevel=2,
        )
    second = _fit(m, _second_root(first))
    step, V = (first, _sandwich(first)) if steps == 1 else (second, _windmeijer(m, first, second))
    if np.any(np.diag(V) <= 0):
        raise InputError("A corrected variance is not positive. Use one step or fewer instruments.")
    return GMMResult(
        params=pd.Series(step.beta, m.names),
        covariance=pd.DataFrame(V, m.names, m.names),
        observations=int(np.sum(m.rows.level == system)),
        groups=groups,
        instruments=instruments,
        hansen=_hansen(second, instruments - len(m.names)),
        ar1=_serial_correlation(m, step, V, 1),
        ar2=_serial_correlation(m, step, V, 2),
    )
