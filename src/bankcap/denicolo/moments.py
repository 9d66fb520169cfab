"""The moments of the shocks, as estimated on short simulated samples (Appendix B)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.shocks import Array
from bankcap.errors import InputError

MOMENTS = (
    *("Mean of Z", "SD of Z", "Mean of log D", "SD of log D"),
    *("Intercept of Z", "κ_Z", "σ_Z", "Intercept of log D", "κ_D", "σ_D", "ρ"),
)


@dataclass(frozen=True)
class Autoregression:
    """Eq. 15 as the paper estimates it. The solver never uses it: eq. 14 stands in for it."""

    kappa_Z: float = 0.88
    sigma_Z: float = 0.0139
    Z_bar: float = 0.0717
    kappa_D: float = 0.95  # as in Table A1; Table 1 prints 0.98 (docs/errata.md)
    sigma_D: float = 0.0209
    D_bar: float = 2.0
    rho: float = -0.85

    def moments(self) -> pd.Series:
        """The population moments."""
        log_D = np.log(self.D_bar)
        values = (
            *(self.Z_bar, self.sigma_Z / np.sqrt(1 - self.kappa_Z**2)),
            *(log_D, self.sigma_D / np.sqrt(1 - self.kappa_D**2)),
            *((1 - self.kappa_Z) * self.Z_bar, self.kappa_Z, self.sigma_Z),
            *((1 - self.kappa_D) * log_D, self.kappa_D, self.sigma_D, self.rho),
        )
        return pd.Series(values, MOMENTS)

    def paths(self, noise: Array) -> tuple[Array, Array]:
        """X = (Z, log D) from its mean, given two sets of standard normal draws."""
        mixed = self.rho * noise[0] + np.sqrt(1 - self.rho**2) * noise[1]
        return (
            self.Z_bar + _ar1(self.kappa_Z, self.sigma_Z * noise[0]),
            np.log(self.D_bar) + _ar1(self.kappa_D, self.sigma_D * mixed),
        )


def factor_paths(p: Parameters, noise: Array) -> tuple[Array, Array]:
    """X-hat: eq. 14 applied to paths of u and v that start from zero."""
    u, v = _ar1(p.kappa_u, p.sigma_u * noise[0]), _ar1(p.kappa_v, p.sigma_v * noise[1])
    return p.mu_Z + p.nu_Zu * u + p.nu_Zv * v, p.mu_D + p.nu_Du * u + p.nu_Dv * v


def estimate(Z: Array, log_D: Array) -> pd.DataFrame:
    """The moments of each path (a row), with eq. 15 fitted by least squares."""
    if Z.shape[1] < 5:
        raise InputError("A path needs at least five years to estimate its moments.")
    levels, fits, residuals = [], [], []
    for x in Z, log_D:
        before, after = (part - part.mean(axis=1, keepdims=True) for part in (x[:, :-1], x[:, 1:]))
        kappa = (before * after).sum(axis=1) / (before**2).sum(axis=1)
        intercept = x[:, 1:].mean(axis=1) - kappa * x[:, :-1].mean(axis=1)
        error = after - kappa[:, None] * before
        levels += [x.mean(axis=1), x.std(axis=1, ddof=1)]
        fits += [intercept, kappa, error.std(axis=1, ddof=2)]
        residuals.append(error / error.std(axis=1, keepdims=True))
    rho = (residuals[0] * residuals[1]).mean(axis=1)
    return pd.DataFrame(np.column_stack([*levels, *fits, rho]), columns=MOMENTS)


def _ar1(kappa: float, innovations: Array) -> Array:
    by_year = innovations.T.copy()
    for before, now in pairwise(by_year):
        now += kappa * before
    return by_year.T
