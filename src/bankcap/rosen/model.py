"""A bank's balance sheet, payoff and shortfall, per unit of its equity (chapter 2, Appendix B).

A bank holds x1, x2 and x3 of the three assets, and in a crisis sells y2 and y3 of the last two.
It takes the fire-sale discount Psi as given.
"""

from dataclasses import dataclass
from typing import NamedTuple

from bankcap.rosen.parameters import Parameters

_DUST = 1e-10  # an amount below this, per unit of equity, is rounding error


class Bank(NamedTuple):
    alpha: float  # share of the discount that it bears on a sale
    kappa: float  # capital requirement
    E: float  # equity at t = 0


class Choice(NamedTuple):
    x1: float
    x2: float
    x3: float
    y2: float
    y3: float


@dataclass(frozen=True)
class Outcome:
    """What one bank does and gets in an equilibrium.

    `choice` has its holdings `x1`, `x2`, `x3` and crisis sales `y2`, `y3`, per unit of `equity`.
    `shares` divides its portfolio among the three assets. `s2` and `s3` are the shares sold,
    `buffer` is its spare capital as a share of the requirement, and `distressed_ratio` is its
    capital ratio after the crisis; each is None where its denominator is zero. `shortfall`
    (against its requirement), `loss` (in the fire sale) and `SR` (its part of systemic risk) are in
    levels. `V` is its value per unit of equity.
    """

    equity: float
    choice: Choice
    shares: tuple[float, float, float]  # of the portfolio at t = 0
    s2: float | None  # share of asset 2 sold; None if it holds none
    s3: float | None
    buffer: float | None  # beta in eq. 2.2; None without risk-weighted assets
    distressed_ratio: float | None  # capital ratio at the end of the crisis
    shortfall: float  # eq. 2.12, in levels
    loss: float  # eq. 2.11, in levels
    SR: float  # eq. 2.15, in levels
    V: float  # eq. 3.3

    @property
    def sells(self) -> bool:
        """Whether it joins the fire sale."""
        return self.choice.y3 > 0


def without_dust(x1: float, x2: float, x3: float, y2: float, y3: float) -> Choice:
    """A solver's holdings and sales, with rounding error around zero removed."""
    return Choice(
        x1 if x1 > _DUST else 0.0,
        x2 if x2 > _DUST else 0.0,
        x3 if x3 > _DUST else 0.0,
        y2 if y2 > _DUST else 0.0,
        y3 if y3 > _DUST else 0.0,
    )


def banks(p: Parameters) -> tuple[Bank, Bank]:
    """The fast bank and the slow bank."""
    return banks_under(p, p.kappa1, p.kappa2)


def banks_under(p: Parameters, kappa1: float, kappa2: float) -> tuple[Bank, Bank]:
    """The same under other requirements."""
    return (
        Bank(p.alpha1, kappa1, equity(p, p.E1, kappa1)),
        Bank(p.alpha2, kappa2, equity(p, p.E2, kappa2)),
    )


def equity(p: Parameters, initial: float, kappa: float) -> float:
    """Equity grows with the requirement at t = 0 (eq. D.2)."""
    return initial * (1 + p.g * ((kappa + p.eta) / p.kappa0 - 1))


def discount(psi3: float, sold: float) -> float:
    """The fall in the price of asset 3 (eq. 3.2)."""
    return min(psi3 * sold, 1.0)


def fire_sale_loss(bank: Bank, c: Choice, Psi: float) -> float:
    """The markdown on what is kept plus the loss on what is sold (eq. 2.11)."""
    return Psi * (c.x3 - c.y3) + bank.alpha * Psi * c.y3


def crisis_equity(p: Parameters, bank: Bank, c: Choice, Psi: float) -> float:
    """Equity after the loss on loans (eq. 2.6) and the fire sale."""
    return 1 - p.xi * c.x1 - fire_sale_loss(bank, c, Psi)


def crisis_risk_weighted_assets(p: Parameters, c: Choice, Psi: float) -> float:
    """What is still held, at crisis prices (eqs. 2.6 and 2.9)."""
    return p.w1 * (1 - p.xi) * c.x1 + p.w2 * (c.x2 - c.y2) + p.w3 * (1 - Psi) * (c.x3 - c.y3)


