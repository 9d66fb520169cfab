"""One illiquid asset and no share issues: the bank keeps its leverage in a band."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach.dynamics.control import WAIT
from bankcap.duarte_eisenbach.dynamics.lattice import Lattice
from bankcap.duarte_eisenbach.dynamics.merton import small_cost_half_width, solve_merton
from bankcap.duarte_eisenbach.dynamics.parameters import Array, Parameters
from bankcap.duarte_eisenbach.dynamics.ratios import solve_ratios
from bankcap.duarte_eisenbach.dynamics.sales import share_sold
from bankcap.errors import InputError, NoEquilibriumError

LEAST_COST = 1e-5  # below it, the gain from a trade near the boundary is lost in rounding


@dataclass(frozen=True)
class Jump:
    """The response to one jump."""

    passive: float  # leverage before the bank sells (eq. 1)
    leverage: float  # and after
    sold: float  # as a share of assets before the jump (eq. 17)
    speed: float | None  # lambda in eq. 2, if there is a target


@dataclass(frozen=True)
class Band:
    """The optimal policy. The arrays run over the no-trade band, from b_buy to b_sell."""

    parameters: Parameters
    leverage: Array
    value: Array  # V at a liquidation value of 1
    dividend_rate: Array  # dividends a year over book equity
    iterations: int
    residual: float

    @property
    def b_buy(self) -> float:
        return float(self.leverage[0])

    @property
    def b_sell(self) -> float:
        return float(self.leverage[-1])

    @property
    def debt_ratio_drift(self) -> Array:
        """The expected change a year in debt over assets, -X/Y, if the bank does not trade."""
        p, b = self.parameters, self.leverage
        dilution = p.mu - p.r - p.sigma**2 - p.eta * p.f / (1 - p.f)
        return (self.dividend_rate - b * dilution) / (b + 1)

    @property
    def leverage_drift(self) -> Array:
        """The expected change a year in debt over equity, if the bank does not trade."""
        p, b = self.parameters, self.leverage
        pi = b + 1
        jumps = p.eta * b * p.f / (1 - pi * p.f) if p.eta else 0
        return pi * (self.dividend_rate - b * (p.mu - p.r - pi * p.sigma**2) + jumps)

    @property
    def target(self) -> float | None:
        """b*, at which X/Y is expected to stay put (eq. 18), or None if that is outside the band.

        The text asks that leverage itself stay put, which is another condition (docs/errata.md).
        """
        drift = self.debt_ratio_drift
        crossings = np.flatnonzero((drift[:-1] > 0) & (drift[1:] <= 0))
        if not crossings.size:
            return None
        pair = crossings[0] + np.array([1, 0])
        return float(np.interp(0, drift[pair], self.leverage[pair]))

    def jump(self, b: float) -> Jump:
        """What a bank with leverage b does when the asset's price jumps down."""
        if not self.b_buy <= b <= self.b_sell:
            raise InputError(
                f"Leverage {b:g} is outside the band, {self.b_buy:.2f} to {self.b_sell:.2f}."
            )
        p, target = self.parameters, self.target
        sold = share_sold(b, self.b_sell, p.f, p.ell)
        passive = b / (1 - (b + 1) * p.f)
        after = min(passive, self.b_sell)
        if target is None:
            return Jump(passive, after, sold, None)
        return Jump(passive, after, sold, (passive - after) / (passive - target) if sold else 0.0)

    def to_frame(self) -> pd.DataFrame:
        """The policy by leverage."""
        names = ("value", "dividend_rate", "debt_ratio_drift", "leverage_drift")
        index = pd.Index(self.leverage, name="leverage")
        return pd.DataFrame({name: getattr(self, name) for name in names}, index)


def solve_band(p: Parameters, points: int = 1000) -> Band:
    """Find the buy and sell boundaries by policy iteration.

    Parameters
    ----------
    p
        The bank, with one illiquid asset. It never issues equity here, so `kappa` is not used.
    points
        How many leverages are on the grid: at least 50.
    """
    if p.ell < LEAST_COST:
        raise InputError(
            f"With ell below {LEAST_COST:g} the band is too narrow to find. Use solve_merton, "
            "which is its limit."
        )
    if points < 50:
        raise InputError(f"points must be at least 50, not {points}.")
    pi = solve_merton(p).weights
    reach = min(2.5 * small_cost_half_width(p) / pi[0], 1.5)

    def box(widening: float) -> Lattice:
        low, high = np.log(pi) - widening * reach, np.log(pi) + widening * reach
        step = 2 * widening * reach / (points - 1)
        if p.b_R > p.ell:  # put a node on the requirement, and one beyond it
            high = np.minimum(high, np.log((1 - p.ell) / (p.b_R - p.ell)) + step)
        return Lattice.between(low, high, step)

    lattice, policy = solve_ratios(p, box)
    waits = policy.action == WAIT
    if np.any(np.diff(np.flatnonzero(waits)) > 1):
        raise NoEquilibriumError("The no-trade region is not a single band at these parameters.")
    q, market = np.exp(lattice.nodes[waits]), p.market()
    return Band(
        parameters=p,
        leverage=market.leverage(q),
        value=policy.v[waits] / (1 - p.gamma),
        dividend_rate=policy.c[waits] / (1 + q @ market.markup),
        iterations=policy.iterations,
        residual=policy.residual,
    )
