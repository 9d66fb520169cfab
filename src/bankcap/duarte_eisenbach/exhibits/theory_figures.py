"""Figures 1 to 3.

The paper draws the plane of bonds x and the illiquid asset y. At a leverage of 11 its regions are
slivers there, so these figures show debt, -x, against book equity, x + y. A ray from the origin
still has one leverage.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import ndimage
from scipy.spatial import ConvexHull

from bankcap.duarte_eisenbach import dynamics
from bankcap.duarte_eisenbach.dynamics.control import WAIT
from bankcap.duarte_eisenbach.dynamics.issuance import BUY, ISSUE, SELL
from bankcap.duarte_eisenbach.exhibits.theory import Theory
from bankcap.report import style

Point = tuple[float, float]

DIVIDENDS, SELLS, BUYS, ISSUES, FAILS = "#BFE6DA", "#FAE3B8", "#CFE7F6", "#E9C4D9", "#CCCCCC"
_RISKY = ISSUE + 1  # stands for waiting where a jump would bankrupt the bank
_BLUR = 1.2  # grid steps over which the edges of Figure 3a's regions are smoothed
_DEBT, _EQUITY = "Debt, −x", "Book equity, x + y"


def _plane(ax: Axes, title: str, b_buy: float, b_sell: float, ell: float, right: float) -> None:
    """The regions, as cones from the origin."""
    debt, top = np.array([0, right]), 1.15 * right / b_buy
    insolvent = debt * ell / (1 - ell)
    edges = [0 * debt - top / 10, insolvent, debt / b_sell, debt / b_buy, 0 * debt + top]
    for low, high, colour in zip(edges, edges[1:], (FAILS, SELLS, DIVIDENDS, BUYS), strict=False):
        ax.fill_between(debt, low, high, color=colour, linewidth=0)
    ax.set(title=title, xlabel=_DEBT, ylabel=_EQUITY, xlim=debt, ylim=(-top / 10, top))


def _ray(ax: Axes, b: float | None, name: str, dashes: str = "-") -> None:
    if b is not None:
        debt = np.array(ax.get_xlim())
        line = ax.plot(debt, debt / b, dashes, color=style.BLACK, linewidth=1)
        style.label_line(ax, line, f"${name}$ = {b:.1f}")


def _names(ax: Axes, places: dict[str, Point]) -> None:
    for name, place in places.items():
        ax.text(*place, name, transform=ax.transAxes, ha="center", va="center")


def _path(ax: Axes, points: Sequence[Any], steps: dict[str, Point]) -> None:
    """The bank before a jump, after it, and after its response.

    `steps` has each step's name, and how far that stands from the step's end, in points.
    """
    ax.plot(*np.transpose(points), "o", color=style.BLACK, markersize=3.5, zorder=5)
    for start, end, (name, shift), colour in zip(
        points, points[1:], steps.items(), (style.RED, style.BLUE), strict=False
    ):
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.4}
        ax.annotate("", end, start, arrowprops=arrow)
        ax.annotate(name, end, shift, textcoords="offset points", va="center", color=colour)


def _jump(ax: Axes, b: float, f: float, sold: float, ell: float) -> None:
    """From one unit of equity at leverage b."""
    equity, sale = 1 - (b + 1) * f, sold * (b + 1)
    points = [(b, 1.0), (b, equity), (b - (1 - ell) * sale, equity - ell * sale)]
    _path(ax, points, {"Jump": (6, 3), f"Sell {sold:.0%} of assets": (0, -12)})


def figure_1(theory: Theory) -> Figure:
    b, f = theory.merton.leverage, theory.one.f
    figure, axes = style.subplots(1, 2, height=3.5, width=9)
    for ax, title in zip(axes, ("(a) The optimal policy", "(b) After a jump"), strict=True):
        _plane(ax, title, b, b, 0, 1.3 * b)
        _ray(ax, b, "b_M")
    _names(axes[0], {"Buy": (0.3, 0.7), "Sell": (0.7, 0.3), "Bankrupt": (0.5, 0.04)})
    axes[1].set_ylabel("")
    _jump(axes[1], b, f, dynamics.share_sold(b, b, f, 0), 0)
    return figure


def figure_2(theory: Theory) -> Figure:
    band, p = theory.band, theory.one
    start = band.target or theory.merton.leverage
    figure, axes = style.subplots(1, 2, height=3.5, width=9)
    for ax, title in zip(axes, ("(a) The optimal policy", "(b) After a jump"), strict=True):
        _plane(ax, title, band.b_buy, band.b_sell, p.ell, 1.3 * start)
        _ray(ax, band.b_buy, r"b_\mathrm{buy}")
        _ray(ax, band.b_sell, r"b_\mathrm{sell}")
        _ray(ax, band.target, "b^*", "--")
    places = {"Buy": (0.3, 0.7), "Pay\ndividends": (0.88, 0.655), "Sell": (0.75, 0.25)}
    _names(axes[0], places | {"Bankrupt": (0.5, 0.045)})
    axes[1].set_ylabel("")
    _jump(axes[1], start, p.f, band.jump(start).sold, p.ell)
    return figure


def _shade_actions(ax: Axes, s: dynamics.Issuance, right: float, top: float) -> None:
    """Colour each point by the commonest action at the nodes around it."""
    debt, equity = np.meshgrid(np.linspace(1e-6, right, 200), np.linspace(0, top, 250))
    W = np.maximum(equity - s.parameters.ell * (debt + equity), 1e-9)
    u = np.clip(np.log(debt / W), s.lattice.low[1], s.lattice.high[1])
    place = (np.stack([np.log(W) + u, u]) - s.lattice.low[:, None, None]) / s.lattice.step
    action = np.where(s.risks_default, _RISKY, s.action)
    action[s.action[:, -1] == WAIT, -1] = SELL  # as it does beyond the grid's leverages
    colours = {WAIT: DIVIDENDS, SELL: SELLS, BUY: BUYS, ISSUE: ISSUES, _RISKY: style.GREEN}
    blurred = (ndimage.gaussian_filter(1.0 * (action == a), _BLUR, mode="nearest") for a in colours)
    votes = np.array([ndimage.map_coordinates(v, place, order=1, mode="nearest") for v in blurred])
    for n, colour in enumerate(colours.values()):
        overlap = 0 if n == _RISKY else 0.1  # leaves no seam
        lead = votes[n] - np.delete(votes, n, axis=0).max(axis=0)
        ax.contourf(debt, equity, lead, [-overlap, 2], colors=colour)
    if (risky := np.argwhere(votes.argmax(axis=0) == _RISKY)).size:
        end = tuple(risky[risky[:, 1].argmax()])
        tip = debt[end], equity[end]
        ax.annotate("Risk failing", tip, (4, 0), textcoords="offset points", color=style.GREEN)


def _issuance_panel(ax: Axes, theory: Theory) -> None:
    s, p = theory.issuance, theory.one
    scale = 1 / theory.merton.dividend_rate  # the equity at which V_x = 1 without frictions
    right, top = 1.7 * scale * theory.band.b_sell, 1.5 * scale
    _shade_actions(ax, s, right, top)
    ax.fill_between([0, right], -top / 14, [0, right * p.ell / (1 - p.ell)], color=FAILS, lw=0)
    ax.set(title="(a) One asset, with share issues", xlabel=_DEBT, ylabel=_EQUITY)
    ax.set(xlim=(0, right), ylim=(-top / 14, top))
    places = {"Buy": (0.17, 0.75), "Pay dividends": (0.78, 0.8), "Sell": (0.85, 0.4)}
    _names(ax, places | {"Bankrupt": (0.7, 0.04)})
    if (s.action == ISSUE).any():
        _names(ax, {"Issue": (0.9, 0.135)})
    if theory.rescues:
        x, y, after = sorted(theory.rescues, key=lambda found: found[1])[len(theory.rescues) // 2]
        points = [(-x, x + y), (-x, x + (1 - p.f) * y), (-after.x, after.x + after.y)]
        response = "Issue and " + ("sell" if after.sold > 0 else "buy")
        _path(ax, points, {"Jump": (-28, 4), response: (6, 0)})


def _two_asset_panel(ax: Axes, theory: Theory) -> None:
    solved, market = theory.two_assets, theory.two.market()

    def over_equity(q: np.ndarray) -> np.ndarray:
        return q / (1 - market.ell) / (1 + q @ market.markup)[..., None]

    inside, start = over_equity(solved.no_trade), dynamics.solve_merton(theory.two).weights
    corners = inside[ConvexHull(inside).vertices]
    ax.fill(*corners.T, color=DIVIDENDS, linewidth=0)
    passive = start * (1 - market.f) / (1 - start @ market.f)
    book = start / (1 - market.ell)
    sold = solved.sales(start) * book.sum()
    left = (1 - market.f) * book - sold
    equity = book.sum() - market.f @ book - (start.sum() - 1) - market.ell @ np.maximum(sold, 0)
    points = [over_equity(start), over_equity(passive), left / equity]
    _path(ax, [tuple(point) for point in points], {"Jump": (-34, 0), "Sell both": (7, -3)})
    ax.text(start[0] - 0.75, start[1] - 0.75, "Pay dividends", ha="center", va="center")
    _names(ax, {"Trade to the\nregion's edge": (0.25, 0.87)})
    ax.margins(0.12)
    ax.set(
        title="(b) Two assets, without share issues",
        xlabel=f"Asset 1 over equity (ℓ = {market.ell[0]:.1%})",
        ylabel=f"Asset 2 over equity (ℓ = {market.ell[1]:.1%})",
    )


def figure_3(theory: Theory) -> Figure:
    figure, (left, right) = style.subplots(1, 2, height=3.9, width=9.5, width_ratios=(1.35, 1))
    _issuance_panel(left, theory)
    _two_asset_panel(right, theory)
    return figure


def band_by_cost(theory: Theory) -> Figure:
    """The band closes on b_M as the cost vanishes, at the rate that theory gives."""
    figure, (left, right) = style.subplots(1, 2, height=3.1)
    bands, calm = theory.by_cost, theory.without_jumps
    left.fill_between(bands.index, bands["b_buy"], bands["b_sell"], color=DIVIDENDS, linewidth=0)
    for name, colour in (("sell", style.ORANGE), ("buy", style.BLUE)):
        line = left.plot(bands[f"b_{name}"], "o-", color=colour, markersize=3)
        style.label_line(left, line, rf"$b_\mathrm{{{name}}}$", shift=5 * (name == "sell"))
    line = left.plot(0 * bands["b_buy"] + theory.merton.leverage, color=style.BLACK, linewidth=1)
    style.label_line(left, line, "$b_M$", shift=-3)
    left.set(title="(a) The no-trade band", ylabel="Debt over equity", xscale="log")
    right.loglog(calm["formula"], color=style.GREY, label="Cube-root formula for small costs")
    right.loglog(calm["solved"], "o", color=style.GREEN, markersize=4, label="Solved")
    right.set(title="(b) Half its width, without jumps", ylabel="Debt over equity (log scale)")
    right.set_yticks([0.5, 1, 2, 4], ["0.5", "1", "2", "4"])
    right.yaxis.minorticks_off()
    right.legend()
    for ax in (left, right):
        ax.set_xlabel("Cost of selling, ℓ (log scale)")
        ax.xaxis.minorticks_off()
    return figure
