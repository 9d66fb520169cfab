"""The notebook's figures. Each model keeps one colour, and each network one mark or line."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from bankcap.report import style
from bankcap.us_banks import plots
from bankcap.us_banks.exhibits.conclusions import MUCH, WEAK
from bankcap.us_banks.exhibits.stored import MODEL_NAMES, SVB, Stored
from bankcap.us_banks.parameters import METHODS, MODELS, UNCHANGED

_COLOURS = dict(zip(MODELS, (style.BLUE, style.ORANGE, style.GREEN), strict=True))
_MARKS = dict(zip(METHODS, ("o", "x"), strict=True))
_DASHES = dict(zip(METHODS, ("-", ":"), strict=True))
_RULES = {
    "assets": ("One ratio to assets", style.PURPLE),
    "risk_weighted_assets": ("To risk-weighted assets", style.GREY),
}
_ACTUAL = {"required": ("Required", "|"), "held": ("Held", "D")}
_MOST_SHOWN = 16  # percent of assets
_BANKS_OF_2022 = 14


def _rows(ax: Axes, names: list[str]) -> None:
    ax.set_yticks(range(len(names)), [style.plain(name) for name in names], fontsize=7)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)
    ax.hlines(range(len(names)), 0, 1, "#EEEEEE", transform=ax.get_yaxis_transform(), zorder=0)


def _key() -> list[Line2D]:
    models = [
        Line2D([], [], color=_COLOURS[m], lw=5, label=name) for m, name in MODEL_NAMES.items()
    ]
    marks = (Line2D([], [], ls="", marker=m, color=style.GREY, label=n) for n, m in _MARKS.items())
    return [*models, *marks]


def _actual(ax: Axes, x: ArrayLike, y: ArrayLike, kind: str) -> list[Line2D]:
    name, mark = _ACTUAL[kind]
    size = 9 if mark == "|" else 4
    return ax.plot(x, y, mark, color=style.BLACK, mfc="none", markersize=size, label=name)


def by_bank(stored: Stored) -> Figure:
    figure, ax = style.subplots(height=7, width=7.5)
    banks = stored.banks()
    per_cent, rows = 100 / banks["assets"], np.arange(len(banks))
    for model, colour in _COLOURS.items():
        for network, mark in _MARKS.items():
            ratios = stored.banks(model, network)["capital"] * per_cent
            ax.plot(ratios, rows, mark, color=colour, markersize=4 if mark == "o" else 6)
    actual = [_actual(ax, banks[kind] * per_cent, rows, kind)[0] for kind in _ACTUAL]
    for row, held in zip(rows, banks["held"] * per_cent, strict=True):
        if held > _MOST_SHOWN:
            ax.text(_MOST_SHOWN, row, f"Holds {held:.0f}% →", ha="right", va="center", fontsize=7)
    _rows(ax, banks["name"].map(plots.short_name).tolist())
    ax.set(xlim=(-0.2, _MOST_SHOWN), xlabel="Capital (% of assets)")
    figure.legend(handles=[*_key(), *actual], loc="outside upper center", ncols=4)
    return figure


def frontier(stored: Stored) -> Figure:
    figure, axes = style.subplots(1, 3, height=3.6, sharey=True)
    points = stored.data.tables["frontier"]
    points = points.assign(ratio=100 * points["capital"] / stored.base["assets"].iloc[0])
    for ax, (model, name) in zip(axes, MODEL_NAMES.items(), strict=True):
        own = points[points["model"] == model]
        for rule, (_, colour) in {**_RULES, "optimal": ("", _COLOURS[model])}.items():
            for network, dashes in _DASHES.items():
                line = own[(own["rule"] == rule) & (own["network"] == network)]
                line = line[line["risk"] > 0]
                mark = "o" if rule == "optimal" else ""
                ax.plot(line["ratio"], line["risk"], mark + dashes, color=colour, markersize=3)
        at = own.set_index("rule")
        actual = [
            _actual(ax, at.loc[kind, "ratio"], at.loc[kind, "risk"], kind) for kind in _ACTUAL
        ]
        ax.set(title=name, xlabel="Capital (% of assets)", yscale="log")
    axes[0].set_ylabel(r"Risk on fresh scenarios (\$ billion)")
    axes[0].yaxis.set_major_formatter("{x:,g}")
    key = [Line2D([], [], color=style.BLACK, marker="o", markersize=3, label="Optimal (in colour)")]
    key += [Line2D([], [], color=colour, label=name) for name, colour in _RULES.values()]
    key += [Line2D([], [], color=style.BLACK, ls=ls, label=name) for name, ls in _DASHES.items()]
    figure.legend(handles=[*key, *(a[0] for a in actual)], loc="outside upper center", ncols=4)
    return figure


def against_required(stored: Stored) -> Figure:
    figure, axes = style.subplots(1, 3, height=3.4, sharey=True)
    for ax, (model, name) in zip(axes, MODEL_NAMES.items(), strict=True):
        plots.against_required(stored.banks(model), ax, _COLOURS[model])
        ax.set(title=name)
        ax.label_outer()
    return figure


def before_the_run(stored: Stored) -> Figure:
    figure, ax = style.subplots(height=4, width=7)
    banks = stored.data.tables["banks_2022"]
    ratios = 100 * banks.drop(columns="name").div(banks["assets"], axis=0)
    ratios = ratios.nlargest(_BANKS_OF_2022, "capital")
    rows = np.arange(len(ratios))
    key = [ax.barh(rows, ratios["capital"], 0.55, color=style.BLUE, alpha=0.6, label="Optimal")]
    key += ax.plot(ratios["alone"], rows, "o", color=style.BLUE, markersize=4, label="Alone")
    key += [_actual(ax, ratios[kind], rows, kind)[0] for kind in _ACTUAL]
    market = "Held, less unrecognised losses on securities"
    key += ax.plot(ratios["held_at_market"], rows, "<", color=style.RED, markersize=4, label=market)
    _rows(ax, banks.loc[ratios.index, "name"].map(plots.short_name).tolist())
    for label, bank in zip(ax.get_yticklabels(), ratios.index, strict=True):
        label.set_fontweight("bold" if bank == SVB else "normal")
    ax.set(xlabel="Capital (% of assets)")
    figure.legend(handles=key, loc="outside upper center", ncols=3)
    return figure


def sensitivity(stored: Stored) -> Figure:
    figure, axes = style.subplots(1, 3, height=6.4, sharey=True)
    runs = stored.runs
    changes = pd.Index(runs["change"].unique())
    panels = {
        "Optimal capital\n(% of assets)": (100 * runs["capital"] / runs["assets"], None),
        "Waste of one ratio to assets\n(% of optimal capital)": (
            100 * runs["waste_assets"],
            100 * MUCH,
        ),
        "Rank correlation\nwith requirements": (
            runs["with_required_over_risk_weighted_assets"],
            WEAK,
        ),
    }
    for ax, (label, (values, threshold)) in zip(axes, panels.items(), strict=True):
        for (model, network), own in runs.groupby(["model", "network"], sort=False):
            rows, mark = changes.get_indexer(own["change"]), _MARKS[network]
            size = 4 if mark == "o" else 6
            ax.plot(values[own.index], rows, mark, color=_COLOURS[model], markersize=size)
        if threshold:
            ax.axvline(threshold, color=style.GREY, linestyle="--", linewidth=1)
        _rows(ax, ["As assumed" if change == UNCHANGED else change for change in changes])
        ax.set_xlabel(label)
    axes[0].set_xlim(left=0)
    figure.legend(handles=_key(), loc="outside upper center", ncols=5)
    return figure
