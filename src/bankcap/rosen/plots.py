"""The drawing of an equilibrium."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes

from bankcap.report import style
from bankcap.report.canvas import against_baseline


def discount_map(caused: pd.DataFrame, selected: float, every: Sequence[float], ax: Axes) -> None:
    """Each column is the discount that sales cause, by the discount that banks expect."""
    top = 100 * caused.index[-1]
    ax.plot([0, top], [0, top], ":", color=style.BLACK, linewidth=0.8, label="Caused = expected")
    against_baseline(100 * caused.set_axis(100 * caused.index), ax)
    if others := [100 * Psi for Psi in every if abs(Psi - selected) > 1e-7]:
        ax.plot(others, others, "o", color=style.RED, fillstyle="none", label="Other equilibria")
    found = 100 * selected
    ax.plot(found, found, "o", color=style.RED, zorder=4, label=f"Equilibrium: {found:.1f}%")
    ax.set_xlabel("Fire-sale discount that banks expect (%)")
    ax.set_ylabel("Discount that their sales cause (%)")
    ax.legend()
