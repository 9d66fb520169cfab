"""Section 3's parameters, at yearly rates.

The paper gives no values. These were picked to put leverage near its sample mean of 11, and to give
the bank both a leverage target and a region in which it issues equity, as the paper's figures do.
At most values near these it has no target (docs/errata.md).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bankcap.errors import InputError
from bankcap.parameters import ParameterSet, parameter

Array = NDArray[np.float64]


@dataclass(frozen=True)
class RiskyAssets:
    """The risky assets, one entry for each."""

    premium: Array  # mu - r
    covariance: Array
    f: Array
    ell: Array
    capital: Array  # equity required for a unit of the asset (eq. 22)

    @property
    def markup(self) -> Array:
        """What a purchase costs in liquidation value, for each unit of it that the asset adds."""
        return self.ell / (1 - self.ell)

    def leverage(self, q: Array) -> Array:
        """Debt over book equity, where q is each asset's share of the liquidation value W."""
        return (q.sum(axis=-1) - 1) / (1 + q @ self.markup)

    def complies(self, q: Array) -> NDArray[np.bool_]:
        """Whether book equity meets the requirement (eq. 22)."""
        return 1 + q @ self.markup >= (1 - 1e-12) * (q @ (self.capital / (1 - self.ell)))


@dataclass(frozen=True)
class Shareholders(ParameterSet):
    """What the models with one and two assets have in common."""

    r: float = parameter(0.04, "riskless rate", at_least=0)
    rho: float = parameter(0.064, "shareholders' discount rate", above=0)
    # Bankruptcy pays 0. With gamma above 1 utility is negative, and the bank would prefer it.
    gamma: float = parameter(0.5, "inverse elasticity of substitution", above=0, below=1)
    eta: float = parameter(0.25, "jumps a year", at_least=0)
    b_R: float = parameter(0.0, "equity required on risk-weighted assets", at_least=0, below=1)


@dataclass(frozen=True)
class Parameters(Shareholders):
    """One illiquid asset (eqs. 11 to 16), with a risk weight of 1."""

    mu: float = parameter(0.0531, "the asset's return between jumps", above=0)
    sigma: float = parameter(0.025, "the asset's volatility", above=0)
    f: float = parameter(0.03, "share of the asset's value lost in a jump", above=0, below=1)
    ell: float = parameter(0.002, "share of a sale lost to price impact", at_least=0, below=1)
    kappa: float = parameter(1.0, "fixed cost of issuing equity, in money", above=0)

    def market(self) -> RiskyAssets:
        values = ([self.mu - self.r], [[self.sigma**2]], [self.f], [self.ell], [self.b_R])
        return RiskyAssets(*map(np.array, values))


@dataclass(frozen=True)
class TwoAssetParameters(Shareholders):
    """Two illiquid assets. By default an even mix of them behaves like the single asset."""

    mu1: float = parameter(0.0531, "asset 1's return between jumps", above=0)
    mu2: float = parameter(0.0531, "asset 2's return between jumps", above=0)
    sigma1: float = parameter(0.0354, "asset 1's volatility", above=0)
    sigma2: float = parameter(0.0354, "asset 2's volatility", above=0)
    correlation: float = parameter(0.0, "of the two Brownian motions", above=-1, below=1)
    f1: float = parameter(0.03, "share of asset 1 lost in a jump", above=0, below=1)
    f2: float = parameter(0.03, "share of asset 2 lost in a jump", above=0, below=1)
    ell1: float = parameter(0.003, "price impact of asset 1", above=0, below=1)
    ell2: float = parameter(0.001, "price impact of asset 2", above=0, below=1)
    w1: float = parameter(1.0, "asset 1's risk weight", at_least=0)
    w2: float = parameter(1.0, "asset 2's risk weight", at_least=0)

    def check(self) -> None:
        if self.b_R * max(self.w1, self.w2) >= 1:
            raise InputError("b_R times a risk weight must be below 1, or the bank cannot borrow.")

    def market(self) -> RiskyAssets:
        cross = self.correlation * self.sigma1 * self.sigma2
        return RiskyAssets(
            premium=np.array([self.mu1, self.mu2]) - self.r,
            covariance=np.array([[self.sigma1**2, cross], [cross, self.sigma2**2]]),
            f=np.array([self.f1, self.f2]),
            ell=np.array([self.ell1, self.ell2]),
            capital=self.b_R * np.array([self.w1, self.w2]),
        )


AnyParameters = Parameters | TwoAssetParameters
