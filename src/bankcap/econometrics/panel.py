"""Panels indexed by unit and period, in which a missing period is a gap and not a neighbour."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bankcap.econometrics.estimates import Array
from bankcap.errors import InputError


@dataclass(frozen=True)
class Calendar:
    """Where each row of a long table falls in a rectangle of units by consecutive periods."""

    unit: NDArray[np.intp]
    period: NDArray[np.intp]

    @classmethod
    def of(cls, index: pd.Index) -> "Calendar":
        if index.nlevels != 2:
            raise InputError("A panel needs an index of two levels: the unit, then the period.")
        if index.empty:
            raise InputError("The panel has no rows.")
        units, periods = index.get_level_values(0), index.get_level_values(1)
        if units.hasnans or periods.hasnans:
            raise InputError("The panel has a row without a unit or a period.")
        if index.has_duplicates:
            unit, period = index[index.duplicated()][0]
            raise InputError(f"Unit {unit} appears twice in period {period}.")
        if isinstance(periods, pd.PeriodIndex):
            ticks = periods.asi8
        elif pd.api.types.is_integer_dtype(periods):
            ticks = periods.to_numpy(dtype=np.int64)
        else:
            raise InputError(
                f"Periods must be integers or pandas Periods, not {periods.dtype}. "
                "Convert dates with to_period."
            )
        return cls(pd.factorize(units, sort=True)[0], ticks - ticks.min())

    def widen(self, values: Array) -> Array:
        """Units by periods, with NaN in the gaps."""
        wide = np.full((self.unit.max() + 1, self.period.max() + 1), np.nan)
        wide[self.unit, self.period] = values
        return wide


def shift(wide: Array, k: int) -> Array:
    """Each unit's value `k` periods earlier."""
    source = np.arange(wide.shape[1]) - k
    inside = (source >= 0) & (source < wide.shape[1])
    return np.where(inside, wide[:, np.where(inside, source, 0)], np.nan)


def difference(wide: Array) -> Array:
    return wide - shift(wide, 1)


def lag(series: pd.Series, k: int = 1) -> pd.Series:
    """Each unit's value `k` periods earlier, or NaN if there is none.

    Parameters
    ----------
    series
        Values indexed by unit and period. Periods are counted on the calendar, not by rows.
    k
        How many periods earlier, or later if it is negative.
    """
    calendar = Calendar.of(series.index)
    wide = shift(calendar.widen(series.to_numpy(dtype=float, na_value=np.nan)), k)
    return pd.Series(wide[calendar.unit, calendar.period], series.index, name=series.name)
