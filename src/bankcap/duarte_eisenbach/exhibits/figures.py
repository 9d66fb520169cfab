"""Figures of one set of results: the paper's Figures 4 to 8, and a ranking of banks."""

from textwrap import shorten

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bankcap.duarte_eisenbach import plots
from bankcap.duarte_eisenbach.plots import bank_label
from bankcap.duarte_eisenbach.results import Vulnerability
from bankcap.duarte_eisenbach.stored import Results
from bankcap.filings import ASSET_CLASSES
from bankcap.filings.call_reports import CLASS_NAMES
from bankcap.report import style
from bankcap.report.style import BLACK, BLUE, GREEN, GREY, ORANGE, PALETTE, PURPLE

FACTOR_STYLES = {
    "relative_size": ("Relative size", BLUE),
    "leverage": ("Leverage", ORANGE),
    "speed": ("Adjustment speed", GREEN),
    "illiquidity_concentration": ("Illiquidity concentration", PURPLE),
}


def draw(ax: Axes, series: pd.Series, label: str | None, colour: str, dashes: str = "-") -> None:
    """A quarterly series against years. Dots show where the data are if quarters are missing."""
    dates = pd.PeriodIndex(series.index)
    sparse = len(dates) == 1 or bool((np.diff(dates.asi8) > 1).any())
    years = dates.year + (dates.quarter - 1) / 4
    marker = "o" if sparse else ""
    ax.plot(years, series, dashes, color=colour, label=label, marker=marker, markersize=3)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1, steps=[1, 2, 4, 5]))


def finish(ax: Axes, unit: str, title: str = "", from_zero: bool = True, columns: int = 2) -> None:
    """Name the axes, and put any legend under them, where it covers no line."""
    ax.set(xlabel="Year", ylabel=unit, title=title)
    if from_zero:
        ax.set_ylim(0, 1.05 * ax.dataLim.y1 or 1)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="upper left", bbox_to_anchor=(0, -0.17), ncols=columns, borderaxespad=0)


def asset_name(name: str) -> str:
    """A class of the filings or of the Call Reports, in words. Any other name is kept."""
    return (CLASS_NAMES | ASSET_CLASSES).get(name, name)


def asset_label(name: str) -> str:
    return style.plain(shorten(asset_name(name).replace("_", " "), 60))


def leaders(table: pd.DataFrame, key: str, value: str, count: int) -> pd.DataFrame:
    """The paths of the `count` largest by their mean over all quarters, absence counting as 0."""
    first = table.groupby(key)[value].sum().nlargest(count).index
    return table[table[key].isin(first)].pivot(index="date", columns=key, values=value)[first]


def latest_names(banks: pd.DataFrame) -> pd.Series:
    return banks.groupby("bank")["name"].last()


def figure_4(study: Results) -> Figure:
    """Mean leverage and target, the speed, and the six largest banks."""
    means, largest = study.adjustment, study.largest_targets
    assert means is not None and largest is not None
    figure, axes = style.subplots(2, 4, height=5, width=10)
    draw(axes[0, 0], means["leverage"], "Actual", BLACK)
    draw(axes[0, 0], means["target"], "Estimated target", ORANGE)
    axes[0, 0].set(title="Mean of all banks", ylabel="Debt over equity")
    figure.legend(loc="outside upper left", ncols=2)
    draw(axes[1, 0], means["speed"], None, GREEN)
    finish(axes[1, 0], "Share of the gap\nclosed in a quarter", "Adjustment speed")
    for ax, (_, own) in zip(axes[:, 1:].flat, largest.groupby("bank", sort=False), strict=False):
        draw(ax, own["leverage"], None, BLACK)
        draw(ax, own["target"], None, ORANGE)
        ax.set(title=bank_label(own["name"].iloc[-1]), xlim=axes[0, 0].get_xlim())
    axes[1, 1].set_ylabel("Debt over equity")
    for ax in axes.flat:
        ax.set(xlabel="Year" * (ax in axes[1]))
        ax.set_title(ax.get_title("left"), fontsize=9)
        ax.locator_params(nbins=4)
    return figure


