"""Each published number against the spread of that number across 50-economy samples."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bankcap.denicolo.cycle import PANELS, QUARTILES
from bankcap.denicolo.exhibits.layout import CYCLE, FREE, REGIMES, ROWS, Pair
from bankcap.denicolo.exhibits.runs import Study
from bankcap.report import style

CYCLE_ROWS = {
    "investment": "Investment",
    "capital_ratio": "Capital ratio",
    "liquidity_ratio": "Liquidity ratio",
    "edge": "Group's edge exp(u + v)",
}


def steady_state(study: Study, published: pd.Series) -> Figure:
    """The distinct cells of Tables 5-7."""
    figure, axes = style.subplots(2, 5, height=8, width=10.5, sharey=True)
    for ax, (statistic, label) in zip(axes.flat, ROWS.items(), strict=True):
        _strips(ax, study, published, {regime: (regime, statistic) for regime in REGIMES})
        ax.set_xlabel(label)
    return _with_legend(figure, axes[0, 0])


def over_the_cycle(study: Study, published: pd.Series) -> Figure:
    """The cells of Tables 2-4."""
    figure, axes = style.subplots(
        4, 3, height=12, width=10, sharey="row", height_ratios=[5, 5, 5, 1.1]
    )
    for row, (ratio, label) in zip(axes, CYCLE_ROWS.items(), strict=True):
        for ax, panel in zip(row, PANELS, strict=True):
            cells = {
                f"Q{q}" if ratio == "edge" else f"{regime}, Q{q}": (
                    regime,
                    f"{ratio}/{panel}/{name}",
                )
                for regime in ([FREE] if ratio == "edge" else CYCLE)
                for q, name in enumerate(QUARTILES, start=1)
            }
            if panel != "Upturn" and ratio == "capital_ratio":
                ax.set_xscale("symlog", linthresh=0.5)
                ax.set_xticks([-30, -3, -0.5, 0, 0.5], ["−30", "−3", "−0.5", "0", "0.5"])
                _strips(ax, study, published, cells)
                ax.set_xlabel(f"{label}, {panel.lower()} (log below −0.5)")
            else:
                _strips(ax, study, published, cells)
                ax.set_xlabel(f"{label}, {panel.lower()}")
    return _with_legend(figure, axes[0, 0])


def _strips(ax: Axes, study: Study, published: pd.Series, cells: dict[str, Pair]) -> None:
    rows = np.array([i for i, key in enumerate(cells.values()) if key in published.index])
    keys = [key for key in cells.values() if key in published.index]
    for tail, width, label in (0.005, 1, "99% of samples"), (0.1, 4, "80% of samples"):
        low, high = study.samples[keys].quantile([tail, 1 - tail]).to_numpy()
        ax.hlines(rows, low, high, color=style.SKY, lw=width, label=label)
    ax.plot(study.means[keys], rows, "|", color=style.BLUE, ms=7, mew=1.5, label="Our mean")
    style.mark_published(ax, published[keys], rows)
    ax.set_yticks(range(len(cells)), list(cells), fontsize=8)
    ax.set_ylim(len(cells) - 0.4, -0.6)
    ax.grid(axis="y", color="#eeeeee")
    ax.set_axisbelow(True)
    ax.set_title("", y=1)  # a fixed place for the title spares measuring every label again


def _with_legend(figure: Figure, ax: Axes) -> Figure:
    figure.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure
