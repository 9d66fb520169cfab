"""The bank of Sections 1 and 2, equation by equation. Arguments broadcast."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.shocks import Array, Shocks, discretise

Mask = NDArray[np.bool_]
Amount = Array | float

PAPER_LOAN_STEPS = 27  # years of run-off between the paper's top and lowest positive loan nodes


def nodes_per_year(p: Parameters) -> int:
    """How many loan nodes each year of run-off spans."""
    return p.n_split or max(1, round((p.n_L - 2) / PAPER_LOAN_STEPS))


def refined(p: Parameters) -> Parameters:
    """The same ranges, with loan nodes twice as close and bond nodes three times as close."""
    return p.replace(n_L=2 * p.n_L - 2, n_split=2 * nodes_per_year(p), n_B=3 * p.n_B - 1)


def loan_grid(p: Parameters) -> Array:
    """Zero and L_u (1 - delta)^j from j = 1 (Appendix C), in rising order.

    A finer grid splits each year of run-off evenly, so that making no new loan stays on the grid.
    """
    j = 1 + np.arange(p.n_L - 1)[::-1] / nodes_per_year(p)
    return np.concatenate([[0.0], p.L_u * (1 - p.delta) ** j])


def bond_grid(p: Parameters, D_u: float) -> Array:
    """Even nodes on [B_d, B_u] (Appendix C), with one moved to zero (docs/errata.md).

    A new bank holds the largest deposits D_u in bonds, so the grid reaches at least that far.
    """
    B = np.linspace(p.B_d, max(p.B_u, D_u), p.n_B).round(12)
    if p.zero_bond_node:
        B[np.abs(B).argmin()] = 0.0
    return B


@dataclass(frozen=True)
class Bank:
    """The parameters with their grids. L is loans, B net bonds, D deposits, Z the loan return."""

    p: Parameters
    shocks: Shocks
    loans: Array
    bonds: Array
    benefit: float = 0.0  # a yearly non-cash gain. Not in the paper: only diagnostics set it.

    @classmethod
    def on_grid(cls, p: Parameters) -> "Bank":
        shocks = discretise(p)
        return cls(p, shocks, loan_grid(p), bond_grid(p, shocks.D.max()))

    def investment(self, L: Amount, L_next: Amount) -> Array:
        """Eq. 4."""
        return np.subtract(L_next, (1 - self.p.delta) * L)

    def adjustment_cost(self, I: Array) -> Array:
        """Eq. 5."""
        return np.where(I > 0, self.p.m_pos, self.p.m_neg) * I**2

    def earnings(self, L: Amount, B: Amount, D: Amount, Z: Amount) -> Array:
        """Earnings before tax (eq. 8)."""
        return Z * np.power(L, self.p.alpha) + self.p.r_f * B - self.p.r_d * D

    def tax(self, y: Array) -> Array:
        """Eq. 9."""
        return np.where(y > 0, self.p.tau_pos, self.p.tau_neg) * y

    def ex_post_capital(self, L: Amount, B: Amount, D: Amount, Z: Amount) -> Array:
        """Book capital plus earnings after tax, V (Section 2.3)."""
        y = self.earnings(L, B, D, Z)
        return L + B - D + y - self.tax(y)

    def cash(self, L: Amount, B: Amount, D: Amount, Z: Amount, D_next: Amount) -> Array:
        """Internal cash W (eq. 7)."""
        y = self.earnings(L, B, D, Z)
        return y - self.tax(y) + B + self.p.delta * L + self.inflow(D, D_next)

    def inflow(self, D: Amount, D_next: Amount) -> Array:
        """The cash that deposits bring in (eq. 7)."""
        return np.subtract(D_next, D)

    def loan_outlay(self, L: Amount, L_next: Amount) -> Array:
        """What it costs to move loans to L'. Eq. 12 is U = W - B' - this."""
        I = self.investment(L, L_next)
        return I + self.adjustment_cost(I)

    def payout(self, U: Array) -> Array:
        """Cash to shareholders, net of the cost of issuing equity (eq. 13)."""
        return np.where(U > 0, U, (1 + self.p.lam) * U)

    def collateral_slack(self, L: Amount, B: Amount, D: Amount) -> Array:
        """The left side of eq. 10, which must not be negative if the bank borrows."""
        p = self.p
        # Eq. 10 prints m_neg; Table 7 is reproduced with m_pos (docs/errata.md).
        cost = p.m_pos if p.collateral_at_m_pos else p.m_neg
        worst_capital = self.ex_post_capital(L, B, D, self.shocks.Z.min())
        return worst_capital - cost * ((1 - p.delta) * L) ** 2 + self.shocks.D.min()

    def worst_cash(self, L: Amount, B: Amount, D: Amount) -> Array:
        """The numerator of the liquidity ratio (eq. 26)."""
        y_min = self.earnings(L, B, D, self.shocks.Z.min())
        return self.p.delta * L + y_min + self.p.r_d * D - self.tax(y_min) + B

    def worst_outflow(self, D: Amount) -> Array:
        """The denominator of the liquidity ratio (eq. 26). It is zero at the lowest deposits."""
        return D * (1 + self.p.r_d) - self.shocks.D.min()

    def allowed(self, L: Amount, B: Amount, D: Amount) -> Mask:
        """Whether a balance sheet meets every rule in force (eqs. 11, 25 and 27)."""
        allowed = (B >= 0) | (self.collateral_slack(L, B, D) >= 0)
        if self.p.k is not None:
            allowed &= (1 - self.p.k) * L + B >= D
        if self.p.ell is not None:
            allowed &= self.worst_cash(L, B, D) >= self.p.ell * self.worst_outflow(D)
        return allowed

    @property
    def restart(self) -> int:
        """The balance sheet of a new bank (eq. 19): no loans, and the bond node nearest D_u."""
        return int(np.abs(self.bonds - self.shocks.D.max()).argmin())

    def replacement(self, L: Array, B: Array, D: Array) -> NDArray[np.intp]:
        """The balance sheet that follows an exit, by position (given as columns) and shock."""
        return np.full((len(L), len(self.shocks.D)), self.restart)
