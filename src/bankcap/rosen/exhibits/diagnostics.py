"""Figures that the paper does not have."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from bankcap.report import style
from bankcap.rosen import estimation
from bankcap.rosen.api import all_equilibria, solve
from bankcap.rosen.estimation import Estimate
from bankcap.rosen.exhibits.figures import BANK_COLOURS, DISCOUNT, PENALTY, guide
from bankcap.rosen.exhibits.tables import FAMILIES, SYMBOLS
from bankcap.rosen.parameters import BANK_1_SHARE, Parameters
from bankcap.rosen.results import Equilibrium
from bankcap.rosen.solver import DiscountMap

_FAMILY_COLOURS = {"bank1": BANK_COLOURS[1], "both": style.GREEN, "bank2": BANK_COLOURS[2]}


def fixed_point_map(policies: Mapping[str, Parameters]) -> Figure:
    figure, axes = style.subplots(1, len(policies), height=3.5, sharey=True)
    expected = np.linspace(0, 0.35, 351)
    for ax, (name, p) in zip(axes, policies.items(), strict=True):
        market, every = DiscountMap(p), all_equilibria(p)
        ax.plot(expected, expected, color=style.GREY, linewidth=0.8, label="45° line")
        ax.plot(expected, [market(Psi) for Psi in expected], color=style.BLACK)
        for stable, face, label in ((True, style.BLACK, "Stable"), (False, "white", "Unstable")):
            at = [found.Psi for found in every if found.stable == stable]
            ax.plot(at, at, "o", color=style.BLACK, markerfacecolor=face, markersize=5, label=label)
        chosen = solve(p).Psi
        ax.plot(chosen, chosen, "o", color=style.RED, mfc="none", markersize=12, label="Selected")
        guide(ax, x=p.Psi0, label="Where selection starts")
        ax.set(title=name, xlabel="Discount that banks expect")
    axes[0].set_ylabel("Discount that their sales cause")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure


def losses(responses: Mapping[int, tuple[str, pd.DataFrame]]) -> Figure:
    """Each bank's loss against the discount, where Proposition 3's condition holds."""
    figure, axes = style.subplots(1, len(responses), height=3.2)
    for ax, (b, (title, response)) in zip(axes, responses.items(), strict=True):
        rows = response[response.index < response["bound"]]
        ax.plot(rows.index, rows["loss"], color=BANK_COLOURS[b], label="Loss, eq. 2.11")
        ax.plot(rows.index, rows["net_loss"], "--", color=BANK_COLOURS[b], label="Net, eq. A.2")
        falling = rows[["loss", "net_loss"]].diff().max(axis=1).to_numpy() < 0
        shade = {"color": style.GREY, "alpha": 0.15, "linewidth": 0, "label": "Both fall"}
        ax.fill_between(
            rows.index, 0, 1, where=falling, transform=ax.get_xaxis_transform(), **shade
        )
        ax.set(title=title, xlabel=DISCOUNT, ylabel="Loss / initial total equity")
    axes[-1].legend(loc="lower center")
    return figure


def welfare_map(
    values: pd.DataFrame, best: Mapping[str, Equilibrium], published: pd.DataFrame
) -> Figure:
    """Average value over zero-risk policies, and along the three families."""
    figure, (area, lines) = style.subplots(1, 2, height=4.0, width=9.5)
    shading = area.contourf(values.columns, 100 * values.index, values, levels=14, cmap="cividis")
    figure.colorbar(shading, ax=area, label="Average value V")
    for family, found in best.items():
        share, phi, colour = BANK_1_SHARE[family], found.parameters.phi, _FAMILY_COLOURS[family]
        lines.plot(values.columns, values.loc[share], color=colour, label=FAMILIES[family])
        star = {"color": colour, "markersize": 11, "markeredgecolor": style.BLACK, "zorder": 4}
        lines.plot(phi, found.V, "*", markeredgewidth=0.5, **star)
        area.plot(phi, 100 * share, "*", markeredgewidth=0.5, clip_on=False, **star)
    lines.plot([], [], "*", color=style.GREY, markersize=9, label="Best of its family")
    printed = published[["Optimal", "Restricted optimal"]]
    style.mark_published(lines, printed.loc["Penalty"], printed.loc["Value, average"], "Table 3.4")
    for ax in (area, lines):
        ax.set(xscale="log", xlabel=f"{PENALTY} (log scale)")
        ax.set_xticks([0.2, 0.5, 1, 2, 4], ["0.2", "0.5", "1", "2", "4"])
        ax.xaxis.set_minor_formatter(NullFormatter())
    area.set_ylabel("Bank 1's part of the rise in requirements (%)")
    area.set_title("Every policy here removes systemic risk", pad=10)
    lines.set(title="The top, middle and bottom of the map", ylabel="Average value V")
    lines.legend(loc="lower right")
    return figure


def identification(
    p: Parameters, fits: Sequence[Estimate], profiles: Mapping[str, pd.Series]
) -> Figure:
    """How the least loss changes as each parameter is held across its range."""
    figure, axes = style.subplots(2, 4, sharey=True, height=4.8, width=9.5)
    for ax, (name, profile) in zip(axes.flat, profiles.items(), strict=True):
        ax.plot(profile.index, profile, ".-", color=style.BLACK, label="Least loss found")
        failed = profile.index[profile.isna()]
        ax.plot(
            failed, np.full(len(failed), 0.5), "x", color=style.GREY, label="No valid fit found"
        )
        at = [getattr(fit.parameters, name) for fit in fits]
        ax.plot(
            at, np.full(len(at), 1e-4), "|", color=style.GREEN, label="Estimates that fit perfectly"
        )
        style.mark_published(ax, getattr(p, name), estimation.loss(p), "Printed parameters")
        ax.set(xlabel=SYMBOLS[name], yscale="log")
    for ax in axes[:, 0]:
        ax.set_ylabel("Loss (eq. D.1, log scale)")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def countercyclical_buffer(buffer: pd.DataFrame, plain: pd.DataFrame) -> Figure:
    figure, axes = style.subplots(1, 3, height=3.2)
    panels = {"Psi": DISCOUNT, "SR": "Systemic risk", "V": "Average value V"}
    for ax, (column, name) in zip(axes, panels.items(), strict=True):
        before = 100 * (buffer["kappa1"] + buffer["eta"])
        ax.plot(before, buffer[column], color=style.GREEN, label="Buffer, released in a crisis")
        ax.plot(
            100 * plain["kappa1"], plain[column], "--", color=style.BLACK, label="Plain requirement"
        )
        ax.set(xlabel="Capital required before a crisis (%)", ylabel=name)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def liquidity_rule(rule: pd.DataFrame, penalty: pd.DataFrame) -> Figure:
    figure, (price, risk, cost) = style.subplots(1, 3, height=3.2)
    for ax, column, name in ((price, "Psi", DISCOUNT), (risk, "SR", "Systemic risk")):
        ax.plot(100 * rule["ell"], rule[column], color=style.PURPLE)
        ax.set(xlabel="Least share in asset 2, ℓ (%)", ylabel=name)
    cost.plot(rule["SR"], rule["V"], ".", markersize=3, color=style.PURPLE, label="Liquidity rule")
    cost.plot(penalty["SR"], penalty["V"], "--", color=style.BLACK, label="Higher penalty")
    cost.set(xlabel="Systemic risk", ylabel="Average value V")
    cost.legend(loc="lower right")
    return figure
