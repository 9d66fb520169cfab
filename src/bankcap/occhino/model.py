"""The paper's equations, in its symbols. Nothing here solves for an equilibrium."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import erfc, expm1, fsum, log, sqrt

from bankcap.occhino.parameters import Parameters

SMALL_SHOCK = 0.01
PRINTED_SHOCK = 0.05
ROOT_2 = sqrt(2)


def N(x: float) -> float:
    """The standard normal distribution function."""
    return 0.5 * erfc(-x / ROOT_2)


def distances(value: float, debt: float, sigma: float) -> tuple[float, float]:
    """Distances to default: delta (eqs. 33-34), zeta (eqs. 40-41) or rho (eqs. 43-44)."""
    first = log(value / debt) / sigma + sigma / 2
    return first, first - sigma


def repayment(value: float, debt: float, sigma: float) -> float:
    """The mean of min(revenue, debt), for lognormal revenue with mean `value` (eq. 39)."""
    first, second = distances(value, debt, sigma)
    return N(second) * debt + N(-first) * value


def output(par: Parameters, z: float, l2: float, theta2: float) -> float:
    """Final goods y, when firms buy all z and invest the rest of their loans (eqs. 17, 35, 48)."""
    return theta2 * par.A * (z**par.alpha * ((1 - par.alpha) * l2) ** (1 - par.alpha)) ** par.nu


def discount_factor(par: Parameters, now: float, later: float) -> float:
    """Lambda, between two levels of consumption (eqs. 5-6)."""
    return par.beta * (now / later) ** par.gamma


def utility(par: Parameters, c: float) -> float:
    """The utility whose slope is c to the power of minus gamma."""
    return log(c) if par.gamma == 1 else c ** (1 - par.gamma) / (1 - par.gamma)


def relative_utility(par: Parameters, c: float) -> float:
    """The same preferences, measured from the endowment e2, so that no gamma loses digits."""
    gain, power = log(c / par.e2), 1 - par.gamma
    return expm1(power * gain) / power if power else gain


def insurance_cost(par: Parameters, y: float, d: float) -> float:
    """The tax T that pays insured depositors when their bank cannot (eq. 42)."""
    rho1, rho2 = distances(y, d, par.sigma_xi)
    return N(-rho2) * d - N(-rho1) * y


def final_consumption(par: Parameters, y: float, d: float) -> float:
    """c3, from the budget (eq. 4) and the payoffs (eqs. 45-46)."""
    # Eq. 46 and the tax each charge households for the depositors' loss (docs/errata.md).
    if par.consume_all_output or par.junior_floor:
        return par.e3 + y
    return par.e3 + y - insurance_cost(par, y, d)


def senior_claim(par: Parameters, y: float, d: float) -> float:
    """What comes out of a bank's mean revenue before its junior bonds are paid (eq. 46)."""
    return repayment(y, d, par.sigma_xi) if par.junior_floor else d


@dataclass(frozen=True)
class Period2:
    """Periods 2 and 3 in one aggregate state. `N1` and `N2` are N(delta1) and N(delta2)."""

    tau2: float
    theta2: float
    l2: float
    b: float
    q_b: float
    k: float
    y: float
    p: float
    pz: float
    c2: float
    c3: float
    Lambda2: float
    N1: float
    N2: float
    profit: float  # (1 + s) times the payoff of a share (eq. 45)
    lending_gap: float  # the left side of eq. 32 over the right, less one

    @property
    def a2(self) -> float:
        """Banks' assets (eq. 28)."""
        return self.pz + self.tau2

    @property
    def r2(self) -> float:
        """The risk-free rate, in percent (eq. 11)."""
        return 100 * (1 / self.Lambda2 - 1)

    @property
    def Xb(self) -> float:
        """The spread on junior bonds, in percentage points (eqs. 12-13)."""
        return 100 * (1 / self.q_b - 1) - self.r2


@dataclass(frozen=True)
class State:
    """One value of the period-2 shocks, with its probability."""

    tau2: float
    theta2: float
    weight: float


@cache
def states(uncertainty: str) -> tuple[State, ...]:
    """The period-2 states foreseen in period 1."""
    steps = (-SMALL_SHOCK, 0.0, SMALL_SHOCK)
    if uncertainty == "tau2":
        return tuple(State(step, 1.0, 1 / 3) for step in steps)
    if uncertainty == "theta2":
        return tuple(State(0.0, 1 + step, 1 / 3) for step in steps)
    if uncertainty == "uniform":
        # Four Gauss-Lobatto points include the corners, so that no unsolvable state is missed.
        rule = ((-1, 1 / 12), (-1 / sqrt(5), 5 / 12), (1 / sqrt(5), 5 / 12), (1, 1 / 12))
        return tuple(
            State(PRINTED_SHOCK * u, 1 + PRINTED_SHOCK * v, weight_u * weight_v)
            for u, weight_u in rule
            for v, weight_v in rule
        )
    return (State(0.0, 1.0, 1.0),)


