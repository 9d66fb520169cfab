"""Figures 9 to 11 and 13 to 15: the benchmark beside its variations."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bankcap.duarte_eisenbach.exhibits.figures import draw, finish
from bankcap.duarte_eisenbach.stored import Results
from bankcap.report import style
from bankcap.report.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED, SKY

VARIATIONS = {
    "unmarked": ("Loans not marked to market", BLUE),
    "liquid-first": ("Liquid assets first", BLUE),
    "liquid-last": ("Liquid assets last", RED),
    "by-liquidity": ("In proportion to liquidity", GREEN),
    "risk-weights": ("Least discount, given risk weights", PURPLE),
    "1": ("One round", SKY),
    "2": ("Two rounds", BLUE),
    "3": ("Three rounds", GREEN),
    "all": ("To convergence", RED),
    "equity": ("Shock to equity", BLUE),
    "uniform": ("All as liquid as corporate bonds", BLUE),
    "gdp": ("Wealth grows with GDP", GREEN),
    "constant": ("Constant wealth", ORANGE),
    "balanced": ("Balanced panel", BLUE),
}


def _compare(
    ax: Axes, paths: pd.DataFrame, names: list[str], title: str = "", columns: int = 2
) -> None:
    draw(ax, paths["benchmark"], "Benchmark", BLACK)
    if "1" in names:  # the two can all but coincide
        ax.lines[-1].set(linestyle=":", zorder=2.5)
    for name in names:
        if name in paths:
            draw(ax, paths[name], *VARIATIONS[name])
    finish(
        ax,
        f"Aggregate vulnerability\n(benchmark in {paths.index[0]} = 100)",
        title,
        columns=columns,
    )


def _side_by_side(paths: pd.DataFrame, panels: dict[str, list[str]]) -> Figure:
    """On one scale, so that the benchmark looks the same in both."""
    figure, axes = style.subplots(1, 2, height=4, width=9, sharey=True)
    for ax, (title, names) in zip(axes, panels.items(), strict=True):
        _compare(ax, paths, names, title, columns=1)
    axes[1].set(ylabel="", ylim=(0, 1.05 * paths.max(axis=None) or 1))
    return figure


def one_variation(paths: pd.DataFrame) -> Figure:
    """Figures 9, 13 and 15."""
    figure, ax = style.subplots()
    _compare(ax, paths, list(paths.columns[1:]))
    return figure


def figure_10(rules: pd.DataFrame) -> Figure:
    in_turn, together = ["liquid-first", "liquid-last"], ["by-liquidity", "risk-weights"]
    panels = {"Classes sold out in turn": in_turn, "Classes sold together": together}
    return _side_by_side(rules, panels)


def later_rounds(rounds: pd.DataFrame) -> pd.Series:
    """The share of converged AV that the first round misses."""
    return 1 - rounds["1"] / rounds["all"]


def figure_11(rounds: pd.DataFrame) -> Figure:
    figure, (left, right) = style.subplots(1, 2, height=3.9)
    _compare(left, rounds, ["1", "2", "3", "all"], "Losses on the holdings that remain (eq. 28)")
    draw(right, 100 * later_rounds(rounds), None, RED)
    finish(right, "Share of all rounds' spillovers (%)", "What the first round misses")
    return figure


def figure_14(liquidity: pd.DataFrame) -> Figure:
    panels = {"Liquidity across assets": ["uniform"], "Liquidity over time": ["gdp", "constant"]}
    return _side_by_side(liquidity, panels)


def level_and_shape(paths: pd.DataFrame) -> pd.DataFrame:
    """Each variation's mean ratio to the benchmark, and its correlation with it over time."""
    base, others = paths["benchmark"], paths.drop(columns="benchmark")
    shape = others.corrwith(base) if len(paths) > 2 else None
    return pd.DataFrame({"level": others.div(base, axis=0).mean(), "correlation": shape})


def summary(study: Results) -> pd.DataFrame:
    """Every variation's level and shape, under its name."""
    parts = (study.unmarked, study.rules, study.rounds, study.equity, study.liquidity)
    table = pd.concat(map(level_and_shape, (*parts, study.balanced)))
    names = {name: label for name, (label, _) in VARIATIONS.items()}
    table = table.loc[[name for name in names if name in table.index]].rename(index=names)
    return table.set_axis(["Mean ratio to the benchmark", "Correlation with it"], axis="columns")
