"""Figures 4.1 to 4.5 and 5.1 to 5.8."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bankcap.hong.exhibits.structure import CORE, Ratios, group_means
from bankcap.report import style

PRICE, OBJECTIVE, RATIO = (
    "Price of risk, λ",
    "Capital + λ × risk (money)",
    "Capital (% of the bank's debt)",
)
UPPER, LOWER, EASY, FRICTION = style.RED, style.GREEN, style.GREY, style.BLUE
GROUPS = {"Core": (slice(CORE), style.ORANGE), "Periphery": (slice(CORE, None), style.BLUE)}


def figure_4_1(rounds: pd.DataFrame) -> Figure:
    first = rounds[rounds["Round"] == 1].set_index("λ")
    figure, ax = style.subplots()
    style.label_line(ax, ax.plot(first["Upper"], "o-", color=UPPER, ms=4), "Upper bound", 6)
    style.label_line(ax, ax.plot(first["Lower"], "x--", color=LOWER), "Lower bound", -6)
    style.label_line(ax, ax.plot(first["Frictionless"], "o-", color=EASY, ms=4), "No frictions")
    ax.set(xlabel=PRICE, ylabel=OBJECTIVE)
    return figure


def figure_4_2(rounds: pd.DataFrame) -> Figure:
    figure, (left, right) = style.subplots(1, 2, height=3.4)
    first, last = (rounds.drop_duplicates("λ", keep=k).set_index("λ") for k in ("first", "last"))
    left.plot(first["Upper"], "v-", color=UPPER, ms=4, lw=1, label="Upper bound, first round")
    left.plot(last["Upper"], color=style.BLACK, lw=1, label="Last round: the optimum")
    left.plot(first["Lower"], "^-", color=LOWER, ms=4, lw=1, label="Lower bound, first round")
    left.set(xlabel=PRICE, ylabel=OBJECTIVE, title="The bounds")
    left.legend()
    for (number, found), marker in zip(rounds.groupby("Round"), "osD^v<>", strict=False):
        colour = style.PALETTE[number - 1]
        right.plot(
            found["λ"], found["Gap (%)"], marker, color=colour, mfc="none", label=f"Round {number}"
        )
    right.set(xlabel=PRICE, ylabel="Gap (% of the upper bound)", title="The gap between them")
    right.legend()
    return figure


def capital_by_bank(table: pd.DataFrame, friction: str) -> Figure:
    """Figures 4.3 and 5.2."""
    targets = table.columns.unique(0)
    figure, axes = style.subplots(1, len(targets), height=3.4, sharey=True, squeeze=False)
    places = np.arange(len(table))
    for ax, target in zip(axes[0], targets, strict=True):
        for case, shift, colour in (("Without", -0.2, EASY), ("With", 0.2, FRICTION)):
            label = f"{case} {friction}"
            bars = ax.bar(places + shift, table[target, case], 0.4, color=colour, label=label)
            ax.bar_label(bars, fmt="%.1f", fontsize=8)
        ax.set_xticks(places, table.index)
        ax.margins(y=0.1)
        ax.set(xlabel="Bank", title=f"Risk limited to {target.split()[0]} of total debt")
    axes[0, 0].set_ylabel(RATIO)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure


def figure_4_4(bounds: pd.DataFrame) -> Figure:
    figure, ax = style.subplots()
    best = ax.plot(bounds["Best frictionless λ"], "o-", color=FRICTION, ms=4)
    style.label_line(ax, best, r"Best $\hat\lambda$")
    style.label_line(
        ax, ax.plot(bounds.index, bounds.index, "--", color=EASY), r"$\hat\lambda=\lambda$"
    )
    ax.set(xlabel=PRICE, ylabel=r"Price of risk in the frictionless model, $\hat\lambda$")
    ax.set_xticks(bounds.index)
    return figure


def figure_4_5(bounds: pd.DataFrame) -> Figure:
    lines = {
        "Approximate solution": ("o-", UPPER, "Upper bound: the approximate solution"),
        "Best found": ("-", style.BLACK, "Best found, also trying branching"),
        "Groups": ("x--", LOWER, "Lower bound: ten groups"),
        "Groups with penalty": ("^", FRICTION, "Lower bound: with the penalty"),
        "Frictionless": ("o-", EASY, "Lower bound: no frictions"),
    }
    figure, (left, right) = style.subplots(1, 2, height=3.9)
    for column, (form, colour, label) in lines.items():
        left.plot(bounds[column], form, color=colour, ms=5, mfc="none", label=label)
        if column != "Frictionless":
            distance = 100 * (bounds[column] / bounds["Best found"] - 1)
            right.plot(distance, form, color=colour, ms=5, mfc="none")
    left.set(xlabel=PRICE, ylabel="Capital + λ × expected loss (money)", title="The bounds")
    right.set(xlabel=PRICE, ylabel="Difference from the best found (%)", title="A closer view")
    for ax in left, right:
        ax.set_xticks(bounds.index)
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def figure_5_1(frontier: pd.DataFrame) -> Figure:
    figure, ax = style.subplots()
    for (name, capital), colour in zip(frontier.items(), (EASY, FRICTION), strict=True):
        style.label_line(ax, ax.plot(capital, "o-", color=colour, ms=4), str(name), 5)
    ax.set(
        xlabel="Limit on 5% CVaR of unpaid debt, γ (money)", ylabel="Least total capital (money)"
    )
    return figure


def by_creditors(runs: pd.DataFrame, column: str, label: str) -> Figure:
    """Figures 5.3 and 5.4."""
    figure, ax = style.subplots()
    ax.plot(runs["Creditors"], runs[column], ".", color=style.SKY, label="One random network")
    ax.plot(
        runs.groupby("Creditors")[column].mean(), color=FRICTION, label="The mean over networks"
    )
    ax.set(xlabel="Expected creditors of a bank, $d_g$", ylabel=f"{label} (% of total debt)")
    ax.set_xticks(runs["Creditors"].unique()[::2])
    ax.legend()
    return figure


def _ratios(ax: Axes, ratios: Ratios, published: pd.Series) -> None:
    banks, values, means = np.arange(ratios.shape[1]) + 1, ratios[0], group_means(ratios[:1])
    for group, (part, colour) in GROUPS.items():
        ends = banks[part][0] - 0.5, banks[part][-1] + 0.5
        ax.plot(banks[part], values[part], "o", color=colour, ms=3.5, label=f"{group} bank")
        ax.plot(ends, [means[group]] * 2, color=colour, label=f"{group}, our mean")
        label = None if group == "Core" else "Each group's published mean"
        ax.plot(ends, [published[group]] * 2, "--", color=style.BLACK, lw=1.2, label=label)
    if values.max() < 1e-6:
        ax.annotate(
            "No bank needs capital",
            (banks.mean(), 0),
            (0, 8),
            textcoords="offset points",
            ha="center",
        )
    ax.set_xlabel("Bank")


def ratios_by_bank(panels: Mapping[str, Ratios], published: pd.Series) -> Figure:
    """Figures 5.5 and 5.6, on the first draw."""
    figure, axes = style.subplots(1, len(panels), height=4, sharey=True, squeeze=False)
    for ax, (title, ratios) in zip(axes[0], panels.items(), strict=True):
        _ratios(ax, ratios, published)
        ax.set_title(title)
    axes[0, 0].set_ylabel(RATIO)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def figure_5_7(before: Ratios, after: Ratios) -> Figure:
    figure, ax = style.subplots(width=8.5)
    banks, old, new = np.arange(before.shape[1]) + 1, before[0], after[0]
    ax.vlines(banks, old, new, color="#CCCCCC", lw=0.8)
    for group, (part, colour) in GROUPS.items():
        ax.plot(banks[part], old[part], "o", color=colour, ms=4, label=f"{group}, tiered links")
        ax.plot(banks[part], new[part], "x", color=colour, ms=4, label=f"{group}, even links")
    ax.set(xlabel="Bank", ylabel=RATIO)
    figure.legend(loc="outside upper right", ncols=4)
    return figure


def figure_5_8(before: Ratios, after: Ratios, published: float) -> Figure:
    figure, ax = style.subplots()
    changes = after[0] - before[0]
    edges = np.arange(np.floor(changes.min()) - 0.5, np.ceil(changes.max()) + 1)
    ax.hist(changes, edges, color=FRICTION, edgecolor="white")
    for side, label in ((-1, None), (1, "Largest published change, either way")):
        ax.axvline(side * published, color=style.BLACK, ls="--", lw=1.2, label=label)
    ax.set(
        xlabel="Change in capital, from tiered to even links (percentage points of debt)",
        ylabel="Number of banks",
    )
    figure.legend(loc="outside upper right")
    return figure
