"""The arrays of a capital problem, checked and put in order."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bankcap.errors import InputError
from bankcap.hong.network import Array, Network, as_array
from bankcap.hong.parameters import check_number


def gross_returns(network: Network, returns: ArrayLike) -> Array:
    array = np.atleast_2d(as_array(network.aligned(returns, "the returns"), "Returns"))
    if array.ndim != 2 or array.shape[1] != network.size or not array.size:
        raise InputError(
            f"Expected a column of returns for each of {network.size} banks, "
            f"but got shape {array.shape}."
        )
    for w, i in np.argwhere(~np.isfinite(array) | (array <= 0))[:1]:
        raise InputError(
            f"Bank {network.names[i]!r} has a return of {array[w, i]:g} in scenario {w + 1}. "
            "Returns must be gross and positive: 0.95 is a loss of 5%."
        )
    return array


def scenario_mass(weights: ArrayLike | None, returns: ArrayLike, count: int) -> Array:
    """The weights, scaled to a mean of one. A Series follows the rows of a DataFrame of returns."""
    if weights is None:
        return np.ones(count)
    if isinstance(weights, pd.Series) and isinstance(returns, pd.DataFrame):
        rows = returns.index
        if rows.is_unique and len(weights) == count and set(weights.index) == set(rows):
            weights = weights.loc[rows]
    array = np.atleast_1d(as_array(weights, "The scenarios' weights"))
    if array.shape != (count,):
        raise InputError(
            f"Expected a weight for each of {count} scenarios, but got shape {array.shape}."
        )
    for w in np.flatnonzero(~np.isfinite(array) | (array < 0))[:1]:
        raise InputError(
            f"Scenario {w + 1} has a weight of {array[w]:g}. "
            "It must be a finite number, zero or more."
        )
    if not array.any():
        raise InputError("Every scenario has a weight of 0. At least one must have more.")
    array /= array.max()  # so that equal weights come out as exactly one
    return array / array.mean()


def capital_floors(network: Network, floors: ArrayLike | None) -> Array:
    if floors is None:
        return np.zeros(network.size)
    if np.isscalar(floors):
        check_number(floors, "capital floor")
        return np.full(network.size, floors, dtype=float)
    return network.amounts(floors, "capital floor")
