"""A first guess at a bank's continuation values, from the most similar bank solved so far."""

import numpy as np
from scipy.interpolate import make_interp_spline

from bankcap.denicolo.model import Bank
from bankcap.denicolo.shocks import Array
from bankcap.denicolo.solver import as_problem


class Guesses:
    """A guess saves about half of the sweeps. The solution does not depend on it."""

    def __init__(self) -> None:
        self._solved: list[tuple[Array, Bank, Array]] = []

    def add(self, bank: Bank, C: Array) -> None:
        """Below the bonds that the rules allow, each unit of debt is taken to cost one."""
        lowest = as_problem(bank).lowest.clip(max=len(bank.bonds) - 1)[..., None]
        extended = np.take_along_axis(C, lowest, axis=2) + bank.bonds - bank.bonds[lowest]
        values = np.where(np.arange(len(bank.bonds)) < lowest, extended, C)
        self._solved.append((_coordinates(bank), bank, values.astype(np.float32)))

    def at(self, bank: Bank) -> Array | None:
        """None if no bank with as many shocks has been solved."""
        alike = [one for one in self._solved if len(one[2]) == len(bank.shocks.u)]
        if not alike:
            return None
        here, there = _coordinates(bank), np.array([one[0] for one in alike])
        distances = (abs(there - here) / (abs(there) + abs(here) + 1e-9)).sum(axis=1)
        _, near, C = alike[distances.argmin()]
        for axis, old, new in (1, near.loans, bank.loans), (2, near.bonds, bank.bonds):
            if not np.array_equal(old, new):
                C = make_interp_spline(old, C, k=1, axis=axis)(new)
        return np.ascontiguousarray(C, float)


def _coordinates(bank: Bank) -> Array:
    """The parameters as numbers. A switch counts for little, and a rule that is off for much."""
    values = (bank.p.to_dict() | {"pca": 1 if bank.p.pca else None, "n_split": 0}).values()
    return np.array([-1 if x is None else 4 + x if isinstance(x, bool) else x for x in values])
