"""Policy iteration on the Bellman equation (eq. 17)."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from bankcap import memory
from bankcap.denicolo import compiling
from bankcap.denicolo.bellman import Indices, Problem, sweep
from bankcap.denicolo.chain import Chain, follow, going_concern
from bankcap.denicolo.evaluation import evaluate
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.shocks import Array
from bankcap.errors import ConvergenceError, InputError
from bankcap.parameters import convert
from bankcap.progress import progress

BYTES_PER_STATE = 5  # a choice, and room for the recurrent core
BYTES_PER_POSITION = 100
EVALUATION_GAIN = 1e-3  # how far below the Bellman residual each policy is valued
EVALUATION_STEPS = 300


@dataclass(frozen=True)
class Solution:
    """The solved bank. `policy` gives its decisions, and `exact_means` its averages.

    Arrays by state have four axes: last year's shock (which fixes old deposits), the node of
    `bank.loans`, the node of `bank.bonds`, and today's shock.

    Attributes:
        sweeps: How many Bellman sweeps were made.
        residual: The largest change in a continuation value in the last of them.
    """

    bank: Bank = field(repr=False)
    continuation: Array = field(repr=False)  # E[M E'] by shock, L' and B'; 0 if forbidden
    choice: Indices = field(repr=False)  # L' node * n_B + B' node, or negative on exit
    sweeps: int
    residual: float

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


def solve(
    parameters: Parameters | None = None, *, tolerance: float = 1e-8, max_sweeps: int = 200
) -> Solution:
    """Solve the bank's problem (eq. 17) on its grid.

    Args:
        parameters: The bank and its regulation. The default is the paper's unregulated bank.
        tolerance: The most that any continuation value may move in the last Bellman sweep.
        max_sweeps: How many sweeps to allow. About a dozen are usual.

    Raises:
        InputError: The grid does not fit in memory, or no point on it meets the rules.
        ConvergenceError: The tolerance was not met.
    """
    p = Parameters() if parameters is None else parameters
    if not isinstance(p, Parameters):
        raise InputError(f"solve takes denicolo.Parameters, not {type(p).__name__}.")
    tolerance = convert("tolerance", tolerance, float)
    max_sweeps = convert("max_sweeps", max_sweeps, int)
    if tolerance <= 0 or max_sweeps < 1:
        raise InputError("tolerance must be positive, and max_sweeps at least 1.")
    _require_memory(p)
    with compiling.announced():
        return solve_bank(Bank.on_grid(p), tolerance, max_sweeps)


def as_problem(bank: Bank) -> Problem:
    """Tabulate the model for the compiled code."""
    p, shocks, L, B = bank.p, bank.shocks, bank.loans, bank.bonds
    # Every rule is eased by holding more bonds, so the nodes allowed are the highest ones.
    forbidden = ~bank.allowed(L[:, None], B, shocks.D[:, None, None])
    if forbidden.all(axis=(1, 2)).any():
        raise InputError(
            "No balance sheet on the grid meets the requirements when deposits are "
            f"{shocks.D.max():.3g}. Raise B_u or L_u, or lower k or ell."
        )
    rates = ("r_f", "r_d", "tau_pos", "tau_neg", "delta", "lam")
    return Problem(
        L,
        B,
        shocks.D,
        bank.inflow(shocks.D[:, None], shocks.D),
        np.outer(L**p.alpha, shocks.Z),
        bank.loan_outlay(L[:, None], L),
        shocks.prices,
        forbidden.sum(axis=2, dtype=np.int32),
        **{name: float(getattr(p, name)) for name in rates},
        pca=p.pca,
        trigger=float(p.trigger),
    )


def solve_bank(bank: Bank, tolerance: float = 1e-8, max_sweeps: int = 200) -> Solution:
    """Alternate a Bellman sweep with the value of keeping its policy for ever."""
    m = as_problem(bank)
    S, n_L, n_B = len(m.deposits), len(m.loans), len(m.bonds)
    allowed = np.arange(n_B) >= m.lowest[:, :, None]
    C = np.zeros((S, n_L, n_B))
    choice = np.empty((S, n_L, n_B, S), np.int32)
    for sweeps in progress(iter(range(1, max_sweeps + 1)), "Bellman sweeps"):
        gain = np.where(allowed, sweep(m, C, choice, False) + bank.benefit - C, 0.0)
        residual = float(np.abs(gain).max())
        if residual <= tolerance:
            sweep(m, C, choice, True)
            return Solution(bank, C, choice, sweeps, residual)
        C += evaluate(
            gain.ravel(),
            choice.reshape(-1, S),
            allowed.ravel(),
            m.prices,
            EVALUATION_GAIN * residual,
            EVALUATION_STEPS,
        ).reshape(C.shape)
    raise ConvergenceError(
        f"The Bellman equation did not converge in {max_sweeps} sweeps: values still move by "
        f"{residual:.1e}, against a tolerance of {tolerance:.1e}. Allow more sweeps, loosen the "
        "tolerance or lower beta."
    )


def _require_memory(p: Parameters) -> None:
    S = p.n_u * p.n_v
    positions = S * p.n_L * p.n_B
    memory.require(
        positions * (S * BYTES_PER_STATE + BYTES_PER_POSITION) + 40 * p.n_L**2,
        f"A grid of {p.n_L} x {p.n_B} with {p.n_u} x {p.n_v} shocks ({positions * S:,} states)",
        "Lower n_L, n_B, n_u or n_v.",
    )
