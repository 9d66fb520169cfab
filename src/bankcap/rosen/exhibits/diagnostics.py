"""Figures that the paper does not have."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from bankcap.report import style
from bankcap.rosen import estimation
from bankcap.rosen.api import all_equilibria, solve
from bankcap.rosen.estimation import Estimate
from bankcap.rosen.exhibits.figures import (
    BANK_COLOURS,
    DISCOUNT,
    PENALTY,
    draw_outcome,
    guide,
    name_outcome,
)
from bankcap.rosen.exhibits.tables import ESTIMATED, FAMILIES
from bankcap.rosen.parameters import BANK_1_SHARE, Parameters
from bankcap.rosen.results import Equilibrium
from bankcap.rosen.solver import DiscountMap

_FAMILY_COLOURS = {"bank1": BANK_COLOURS[1], "both": style.GREEN, "bank2": BANK_COLOURS[2]}


def fixed_point_map(policies: Mapping[str, Parameters]) -> Figure:
    figure, axes = style.subplots(1, len(policies), height=3.5, sharey=True)
    expected = np.linspace(0, 0.35, 351)
    for ax, (name, p) in zip(axes, policies.items(), strict=True):
        market, every = DiscountMap(p), all_equilibria(p)
        ax.plot(expected, expected, color=style.GREY, linewidth=0.8, label="Caused = expected")
        ax.plot(expected, list(map(market, expected.tolist())), color=style.BLACK, label="The map")
        for stable, face, label in ((True, style.BLACK, "Stable"), (False, "white", "Unstable")):
            at = [found.Psi for found in every if found.stable == stable]
            ax.plot(at, at, "o", color=style.BLACK, markerfacecolor=face, markersize=5, label=label)
        chosen = solve(p).Psi
        ax.plot(chosen, chosen, "o", color=style.RED, mfc="none", markersize=12, label="Selected")
        guide(ax, x=p.Psi0, label="Start of selection")
        ax.set(title=name, xlabel="Discount that banks expect")
    axes[0].set_ylabel("Discount that their sales cause")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure


def losses(responses: Mapping[int, tuple[str, pd.DataFrame]]) -> Figure:
    """Each bank's loss against the discount, where Proposition 3's condition holds."""
    figure, axes = style.subplots(1, len(responses), height=3.2)
    for ax, (b, (title, response)) in zip(axes, responses.items(), strict=True):
        rows = response[response.index < response["bound"]]
        ax.plot(rows.index, rows["loss"], color=BANK_COLOURS[b], label="Loss, eq. 2.11")
        ax.plot(
            rows.index,
            rows["net_loss"],
            "--",
            color=BANK_COLOURS[b],
            label="Net of the capital freed, eq. A.2",
        )
        falling = rows[["loss", "net_loss"]].diff().max(axis=1).to_numpy() < 0
        shade = {"color": style.GREY, "alpha": 0.15, "linewidth": 0, "label": "Both fall"}
        ax.fill_between(
            rows.index, 0, 1, where=falling, transform=ax.get_xaxis_transform(), **shade
        )
        ax.set(title=title, xlabel=DISCOUNT, ylabel="Loss / initial total equity")
    handles = axes[0].get_legend_handles_labels()
    for line in figure.legend(*handles, loc="outside upper center", ncols=3).get_lines():
        line.set_color(style.BLACK)  # the key is for both banks
    return figure


def welfare_map(
    values: pd.DataFrame, best: Mapping[str, Equilibrium], published: pd.DataFrame
) -> Figure:
    """Average value over zero-risk policies, and along the three families."""
    figure, (area, lines) = style.subplots(1, 2, height=4.0, width=9.5)
    shading = area.contourf(values.columns, 100 * values.index, values, levels=14, cmap="cividis")
    figure.colorbar(shading, ax=area)
    for family, found in best.items():
        share, phi, colour = BANK_1_SHARE[family], found.parameters.phi, _FAMILY_COLOURS[family]
        lines.plot(values.columns, values.loc[share], color=colour, label=FAMILIES[family])
        star = {"color": colour, "markersize": 11, "markeredgecolor": style.BLACK, "zorder": 4}
        lines.plot(phi, found.V, "*", markeredgewidth=0.5, **star)
        area.plot(phi, 100 * share, "*", markeredgewidth=0.5, clip_on=False, **star)
    lines.plot([], [], "*", color=style.GREY, markersize=9, label="Best of its family")
    printed = published[["Optimal", "Restricted optimal"]]
    style.mark_published(
        lines, printed.loc["Penalty"], printed.loc["Value, average"], "The paper's Table 3.4"
    )
    for ax in (area, lines):
        ax.set(xscale="log", xlabel=f"{PENALTY} (log scale)")
        ax.set_xticks([0.2, 0.5, 1, 2, 4], ["0.2", "0.5", "1", "2", "4"])
        ax.xaxis.set_minor_locator(NullLocator())
    area.set_ylabel("Bank 1's part of the rise in requirements (%)")
    area.set_title("Banks' average value V, where systemic risk is zero", pad=10)
    lines.set(
        title="The top, middle and bottom of the map", ylabel="Average value V, per unit of equity"
    )
    lines.legend(loc="lower right")
    return figure


def identification(
    p: Parameters, fits: Sequence[Estimate], profiles: Mapping[str, pd.Series]
) -> Figure:
    """How the least loss changes as each parameter is held across its range."""
    figure, axes = style.subplots(2, 4, sharey=True, height=5, width=9.5)
    floor = estimation.least_loss()
    axes[0, 0].set(yscale="log", ylim=(floor / 3, 1))
    axes[0, 0].set_yticks([0.0001, 0.001, 0.01, 0.1], ["0.0001", "0.001", "0.01", "0.1"])
    for ax, (name, profile) in zip(axes.flat, profiles.items(), strict=True):
        ax.yaxis.set_minor_locator(NullLocator())
        ax.plot(profile.index, profile, ".-", color=style.BLACK, label="Least loss found")
        guide(ax, y=floor, label=f"Floor of {floor:.5f}: bank 1's target shares do not sum to one")
        at = [getattr(fit.parameters, name) for fit in fits]
        reached = {"color": style.GREEN, "markersize": 12, "label": "Estimates at the floor"}
        ax.plot(at, [fit.loss for fit in fits], "|", zorder=1, **reached)
        failed, edge = profile.index[profile.isna()], ax.get_xaxis_transform()
        none = {"color": style.GREY, "label": "No valid fit found (no loss to show)"}
        ax.plot(failed, np.full(len(failed), 0.97), "x", transform=edge, **none)
        style.mark_published(ax, getattr(p, name), estimation.loss(p), "Printed parameters")
        ax.set_xlabel(ESTIMATED[name])
    for ax in axes[:, 0]:
        ax.set_ylabel("Loss (eq. D.1, log scale)")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def countercyclical_buffer(buffer: pd.DataFrame, plain: pd.DataFrame) -> Figure:
    figure, axes = style.subplots(1, 3, height=3.2)
    released = {"color": style.GREEN, "label": "Buffer, released in a crisis"}
    kept = {"color": style.BLACK, "linestyle": "--", "label": "Plain requirement"}
    for ax, column in zip(axes, ("Psi", "SR", "V"), strict=True):
        draw_outcome(ax, 100 * (buffer["kappa1"] + buffer["eta"]), buffer, column, **released)
        draw_outcome(ax, 100 * plain["kappa1"], plain, column, **kept)
        ax.set_xlabel("Capital required before a crisis (%)")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def liquidity_rule(rule: pd.DataFrame, penalty: pd.DataFrame) -> Figure:
    figure, (price, risk, cost) = style.subplots(1, 3, height=3.2)
    for ax, column in ((price, "Psi"), (risk, "SR")):
        draw_outcome(ax, 100 * rule["ell"], rule, column, color=style.PURPLE)
        ax.set_xlabel("Least share of safe securities, ℓ (%)")
    cost.plot(rule["SR"], rule["V"], ".", markersize=3, color=style.PURPLE, label="Liquidity rule")
    cost.plot(penalty["SR"], penalty["V"], "--", color=style.BLACK, label="Higher penalty")
    name_outcome(cost, "V")
    cost.set_xlabel("Systemic risk that is left")
    cost.legend(loc="lower right")
    return figure
