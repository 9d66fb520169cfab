"""The bank with no liquidation cost and no share issues: Merton's problem with jumps."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from bankcap.duarte_eisenbach.dynamics.parameters import AnyParameters, Array, Parameters
from bankcap.errors import NoEquilibriumError


@dataclass(frozen=True)
class Merton:
    """A constant portfolio. The value of equity e is K e^(1 - gamma)."""

    weights: Array  # each asset over equity
    dividend_rate: float  # dividends a year over equity
    K: float

    @property
    def leverage(self) -> float:
        """b_M, debt over equity."""
        return float(self.weights.sum() - 1)


def growth(p: AnyParameters, q: Array) -> Array:
    """The growth rate of W^(1 - gamma) between jumps and before dividends, at weights q."""
    market = p.market()
    variance = np.sum(q @ market.covariance * q, axis=-1)
    return (1 - p.gamma) * (p.r + q @ market.premium - p.gamma * variance / 2)


def survival(p: AnyParameters, q: Array) -> Array:
    """What a jump multiplies W^(1 - gamma) by. It is 0 if the jump bankrupts the bank."""
    return np.maximum(1 - q @ p.market().f, 0) ** (1 - p.gamma)


def _weights(p: AnyParameters) -> Array:
    """The first-order condition: premium = gamma * covariance @ q + eta f (1 - q @ f)^-gamma."""
    market = p.market()
    tolerance = np.linalg.inv(market.covariance) / p.gamma

    def portfolio(jump_price: float) -> Array:
        q = tolerance @ (market.premium - jump_price * market.f)
        if (excess := q @ market.capital - 1) > 0:
            cut = tolerance @ market.capital
            q = q - excess * cut / (cut @ market.capital)
        return q

    def gap(log_left: float) -> float:
        """The share of equity that a jump leaves: as assumed, less as the portfolio implies."""
        q = portfolio(p.eta * np.exp(-p.gamma * log_left))
        return float(np.exp(log_left) - (1 - q @ market.f))

    fearless = portfolio(0.0)
    candidates = [fearless]
    if p.eta > 0 and gap(-30) < 0:
        log_left = optimize.brentq(gap, -30, 30, xtol=1e-14)
        candidates.append(portfolio(p.eta * np.exp(-p.gamma * log_left)))
    # Once a jump takes everything, more leverage costs no more in a jump: compare the two peaks.
    return max(candidates, key=lambda q: float(growth(p, q) + p.eta * survival(p, q)))


def solve_merton(p: AnyParameters) -> Merton:
    """The optimal leverage and dividends when trading is free, under any capital requirement.

    Parameters
    ----------
    p
        The bank, with one asset or two.
    """
    q = _weights(p)
    if p.eta > 0 and survival(p, q) == 0:
        raise NoEquilibriumError(
            f"The bank would take leverage {q.sum() - 1:.1f} and fail at the first jump, so it "
            "could not borrow at the riskless rate. Lower mu, or raise sigma, gamma, eta or b_R."
        )
    if np.any(q <= 0) or q.sum() <= 1:
        weights = " and ".join(f"{weight:.3g}" for weight in q)
        raise NoEquilibriumError(
            f"The bank would hold {weights} times its equity in risky assets. The model is of a "
            "bank that borrows to hold every asset: raise mu, or lower sigma, eta or f."
        )
    least = float(growth(p, q) + p.eta * (survival(p, q) - 1))
    if p.rho <= least:
        raise NoEquilibriumError(f"The bank's value is infinite unless rho is above {least:.4g}.")
    rate = (p.rho - least) / p.gamma
    return Merton(q, rate, rate**-p.gamma / (1 - p.gamma))


def small_cost_half_width(p: Parameters) -> float:
    """Half the no-trade band in assets over equity, as ell goes to 0 with no jumps."""
    pi = solve_merton(p).leverage + 1
    return (3 * pi**2 * (1 - pi) ** 2 * p.ell / (4 * p.gamma)) ** (1 / 3)
