"""The drawing of a solved bank."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from bankcap.report import style

_SHOWN = {
    "loans": "Loans",
    "bonds": "Net bonds",
    "capital": "Book capital",
    "equity": "Value of equity",
    "government": "Value to government",
    "social": "Social value",
}


def means(table: pd.DataFrame, ax: Axes) -> None:
    """Each column is one bank's means."""
    places, height = np.arange(len(_SHOWN)), 0.8 / table.shape[1]
    for n, (name, values) in enumerate(table.loc[list(_SHOWN)].items()):
        middle = places - 0.4 + (n + 0.5) * height
        bars = ax.barh(middle, values, height, color=style.GREY if n else style.BLUE, label=name)
        ax.bar_label(bars, fmt="%.2f", padding=2, fontsize=8)
    ax.axvline(0, color=style.BLACK, linewidth=0.8)
    ax.set_yticks(places, list(_SHOWN.values()))
    ax.yaxis.set_inverted(True)
    ax.margins(x=0.12)
    ax.set_xlabel("Mean over solvent banks in years 51 to 100 (the model's units)")
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