def shortfall(p: Parameters, bank: Bank, c: Choice, Psi: float, ratio: float) -> float:
    """Equity needed to reach `ratio`: kappa for the penalty (2.12), zeta for risk (2.15)."""
    return ratio * crisis_risk_weighted_assets(p, c, Psi) - crisis_equity(p, bank, c, Psi)


def payoff(p: Parameters, mu: float, sigma: float, held: float) -> float:
    """The mean-variance payoff of one asset funded by debt."""
    # Excess returns, as in eq. B.39, also where eq. B.32 prints mu alone (docs/errata.md).
    return (mu - p.R_D) * held - p.gamma / 2 * (sigma * held) ** 2


def value(p: Parameters, bank: Bank, c: Choice, Psi: float) -> float:
    """The bank's objective (eq. B.32). Variance is taken within each state."""
    calm = (
        payoff(p, p.mu1, p.sigma1, c.x1)
        + payoff(p, p.mu2, p.sigma2, c.x2)
        + payoff(p, p.mu3, p.sigma3, c.x3)
    )
    crisis = (
        payoff(p, p.mu1 * (1 - p.xi), p.sigma1 * (1 - p.xi), c.x1)
        + payoff(p, p.mu2, p.sigma2, c.x2 - c.y2)
        + payoff(p, p.mu3, p.sigma3, c.x3 - c.y3)
        - p.phi * max(shortfall(p, bank, c, Psi, bank.kappa), 0.0)
    )
    return p.R_D + (1 - p.q) * calm + p.q * crisis


def gain_from_selling(p: Parameters, bank: Bank, Psi: float) -> float:
    """The penalty saved on each unit of asset 3 sold (eq. B.19)."""
    return p.phi * ((1 - bank.alpha) * Psi + (1 - Psi) * bank.kappa * p.w3)


def share_sold(p: Parameters, bank: Bank, x3: float, Psi: float) -> float:
    """The share of a holding `x3` sold by a bank that stays short of capital (eq. B.3)."""
    kept = (p.mu3 - p.R_D - gain_from_selling(p, bank, Psi)) / (p.gamma * p.sigma3**2)
    return min(max(1 - kept / x3, 0.0), 1.0)


def loss_bound(p: Parameters, bank: Bank) -> float:
    """The discount below which Proposition 3 has losses rise with it (eq. A.9)."""
    m3, weight, twice = p.mu3 - p.R_D, bank.kappa * p.w3, 2 * p.q * p.phi
    return min(
        m3 / (twice * (1 - weight)), ((1 - p.q) * m3 + weight * twice) / (twice * bank.alpha)
    )


def portfolio_shares(c: Choice) -> tuple[float, float, float]:
    assets = c.x1 + c.x2 + c.x3
    return c.x1 / assets, c.x2 / assets, c.x3 / assets


def _or_zero(amount: float) -> float:
    """A bank often sells just enough to have no shortfall, which must not come out as 1e-15."""
    return amount if abs(amount) > _DUST else 0.0


def systemic_risk(p: Parameters, bank: Bank, c: Choice, Psi: float) -> float:
    """The bank's part of systemic risk, in levels (eq. 2.15)."""
    return bank.E * _or_zero(shortfall(p, bank, c, Psi, p.zeta))


def outcome(p: Parameters, bank: Bank, c: Choice, Psi: float) -> Outcome:
    """Everything that follows from a bank's choice."""
    required = (bank.kappa + p.eta) * (p.w1 * c.x1 + p.w2 * c.x2 + p.w3 * c.x3)
    weighted = crisis_risk_weighted_assets(p, c, Psi)
    return Outcome(
        equity=bank.E,
        choice=c,
        shares=portfolio_shares(c),
        s2=c.y2 / c.x2 if c.x2 else None,
        s3=c.y3 / c.x3 if c.x3 else None,
        buffer=max(0.0, round(1 / required - 1, 9)) if required else None,
        distressed_ratio=crisis_equity(p, bank, c, Psi) / weighted if weighted else None,
        shortfall=bank.E * _or_zero(shortfall(p, bank, c, Psi, bank.kappa)),
        loss=bank.E * fire_sale_loss(bank, c, Psi),
        SR=systemic_risk(p, bank, c, Psi),
        V=value(p, bank, c, Psi),
    )
