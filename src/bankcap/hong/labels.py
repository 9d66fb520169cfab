"""Put a Series or DataFrame in the order of the banks, or assets, that its labels name."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from bankcap.errors import InputError, notify, suggest
from bankcap.inputs.direction import of_corner
from bankcap.inputs.grid import bare_id, listed, spell


def labels_of(axis: pd.Index) -> list[str] | None:
    """An axis's labels as text. Mere row numbers are none."""
    labels = [bare_id(spell(label)) if isinstance(label, float) else str(label) for label in axis]
    return None if labels == [str(number) for number in range(len(axis))] else labels


def _loosely(name: str) -> str:
    """Without case or punctuation, which R and spreadsheets change in a heading."""
    return "".join(filter(str.isalnum, bare_id(name).casefold()))


def _order(axis: pd.Index, namings: Sequence[Sequence[str]], what: str) -> list[int] | slice:
    """Where each name is on the axis. Labels that name none of them leave the order as it is."""
    own = labels_of(axis)
    labels = own or [str(number) for number in axis]
    places = {label: place for place, label in enumerate(labels)}
    for spelt in (str, _loosely):
        found = {spelt(label): place for label, place in places.items()}
        for names in namings:
            if len(found) == len(labels) == len(names) and found.keys() == set(map(spelt, names)):
                return [found[spelt(name)] for name in names]
    if own is None:
        return slice(None)
    if axis.dtype.kind in "iu" and len(labels) == len(namings[0]) and max(axis) < 10 * len(axis):
        return slice(None)  # the row numbers of a table that was sorted or filtered
    for names in (names for names in namings if places.keys() & set(names)):
        absent = [name for name in names if name not in places]
        others = [label for label in labels if label not in set(names)]
        faults = [f"lack {listed(absent)}"] if absent else []
        faults += [f"have the unknown {listed(others)}"] if others else []
        hint = suggest(absent[0], others) if absent else ""
        raise InputError(f"The labels of {what} {', and '.join(faults) or 'repeat a name'}.{hint}")
    if len(labels) == len(namings[0]):
        notify(
            f"The labels of {what}, {listed(labels, 3)}, are not {listed(namings[0], 3)}, "
            "so they are matched by position."
        )
    return slice(None)


def aligned(
    values: Any,
    what: str,
    rows: Sequence[Sequence[str]] = (),
    columns: Sequence[Sequence[str]] = (),
) -> Any:
    """`values` with its rows and columns in the order of these names, of which it may use any set.

    A Series follows `columns` if there are any. Anything without labels is returned as it is.
    """
    if not (rows or columns):
        return values
    if isinstance(values, pd.Series):
        return values.iloc[_order(values.index, columns or rows, what)]
    if not isinstance(values, pd.DataFrame):
        return values
    values = values.iloc[_order(values.index, rows, what)] if rows else values
    return values.iloc[:, _order(values.columns, columns, what)] if columns else values


def own_names(debts: Any, outside_debt: Any) -> list[str] | None:
    """The banks' names, from the first axis that has labels."""
    axes = [*debts.axes] if isinstance(debts, pd.DataFrame) else []
    if isinstance(outside_debt, pd.Series) and outside_debt.index.dtype.kind not in "iu":
        axes.append(outside_debt.index)
    numbers = [set(axis) == set(range(len(axis))) for axis in axes]
    if numbers and all(numbers) and labels_of(axes[0]) is None:
        return None  # The rows set the order.
    return next(filter(None, map(labels_of, axes)), None)


def owing_by_row(debts: Any) -> Any:
    """The debts, transposed if the names of their axes say that the row lends to the column."""
    if isinstance(debts, pd.DataFrame):
        by_row = of_corner(spell(debts.index.name))
        if (by_row or of_corner(f"columns: {spell(debts.columns.name)}")) == "lends":
            notify("The axes of the debts say that row lends to column, and they are read so.")
            return debts.T
    return debts
