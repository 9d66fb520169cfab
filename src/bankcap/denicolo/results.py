"""The solved bank: its decisions, and their exact means."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bankcap import memory
from bankcap.denicolo.averages import average, distribution
from bankcap.denicolo.bellman import Indices
from bankcap.denicolo.chain import Chain, follow, going_concern
from bankcap.denicolo.meanings import MEANINGS
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.shocks import Array
from bankcap.denicolo.solver import iterate, require_memory
from bankcap.denicolo.statistics import at_bounds, headline, with_exits
from bankcap.errors import InputError, NoEquilibriumError
from bankcap.solved import Solved

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TOLERANCE, MAX_SWEEPS = 1e-8, 200


@dataclass(frozen=True)
class Solution(Solved):
    """The solved bank. `policy` gives its decisions, and `plot` draws its exact means.

    Arrays by state have four axes: last year's shock (which fixes old deposits), the node of
    `bank.loans`, the node of `bank.bonds`, and today's shock.

    Attributes
    ----------
    sweeps
        How many Bellman sweeps were made.
    residual
        The largest change in a continuation value in the last of them.
    search
        After `solve(optimal=True)`, whether the optimum survives a finer grid.
    """

    _TITLE = "De Nicolò, Gamba and Lucchetta (2014), means over years 51 to 100"
    meanings = MEANINGS
    _HEADLINE = ("loans", "bonds", "capital", "equity", "government", "social", "default_percent")
    _POLICY = ("k",)

    bank: Bank = field(repr=False)
    continuation: Array = field(repr=False)  # E[M E'] by shock, L' and B'; 0 if forbidden
    choice: Indices = field(repr=False)  # L' node * n_B + B' node, or negative on exit
    sweeps: int
    residual: float
    search: Mapping[str, Any] = field(default_factory=dict)

    @property
    def parameters(self) -> Parameters:
        """The parameters that were solved."""
        return self.bank.p

    @property
    def equity(self) -> Array:
        """The market value of equity in every state (eq. 17)."""
        memory.require(self.choice.size * 8, "Equity in every state", "Use `policy` instead.")
        equity = np.empty(self.choice.shape)
        for d, positions in enumerate(np.arange(self.continuation.size).reshape(len(equity), -1)):
            value = going_concern(self.bank, self.choice, self.continuation, positions)
            equity[d] = value.reshape(equity.shape[1:]) * (self.choice[d] >= 0)
        return equity

    @cached_property
    def chain(self) -> Chain:
        """The states that a new bank can reach."""
        return follow(self.bank, self.choice, self.continuation)

    def policy(self, L: float, B: float, D: float) -> pd.DataFrame:
        """The decision under each shock, from the grid point nearest a balance sheet.

        A bank that exits is shown with the balance sheet of the new bank that replaces it.

        Parameters
        ----------
        L, B, D
            The loans, bonds and deposits with which the bank starts the year.
        """
        bank, nearest = self.bank, []
        for name, x, nodes in ("D", D, bank.shocks.D), ("L", L, bank.loans), ("B", B, bank.bonds):
            if not nodes.min() <= x <= nodes.max():
                raise InputError(
                    f"{name} = {x:g} is off the grid, which runs from {nodes.min():.4g} to "
                    f"{nodes.max():.4g}."
                )
            nearest.append(np.abs(nodes - x).argmin())
        choice = self.choice[tuple(nearest)]
        exits = choice < 0
        i, j = np.divmod(np.where(exits, bank.restart, choice), len(bank.bonds))
        position = np.array([np.ravel_multi_index(tuple(nearest), self.continuation.shape)])
        equity = going_concern(bank, self.choice, self.continuation, position)[0] * ~exits
        columns = {"loans": bank.loans[i], "bonds": bank.bonds[j], "equity": equity, "exits": exits}
        return pd.DataFrame({"u": bank.shocks.u, "v": bank.shocks.v, **columns})

    @cached_property
    def _means(self) -> tuple[dict[str, float], dict[str, float]]:
        """The tables' rows, and how often the bank is at each edge of the grid."""
        chain = self.chain
        mass = distribution(chain)
        if not mass[chain.solvent].any():
            raise NoEquilibriumError(
                "No bank stays open at these parameters, so there is nothing to average. Lower r_d "
                "or the requirements."
            )
        edges = average(at_bounds(chain), mass).to_dict()
        means = average(headline(chain) | with_exits(chain), mass).to_dict()
        means["at_bound_percent"] = edges.pop("at_bound_percent")  # so that sweeps show it
        return means, edges

    @property
    def results(self) -> dict[str, Any]:
        if not self.search:
            return dict(self._means[0])
        survives = self.search["survives_finer_grid"]  # a result too, so that sweeps show it
        return {"k": self.parameters.k, "survives_finer_grid": survives, **self._means[0]}

    @property
    def diagnostics(self) -> dict[str, Any]:
        edges, mean_M = self._means[1], self.bank.shocks.prices.sum(axis=1)
        return {
            "states": self.choice.size,
            "sweeps": self.sweeps,
            "residual": self.residual,
            "lowest_loan_node": float(self.bank.loans[1]),
            **edges,
            "least_mean_M": float(mean_M.min()),
            "most_mean_M": float(mean_M.max()),
            "grid_advice": _advice(self.bank, edges),
            **self.search,
        }

    @classmethod
    @cache
    def baseline(cls) -> "Solution":
        return solution_at(Parameters())

    def to_frame(self) -> pd.DataFrame:
        """The exact means over years 51 to 100, as a table of one column."""
        return pd.Series(self._means[0]).to_frame("value")

    def _cautions(self) -> list[str]:
        advice = _advice(self.bank, self._means[1])
        grid = [f"The grid limits some banks. To free them: {advice}."] * (advice != "none")
        return [*grid, *super()._cautions()]

    def _draw(self, ax: "Axes") -> None:
        from bankcap.denicolo import plots

        usual = {"The paper's unregulated bank": self.baseline()} if self._changed() else {}
        solved = {"These parameters": self, **usual}
        plots.means(pd.DataFrame({name: one._means[0] for name, one in solved.items()}), ax)


def _advice(bank: Bank, edges: Mapping[str, float]) -> str:
    """What to change if the grid, and not the economics, limits the bank."""
    remedies = {
        "raise L_u": edges["at_most_loans_percent"] >= 1,
        "raise B_u": edges["at_most_bonds_percent"] >= 1,
        "lower B_d": edges["at_least_bonds_percent"] >= 1,
        "add small loan nodes (raise n_L, with n_split set)": bank.loans[1] > bank.shocks.D.min(),
    }
    return "; ".join(remedy for remedy, needed in remedies.items() if needed) or "none"


def solve_bank(bank: Bank, tolerance: float = TOLERANCE, max_sweeps: int = MAX_SWEEPS) -> Solution:
    return Solution(bank, *iterate(bank, tolerance, max_sweeps))


def solution_at(
    p: Parameters, tolerance: float = TOLERANCE, max_sweeps: int = MAX_SWEEPS
) -> Solution:
    require_memory(p)
    return solve_bank(Bank.on_grid(p), tolerance, max_sweeps)
