"""Clearing payments and optimal capital, with the banks' names."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bankcap.hong import rounding
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import Frictions
from bankcap.inputs import Reading


@dataclass(frozen=True, eq=False)
class Clearing:
    """The greatest clearing payments of one network.

    `banks` has a row for each bank: `bank`, `debt`, `assets` (at equilibrium prices, before default
    costs), `payment`, `shortfall`, `defaulted`, and `contagion`, which is true of a failed bank
    that would be solvent if paid in full at undisturbed prices. `prices` has `asset` and `price`,
    and is empty without fire sales. `residual` is the largest error in the clearing equations, in
    money. `inputs` says how each table was read.
    """

    network: Network
    frictions: Frictions
    banks: pd.DataFrame
    prices: pd.DataFrame
    rounds: int
    residual: float
    inputs: tuple[Reading, ...] = ()

    @property
    def loss(self) -> float:
        """All debt left unpaid, to other banks and to outsiders (eq. 3.4)."""
        return float(self.banks["shortfall"].sum())


@dataclass(frozen=True, eq=False)
class Solution:
    """Capital, with its risk and objective from clearing every scenario, and a proven bound.

    `gap` is the share of the objective by which better capital might exist. `status` is `optimal`
    if the gap is within the tolerance. Otherwise it is `time limit`, `node limit`, `local optimum`
    (no small change helps, but the problem is not convex) or `stalled` (rounding errors prevail).
    `inputs` says how each table was read, if any was.
    """

    problem: Problem
    capital: Array
    objective: float
    risk: float
    lower_bound: float
    gap: float
    status: str
    method: str
    inputs: tuple[Reading, ...] = ()

    def rounded_up(self) -> "Solution":
        """Capital as it is shown, rounded up to eight digits, with the risk of those figures."""
        capital = np.array([float(rounding.up(c)) for c in self.capital])
        risk = self.problem.risk(capital)
        objective = float(capital.sum() + (self.problem.goal.risk_price or 0) * risk)
        bound = min(self.lower_bound, objective)
        gap = 1 - bound / objective if objective else 0.0
        return replace(
            self, capital=capital, risk=risk, objective=objective, lower_bound=bound, gap=gap
        )

    def to_frame(self) -> pd.DataFrame:
        """A row for each bank: its `capital`, its `debt`, and the one over the other.

        The figures are exact. On screen they are rounded up, so that they keep the guarantee.
        """
        network, sales = self.problem.network, self.problem.sales
        debt = network.debt + (sales.junior_debt(network) if sales else 0)
        columns = {"capital": self.capital, "debt": debt, "capital_to_debt": self.capital / debt}
        return rounding.CapitalFrame({"bank": network.names, **columns})
