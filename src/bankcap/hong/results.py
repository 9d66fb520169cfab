"""Clearing payments, optimal capital and the risk of given capital, with the banks' names."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bankcap.hong import rounding
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import Frictions, describe
from bankcap.inputs import Reading
from bankcap.report.tables import cell_text
from bankcap.results import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Parts = list[str | pd.DataFrame]

_STATUS = {
    "optimal": "This capital is optimal",
    "time limit": "The time limit was reached. This is the best capital so far",
    "node limit": "The node limit was reached. This is the best capital so far",
    "local optimum": "This is a local optimum, and better capital may exist",
    "stalled": "The method could not close the gap. This is the best capital that it found",
}


def _extent(problem: Problem) -> str:
    count = f"{cell_text(len(problem.returns))}{' weighted' * problem.weighted} scenarios"
    return f"Risk is the mean of unpaid debt in the worst {100 * problem.goal.tail:g}% of {count}."


@dataclass(frozen=True, eq=False)
class Clearing(Result):
    """The greatest clearing payments of one network. `plot` draws each bank's unpaid debt.

    Attributes
    ----------
    banks
        A row for each: `bank`, `debt`, `assets` (at equilibrium prices, before default costs),
        `payment`, `shortfall`, `defaulted`, and `contagion`, which is true of a failed bank that
        would be solvent if paid in full at undisturbed prices.
    prices
        `asset` and `price`. It is empty without fire sales.
    residual
        The largest error in the clearing equations, in money.
    inputs
        How each table was read.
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

    def to_frame(self) -> pd.DataFrame:
        """A row for each bank: a copy of `banks`."""
        return self.banks.copy()

    def _answer(self) -> Parts:
        banks = self.banks
        return [
            f"Defaults: {banks['defaulted'].sum()} of {len(banks)} banks, "
            f"{banks['contagion'].sum()} by contagion. "
            f"Unpaid debt: {cell_text(self.loss)} of {cell_text(banks['debt'].sum())}.\n"
            f"Model: {describe(self.frictions)}.",
            banks,
            *([self.prices] if len(self.prices) else []),
        ]

    def _evidence(self) -> Parts:
        return [
            "contagion: it would be solvent if paid in full, at undisturbed prices.\n"
            f"The clearing equations hold to within {self.residual:.1g}."
        ]

    def _draw(self, ax: "Axes") -> None:
        from bankcap.hong import plots

        plots.shortfalls(self.banks, ax)


@dataclass(frozen=True, eq=False)
class Solution(Result):
    """Optimal capital, confirmed by clearing every scenario. `plot` draws each bank's.

    Attributes
    ----------
    capital
        Each bank's, in the order of `problem.network.names`.
    objective
        Total capital, plus the price of risk times `risk` if a price was given.
    lower_bound
        No capital has an objective below this. It is proven.
    gap
        The share of the objective by which better capital might exist.
    status
        "optimal" if the gap is within the tolerance. Otherwise "time limit", "node limit", "local
        optimum" (no small change helps, but the problem is not convex) or "stalled".
    inputs
        How each table was read, if any was.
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

    def totals(self) -> dict[str, Any]:
        """The model, the objective, total capital, the risk and what is proven, by name."""
        named = ("risk", "lower_bound", "gap", "status", "method")
        return {
            "model": describe(self.problem.frictions),
            "objective": self.objective,
            "total_capital": float(self.capital.sum()),
            **{name: getattr(self, name) for name in named},
        }

    @cached_property
    def _printed(self) -> "Solution":
        return self.rounded_up()

    def tables(self) -> dict[str, pd.DataFrame]:
        """The banks and the totals as they are shown: cleared as printed, and rounded safely."""
        printed = self._printed
        said = printed.totals()
        said |= {name: rounding.up(said[name]) for name in ("objective", "total_capital", "risk")}
        said |= {
            "lower_bound": rounding.down(printed.lower_bound),
            "gap": rounding.up(printed.gap, 2),
        }
        return {"banks": rounding.as_shown(printed.to_frame()), "summary": pd.DataFrame([said])}

    def _answer(self) -> Parts:
        tables = self.tables()
        totals = tables["summary"].iloc[0]
        said = totals.map(cell_text)
        return [
            f"Total capital: {said['total_capital']}. Risk, confirmed by clearing: {said['risk']}."
            f"\n{_STATUS[self.status]}: objective {said['objective']}, "
            f"lower bound {said['lower_bound']}, gap {float(totals['gap']):.2g}.",
            tables["banks"],
        ]

    def _evidence(self) -> Parts:
        return [
            f"Model: {describe(self.problem.frictions)}. Method: {self.method}.\n"
            f"{_extent(self.problem)}\nCapital is rounded up, so that these figures keep that risk."
        ]

    def _draw(self, ax: "Axes") -> None:
        from bankcap.hong import plots

        plots.bars(self.to_frame(), "capital", "Required capital", ax)


@dataclass(frozen=True, eq=False)
class Risk(Result):
    """The risk that given capital leaves. `plot` draws each bank's part of it.

    Attributes
    ----------
    risk
        The mean of all unpaid debt in the worst scenarios.
    banks
        A row for each: `bank`, `capital`, `risk` (its own unpaid debt in those scenarios),
        `risk_share`, and `default_probability` over all scenarios.
    inputs
        How each table was read.
    """

    problem: Problem
    risk: float
    banks: pd.DataFrame
    inputs: tuple[Reading, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """A row for each bank: a copy of `banks`."""
        return self.banks.copy()

    def _answer(self) -> Parts:
        total = cell_text(self.banks["capital"].sum())
        return [f"Risk: {cell_text(self.risk)}, with total capital of {total}.", self.banks]

    def _evidence(self) -> Parts:
        return [
            f"Model: {describe(self.problem.frictions)}.\n{_extent(self.problem)}\n"
            "A bank's risk is what it leaves unpaid there, whoever caused it to fail."
        ]

    def _draw(self, ax: "Axes") -> None:
        from bankcap.hong import plots

        plots.bars(self.banks, "risk", "Mean unpaid debt in the worst scenarios", ax)


def risk_of(problem: Problem, capital: Array, inputs: tuple[Reading, ...]) -> Risk:
    cleared = problem.clear(capital)
    parts = problem.tail_weights(cleared.losses) @ cleared.shortfalls
    risk = problem.cvar(cleared.losses)
    columns = {
        "bank": problem.network.names,
        "capital": capital,
        "risk": parts,
        "risk_share": parts / risk if risk else np.nan,
        "default_probability": problem.weights @ cleared.defaulted,
    }
    return Risk(problem, risk, pd.DataFrame(columns), inputs)
