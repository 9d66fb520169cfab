"""Period 2: banks sell junior bonds and lend, given their deposits and the goods in stock."""

from dataclasses import dataclass
from math import erfc, isfinite, log

from bankcap.errors import NoEquilibriumError
from bankcap.occhino import model
from bankcap.occhino.model import ROOT_2, N, Period2
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.roots import UNDEFINED, falling_root_near, highest_root, root_between

TOLERANCE = 1e-9
LAST_STEP = 1e-8  # Newton's method squares its error, so after such a step only rounding is left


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
        if (found := self._price(l2)) is None:
            return None
        gap, y, c3, Lambda2, b, N1, N2 = found
        par = self.parameters
        k, pz = (1 - par.alpha) * l2, par.alpha * l2  # eqs. 16, 20, 48
        return Period2(
            tau2=self.tau2, theta2=self.theta2, l2=l2, b=b, q_b=(k - self.tau2) / b, k=k, y=y,
            p=pz / self.z, pz=pz, c2=par.e2 - k, c3=c3, Lambda2=Lambda2, N1=N1, N2=N2,
            profit=N1 * y - N2 * (self.d + b), lending_gap=gap,
        )  # fmt: skip

    def _price(self, l2: float) -> tuple[float, ...] | None:
        """The gap in eq. 32 with the bonds priced by eq. 8, then y, c3, Lambda2, b, N1 and N2."""
        par, d = self.parameters, self.d
        k = (1 - par.alpha) * l2
        borrowed, c2 = k - self.tau2, par.e2 - k  # eqs. 28-29 and 3
        y = model.output(par, self.z, l2, self.theta2)
        c3 = model.final_consumption(par, y, d)
        if borrowed <= 0 or c2 <= 0 or c3 <= 0:
            return None
        Lambda2 = model.discount_factor(par, c2, c3)
        b = self._face_value(y, borrowed / Lambda2)
        if b is None:
            return None
        delta1, delta2 = model.distances(y, d + b, par.sigma_xi)
        N1, N2, q_b = N(delta1), N(delta2), borrowed / b
        if N2 == 0:
            return None
        return N1 * par.nu * y / l2 * q_b / N2 - 1, y, c3, Lambda2, b, N1, N2

    def _face_value(self, y: float, payoff: float) -> float | None:
        """The b whose mean payoff households ask for (eqs. 8, 46).

        That payoff is concave in b and below b, so Newton's steps rise to the root.
        """
        sigma, d = self.parameters.sigma_xi, self.d
        wanted = model.senior_claim(self.parameters, y, d) + payoff
        if wanted >= y:
            return None
        b = payoff
        for _ in range(100):
            # `model.repayment` and its slope, written out: most of a solution's time goes here.
            delta1 = log(y / (d + b)) / sigma + sigma / 2
            solvent = 0.5 * erfc((sigma - delta1) / ROOT_2)
            shortfall = wanted - solvent * (d + b) - 0.5 * erfc(delta1 / ROOT_2) * y
            if solvent == 0:
                return None
            step = shortfall / solvent
            b += step
            if shortfall < 1e-14 * y or step < LAST_STEP * sigma * solvent * y:
                return b if b > 0 else None
        return None

    def lending_gap(self, l2: float) -> float:
        """Eq. 32 as a function of lending alone, with the bonds priced by eq. 8."""
        found = self._price(l2)
        return UNDEFINED if found is None else found[0]

    def _frictionless_return(self, l2: float) -> float:
        """The discounted marginal product of lending, less one, times l2."""
        par = self.parameters
        y = model.output(par, self.z, l2, self.theta2)
        c2 = par.e2 - (1 - par.alpha) * l2
        return model.discount_factor(par, c2, par.e3 + y) * par.nu * y - l2

    def frictionless_lending(self) -> float:
        """Lending if banks could not default: its discounted marginal product is one."""
        most = self.parameters.e2 / (1 - self.parameters.alpha)
        low, high = 1e-30 * most, (1 - 1e-12) * most
        if not self._frictionless_return(low) > 0 > self._frictionless_return(high):
            raise self._no_equilibrium("firms want to invest none, or all, of the endowment")
        return root_between(self._frictionless_return, low, high)

    def solve(self, near: float | None = None) -> Period2:
        """The equilibrium with the most lending and the lowest spread.

        `near`, the lending of a neighbouring equilibrium, makes the solution faster.
        """
        if near is not None and (economy := self._beside(near)):
            return economy
        start = self.frictionless_lending()
        if self.tau2 >= (1 - self.parameters.alpha) * start:
            raise self._no_equilibrium("banks have more than they would lend, and sell no bonds")
        l2 = falling_root_near(self.lending_gap, start) or highest_root(self.lending_gap, start)
        if (economy := self._checked(l2)) is None:
            raise self._no_equilibrium(
                "at any level of lending, junior bonds cost banks more than their loans return"
            )
        return economy

    def _beside(self, near: float) -> Period2 | None:
        """The equilibrium near this lending, if banks would sell bonds without frictions too."""
        economy = self._checked(falling_root_near(self.lending_gap, near))
        if economy and self.tau2 > 0:
            unborrowed = self.tau2 / (1 - self.parameters.alpha)
            return economy if self._frictionless_return(unborrowed) > 0 else None
        return economy

    def _checked(self, l2: float | None) -> Period2 | None:
        economy = None if l2 is None else self.at(l2)
        if economy is None or not isfinite(economy.Xb) or abs(economy.lending_gap) > TOLERANCE:
            return None
        return economy

    def _no_equilibrium(self, cause: str) -> NoEquilibriumError:
        return NoEquilibriumError(
            f"Period 2 has no equilibrium at tau2 = {self.tau2:g}, theta2 = {self.theta2:g}, "
            f"with sigma_xi = {self.parameters.sigma_xi:g} and deposits d = {self.d:.4g}: {cause}."
        )
