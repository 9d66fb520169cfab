"""Appendix D.2: choose eight parameters to match portfolio shares and who sells.

psi3 is set afterwards to yield the observed discount, so each trial needs only the banks' choices
at that discount. Parameters are searched on a unit cube that `BOUNDS` maps to their ranges.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import approx_fprime, bisect, least_squares

from bankcap.errors import ConvergenceError, InputError, suggest
from bankcap.progress import progress
from bankcap.rosen import model
from bankcap.rosen.api import solve
from bankcap.rosen.bank import BankProblem
from bankcap.rosen.model import Choice
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.projection import Array
from bankcap.rosen.solver import calibrate

# The paper's calibration targets: each bank's shares in assets 1-3, 2002-2006 (Table D.1).
TARGETS = ((0.631, 0.154, 0.191), (0.740, 0.191, 0.069))

# The paper gives no ranges. These are wide, and hold its values.
BOUNDS = {
    "mu1": (1.015, 1.08),
    "sigma1": (0.01, 0.10),
    "mu3": (1.011, 1.05),
    "sigma3": (0.01, 0.10),
    "gamma": (0.2, 3.0),
    "alpha1": (0.01, 0.99),
    "alpha2": (0.01, 0.99),
    "phi": (0.02, 1.0),
}

AT_FLOOR = 1e-6  # a loss this near the least possible one cannot be bettered
_WEIGHT = 10.0  # on each unit of return by which a condition fails
_SLACK = 1e-4  # conditions are met by this much, so that a fit does not sit on their edge


@dataclass(frozen=True)
class Estimate:
    """A converged fit in which bank 1 sells asset 3 and bank 2 does not."""

    parameters: Parameters
    loss: float  # eq. D.1
    shares: tuple[tuple[float, float, float], ...]
    evaluations: int


def loss(p: Parameters, targets: ArrayLike = TARGETS) -> float:
    """Squared distance of the initial portfolio shares from the data (eq. D.1)."""
    return float(np.sum((_shares(_choices(p.initial())) - _checked(targets)) ** 2))


def least_loss(targets: ArrayLike = TARGETS) -> float:
    """The floor under eq. D.1 when a bank's target shares do not sum to one."""
    return float(np.sum((1 - _checked(targets).sum(axis=1)) ** 2) / 3)


def estimate(
    p: Parameters,
    targets: ArrayLike = TARGETS,
    starts: int = 20,
    seed: int = 0,
    free: Sequence[str] = tuple(BOUNDS),
) -> list[Estimate]:
    """Fit the banks' portfolio shares to the data, by minimising eq. D.1.

    Parameters
    ----------
    p
        The first starting point, and the values of the parameters that are not free.
    targets
        Each of the two banks' shares in assets 1 to 3. By default, Table D.1's.
    starts
        How many starting points in all: `p`, and then random ones.
    seed
        Of the random starting points.
    free
        The parameters to estimate. By default all eight: `mu1`, `sigma1`, `mu3`, `sigma3`, `gamma`,
        `alpha1`, `alpha2` and `phi`.

    Returns
    -------
    list of Estimate
        The fits from best to worst. A start that does not converge, or that ends with the wrong
        bank selling, is left out.
    """
    for name in free:
        if name not in BOUNDS:
            raise InputError(f"'{name}' is not estimated.{suggest(name, BOUNDS)}")
    if starts < 1 or not free:
        raise InputError("Estimation needs at least one start and one free parameter.")
    p, data = p.initial(), _checked(targets)
    points = [_to_cube(p, free), *_random_starts(p, free, starts - 1, seed)]
    fits = [_fit(p, data, free, point) for point in progress(points, "Estimating")]
    if not any(fits):
        raise ConvergenceError(
            f"None of {starts} starts converged to a point where only bank 1 sells asset 3. "
            "Try more starts, or free more parameters."
        )
    return sorted(filter(None, fits), key=lambda fit: round(fit.loss, 6))


def profile(
    fits: Sequence[Estimate], name: str, value: float, targets: ArrayLike = TARGETS
) -> Estimate | None:
    """The best fit found with `name` held at `value`, from the nearest of `fits` and at random.

    Its loss is an upper bound: a low one proves that the data allow the value, but a high one does
    not prove that they reject it.
    """
    data, free = _checked(targets), [other for other in BOUNDS if other != name]
    nearest = min(fits, key=lambda fit: abs(getattr(fit.parameters, name) - value))
    p = _with(nearest.parameters, {name: value})
    found = []
    for start in chain([_to_cube(p, free)], _random_starts(p, free, count=4, seed=0)):
        if fit := _fit(p, data, free, start):
            found.append(fit)
            if fit.loss < least_loss(data) + AT_FLOOR:
                break
    return min(found, key=lambda fit: fit.loss, default=None)


