"""The regulator's goal, and the frictions that make failures spread."""

from dataclasses import dataclass, replace
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bankcap.errors import InputError, suggest
from bankcap.hong import labels
from bankcap.hong.network import Array, Network, as_array

RULES = ("prioritized", "planner")


def check_number(value: object, what: str, at_most: float = np.inf, positive: bool = False) -> None:
    """Refuse anything but a finite number from zero to `at_most`."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if np.isfinite(number) and 0 <= number <= at_most and (number > 0 or not positive):
            return
    lowest = "above 0" if positive else "at least 0"
    highest = f" and at most {at_most:g}" if np.isfinite(at_most) else ""
    shown = f"{value:g}" if isinstance(value, float) else repr(value)
    raise InputError(f"The {what} must be a number {lowest}{highest}, not {shown}.")


@dataclass(frozen=True)
class Goal:
    """Minimise Σc subject to CVaR ≤ γ (eq. 3.8), or minimise Σc + λ·CVaR (eq. 3.10).

    Parameters
    ----------
    tail
        α: the worst share of scenarios, whose losses CVaR averages. 1 gives expected loss (eq.
        4.17).
    risk_limit
        γ, in money.
    risk_price
        λ. Give this or a limit.
    """

    tail: float
    risk_limit: float | None = None
    risk_price: float | None = None

    def __post_init__(self) -> None:
        check_number(self.tail, "tail", at_most=1, positive=True)
        if (self.risk_limit is None) == (self.risk_price is None):
            raise InputError("Give either a risk limit or a risk price, and not both.")
        if self.risk_limit is None:
            check_number(self.risk_price, "risk price")
        elif isinstance(self.risk_limit, Real) and self.risk_limit < 0:
            raise InputError(
                f"The risk limit {self.risk_limit:g} cannot be met: "
                "however much capital the banks hold, the least risk is 0."
            )
        else:
            check_number(self.risk_limit, "risk limit")


@dataclass(frozen=True, eq=False)
class DefaultCosts:
    """Shares of a bank's assets that are lost when banks fail (eqs. 4.2 and 4.15).

    Parameters
    ----------
    own
        β_ii, what a failed bank loses: one number, or one for each bank.
    cross
        β_ij, what bank i loses when bank j fails: one number, or a square table whose diagonal is
        not used.
    """

    own: ArrayLike = 0.0
    cross: ArrayLike = 0.0

    def arrays(self, network: Network) -> tuple[Array, Array]:
        """The diagonal of B, and B without it, which is empty when there is no cross default."""
        size = network.size
        own = as_array(network.aligned(self.own, "the default costs"), "Default costs")
        cross = network.aligned(self.cross, "the cross-default costs", square=True)
        cross = as_array(cross, "Default costs")
        if own.shape not in ((), (size,)) or cross.shape not in ((), (size, size)):
            raise InputError(f"The default costs do not fit a network of {size} banks.")
        for i in np.flatnonzero(~((own >= 0) & (own <= 1)))[: own.ndim]:
            check_number(float(own[i]), f"default cost of bank {network.names[i]!r}", at_most=1)
        for values, what in ((own, "default cost"), (cross, "cross-default cost")):
            for extreme in (values.min(), values.max()):
                check_number(float(extreme), what, at_most=1)
        own = np.full(size, own)
        if not cross.any():
            return own, np.zeros((0, 0))
        cross = cross * (1 - np.eye(size))
        others = cross.sum(axis=1)
        for i in np.flatnonzero((own + others > 1 + 1e-12) | (others >= 1))[:1]:
            raise InputError(
                f"If all {size} banks failed, bank {network.names[i]!r} would lose "
                f"{own[i] + others[i]:g} times its assets. Lower the cross-default cost."
            )
        return own, cross


@dataclass(frozen=True, eq=False)
class FireSales:
    """Banks sell illiquid assets to pay, at the prices q = 1 − θ·(units sold) (eq. 5.7).

    Parameters
    ----------
    price_impacts
        θ, for each asset.
    weights
        How each bank's holdings are split over the assets, with a row for each bank.
    rule
        Under "prioritized", banks sell in order of rising θ (eq. 5.16). Under "planner", sales are
        whatever maximises total payments (eq. 5.15).
    leverage_target
        τ: banks also sell to bring debt over equity down to it (eq. 5.25).
    long_term_debt
        Each bank's junior debt, which matters only with a leverage target.
    assets
        The assets' names.
    """

    price_impacts: ArrayLike
    weights: ArrayLike | None = None
    rule: str = "prioritized"
    leverage_target: float | None = None
    long_term_debt: ArrayLike | None = None
    assets: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        if isinstance(self.price_impacts, pd.Series):
            names = self.assets or tuple(labels.labels_of(self.price_impacts.index) or ())
            impacts = labels.aligned(self.price_impacts, "the price impacts", [names] * bool(names))
            object.__setattr__(self, "price_impacts", impacts)
            object.__setattr__(self, "assets", names or None)
        if self.theta.ndim != 1 or not self.theta.size or len(self.names) != self.theta.size:
            raise InputError("Give one price impact for each asset.")
        for name, theta in zip(self.names, self.theta, strict=True):
            check_number(float(theta), f"price impact of asset {name!r}")
        if self.rule not in RULES:
            raise InputError(
                f"Unknown liquidation rule {self.rule!r}: choose from {', '.join(RULES)}."
                + suggest(str(self.rule), RULES)
            )
        if self.leverage_target is not None:
            check_number(self.leverage_target, "leverage target", positive=True)
            if self.rule == "planner":
                raise InputError("A leverage target needs the prioritized rule.")
        elif self.long_term_debt is not None:
            raise InputError("Long-term debt matters only with a leverage target: give one.")

    @property
    def theta(self) -> Array:
        return np.atleast_1d(as_array(self.price_impacts, "Price impacts"))

    @property
    def names(self) -> tuple[str, ...]:
        return self.assets or tuple(str(m + 1) for m in range(self.theta.size))

    def portfolios(self, network: Network) -> Array:
        """The checked weights, banks by assets."""
        if self.weights is None:
            if self.theta.size > 1:
                raise InputError("With several assets, give each bank's portfolio weights.")
            return np.ones((network.size, 1))
        weights = network.by_row(self.weights, "the portfolio weights", self.assets or ())
        weights = as_array(weights, "Portfolio weights")
        if weights.shape != (network.size, self.theta.size):
            raise InputError(
                f"Expected portfolio weights for {network.size} banks and {self.theta.size} "
                f"assets, but got shape {weights.shape}."
            )
        for name, column in zip(self.names, weights.T, strict=True):
            network.amounts(column, f"a weight on asset {name!r}")
        totals = weights.sum(axis=1)
        for i in np.flatnonzero(abs(totals - 1) > 1e-6)[:1]:
            raise InputError(
                f"The portfolio weights of bank {network.names[i]!r} sum to {totals[i]:g}, not 1."
            )
        return weights / totals[:, None]

    def junior_debt(self, network: Network) -> Array:
        if self.long_term_debt is None:
            return np.zeros(network.size)
        return network.amounts(self.long_term_debt, "long-term debt")

    def check_prices(self, network: Network, holdings: Array) -> None:
        """Assumption 1: selling more must raise more, which needs every price above one half."""
        units = holdings @ self.portfolios(network)
        for scenario, m in np.argwhere(self.theta * units >= 0.5)[:1]:
            where = f" in scenario {scenario + 1}" if len(units) > 1 else ""
            raise InputError(
                f"The price of asset {self.names[m]!r} could fall too far: with a price impact "
                f"of {self.theta[m]:g}, selling all {units[scenario, m]:g} units{where} takes it "
                f"to {1 - self.theta[m] * units[scenario, m]:g}. The model needs it above 0.5, "
                f"so the price impact must be below {0.5 / units[:, m].max():g}."
            )

    def as_arrays(self, network: Network) -> "FireSales":
        """The same, with any labels matched once and for all."""
        if not any(hasattr(part, "axes") for part in (self.weights, self.long_term_debt)):
            return self
        junior = None if self.long_term_debt is None else self.junior_debt(network)
        weights = network.by_row(self.weights, "the portfolio weights", self.assets or ())
        weights = None if weights is None else as_array(weights, "Portfolio weights")
        return replace(self, weights=weights, long_term_debt=junior)

    def in_units_of(self, unit: float) -> "FireSales":
        junior = None if self.long_term_debt is None else np.divide(self.long_term_debt, unit)
        return replace(self, price_impacts=self.theta * unit, long_term_debt=junior)


Frictions = DefaultCosts | FireSales | None


def describe(frictions: Frictions) -> str:
    """The model's name, in words."""
    if isinstance(frictions, FireSales):
        rule = "the planner's rule" if frictions.rule == "planner" else "the prioritized rule"
        target = frictions.leverage_target
        return f"fire sales under {rule}" + (
            f", with a leverage target of {target:g}" if target else ""
        )
    if frictions and np.any(frictions.cross):
        return "cross default"
    if frictions and np.any(frictions.own):
        return "default costs (Rogers–Veraart)"
    return "no frictions (Eisenberg–Noe)"
