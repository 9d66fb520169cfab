"""Solve each of the notebook's problems once."""

import hashlib
from dataclasses import replace

import numpy as np
import pandas as pd

from bankcap.denicolo.chain import Chain
from bankcap.denicolo.exhibits.guesses import Guesses
from bankcap.denicolo.exhibits.policies import choices, loan_node
from bankcap.denicolo.model import Bank
from bankcap.denicolo.results import MAX_SWEEPS, TOLERANCE, Solution
from bankcap.denicolo.solver import as_problem, iterate


class Solver:
    """Solves each problem once. Many are one: a rule that never binds leaves it as it was."""

    def __init__(self) -> None:
        self._chains: dict[bytes, Chain] = {}
        self._policies: dict[bytes, pd.DataFrame] = {}
        self._guesses = Guesses()

    def chain(self, bank: Bank) -> Chain:
        """The states that a new bank can reach."""
        if (key := _digest(bank)) not in self._chains:
            self._solve(bank, key)
        return replace(self._chains[key], bank=bank)

    def policy(self, bank: Bank) -> pd.DataFrame:
        """The choices of Figure 4."""
        if (key := _digest(bank)) not in self._policies:
            self._policies[key] = choices(self._solve(bank, key))
        return self._policies[key]

    def _solve(self, bank: Bank, key: bytes) -> Solution:
        # Only a new bank, which has no loans, and that of Figure 4 can start against the rules.
        usual = type(bank).replacement is Bank.replacement
        only = sorted({0, loan_node(bank)}) if usual else None
        found = iterate(bank, TOLERANCE, MAX_SWEEPS, self._guesses.at(bank), only)
        solution = Solution(bank, *found)
        self._guesses.add(bank, solution.continuation)
        self._chains[key] = solution.chain
        return solution


def _digest(bank: Bank) -> bytes:
    """Of all that a bank's decisions, and the banks that replace it, depend on."""
    found = hashlib.sha256(repr((type(bank), bank.benefit)).encode())
    for part in (*as_problem(bank), bank.shocks.u, bank.shocks.v):
        found.update(np.asarray(part).tobytes())
    return found.digest()
