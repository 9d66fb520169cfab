"""Figures 2.2 and 3.3-3.5. Bank 1 is blue, bank 2 orange and the whole system black."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bankcap.report import style
from bankcap.rosen.parameters import Parameters

BANK_COLOURS = {1: style.BLUE, 2: style.ORANGE}
PENALTY = "Penalty φ, per unit of shortfall"
DISCOUNT = "Fire-sale discount Ψ"
# What each outcome of a path is called, its unit, and the factor that puts it in that unit.
_OUTCOMES = {
    "Psi": (DISCOUNT, "% of the price", 100),
    "SR": ("Systemic risk", "Shortfall / initial total equity", 1),
    "V": ("Banks' average value V", "Per unit of equity", 1),
}
_NEAR = 0.001  # on a stretched axis, steps in the penalty grow with the rise plus this
_INPUTS = {
    "phi": PENALTY,
    "kappa2": "Capital requirement κ",
    "Psi0": DISCOUNT,
    "alpha2": "Share of the discount borne on a sale, α",
}


def guide(ax: Axes, x: float | None = None, y: float | None = None, label: str = "") -> None:
    """A dotted line across the axes."""
    look: dict[str, Any] = {
        "color": style.GREY,
        "linestyle": ":",
        "linewidth": 1,
        "label": label or None,
    }
    if x is not None:
        ax.axvline(x, **look)
    if y is not None:
        ax.axhline(y, **look)


def figure_2_2(p: Parameters, curves: Mapping[str, pd.Series]) -> Figure:
    figure, axes = style.subplots(2, 2, sharey=True, height=4.8)
    for ax, (name, curve) in zip(axes.flat, curves.items(), strict=True):
        ax.plot(curve.index, 100 * curve, color=BANK_COLOURS[2], label="Bank 2")
        guide(ax, x=getattr(p, name), label="Calibration")
        ax.set_xlabel(_INPUTS[name])
    for ax in axes[:, 0]:
        ax.set_ylabel("Risky securities sold (%)")
    axes[0, 0].legend(loc="upper left")
    return figure


def name_outcome(ax: Axes, column: str) -> None:
    """Give a panel the title and the unit of one of a path's outcomes."""
    ax.set(title=_OUTCOMES[column][0], ylabel=_OUTCOMES[column][1])


def draw_outcome(ax: Axes, x: pd.Series, path: pd.DataFrame, column: str, **look: Any) -> None:
    ax.plot(x, _OUTCOMES[column][2] * path[column], **look)
    name_outcome(ax, column)


def _mark_entry(axes: Sequence[Axes], x: pd.Series, path: pd.DataFrame) -> None:
    """Shade from where bank 2 last sells nothing to where it first sells all."""
    nothing, everything = x[path["s3_2"] == 0], x[path["s3_2"] == 1]
    if len(nothing) and len(everything):
        look: dict[str, Any] = {"color": "#DDDDDD", "zorder": 0, "label": "Bank 2 joins the sale"}
        for ax in axes:
            ax.axvspan(nothing.max(), everything.min(), linewidth=3, **look)


