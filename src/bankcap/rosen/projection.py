"""The bank's problem solved exactly whichever constraints bind, as a projection.

In v = (x1, x2, x3, z2, z3), where z = x - y is what the bank keeps in a crisis, the objective is
a sum of one-variable quadratics. Its maximum under linear constraints is the feasible point
nearest to the unconstrained peak, and finding that point is a non-negative least-squares problem
(Lawson and Hanson's least-distance programming).

The penalty has a kink, so there are two cases. Charge it as if the shortfall were positive. If
the answer has no shortfall, drop the penalty and forbid a shortfall instead.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import nnls

from bankcap.errors import ConvergenceError, NoEquilibriumError
from bankcap.rosen.model import Bank, Choice, without_dust
from bankcap.rosen.parameters import Parameters

Array = NDArray[np.float64]

_LAST_AXIS = np.array([0.0, 0, 0, 0, 0, 1])


class Projection:
    """Built once for a bank, then solved at any discount."""

    def __init__(self, p: Parameters, bank: Bank) -> None:
        slope, curvature = _objective(p)
        self._peak = slope / curvature
        self._pull = p.q * p.phi / curvature
        self._unit = curvature**-0.5
        self._A, self._A_per_Psi, self._b = _constraints(p, bank)

    def __call__(self, Psi: float) -> Choice:
        A = self._A + Psi * self._A_per_Psi
        shortfall = A[-1]
        v = _project(self._peak - self._pull * shortfall, A[:-1], self._b[:-1], self._unit)
        return self.without_shortfall(Psi) if shortfall @ v < 1 else _choice(v)

    def without_shortfall(self, Psi: float) -> Choice:
        """The second case, for a caller who knows that the first has no shortfall."""
        return _choice(_project(self._peak, self._A + Psi * self._A_per_Psi, self._b, self._unit))


def _choice(v: Array) -> Choice:
    x1, x2, x3, z2, z3 = v.tolist()
    return without_dust(x1, x2, x3, x2 - z2, x3 - z3)


def _objective(p: Parameters) -> tuple[Array, Array]:
    """Eq. B.32 before the penalty, as slope @ v - curvature @ v**2 / 2."""
    q, m2, m3 = p.q, p.mu2 - p.R_D, p.mu3 - p.R_D
    slope = [(1 - q * p.xi) * p.mu1 - p.R_D, (1 - q) * m2, (1 - q) * m3, q * m2, q * m3]
    variance = [
        (1 - q + q * (1 - p.xi) ** 2) * p.sigma1**2,
        (1 - q) * p.sigma2**2,
        (1 - q) * p.sigma3**2,
        q * p.sigma2**2,
        q * p.sigma3**2,
    ]
    return np.array(slope), p.gamma * np.array(variance)


def _constraints(p: Parameters, bank: Bank) -> tuple[Array, Array, Array]:
    """(A + Psi * A_per_Psi) @ v <= b. The last row is the shortfall."""
    kappa, required, ell = bank.kappa, bank.kappa + p.eta, p.ell
    rows = [
        [-1, 0, 0, 0, 0, 0],  # x1 >= 0
        [0, 0, 0, -1, 0, 0],  # z2 >= 0
        [0, 0, 0, 0, -1, 0],  # z3 >= 0
        [0, -1, 0, 1, 0, 0],  # z2 <= x2
        [0, 0, -1, 0, 1, 0],  # z3 <= x3
        [required * p.w1, required * p.w2, required * p.w3, 0, 0, 1],  # eq. 2.2
        [-1, -1, -1, 0, 0, -1],  # debt is not negative, eq. 2.3
    ]
    if ell:  # section 4.5, at t = 0 and in the crisis
        rows += [[ell, ell - 1, ell, 0, 0, 0], [ell * (1 - p.xi), 0, 0, ell - 1, ell, 0]]
    rows += [[kappa * p.w1 * (1 - p.xi) + p.xi, 0, 0, kappa * p.w2, kappa * p.w3, 1]]  # eq. 2.12
    table = np.array(rows, dtype=float)
    per_Psi = np.zeros((len(rows), 5))
    per_Psi[-2, 4] = -ell
    per_Psi[-1, 2], per_Psi[-1, 4] = bank.alpha, 1 - bank.alpha - kappa * p.w3
    return table[:, :5], per_Psi, table[:, 5]


def _project(peak: Array, A: Array, b: Array, unit: Array) -> Array:
    """The v with A @ v <= b that minimises the length of (v - peak) / unit."""
    far = peak / unit
    scale = 1 + math.sqrt(far.dot(far))  # keeps the distance near 1, for precision
    system = np.empty((6, len(b)))
    system[:5] = (A * unit).T
    system[5] = (A @ peak - b) / scale
    try:
        multipliers, misfit = nnls(system, _LAST_AXIS, maxiter=200)
    except RuntimeError as error:
        raise ConvergenceError(f"The bank's problem was not solved: {error}") from error
    if misfit < 1e-7:
        raise NoEquilibriumError(
            "A bank cannot meet its capital requirement even with no debt. "
            "Lower the requirement or the risk weights."
        )
    step = system @ multipliers
    return peak + unit * step[:5] * (scale / (step[5] - 1))
