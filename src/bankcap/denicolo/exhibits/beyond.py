"""Beyond the paper: a fine range of requirements, on its grid and a finer one."""

from collections.abc import Iterable, Mapping

import pandas as pd
from matplotlib.figure import Figure

from bankcap.denicolo.averages import average, distribution
from bankcap.denicolo.exhibits.layout import CAPITAL, COLOURS, FREE, LIQUIDITY
from bankcap.denicolo.exhibits.sharing import Solver
from bankcap.denicolo.model import Bank, refined
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.statistics import headline
from bankcap.progress import progress
from bankcap.report import style

SHOWN = {"loans": "Loans", "social": "Social value"}
NO_RULE = -1  # where a requirement's percentage would be


def over_range(
    base: Parameters, name: str, percents: Iterable[int], solver: Solver | None = None
) -> pd.DataFrame:
    """Exact means by (grid, requirement in percent), after those without the requirement."""
    levels: Mapping[int, float | None] = {NO_RULE: None} | {x: x / 100 for x in percents}
    solver, means = solver or Solver(), {}
    for p in base, refined(base):
        for percent, level in progress(levels.items(), "Requirements"):
            chain = solver.chain(Bank.on_grid(p.replace(**{name: level})))
            means[f"{p.n_L} × {p.n_B}", percent] = average(headline(chain), distribution(chain))
    return pd.DataFrame(means).T


def range_table(capital: pd.DataFrame, liquidity: pd.DataFrame) -> pd.DataFrame:
    """The points behind `range_figure`."""
    table = pd.concat({"k": capital, "ℓ, with k=4%": liquidity})[list(SHOWN)].rename(columns=SHOWN)
    return (
        table.rename_axis(["Requirement", "Grid", "Percent"])
        .unstack("Grid")
        .round(3)
        .rename({NO_RULE: "No rule"})
    )


def range_figure(capital: pd.DataFrame, liquidity: pd.DataFrame) -> Figure:
    """Lending and welfare against each requirement, with the level before it was imposed."""
    figure, axes = style.subplots(2, 2, height=6.2, sharex="col")
    panels = (
        (capital, CAPITAL, FREE, "Capital requirement k (% of loans)"),
        (liquidity, LIQUIDITY, CAPITAL, "Liquidity requirement ℓ (%), with k = 4%"),
    )
    for column, (means, regime, before, label) in zip(axes.T, panels, strict=True):
        for ax, statistic in zip(column, SHOWN, strict=True):
            for grid, dashes in zip(means.index.unique(0), ("-", "--"), strict=True):
                curve = means.loc[grid, statistic].drop(NO_RULE)
                level = means.loc[(grid, NO_RULE), statistic]
                ax.plot(curve, dashes, color=COLOURS[regime], label=f"With the rule, {grid} grid")
                ax.axhline(
                    level, ls=dashes, lw=1, color=COLOURS[before], label=f"{before}, {grid} grid"
                )
            ax.set_ylabel(f"{SHOWN[statistic]} (deposits ≈ 2)")
        column[0].legend(loc="lower left", bbox_to_anchor=(0, 1), fontsize=8)
        column[1].set_xlabel(label)
        column[1].locator_params(axis="x", nbins=5, steps=[1, 2, 5, 10])
    return figure
