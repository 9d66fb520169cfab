"""Figures 3.2 and D.1-D.3. The largest banks are blue, as bank 1 is."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bankcap.report import style
from bankcap.rosen import measurement
from bankcap.rosen.exhibits.facts import NOTORIOUS, ROWS
from bankcap.rosen.exhibits.figures import guide
from bankcap.rosen.measurement import END, START
from bankcap.rosen.sample import SIZES

_COLOURS = dict(zip(SIZES, (style.BLUE, style.GREEN, style.PURPLE, style.GREY), strict=True))
_SIZE = "Total assets in 2008Q3"


def _bars(ax: Axes, shares: pd.Series) -> None:
    heights = 100 * shares.reindex(list(SIZES))
    bars = ax.bar(range(len(SIZES)), heights.fillna(0), color=list(_COLOURS.values()))
    labels = ["no data" if np.isnan(h) else f"{h:.1f}".replace("-", "−") for h in heights]
    ax.bar_label(bars, labels, padding=2)
    ax.set_xticks(range(len(SIZES)), [style.plain(name) for name in SIZES])
    ax.axhline(0, color=style.BLACK, linewidth=0.8)
    ax.margins(y=0.15)


def _lines(ax: Axes, shares: pd.DataFrame) -> None:
    quarters = pd.PeriodIndex(shares.index)
    for name, line in shares.items():
        years = quarters.year + quarters.quarter / 4
        ax.plot(years, 100 * line, color=_COLOURS[str(name)], label=style.plain(name))
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    ax.set_xlabel("Year")


def figure_3_2(sold: pd.DataFrame, distress: pd.DataFrame) -> Figure:
    """The lower panels are left out if there are no market values."""
    figure, axes = style.subplots(1 if distress.empty else 2, 2, sharex=True, squeeze=False)
    for ax, kind in zip(axes[0], NOTORIOUS, strict=True):
        _bars(ax, sold[kind])
        ax.set(title=f"{ROWS[kind]}: sold in 2008Q4", ylabel="% of the holding")
    if not distress.empty:
        for ax, part in zip(axes[1], ("banks", "assets"), strict=True):
            _bars(ax, distress[part])
            title = f"Market capital ratio below {measurement.DISTRESS:.0%}"
            ax.set(title=title, ylabel=f"% of the group's listed {part}")
    for ax in axes[-1]:
        ax.set_xlabel(_SIZE)
    return figure


def abs_by_size(sold: pd.Series, by_the_rest: pd.Series) -> Figure:
    """The part of Figure 3.2 that the Call Reports can give, and how far one bank carries it."""
    figure, axes = style.subplots(1, 2, height=3.4, width=9, sharey=True)
    panels = {"All banks": sold, "Without each group's largest seller": by_the_rest}
    for ax, (title, shares) in zip(axes, panels.items(), strict=True):
        _bars(ax, shares)
        ax.set(title=title, xlabel=_SIZE)
    axes[0].set_ylabel("Fall in asset-backed securities\nheld, in 2008Q4 (%)")
    return figure


def figure_d_1(rates: pd.Series, excess: str = "Excess in 2008–2010, which sums to ξ") -> Figure:
    figure, ax = style.subplots(height=3.2)
    usual, losses = measurement.usual_charge_offs(rates), rates.loc[slice(*measurement.LOSSES)]
    ax.bar(rates.index, 100 * rates, color=style.GREY, alpha=0.5, label="Charge-offs")
    ax.bar(losses.index, 100 * (losses - usual), bottom=100 * usual, color=style.RED, label=excess)
    guide(ax, y=100 * usual, label="Average of 2002–2006")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.margins(x=0.01)
    ax.set(xlabel="Year", ylabel="Net charge-offs (% of loans)", ylim=(0, 110 * rates.max()))
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def figure_d_2(ratios: pd.DataFrame, growth: pd.DataFrame) -> Figure:
    figure, (level, change) = style.subplots(1, 2, height=3.8, width=9.5)
    _lines(level, ratios)
    level.set(title="(a) Tier 1 ratio", ylabel="% of risk-weighted assets")
    level.legend(title=_SIZE, ncols=2, loc="upper left")
    level.margins(y=0.3)
    logs, at = 100 * np.log(growth), np.arange(len(growth))
    change.bar(at - 0.2, logs["equity"], 0.3, color=style.SKY, label="From equity")
    change.bar(
        at + 0.2,
        -logs["risk_weighted_assets"],
        0.3,
        color=style.RED,
        label="From risk-weighted assets",
    )
    change.plot(at, logs["ratio"], "o", color=style.BLACK, label="Net")
    change.axhline(0, color=style.BLACK, linewidth=0.8)
    change.set_xticks(at, [style.plain(name) for name in growth.index])
    change.set(
        title=f"(b) Its change, {START} to {END}", xlabel=_SIZE, ylabel="100 × change in the log"
    )
    change.legend(ncols=3, loc="upper center", columnspacing=1, handletextpad=0.4)
    change.margins(y=0.2)
    return figure


def figure_d_3(equity: pd.DataFrame, assets: pd.DataFrame) -> Figure:
    figure, axes = style.subplots(1, 2, height=3.6, sharey=True)
    panels = {"(a) Tier 1 capital": equity, "(b) Tangible assets": assets}
    for ax, (title, shares) in zip(axes, panels.items(), strict=True):
        _lines(ax, shares)
        ax.set_title(title)
    axes[0].set(ylabel="% of all banks", ylim=(0, None))
    handles = axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside upper center", ncols=len(SIZES), title=_SIZE)
    return figure
