"""Drawings of this package's results."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from bankcap.report import style

_LARGEST = 40  # banks in a picture of a network


def debts(matrix: pd.DataFrame, title: str, ax: Axes) -> None:
    """The debts among the largest banks, largest first. A blank cell is no debt."""
    owed = matrix.to_numpy()
    order = np.argsort(-owed.sum(axis=0) - owed.sum(axis=1), kind="stable")[:_LARGEST]
    shown = np.ma.masked_equal(owed[np.ix_(order, order)], 0)
    image = ax.imshow(shown, cmap="viridis_r", norm=LogNorm() if shown.count() else None)
    ax.figure.colorbar(image, ax=ax, label="Amount owed")
    names = [style.plain(name)[:20] for name in matrix.index[order]]
    size = min(8, 170 / len(names))
    ax.set_xticks(range(len(names)), names, rotation=90, fontsize=size)
    ax.set_yticks(range(len(names)), names, fontsize=size)
    part = f": the {_LARGEST} largest banks" * (len(owed) > _LARGEST)
    ax.set(xlabel="Creditor", ylabel="Debtor", title=title + part)
