"""The equilibrium of all three periods."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bankcap.errors import InputError, NoEquilibriumError
from bankcap.occhino import model
from bankcap.occhino.meanings import MEANINGS
from bankcap.occhino.model import Period1, Period2
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.period2 import Period2Problem
from bankcap.occhino.roots import UNDEFINED, root_between
from bankcap.occhino.solver import first_period, largest_gap
from bankcap.solved import Solved

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Equilibrium(Solved):
    """Period 1's outcome, from which period 2 follows for any shock.

    `plot` draws how lending in period 2 answers a shock to banks' net worth.

    Attributes
    ----------
    period1
        Period 1's quantities and prices.
    search
        After `solve(optimal=True)`, whether the optimum is interior.
    """

    _TITLE = "Occhino (2017)"
    meanings = MEANINGS
    _HEADLINE = ("l1", "d", "l2", "y", "Xb", "default_probability", "Psi")
    _POLICY = ("kappa",)

    period1: Period1
    search: Mapping[str, Any] = field(default_factory=dict, compare=False)

    @property
    def parameters(self) -> Parameters:
        """The parameters that were solved for."""
        return self.period1.parameters

    @property
    def residual(self) -> float:
        """The largest relative error in eqs. 26, 32 and 37."""
        return largest_gap(self.period1)

    def market(self, tau2: float | None = None, theta2: float | None = None) -> Period2Problem:
        """Period 2 before it is solved.

        Parameters
        ----------
        tau2, theta2
            The shocks to banks' net worth and to technology. By default, those in the parameters.
        """
        par = self.parameters
        if tau2 is not None or theta2 is not None:
            par = par.replace(
                tau2=par.tau2 if tau2 is None else tau2,
                theta2=par.theta2 if theta2 is None else theta2,
            )
        return Period2Problem(par, self.period1.z, self.period1.d, par.tau2, par.theta2)

    def period2(self, tau2: float | None = None, theta2: float | None = None) -> Period2:
        """Period 2 after a shock. Raises `NoEquilibriumError` if the shock is too large.

        Parameters
        ----------
        tau2, theta2
            The shocks to banks' net worth and to technology. By default, those in the parameters.
        """
        return self.market(tau2, theta2).solve()

    def Psi(
        self, tau2: float | None = None, theta2: float | None = None, step: float | None = None
    ) -> float:
        """The spillover d(pz)/d(tau2) (eq. 49).

        Parameters
        ----------
        tau2, theta2
            The shocks to banks' net worth and to technology. By default, those in the parameters.
        step
            A finite step in tau2 over which to take the slope. By default it is a derivative.
        """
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
        """Every variable that the paper reports, in one period-2 state.

        Parameters
        ----------
        tau2, theta2
            The shocks to banks' net worth and to technology. By default, those in the parameters.
        """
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

    @property
    def results(self) -> dict[str, Any]:
        return self.values()

    @property
    def diagnostics(self) -> dict[str, Any]:
        binds = self.period1.equity_premium > 0
        return {"residual": self.residual, "requirement_binds": binds, **self.search}

    @classmethod
    @cache
    def baseline(cls) -> "Equilibrium":
        return equilibrium_at(Parameters())

    def _lending(self) -> pd.Series:
        """Period 2's loans by tau2, missing where there is no equilibrium."""
        loans = pd.Series(np.nan, index=np.linspace(-0.05, 0.05, 101))
        for tau2 in loans.index:
            with suppress(NoEquilibriumError, InputError):
                loans[tau2] = self.period2(tau2).l2
        return loans

    def _draw(self, ax: "Axes") -> None:
        from bankcap.occhino import plots

        usual = {"The paper's": self.baseline()._lending()} if self._changed() else {}
        plots.lending(pd.DataFrame({"These parameters": self._lending(), **usual}), ax)


def equilibrium_at(parameters: Parameters, near: Equilibrium | None = None) -> Equilibrium:
    return Equilibrium(first_period(parameters, near.period1 if near else None))
