"""Who owes whom (Section 3.1.1)."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from bankcap.errors import InputError
from bankcap.hong import labels

Array = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.int64]

# Optimal capital sits exactly on default thresholds, so rounding must not decide who fails.
SOLVENT = 1 - 1e-10


class Links(NamedTuple):
    """Π by rows: bank i owes `share[k]` of its debt to `creditor[k]`, for k from `first[i]`."""

    first: IntArray
    creditor: IntArray
    share: Array


def as_array(values: ArrayLike, what: str) -> Array:
    """A fresh C-ordered array of floats, the one type that the kernels are compiled for."""
    try:
        return np.array(values, dtype=float, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers: {error}.") from error


class _Derived:
    """What follows from the debts, each part worked out on first use."""

    def __init__(self, debts: Array, outside_debt: Array) -> None:
        self.debts, self.outside_debt = debts, outside_debt

    @cached_property
    def debt(self) -> Array:
        return self.debts.sum(axis=1) + self.outside_debt

    @cached_property
    def claims(self) -> Array:
        return self.debts.sum(axis=0)

    @cached_property
    def net_debt(self) -> Array:
        return self.debt - self.claims

    @cached_property
    def shares(self) -> Array:
        return self.debts / np.where(self.debt > 0, self.debt, 1.0)[:, None]

    @cached_property
    def links(self) -> Links:
        debtor, creditor = np.nonzero(self.debts)
        first = np.searchsorted(debtor, np.arange(len(self.debts) + 1))
        share = self.debts[debtor, creditor] / self.debt[debtor]
        return Links(first.astype(np.int64), creditor.astype(np.int64), share)


class Network:
    """Banks and their debts. `debts[i, j]` is what bank i owes bank j; all debt ranks equally.

    A DataFrame or Series is matched by its labels, here and wherever a network is used, and
    gives the names if there are none. You may edit `debts` and `outside_debt` afterwards.
    """

    def __init__(
        self, debts: ArrayLike, outside_debt: ArrayLike, names: Sequence[str] | None = None
    ) -> None:
        debts = labels.owing_by_row(debts)
        own = labels.own_names(debts, outside_debt)
        given = None if names is None else [str(name) for name in names]
        if given and own and set(given) & set(own):
            own = None
        # Names that are none of the labels stand for them, in order.
        self._namings = [naming for naming in (given, own) if naming]
        if isinstance(debts, pd.DataFrame) and labels.labels_of(debts.index) is None:
            self._namings.append([str(number) for number in debts.index])  # Ids may be 0, 1, 2.
        self.debts = self._square(debts)
        self.size: int = len(self.debts)
        numbers = [str(number + 1) for number in range(self.size)]
        self.names = tuple((own or numbers) if given is None else given)
        if len(self.names) != self.size or len(set(self.names)) != self.size:
            raise InputError(f"The {self.size} banks need {self.size} different names.")
        self._namings.append(list(self.names))
        self._check_debts()
        self.outside_debt = self.amounts(outside_debt, "outside debt")
        self._derived: _Derived | None = None

    def _square(self, debts: ArrayLike) -> Array:
        array = as_array(self.aligned(debts, "the debts", square=True), "The debts")
        if array.ndim != 2 or array.shape[0] != array.shape[1] or not array.size:
            raise InputError(f"The debts must be a square table, not one of shape {array.shape}.")
        return array

    def aligned(self, values: Any, what: str, square: bool = False) -> Any:
        """`values` with its columns, and if `square` its rows, in the order of the banks."""
        return labels.aligned(values, what, self._namings if square else (), self._namings)

    def by_row(self, values: Any, what: str, columns: Sequence[str] = ()) -> Any:
        """`values` with its rows in the order of the banks, and its columns in that given."""
        return labels.aligned(values, what, self._namings, [columns] if columns else ())

    def _check_debts(self) -> None:
        for i, j in np.argwhere(~np.isfinite(self.debts) | (self.debts < 0))[:1]:
            raise InputError(
                f"Bank {self.names[i]!r} owes bank {self.names[j]!r} {self.debts[i, j]:g}. "
                "A debt must be a finite number, zero or more."
            )
        for i in np.flatnonzero(self.debts.diagonal())[:1]:
            raise InputError(f"Bank {self.names[i]!r} owes itself {self.debts[i, i]:g}.")

    def amounts(self, values: ArrayLike, what: str, scenarios: bool = False) -> Array:
        """Check one non-negative amount for each bank or, with `scenarios`, rows of them."""
        array = as_array(self.aligned(values, f"the {what}"), f"The {what}")
        if scenarios:
            array = np.atleast_2d(array)
        if array.ndim != 1 + scenarios or array.shape[-1] != self.size or not array.size:
            raise InputError(
                f"Expected {what} for each of {self.size} banks, but got shape {array.shape}."
            )
        for place in np.argwhere(~np.isfinite(array) | (array < 0))[:1]:
            where = f" in scenario {place[0] + 1}" if len(array) > 1 and scenarios else ""
            raise InputError(
                f"Bank {self.names[place[-1]]!r} has {what} of {array[tuple(place)]:g}{where}. "
                "It must be a finite number, zero or more."
            )
        return array

    def _current(self) -> _Derived:
        """It keeps its own copy of the debts, to see whether they have been edited."""
        known = self._derived
        if known and all(
            map(_same, (known.debts, known.outside_debt), (self.debts, self.outside_debt))
        ):
            return known
        if not isinstance(self.debts, np.ndarray) or self.debts.dtype != float:
            self.debts = self._square(self.debts)
        if self.debts.shape != (self.size, self.size):
            raise InputError(f"The debts must stay a table of {self.size} banks by {self.size}.")
        self._check_debts()
        outside = self.amounts(self.outside_debt, "outside debt")
        if not isinstance(self.outside_debt, np.ndarray):
            self.outside_debt = outside.copy()
        self._derived = _Derived(self.debts.copy(), outside)
        return self._derived

    @property
    def debt(self) -> Array:
        """p̄: interbank plus outside debt."""
        return self._current().debt

    @property
    def claims(self) -> Array:
        """What the other banks owe each bank."""
        return self._current().claims

    @property
    def net_debt(self) -> Array:
        """b: debt less interbank claims, which is what a bank without capital invests (eq. 3.3)."""
        return self._current().net_debt

    @property
    def shares(self) -> Array:
        """Π: the share of each bank's debt that it owes to each other bank."""
        return self._current().shares

    @property
    def links(self) -> Links:
        return self._current().links

    def in_units_of(self, unit: float) -> "Network":
        current = self._current()
        scaled = Network(current.debts / unit, current.outside_debt / unit, self.names)
        scaled._namings = self._namings
        return scaled


def freeze(network: Network) -> Network:
    """Make a new network read-only, which spares a solver its copy and the look for edits."""
    network.debts.flags.writeable = network.outside_debt.flags.writeable = False
    network._derived = _Derived(network.debts, network.outside_debt)
    return network


def thaw(network: Network) -> Network:
    network.debts.flags.writeable = network.outside_debt.flags.writeable = True
    return network


def _same(known: Array, now: Any) -> bool:
    if known is now:  # frozen, unless a copy has made it writeable again
        return not known.flags.writeable
    return isinstance(now, np.ndarray) and np.array_equal(known, now)