def figure_5(result: Vulnerability) -> Figure:
    """The index and its four factors."""
    figure, (left, right) = style.subplots(1, 2, height=3.7)
    index = result.series("index")
    unit = f"Index, {index.index[0]} = 100"
    draw(left, index, None, BLACK)
    finish(left, unit, "Aggregate vulnerability")
    for factor, (label, colour) in FACTOR_STYLES.items():
        path = result.series(factor)
        held = " (held at 1)" * (factor == "speed" and bool((path == 1).all()))
        draw(right, 100 * path / path.iloc[0], label + held, colour)
    finish(right, unit, "Its factors (eq. 6)", from_zero=False)
    return figure


def figure_6(result: Vulnerability, count: int = 5) -> Figure:
    """The most systemic banks and asset classes, in points of the index."""
    figure, (left, right) = style.subplots(1, 2, height=4.3)
    av, names = result.series(), latest_names(result.banks)
    for ax, table, key in ((left, result.banks, "bank"), (right, result.assets, "asset")):
        paths = 100 * leaders(table, key, "systemicness", count) / av.iloc[0]
        for item, colour in zip(paths, PALETTE, strict=False):
            label = bank_label(names[item]) if key == "bank" else asset_label(item)
            draw(ax, paths[item], label, colour)
        finish(ax, f"Points of the index, {av.index[0]} = 100", f"Most systemic {key}s", columns=1)
    return figure


def figure_7(shares: pd.DataFrame) -> Figure:
    """Contributions to the variance of log AV. `shares` has a column for each period."""
    figure, ax = style.subplots()
    places = np.arange(shares.shape[1])
    for n, (factor, (label, colour)) in enumerate(FACTOR_STYLES.items()):
        heights = 100 * shares.loc[factor]
        bars = ax.bar(places + 0.2 * (n - 1.5), heights, 0.19, color=colour, label=label)
        ax.bar_label(bars, [str(round(h)).replace("-", "−") for h in heights], fontsize=8)
    ax.axhline(0, color=BLACK, linewidth=0.8)
    ax.set_xticks(places, shares.columns)
    ax.set(
        title="What moves aggregate vulnerability", ylabel="Share of the variance of its log (%)"
    )
    ax.set_xlim(places.mean() - 1.5, places.mean() + 1.5)  # room for the paper's three periods
    ax.margins(y=0.1)
    ax.legend(loc="upper left", bbox_to_anchor=(0, -0.1), ncols=4, borderaxespad=0, columnspacing=1)
    return figure


def figure_8(result: Vulnerability) -> Figure:
    """AV over what it would be if all banks were alike."""
    figure, ax = style.subplots(height=3.2)
    ax.axhline(1, color=GREY, linewidth=0.8)
    draw(ax, result.heterogeneity, None, PURPLE)
    title = "Aggregate vulnerability, over what identical banks would have"
    finish(ax, "Ratio (1: differences do not matter)", title, from_zero=False)
    return figure


def ranking(result: Vulnerability, count: int = 15) -> Figure:
    """The last quarter's most systemic banks: their share of spillovers beside that of assets."""
    shown = result.latest(result.banks).head(count)
    figure, ax = style.subplots(height=1.4 + 0.27 * len(shown))
    plots.ranking(shown, result.series().iloc[-1], ax)
    return figure


def overview(result: Vulnerability) -> dict[str, Figure]:
    """Every figure that these results allow, by file name."""
    figures = {"ranking": ranking(result)}
    if len(result.quarters) > 1 and result.quarters["index"].notna().all():
        figures["index_and_factors"] = figure_5(result)
        figures["most_systemic"] = figure_6(result)
        figures["heterogeneity"] = figure_8(result)
    return figures
