"""Drawings of this package's results."""

import re

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from bankcap.report import style

_LARGEST = 40  # banks in a picture of a network
_LEGAL_FORM = re.compile(
    r"(,| & CO| (BANCSHARES|COMPANY|CORP|FINANCIAL|GROUP|HOLDING|INC|LLC|NORTH AMERICA|US\b|USA)).*"
)


def short_name(name: str) -> str:
    """'PNC FINANCIAL SERVICES GROUP, INC., THE' gives 'PNC'."""
    return _LEGAL_FORM.sub("", name)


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


def against_required(banks: pd.DataFrame, ax: Axes, colour: str = style.BLUE) -> None:
    """Each bank's optimal capital against its requirement. On the line the two are equal."""
    x, y = (100 * banks[name] / banks["risk_weighted_assets"] for name in ("required", "capital"))
    charged = banks["surcharge"] > 0
    ax.plot(x[charged], y[charged], "o", color=colour, markersize=5, label="With a surcharge")
    ax.plot(x[~charged], y[~charged], "o", color=colour, markersize=5, mfc="none", label="Without")
    ax.plot([x.min(), x.max()], [x.min(), x.max()], color=style.GREY, linewidth=1, label="Equal")
    top = y.idxmax()
    label = style.plain(short_name(banks.loc[top, "name"]))
    ax.annotate(label, (x[top], y[top]), (5, -2), textcoords="offset points", fontsize=7)
    ax.set(xlabel="Required (% of risk-weighted assets)")
    ax.set(ylabel="Optimal (% of risk-weighted assets)")
    ax.legend(loc="upper right", fontsize=8)