def singular_values(p: Parameters) -> Array:
    """Of the Jacobian of the six shares in the eight parameters, each scaled to its range."""
    p, free = p.initial(), list(BOUNDS)

    def shares(point: Array) -> Array:
        return _shares(_choices(_trial(p, free, point))).ravel()

    return np.linalg.svd(approx_fprime(_to_cube(p, free), shares, 1e-7), compute_uv=False)


def alpha_limits(p: Parameters) -> tuple[float, float]:
    """The highest alpha1 and the lowest alpha2 at which bank 1 sells all and bank 2 nothing.

    Each moves alone, from `p`, with psi3 held at its value there.
    """
    p = calibrate(p.initial())

    def limit(name: str, beyond: float) -> float:
        def pattern(alpha: float) -> float:
            first, second = solve(p.replace(**{name: alpha})).banks
            return 1.0 if first.s3 == 1 and not second.sells else -1.0

        return float(bisect(pattern, getattr(p, name), beyond, xtol=1e-7))

    return limit("alpha1", 1.0), limit("alpha2", 0.0)


def _random_starts(p: Parameters, free: Sequence[str], count: int, seed: int) -> Iterator[Array]:
    """Up to `count` points at which both banks hold every asset. At a corner the loss is flat."""

    def interior(point: Array) -> bool:
        return bool(_shares(_choices(_trial(p, free, point))).min() > 0.01)

    return islice(
        filter(interior, np.random.default_rng(seed).random((30 * count, len(free)))), count
    )


def _fit(p: Parameters, data: Array, free: Sequence[str], start: Array) -> Estimate | None:
    def residuals(point: Array) -> Array:
        trial = _trial(p, free, point)
        choices = _choices(trial)
        failures = np.maximum(_SLACK - _conditions(trial, choices), 0)
        return np.concatenate([(_shares(choices) - data).ravel(), _WEIGHT * failures])

    found = least_squares(residuals, start, bounds=(0, 1), ftol=1e-6, max_nfev=100)
    fitted = _with(p, _values(free, found.x))
    first, second = choices = _choices(fitted)
    if not (found.success and min(_conditions(fitted, choices)) > 0 and first.y3 > 0 == second.y3):
        return None
    shares = tuple(model.portfolio_shares(choice) for choice in choices)
    return Estimate(fitted, loss(fitted, data), shares, found.nfev)


def _conditions(p: Parameters, choices: list[Choice]) -> Array:
    """Margins, in units of return, that an acceptable fit keeps above zero."""
    gain1, gain2 = (model.gain_from_selling(p, bank, p.Psi0) for bank in model.banks(p))
    m3 = p.mu3 - p.R_D
    return np.array(
        [
            gain1 - m3,  # bank 1 sells all (eq. B.5)
            m3 - p.gamma * p.sigma3**2 * choices[1].x3 - gain2,  # bank 2 sells none (eq. B.4)
            p.mu1 - p.mu3,  # Assumption 3
            p.mu3 - p.mu2,
        ]
    )


def _choices(p: Parameters) -> list[Choice]:
    return [BankProblem(p, bank)(p.Psi0) for bank in model.banks(p)]


def _shares(choices: list[Choice]) -> Array:
    return np.array([model.portfolio_shares(choice) for choice in choices])


def _checked(targets: ArrayLike) -> Array:
    problem = "targets must be two rows (banks) of three portfolio shares, each from 0 to 1."
    try:
        data = np.asarray(targets, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(problem) from error
    if data.shape != (2, 3) or not np.all((data >= 0) & (data <= 1)):
        raise InputError(problem)
    return data


def _with(p: Parameters, values: Mapping[str, float]) -> Parameters:
    """The estimated penalty is the initial one, and psi3 must be calibrated afresh."""
    return p.replace(**values, phi0=values.get("phi", p.phi), psi3=None)


def _to_cube(p: Parameters, free: Sequence[str]) -> Array:
    low, high = np.array([BOUNDS[name] for name in free]).T
    return np.clip((np.array([getattr(p, name) for name in free]) - low) / (high - low), 0, 1)


def _values(free: Sequence[str], point: Array) -> dict[str, float]:
    shares = zip(free, point.tolist(), strict=True)
    return {name: BOUNDS[name][0] + x * (BOUNDS[name][1] - BOUNDS[name][0]) for name, x in shares}


def _trial(p: Parameters, free: Sequence[str], point: Array) -> Parameters:
    """`p` at a point of the cube. Those all lie in the domain, and a check would cost the most."""
    trial = object.__new__(Parameters)
    vars(trial).update(vars(p), **_values(free, point))
    return trial
