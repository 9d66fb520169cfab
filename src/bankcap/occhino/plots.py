"""The drawings of results."""

import pandas as pd
from matplotlib.axes import Axes

from bankcap.report import style
from bankcap.report.canvas import against_baseline


def lending(loans: pd.DataFrame, ax: Axes) -> None:
    """Each column is period 2's loans by tau2. A cross marks where equilibrium is lost."""
    against_baseline(loans, ax)
    if lost := [x.dropna().head(1) for _, x in loans.items() if x.hasnans and x.notna().any()]:
        ends = pd.concat(lost)
        ax.plot(ends.index, ends, "x", color=style.RED, label="No equilibrium at a larger loss")
    ax.set_xlabel("Shock to banks' net worth in period 2, τ₂ (a loss is negative)")
    ax.set_ylabel("Loans in period 2")
    ax.legend()


def rule(table: pd.DataFrame, ax: Axes) -> None:
    """The rule's coefficients. Each has its own unit, so the figures are written too."""
    bars = ax.barh(table["meaning"][::-1], table["coefficient"][::-1], color=style.BLUE)
    ax.bar_label(bars, fmt="%.3g", padding=2)
    ax.margins(x=0.15)
    ax.set_xlabel("Change in the optimal requirement, for a unit change")
