"""The drawings of results."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bankcap.report import style
from bankcap.report.canvas import bank_label

MOST_BARS = 25


def bars(banks: pd.DataFrame, column: str, label: str, ax: Axes) -> None:
    """The banks with the most of `column`, the largest on top."""
    top = banks.nlargest(MOST_BARS, column)[::-1]
    ax.barh(range(len(top)), top[column], color=style.BLUE)
    ax.set_yticks(range(len(top)), [bank_label(name) for name in top["bank"]])
    ax.set_xlabel(label)
    ax.set_xlim(left=0)
    if len(top) < len(banks):
        ax.set_title(f"The largest {len(top)} of {len(banks):,}")


def shortfalls(banks: pd.DataFrame, ax: Axes) -> None:
    """Each bank's unpaid debt, in another colour where it fails only because others do."""
    bars(banks, "shortfall", "Unpaid debt", ax)
    top = banks.nlargest(MOST_BARS, "shortfall")[::-1]
    if top["contagion"].any():
        caught = top["shortfall"] * top["contagion"]
        ax.barh(range(len(top)), caught, color=style.ORANGE, label="Fails by contagion")
        ax.legend(loc="lower right")
    if not banks["defaulted"].any():
        ax.set_title("Every bank pays in full")


def losses(by_scenario: ArrayLike, ax: Axes) -> None:
    """The scenarios' losses, worst first."""
    ranked = np.sort(by_scenario)[::-1]
    ax.stairs(ranked, np.linspace(0, 100, len(ranked) + 1), fill=True, color=style.BLUE)
    ax.set(xlabel="Scenarios, worst first (%)", ylabel="Unpaid debt")
