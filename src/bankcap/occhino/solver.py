"""The equilibrium of all three periods."""

from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from bankcap.errors import ConvergenceError, NoEquilibriumError
from bankcap.occhino import model
from bankcap.occhino.model import Period1, Period2
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.period1 import follow, search
from bankcap.occhino.period2 import TOLERANCE, Period2Problem
from bankcap.occhino.roots import UNDEFINED, root_between


@dataclass(frozen=True)
class Equilibrium:
    """Period 1's outcome, from which period 2 follows for any shock."""

    period1: Period1

    @property
    def parameters(self) -> Parameters:
        """The parameters that were solved for."""
        return self.period1.parameters

    @property
    def residual(self) -> float:
        """The largest relative error in eqs. 26, 32 and 37."""
        first = self.period1
        gaps = (first.requirement_gap, first.lending_gap, *(x.lending_gap for x in first.foreseen))
        return max(map(abs, gaps))

    def market(self, tau2: float | None = None, theta2: float | None = None) -> Period2Problem:
        """Period 2 before it is solved. The shocks default to those in the parameters."""
        par = self.parameters
        if tau2 is not None or theta2 is not None:
            par = par.replace(
                tau2=par.tau2 if tau2 is None else tau2,
                theta2=par.theta2 if theta2 is None else theta2,
            )
        return Period2Problem(par, self.period1.z, self.period1.d, par.tau2, par.theta2)

    def period2(self, tau2: float | None = None, theta2: float | None = None) -> Period2:
        """Period 2 after a shock. Raises `NoEquilibriumError` if the shock is too large."""
        return self.market(tau2, theta2).solve()

    def Psi(
        self, tau2: float | None = None, theta2: float | None = None, step: float | None = None
    ) -> float:
        """The spillover d(pz)/d(tau2) (eq. 49): a derivative, or the slope over a finite step."""
        market = self.market(tau2, theta2)
        base = market.solve()
        if step:
            return (replace(market, tau2=market.tau2 + step).solve().pz - base.pz) / step
        # Differentiating eq. 32 itself stays valid next to the edge where equilibrium is lost.
        h = 1e-6 * base.q_b * base.b
        by_l2 = market.lending_gap(base.l2 + h) - market.lending_gap(base.l2 - h)
        up, down = (replace(market, tau2=market.tau2 + u).lending_gap(base.l2) for u in (h, -h))
        if not UNDEFINED < by_l2 < 0 or UNDEFINED in (up, down):
            raise NoEquilibriumError(
                "Period 2 is on the edge of having no equilibrium, so the spillover is unbounded."
            )
        return -self.parameters.alpha * (up - down) / by_l2

    @cached_property
    def R1(self) -> float:
        """The gross rate on period-1 loans (eq. 39)."""
        par, first = self.parameters, self.period1
        mean = first.E1(lambda x: x.pz)

        def excess(owed: float) -> float:
            if par.rate_at_mean_price:  # Reading D3 (docs/errata.md).
                return model.repayment(mean, owed, par.sigma_omega) - par.mu * mean
            return first.E1(lambda x: model.repayment(x.pz, owed, par.sigma_omega)) - par.mu * mean

        low, high = par.mu * mean / 2, 1e12 * mean
        if excess(high) <= 0:
            raise NoEquilibriumError(
                f"No loan rate covers banks' cost of funds at sigma_omega = {par.sigma_omega:g}."
            )
        return root_between(excess, low, high) / first.l1

    def values(self, tau2: float | None = None, theta2: float | None = None) -> dict[str, float]:
        """Every variable that the paper reports, in one period-2 state."""
        one, two = self.period1, self.period2(tau2, theta2)
        owed = self.R1 * one.l1
        repaid = model.repayment(two.pz, owed, self.parameters.sigma_omega)
        return {
            "kappa": self.parameters.kappa,
            **{name: getattr(one, name) for name in ("l1", "d", "s", "z", "a1", "E", "V", "q_d")},
            "q_s": one.E / (1 + one.s),
            "q_d_d": one.q_d * one.d,
            "c1": one.c1,
            "r1": one.r1,
            "R1": self.R1,
            **{name: getattr(two, name) for name in ("l2", "b", "q_b", "Xb", "k", "y", "p", "pz")},
            **{name: getattr(two, name) for name in ("a2", "c2", "c3", "r2")},
            "q_b_b": two.q_b * two.b,
            "Ll": 100 * (1 - repaid / owed),  # eq. 27
            "default_probability": 1 - two.N2,
            # The wedge of debt overhang: a loan's discounted marginal product, less its cost.
            "distortion": 100 * (two.Lambda2 * self.parameters.nu * two.y / two.l2 - 1),
            "Psi": self.Psi(tau2, theta2),
            "welfare": one.welfare,
        }

    def to_frame(self) -> pd.DataFrame:
        """`values` as a table of one column."""
        return pd.Series(self.values()).to_frame("value")


def solve(parameters: Parameters | None = None, near: Equilibrium | None = None) -> Equilibrium:
    """The equilibrium with the most lending, with the capital requirement binding.

    `near`, the equilibrium at slightly different parameters, makes the solution much faster.
    """
    par = Parameters() if parameters is None else parameters
    try:
        first = (follow(par, near.period1) if near else None) or search(par)
    except (OverflowError, ZeroDivisionError) as error:
        raise ConvergenceError(
            "The model's quantities overflow at these parameters. Try values nearer the defaults."
        ) from error
    if first.issue_value <= max(first.raised, 0):
        raise NoEquilibriumError(
            f"Period 1 has no equilibrium at kappa = {par.kappa:g}: banks need "
            f"{first.raised:.4g} of new equity, and all their shares would fetch only "
            f"{first.issue_value:.4g}. Try a lower kappa or d0, or a higher tau1."
        )
    equilibrium = Equilibrium(first)
    if not equilibrium.residual < TOLERANCE:
        raise ConvergenceError(
            f"Period 1 was solved only to {equilibrium.residual:.1e}. "
            "Try parameters nearer the defaults."
        )
    return equilibrium
