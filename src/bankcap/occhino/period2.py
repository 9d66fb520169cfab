"""Period 2: banks sell junior bonds and lend, given their deposits and the goods in stock."""

from dataclasses import dataclass
from math import isfinite

from bankcap.errors import NoEquilibriumError
from bankcap.occhino import model
from bankcap.occhino.model import N, Period2
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.roots import UNDEFINED, highest_root, root_between

TOLERANCE = 1e-9


@dataclass(frozen=True)
class Period2Problem:
    """All that period 2 takes as given."""

    parameters: Parameters
    z: float
    d: float
    tau2: float
    theta2: float

    def at(self, l2: float) -> Period2 | None:
        """The economy if banks lend l2, or None if households would buy no bonds to fund it."""
        par, d = self.parameters, self.d
        k, pz = (1 - par.alpha) * l2, par.alpha * l2  # eqs. 16, 20, 48
        borrowed, c2 = k - self.tau2, par.e2 - k  # eqs. 28-29 and 3
        y = model.output(par, self.z, l2, self.theta2)
        c3 = model.final_consumption(par, y, d)
        if min(borrowed, c2, c3) <= 0:
            return None
        Lambda2 = model.discount_factor(par, c2, c3)
        b = self._face_value(y, borrowed / Lambda2)
        if b is None:
            return None
        delta1, delta2 = model.distances(y, d + b, par.sigma_xi)
        N1, N2, q_b = N(delta1), N(delta2), borrowed / b
        if N2 == 0:
            return None
        return Period2(
            tau2=self.tau2, theta2=self.theta2, l2=l2, b=b, q_b=q_b, k=k, y=y, p=pz / self.z,
            pz=pz, c2=c2, c3=c3, Lambda2=Lambda2, N1=N1, N2=N2, profit=N1 * y - N2 * (d + b),
            lending_gap=N1 * par.nu * y / l2 * q_b / N2 - 1,
        )  # fmt: skip

    def _face_value(self, y: float, payoff: float) -> float | None:
        """The b whose mean payoff households ask for (eqs. 8, 46).

        That payoff is concave in b and below b, so Newton's steps rise to the root.
        """
        sigma = self.parameters.sigma_xi
        wanted = model.senior_claim(self.parameters, y, self.d) + payoff
        if wanted >= y:
            return None
        b = payoff
        for _ in range(100):
            delta1, delta2 = model.distances(y, self.d + b, sigma)
            solvent = N(delta2)
            shortfall = wanted - solvent * (self.d + b) - N(-delta1) * y
            if solvent == 0:
                return None
            b += shortfall / solvent
            if shortfall < 1e-14 * y:
                return b if b > 0 else None
        return None

    def lending_gap(self, l2: float) -> float:
        """Eq. 32 as a function of lending alone, with the bonds priced by eq. 8."""
        economy = self.at(l2)
        return UNDEFINED if economy is None else economy.lending_gap

    def frictionless_lending(self) -> float:
        """Lending if banks could not default: its discounted marginal product is one."""
        par = self.parameters

        def net_return(l2: float) -> float:
            y = model.output(par, self.z, l2, self.theta2)
            c2 = par.e2 - (1 - par.alpha) * l2
            return model.discount_factor(par, c2, par.e3 + y) * par.nu * y - l2

        most = par.e2 / (1 - par.alpha)
        low, high = 1e-30 * most, (1 - 1e-12) * most
        if not net_return(low) > 0 > net_return(high):
            raise self._no_equilibrium("firms want to invest none, or all, of the endowment")
        return root_between(net_return, low, high)

    def solve(self) -> Period2:
        """The equilibrium with the most lending and the lowest spread."""
        start = self.frictionless_lending()
        if self.tau2 >= (1 - self.parameters.alpha) * start:
            raise self._no_equilibrium("banks have more than they would lend, and sell no bonds")
        l2 = highest_root(self.lending_gap, start)
        economy = None if l2 is None else self.at(l2)
        if economy is None or not isfinite(economy.Xb) or abs(economy.lending_gap) > TOLERANCE:
            raise self._no_equilibrium(
                "at any level of lending, junior bonds cost banks more than their loans return"
            )
        return economy

    def _no_equilibrium(self, cause: str) -> NoEquilibriumError:
        return NoEquilibriumError(
            f"Period 2 has no equilibrium at tau2 = {self.tau2:g}, theta2 = {self.theta2:g}, "
            f"with sigma_xi = {self.parameters.sigma_xi:g} and deposits d = {self.d:.4g}: {cause}."
        )
