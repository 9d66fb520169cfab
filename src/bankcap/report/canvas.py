"""Axes for a result's `plot`, in our style, with the user's own settings left as they were."""

from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd
from matplotlib.axes import Axes

from bankcap.errors import InputError
from bankcap.report import fonts, style

SIZE = (6.5, 3.8)  # inches


@contextmanager
def drawing(ax: Axes | None) -> Iterator[Axes]:
    """`ax`, which keeps the look that its owner gave it, or else the axes of a new figure."""
    if ax is not None:
        if not isinstance(ax, Axes):
            raise InputError(f"ax must be one matplotlib Axes, not {type(ax).__name__}.")
        yield ax
        return
    from matplotlib import pyplot

    # Made first: Jupyter sets itself up at the first figure, and that must not be undone.
    figure = pyplot.figure(figsize=SIZE, layout="constrained")
    try:
        with style.undone():
            style.apply()
            yield figure.subplots()
            fonts.cover(figure)
    except BaseException:
        pyplot.close(figure)
        raise


def against_baseline(curves: pd.DataFrame, ax: Axes) -> None:
    """The first column as a line over the index, and any other dashed behind it."""
    looks = ((style.BLUE, "-", 3), (style.GREY, "--", 2))
    for (name, curve), (colour, dashes, layer) in zip(curves.items(), looks, strict=False):
        ax.plot(curves.index, curve, dashes, color=colour, zorder=layer, label=name)


def bank_label(name: str) -> str:
    return style.plain(name if len(name) <= 34 else f"{name[:33]}…")