def tightening(
    path: pd.DataFrame,
    x: pd.Series,
    label: str,
    published: pd.DataFrame | None = None,
    amounts: bool = False,
) -> Figure:
    """The four panels of Figures 3.3 and 3.4. `published` holds Table 3.4's columns, named by x.

    With `amounts`, sales are in levels. That suits a path on which the shares sold hardly move.
    """
    figure, ((price, sold), (held, risk)) = style.subplots(2, 2, sharex=True)
    draw_outcome(price, x, path, "Psi", color=style.BLACK)
    price.set_ylim(0, 110 * path["Psi"].max() or None)
    for b, colour in BANK_COLOURS.items():
        name = f"Bank {b} ({'fast' if b == 1 else 'slow'})"
        look = {"color": colour, "label": name, "linestyle": "-" if b == 1 else "--"}
        sales = path[f"equity_{b}"] * path[f"y3_{b}"] if amounts else 100 * path[f"s3_{b}"]
        sold.plot(x, sales, **look)
        held.plot(x, 100 * path[f"share3_{b}"], **look)
        risk.plot(x, path[f"SR_{b}"], **look)
    draw_outcome(risk, x, path, "SR", color=style.BLACK, label="Aggregate")
    if (path["SR_1"] < 0).any():
        guide(risk, y=0)
    _mark_entry(figure.axes, x, path)
    if published is not None:
        for ax, rows, scale in ((held, "Share in", 100), (risk, "Systemic", 1)):
            points = published.filter(like=rows, axis=0)
            at = np.tile(points.columns, len(points))
            style.mark_published(ax, at, scale * points.to_numpy().ravel(), "The paper's Table 3.4")
    unit = "Amount / initial total equity" if amounts else "% of the holding"
    sold.set(title="Risky securities sold in a crisis", ylabel=unit)
    held.set(title="Risky securities held", ylabel="% of the portfolio", xlabel=label)
    risk.set_xlabel(label)
    figure.legend(*risk.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def figure_3_3b(small: pd.DataFrame, large: pd.DataFrame, published: pd.DataFrame) -> Figure:
    """The penalty's whole range, on an axis stretched so that the first small rise shows."""
    path = pd.concat([small, large[large["phi"] > small["phi"].max()]], ignore_index=True)
    label = f"{PENALTY} (stretched near its start)"
    figure = tightening(path, path["phi"], label, published, amounts=True)
    start, end = path["phi"].min(), path["phi"].max()
    origin, ax = start - _NEAR, figure.axes[0]
    stretch = (lambda phi: np.log(np.maximum(phi - origin, 1e-12)), lambda x: origin + np.exp(x))
    ax.set_xscale("function", functions=stretch)
    ticks = [start, *(phi for phi in (0.15, 0.17, 0.25, 0.5, 1, 2.5) if start < phi <= end)]
    ax.set_xticks(ticks, [f"{phi:g}" for phi in ticks])
    ax.set_xlim(start - _NEAR / 4, origin + 1.3 * (end - origin))
    return figure


def figure_3_5(p: Parameters, policies: pd.DataFrame) -> Figure:
    figure, axes = style.subplots(2, 2, sharex=True)
    colours = (style.GREEN, style.RED, style.PURPLE, style.SKY)
    for (alpha2, rows), colour, marker in zip(
        policies.groupby("alpha2"), colours, "os^v", strict=True
    ):
        panels = (
            100 * (rows["kappa1"] - rows["kappa2"]),
            rows["phi"],
            rows["SR_1"],
            100 * rows["Psi"],
        )
        for ax, y in zip(axes.flat, panels, strict=True):
            ax.plot(
                rows["alpha1"], y, marker=marker, ms=4, color=colour, label=f"α₂ = {alpha2:.2f}"
            )
    (surcharge, penalty), (risk, price) = axes
    surcharge.axhspan(6, 8, color=style.GREY, alpha=0.15, linewidth=0)
    guide(penalty, y=p.phi0, label="Initial equilibrium")
    guide(price, y=100 * p.Psi0)
    speed = "Share of the discount that bank 1 bears, α₁"
    surcharge.set(
        title="Surcharge on bank 1 (shaded: the paper's range)", ylabel="Percentage points"
    )
    penalty.set(title="Penalty φ", ylabel="Per unit of shortfall")
    risk.set(
        title="Systemic risk of bank 1", ylabel="Shortfall / initial total equity", xlabel=speed
    )
    name_outcome(price, "Psi")
    price.set(xlabel=speed, xticks=policies["alpha1"].unique())
    slow = "Share of the discount that bank 2 bears"
    handles = penalty.get_legend_handles_labels()
    figure.legend(*handles, loc="outside upper center", ncols=5, title=slow)
    return figure
