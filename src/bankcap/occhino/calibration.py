"""Section 4.1: the parameters that give the paper's steady state."""

from dataclasses import dataclass

from scipy.optimize import root

from bankcap.errors import ConvergenceError, InputError
from bankcap.occhino import model
from bankcap.occhino.api import solve
from bankcap.occhino.model import N
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.roots import root_between
from bankcap.parameters import ParameterSet, parameter


@dataclass(frozen=True)
class Targets(ParameterSet):
    """What the steady state must show, with no aggregate uncertainty."""

    z: float = parameter(1.0, "intermediate goods", above=0)
    p: float = parameter(1.0, "price of intermediate goods", above=0)
    Lambda: float = parameter(0.98, "discount factor in both periods", above=0)
    Xb: float = parameter(5.0, "spread on junior bonds, percentage points", above=0)
    s: float = parameter(0.05, "new shares for each old one", at_least=0)
    endowment_to_loans: float = parameter(10.0, "e2 over l2", above=1)
    loan_spread: float = parameter(0.05, "R1 less the expected return on loans", above=0)


def calibrate(parameters: Parameters | None = None, targets: Targets | None = None) -> Parameters:
    """Set B, A, both volatilities, d0 and the endowments. The rest, and the readings, are kept.

    Parameters
    ----------
    parameters
        The economy to start from. By default, the paper's benchmark.
    targets
        What its steady state must show. By default, the paper's targets (section 4.1).
    """
    par, aim = parameters or Parameters(), targets or Targets()
    pz = aim.p * aim.z
    l2 = pz / par.alpha
    k, e2 = l2 - pz, aim.endowment_to_loans * l2
    growth = (par.beta / aim.Lambda) ** (1 / par.gamma)  # eqs. 5-6
    c1, c3 = (e2 - k) / growth, (e2 - k) * growth
    q_d, q_b = aim.Lambda**2, 1 / (1 / aim.Lambda + aim.Xb / 100)  # eqs. 7, 11-13
    wedge = 1 + par.C * aim.s / (1 + aim.s)  # eq. 9

    y, d, sigma_xi = _balance_sheet(par, aim.Lambda, l2, q_b, wedge)
    par = par.replace(sigma_xi=sigma_xi)
    N1, N2 = map(N, model.distances(y, d + k / q_b, sigma_xi))
    issue_price = q_d * (N1 * y - N2 * (d + k / q_b)) / (1 + aim.s) / wedge  # eqs. 9, 45
    l1 = par.mu * N2 * pz / q_b * q_d / ((1 - par.kappa) * N2 + par.kappa * wedge)  # eq. 37

    try:
        calibrated = par.replace(
            B=aim.z / (par.theta1 * l1**par.mu),  # eq. 38
            A=par.A * y / model.output(par, aim.z, l2, 1.0),
            sigma_omega=_firm_volatility(par.mu, pz, par.mu * pz + aim.loan_spread * l1),
            d0=par.m0 + par.tau1 + issue_price * aim.s + q_d * d - l1,  # eq. 23
            e1=c1 + l1 - par.m0,
            e2=e2,
            e3=par.e3 + c3 - model.final_consumption(par, y, d),
        )
    except InputError as error:
        raise InputError(f"No economy meets these targets: {error}") from None
    reached = solve(calibrated.replace(uncertainty="none")).period2(0.0, 1.0)
    if abs(reached.l2 / l2 - 1) > 1e-6:
        raise InputError(
            f"These targets describe an equilibrium with less lending than another, in which the "
            f"spread is {reached.Xb:.2f} points and not {aim.Xb:g}. Try a lower target for Xb."
        )
    return calibrated


def _balance_sheet(
    par: Parameters, Lambda: float, l2: float, q_b: float, wedge: float
) -> tuple[float, float, float]:
    """Output y, deposits d and volatility sigma_xi, from eqs. 32, 8 and 26."""
    b = (1 - par.alpha) * l2 / q_b
    valuation = 1 if par.fair_equity else 1 / wedge
    riskless_y = l2 / (par.nu * q_b)
    guess = (riskless_y, (1 - par.kappa) * (riskless_y - b), par.kappa * 0.8)

    def unknowns(x: list[float]) -> list[float]:
        return [abs(float(scale * u)) for scale, u in zip(guess, x, strict=True)]

    def gaps(x: list[float]) -> list[float]:
        y, d, sigma = unknowns(x)
        N1, N2 = map(N, model.distances(y, d + b, sigma))
        senior = model.repayment(y, d, sigma) if par.junior_floor else d
        return [
            N1 * par.nu * y / l2 - N2 / q_b,
            Lambda * (model.repayment(y, d + b, sigma) - senior) / b - q_b,
            (1 - par.kappa) * valuation * (N1 * y - N2 * (d + b)) / (par.kappa * d) - 1,
        ]

    found = root(gaps, [1.0, 1.0, 1.0], tol=1e-14, options={"factor": 0.1})
    if not max(abs(found.fun)) < 1e-11:
        raise ConvergenceError(
            "The calibration found no balance sheet with this spread and capital requirement. "
            "Try targets nearer the defaults."
        )
    y, d, sigma_xi = unknowns(found.x)
    return y, d, sigma_xi


def _firm_volatility(mu: float, pz: float, owed: float) -> float:
    """The sigma_omega at which a loan with this face value repays mu * pz on average (eq. 39)."""
    return root_between(lambda sigma: model.repayment(pz, owed, sigma) - mu * pz, 1e-9, 50.0)
