"""The Markov chain that the optimal policy induces (eq. 19), on the states a bank can reach.

A new bank reaches a small part of the grid, so all averages are taken there.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from bankcap import memory
from bankcap.denicolo.bellman import CLOSED, DEFAULT, Indices
from bankcap.denicolo.evaluation import perpetuity
from bankcap.denicolo.model import Bank, Mask
from bankcap.denicolo.shocks import Array
from bankcap.errors import ConvergenceError

Nodes = NDArray[np.intp]
BYTES_PER_STATE = 250  # the chain with the statistics computed on it
MAX_STEPS = 200_000


@dataclass(frozen=True)
class Chain:
    """Rows are positions (last shock, L, B) and columns are today's shock."""

    bank: Bank
    last_shock: Nodes
    loan_node: Nodes
    bond_node: Nodes
    successor: Nodes  # next year's row
    solvent: Mask
    going_concern: Array
    start: int  # the row of a new bank at u = v = 0

    @property
    def incoming(self) -> tuple[Array, Array, Array]:
        """L, B and D at the start of the year, as columns."""
        bank = self.bank
        return (
            bank.loans[self.loan_node, None],
            bank.bonds[self.bond_node, None],
            bank.shocks.D[self.last_shock, None],
        )

    @property
    def chosen(self) -> tuple[Array, Array, Array]:
        """L', B' and D' in each state."""
        L, B, D = (x.ravel()[self.successor] for x in self.incoming)
        return L, B, D

    def matrix(self, weights: Array) -> sparse.csr_array:
        """The matrix from position to position that has these weights on its states."""
        n, S = self.successor.shape
        starts = np.arange(0, n * S + 1, S)
        return sparse.csr_array((weights.ravel(), self.successor.ravel(), starts), shape=(n, n))

    def present_value(self, flow: Array) -> Array:
        """The value in each state of a flow received until the bank exits, that year included."""
        prices = self.bank.shocks.prices[self.last_shock]
        expected = (prices * flow).sum(axis=1)
        total, settled = perpetuity(
            expected,
            self.successor.astype(np.int32),
            prices * self.solvent,
            1e-12 * np.abs(expected).max(),
            MAX_STEPS,
        )
        if not (settled and np.isfinite(total).all()):
            raise ConvergenceError("The value of the bank to the government diverges. Lower beta.")
        return flow + self.solvent * total[self.successor]


def going_concern(bank: Bank, choice: Indices, C: Array, positions: Nodes) -> Array:
    """Equity in each state that follows these positions, ignoring a closure today (eq. 18)."""
    shocks, (d, l, b) = bank.shocks, np.unravel_index(positions, C.shape)
    code = choice[d, l, b]
    i, j = np.divmod(np.where(code < 0, CLOSED - code, code), len(bank.bonds))
    L = bank.loans[l, None]
    W = bank.cash(L, bank.bonds[b, None], shocks.D[d, None], shocks.Z, shocks.D)
    U = W - bank.bonds[j] - bank.loan_outlay(L, bank.loans[i])  # eq. 12
    return np.where(code == DEFAULT, 0.0, bank.payout(U) + C[np.arange(len(C)), i, j])


def follow(bank: Bank, choice: Indices, C: Array) -> Chain:
    """Collect the positions that follow from a new bank's, under any shocks."""
    S, n_L, n_B, _ = choice.shape
    codes = choice.reshape(-1, S)

    def successors(positions: Nodes) -> Nodes:
        chosen, (d, l, b) = codes[positions], np.unravel_index(positions, (S, n_L, n_B))
        new = bank.replacement(bank.loans[l, None], bank.bonds[b, None], bank.shocks.D[d, None])
        return np.arange(S) * n_L * n_B + np.where(chosen < 0, new, chosen)

    start = bank.shocks.centre * n_L * n_B + bank.restart
    reached, new = np.zeros(len(codes), bool), np.array([start])
    while new.size:
        reached[new] = True
        targets = successors(new)
        new = np.unique(targets[~reached[targets]])
    positions, row = np.flatnonzero(reached), np.cumsum(reached) - 1
    memory.require(
        len(positions) * S * BYTES_PER_STATE,
        f"Averaging over {len(positions) * S:,} reachable states",
        "Lower n_L, n_B, n_u or n_v.",
    )
    last_shock, loan_node, bond_node = np.unravel_index(positions, (S, n_L, n_B))
    return Chain(
        bank,
        last_shock,
        loan_node,
        bond_node,
        successor=row[successors(positions)],
        solvent=codes[positions] >= 0,
        going_concern=going_concern(bank, choice, C, positions),
        start=int(row[start]),
    )
