"""The model's parameters, and a switch for each reading that departs from the print."""

from dataclasses import dataclass

from bankcap.errors import InputError
from bankcap.parameters import ParameterSet, parameter


@dataclass(frozen=True)
class Parameters(ParameterSet):
    """The benchmark economy.

    B, A, the volatilities, d0 and the endowments default to what `calibrate` returns. They are
    unrounded, because Table 2's four decimals are too few to give the other tables.
    """

    kappa: float = parameter(0.1, "capital requirement, equity over bank value", above=0, below=1)
    beta: float = parameter(0.99, "households' discount factor", above=0, below=1)
    gamma: float = parameter(2.0, "relative risk aversion", above=0, at_most=50)
    C: float = parameter(1.015, "agency cost of issuing equity (eq. 9)", above=0)
    B: float = parameter(1.19610002, "productivity of intermediate-goods firms", above=0)
    mu: float = parameter(0.8, "returns to scale in intermediate goods", above=0, below=1)
    sigma_omega: float = parameter(0.27492835, "volatility of an intermediate firm", above=0)
    A: float = parameter(2.03315987, "productivity of final-goods firms", above=0)
    nu: float = parameter(0.8, "returns to scale in final goods", above=0, below=1)
    alpha: float = parameter(0.8, "intermediate goods' share of inputs", above=0, below=1)
    sigma_xi: float = parameter(0.0851499996, "volatility of a bank's final revenue", above=0)
    e1: float = parameter(11.98742303, "endowment in period 1", above=0)
    e2: float = parameter(12.5, "endowment in period 2", above=0)
    e3: float = parameter(10.68363824, "endowment in period 3", above=0)
    m0: float = parameter(1.0, "banks' initial funds", at_least=0)
    d0: float = parameter(1.3938294, "banks' initial deposits", at_least=0)
    tau1: float = parameter(0.0, "shock to banks' net worth in period 1")
    theta1: float = parameter(1.0, "technology in period 1", above=0)
    tau2: float = parameter(0.0, "shock to banks' net worth, as realised in period 2")
    theta2: float = parameter(1.0, "technology, as realised in period 2", above=0)

    uncertainty: str = parameter(
        "none",
        "period-2 shocks foreseen in period 1: none, three values of tau2 or of theta2 one point "
        "apart (reading D2), or both uniform within five points (as printed)",
        choices=("none", "tau2", "theta2", "uniform"),
    )
    fair_equity: bool = parameter(
        True, "reading D1: the requirement values equity before the issuing wedge"
    )
    rate_at_mean_price: bool = parameter(
        True, "reading D3: eq. 39 sets the loan rate at the mean price, not in expectation"
    )
    consume_all_output: bool = parameter(
        True, "reading D4: c3 = e3 + y, with no deduction for deposit insurance"
    )
    shock_in_loan_return: bool = parameter(
        False, "reading D5, a diagnostic: eq. 37 has pz + tau2 in place of pz"
    )
    junior_floor: bool = parameter(
        False, "junior bonds never pay less than zero, as in Section 3.4 and unlike eq. 46"
    )

    def check(self) -> None:
        """Households must have something to consume before banks lend."""
        if self.e2 <= self.tau2:
            raise InputError(
                f"tau2 = {self.tau2:g} takes all of the households' endowment e2 = {self.e2:g}."
            )
