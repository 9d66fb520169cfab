"""The drawing of a result."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from bankcap.report import style
from bankcap.report.canvas import bank_label


def ranking(banks: pd.DataFrame, aggregate: float, ax: Axes) -> None:
    """One quarter's most systemic banks: their share of spillovers beside that of assets."""
    shown, places = banks[::-1], np.arange(len(banks))
    caused = 100 * shown["systemicness"] / (aggregate or 1)
    ax.barh(places, caused, 0.65, color=style.BLUE, label="Spillovers caused")
    ax.plot(100 * shown["size"], places, "o", color=style.ORANGE, label="Assets, net of cash")
    ax.set_yticks(places, [bank_label(name) for name in shown["name"]])
    date = banks["date"].iloc[0]
    title = "Most systemic banks" + ("" if pd.isna(date) else f", {date}")
    ax.set(xlabel="Share of the system's total (%)", title=title)
    ax.legend(loc="lower right")
