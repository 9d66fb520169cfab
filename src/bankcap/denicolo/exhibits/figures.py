"""Figures 2-4, and the three-period model's lending curve."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from scipy.optimize import brentq

from bankcap.denicolo.exhibits.layout import CAPITAL, COLOURS, FREE, LIQUIDITY, PCA, REGIMES
from bankcap.denicolo.exhibits.policies import DEPOSITS, against
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.shocks import Shocks, discretise
from bankcap.denicolo.three_period import ThreePeriods
from bankcap.report import style

SHOCK_NAMES = {"u": "Systematic shock u", "v": "Idiosyncratic shock v"}


def boundaries(base: Parameters) -> pd.DataFrame:
    """The fewest bonds that each rule allows at D = 2, by loans."""
    p = base.replace(**REGIMES[LIQUIDITY])
    bank, D, k, ell = Bank.on_grid(p), DEPOSITS, p.k or 0.0, p.ell or 0.0

    def least_bonds(L: float) -> dict[str, float]:
        cash = ell * bank.worst_outflow(D)
        return {
            "Collateral": min(0.0, brentq(lambda B: bank.collateral_slack(L, B, D), -1e3, 1e3)),
            "Capital": D - (1 - k) * L,
            "Liquidity": brentq(lambda B: bank.worst_cash(L, B, D) - cash, -1e3, 1e3),
        }

    loans = np.linspace(0, p.L_u, 181)
    return pd.DataFrame([least_bonds(L) for L in loans], index=loans)


def figure_2(least_bonds: pd.DataFrame) -> Figure:
    figure, ax = style.subplots()
    for rule, regime in ("Collateral", FREE), ("Capital", CAPITAL), ("Liquidity", LIQUIDITY):
        style.label_line(ax, ax.plot(least_bonds[rule], color=COLOURS[regime]), rule)
    ax.fill_between(
        least_bonds.index, least_bonds.max(axis=1), 3, color=style.GREY, alpha=0.15, lw=0
    )
    ax.text(9, 1, "Allowed by all three", ha="center")
    ax.set(
        xlabel="Loans L",
        ylabel="Net bonds B (below zero, the bank borrows)",
        xlim=(0, least_bonds.index[-1]),
    )
    ax.set_ylim(top=3)
    return figure


def fine_shocks(base: Parameters) -> Shocks:
    """The 9 x 11 grid of Figure 3."""
    return discretise(base.replace(n_u=9, n_v=11))


def figure_3(shocks: Shocks) -> Figure:
    """The paper's two surfaces, as a line for each value of v."""
    figure, axes = style.subplots(1, 2, height=3.6)
    shape = len(shocks.Q_u), len(shocks.Q_v)
    u, v = shocks.u.reshape(shape)[:, 0], shocks.v.reshape(shape)[0]
    scale = ScalarMappable(Normalize(v.min(), v.max()), "cividis")
    panels = {"Return on loans Z": shocks.Z, "Deposits D": shocks.D}
    for ax, (name, z) in zip(axes, panels.items(), strict=True):
        for line, colour in zip(z.reshape(shape).T, scale.to_rgba(v), strict=True):
            ax.plot(u, line, "o-", color=colour, lw=1, ms=2.5)
        ax.set(xlabel=SHOCK_NAMES["u"], ylabel=name)
    axes[0].set_title("Returns rise with u and fall with v")
    axes[1].set_title("Deposits fall with u. The lines for v almost coincide")
    figure.colorbar(scale, ax=axes, label=SHOCK_NAMES["v"])
    return figure


def figure_4(policies: Mapping[str, pd.DataFrame]) -> Figure:
    figure, axes = style.subplots(2, 2, height=5.6, sharey="col")
    labels = {"growth": "Loan growth L′ / ((1 − δ) L)", "bonds": "Net bonds chosen, B′"}
    looks = {FREE: "o-", CAPITAL: "s-", LIQUIDITY: "^-", PCA: "x--"}
    for row, shock in zip(axes, SHOCK_NAMES, strict=True):
        frame = against(shock, policies)
        for ax, (name, label) in zip(row, labels.items(), strict=True):
            for regime, look in looks.items():
                ax.plot(frame[name, regime], look, color=COLOURS[regime], ms=4, label=regime)
            ax.set(xlabel=SHOCK_NAMES[shock], ylabel=label)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def three_period_figure(model: ThreePeriods) -> Figure:
    """Lending against the capital requirement, from the condition and from direct search."""
    figure, ax = style.subplots()
    line, points = np.linspace(0, 0.3, 151), np.linspace(0, 0.3, 16)
    colour, free = COLOURS[CAPITAL], COLOURS[FREE]
    ax.plot(
        100 * line,
        [model.under_capital(k) for k in line],
        color=colour,
        label="First-order condition",
    )
    ax.plot(
        100 * points,
        [model.maximise(k)[0] for k in points],
        "o",
        color=colour,
        ms=4,
        label="Direct maximisation",
    )
    ax.axhline(model.maximise()[0], color=free, label="Unregulated")
    ax.axvline(100 * model.k_hat, color=style.BLACK, ls=":", lw=1, label=r"Threshold $\hat k$")
    ax.set(xlabel="Capital requirement k (% of loans)", ylabel="Loans (deposits = 2)", ylim=0)
    ax.legend()
    return figure
