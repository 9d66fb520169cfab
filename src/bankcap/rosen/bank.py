"""The bank's best response to a discount, in closed form (Lemmas B.0.1 and B.0.2).

Suppose that the bank ends the crisis short of capital, and ignore every constraint but the capital
requirement. Its holding of each asset is then a broken line in the multiplier on that requirement,
and Newton's method finds the multiplier exactly in a few steps. If the answer does have a shortfall
and meets the ignored constraints, it solves the whole problem. If not, `projection.py` does.
"""

from collections.abc import Callable
from functools import cached_property

from bankcap.rosen import model
from bankcap.rosen.model import Bank, Choice
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.projection import Projection

_STEPS = range(8)  # risk-weighted assets have at most seven pieces in the multiplier


class BankProblem:
    """Built once for a bank, then solved at any discount."""

    def __init__(self, p: Parameters, bank: Bank) -> None:
        self._p, self._bank, self._if_short = p, bank, _closed_form(p, bank)

    def __call__(self, Psi: float) -> Choice:
        p, choice = self._p, self._if_short(Psi)
        if not _allowed(p, choice, Psi):
            return self._projection(Psi)
        if model.shortfall(p, self._bank, choice, Psi, self._bank.kappa) < 0:
            return self._projection.without_shortfall(Psi)
        return choice

    @cached_property
    def _projection(self) -> Projection:
        return Projection(self._p, self._bank)


def _closed_form(p: Parameters, bank: Bank) -> Callable[[float], Choice]:
    """The best choice at each discount, if any shortfall, even below zero, costs the penalty.

    A search for a policy calls it many thousands of times, so it calls nothing in its loop.
    """
    q, phi, w1, w2, w3 = p.q, p.phi, p.w1, p.w2, p.w3
    m1, m2, m3 = (1 - q * p.xi) * p.mu1 - p.R_D, p.mu2 - p.R_D, p.mu3 - p.R_D  # eq. B.29
    risk1 = p.gamma * (1 - q + q * (1 - p.xi) ** 2) * p.sigma1**2  # eq. B.31
    risk2, risk3 = p.gamma * p.sigma2**2, p.gamma * p.sigma3**2
    calm2, calm3 = (1 - q) * risk2, (1 - q) * risk3  # what is sold in a crisis has no risk there
    gain2, limit = phi * bank.kappa * w2, 1 / (bank.kappa + p.eta)
    keeps2 = max((m2 - gain2) / risk2, 0.0)  # eq. B.7

    # What a first unit earns, net of its expected penalty (eq. B.30), if it is kept or sold.
    loan = m1 - q * phi * (p.xi + bank.kappa * w1 * (1 - p.xi))
    kept2, sold2 = m2 - q * gain2, (1 - q) * m2

    def choose(Psi: float) -> Choice:
        gain3, realised = model.gain_from_selling(p, bank, Psi), phi * bank.alpha * Psi
        kept3, sold3 = m3 - q * (gain3 + realised), (1 - q) * m3 - q * realised

        # Risk-weighted assets are convex in the multiplier, so the steps rise to it and stop.
        multiplier = 0.0
        for _ in _STEPS:
            x1 = (loan - multiplier * w1) / risk1
            x2, fall2 = (kept2 - multiplier * w2) / risk2, w2 / risk2
            x3, fall3 = (kept3 - multiplier * w3) / risk3, w3 / risk3
            # The last unit of a security is put to its best use.
            if (if_sold := (sold2 - multiplier * w2) / calm2) > x2:
                x2, fall2 = if_sold, w2 / calm2
            if (if_sold := (sold3 - multiplier * w3) / calm3) > x3:
                x3, fall3 = if_sold, w3 / calm3
            weighted = fall = 0.0
            if x1 > 0:
                weighted, fall = w1 * x1, w1 * (w1 / risk1)
            if x2 > 0:
                weighted, fall = weighted + w2 * x2, fall + w2 * fall2
            if x3 > 0:
                weighted, fall = weighted + w3 * x3, fall + w3 * fall3
            if weighted - limit < 1e-13 * limit:
                break
            multiplier += (weighted - limit) / fall

        y3 = x3 - (m3 - gain3) / risk3 if m3 > gain3 else x3  # eq. B.3
        return model.without_dust(x1, x2, x3, x2 - keeps2, y3)

    return choose


def _allowed(p: Parameters, c: Choice, Psi: float) -> bool:
    """Whether a choice meets the constraints that the closed form ignores."""
    x1, x2, x3, y2, y3 = c
    if (assets := x1 + x2 + x3) < 1:  # debt is not negative, eq. 2.3
        return False
    return not p.ell or (  # section 4.5
        x2 >= p.ell * assets
        and x2 - y2 >= p.ell * ((1 - p.xi) * x1 + (x2 - y2) + (1 - Psi) * (x3 - y3))
    )