@dataclass(frozen=True)
class Period1:
    """Period 1 at given lending l1 and deposits d, with period 2 solved in each foreseen state.

    Banks sell whatever shares balance their budget, so two conditions are left to hold:
    `requirement_gap` and `lending_gap` are zero in equilibrium.
    """

    parameters: Parameters
    l1: float
    d: float
    z: float
    foreseen: tuple[Period2, ...]

    def E1(self, variable: Callable[[Period2], float]) -> float:
        """The expectation in period 1 of a period-2 variable."""
        pairs = zip(states(self.parameters.uncertainty), self.foreseen, strict=True)
        return fsum(state.weight * variable(period2) for state, period2 in pairs)

    def Lambda1(self, period2: Period2) -> float:
        """The discount factor between periods 1 and 2 (eq. 5)."""
        return discount_factor(self.parameters, self.c1, period2.c2)

    @property
    def a1(self) -> float:
        """Banks' assets (eq. 22)."""
        return self.parameters.m0 + self.parameters.tau1

    @property
    def c1(self) -> float:
        """Consumption, from the budgets of households and banks (eqs. 2, 23)."""
        return self.parameters.e1 + self.parameters.m0 - self.l1

    @property
    def r1(self) -> float:
        """The risk-free rate, in percent (eq. 10)."""
        return 100 * (1 / self.E1(self.Lambda1) - 1)

    @property
    def q_d(self) -> float:
        """The price of deposits (eq. 7)."""
        return self.E1(lambda x: self.Lambda1(x) * x.Lambda2)

    @property
    def raised(self) -> float:
        """What the sale of new shares must bring in (eq. 23)."""
        return self.l1 + self.parameters.d0 - self.a1 - self.q_d * self.d

    @property
    def fair_value(self) -> float:
        """All shares at their discounted payoff: (1 + s) times the right side of eq. 9."""
        return self.E1(lambda x: self.Lambda1(x) * x.Lambda2 * x.profit)

    @property
    def issue_value(self) -> float:
        """All shares at the price that new ones fetch: eq. 9 times (1 + s), with eq. 23."""
        return self.fair_value - self.parameters.C * self.raised

    @property
    def s(self) -> float:
        """New shares for each old one."""
        return self.raised / (self.issue_value - self.raised)

    @property
    def E(self) -> float:
        """The value of equity (eq. 24), before the wedge under reading D1 (docs/errata.md)."""
        return self.fair_value if self.parameters.fair_equity else self.issue_value

    @property
    def V(self) -> float:
        """The value of the bank (eq. 25)."""
        return self.E + self.q_d * self.d

    @property
    def required_equity(self) -> float:
        """The least equity that the deposits allow (eq. 26)."""
        kappa = self.parameters.kappa
        return kappa / (1 - kappa) * self.q_d * self.d

    @property
    def requirement_gap(self) -> float:
        """Equity over required equity, less one (eq. 26)."""
        return self.E / self.required_equity - 1

    @property
    def lending_gap(self) -> float:
        """The marginal benefit of lending over its marginal cost, less one (eq. 37)."""
        par = self.parameters
        issue_value = self.issue_value if par.fair_equity else self.required_equity
        if issue_value <= 0:  # No price sells the shares. Carry on from the limit of -1.
            return issue_value / self.fair_value - 1
        revenue = self.E1(lambda x: x.N2 / x.q_b * (x.a2 if par.shock_in_loan_return else x.pz))
        equity_cost = self.E1(lambda x: x.profit) / issue_value
        cost = (1 - par.kappa) * self.debt_cost + par.kappa * equity_cost
        return par.mu * revenue / self.l1 / cost - 1

    @property
    def debt_cost(self) -> float:
        """What shareholders expect to repay on a unit of deposits (eq. 37)."""
        return self.E1(lambda x: x.N2) / self.q_d

    @property
    def equity_premium(self) -> float:
        """How much more a unit of equity costs shareholders. If positive, eq. 26 does bind."""
        return self.E1(lambda x: x.profit) / self.issue_value - self.debt_cost

    @property
    def welfare(self) -> float:
        """Expected lifetime utility (eq. 1)."""
        return self._lifetime(utility)

    @property
    def relative_welfare(self) -> float:
        """Welfare on a scale that is better for comparing policies."""
        return self._lifetime(relative_utility)

    def _lifetime(self, u: Callable[[Parameters, float], float]) -> float:
        par = self.parameters
        later = self.E1(lambda x: u(par, x.c2) + par.beta * u(par, x.c3))
        return u(par, self.c1) + par.beta * later
