"""Checks of a curve's shape, and of how one economy's response compares with another's."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from bankcap.occhino.exhibits.experiments import NO_SHOCK, Experiments
from bankcap.occhino.exhibits.labels import LABELS, RATES
from bankcap.occhino.model import SMALL_SHOCK
from bankcap.report import Claim

Claims = dict[str, Claim]
RISES, FALLS = 1, -1
NOISE = 1e-7
# What a shock is said to move, in the economy and in the banks.
MOVED = ("l2", "k", "y_theta", "Xb")


def symbol(name: str) -> str:
    """A variable, or its derivative in tau2, as the evidence writes it."""
    if name.startswith("d_"):
        return f"d({LABELS[name[2:]].symbol})/dτ2"
    return LABELS[name].symbol


def _solved(curves: pd.DataFrame, names: Iterable[str]) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The points of the grid that have an equilibrium, and some variables there."""
    values = curves.to_numpy(float)
    kept = ~np.isnan(values).any(axis=1)
    return curves.index.to_numpy()[kept], {
        x: values[kept, curves.columns.get_loc(x)] for x in names
    }


def moves(curves: pd.DataFrame, **directions: int) -> Claim:
    """Each variable moves one way, at every step of the grid that has an equilibrium."""
    grid, solved = _solved(curves, directions)
    steps = {name: sign * np.diff(solved[name]) for name, sign in directions.items()}
    holds = len(grid) > 1 and all((each > NOISE).all() for each in steps.values())
    ends = ", ".join(
        f"{symbol(name)} goes from {solved[name][0]:.4g} to {solved[name][-1]:.4g}"
        + (f" (and {-each[each < 0].sum():.2g} the other way)" if (each < -NOISE).any() else "")
        for name, each in steps.items()
    )
    return Claim(holds, f"Between {grid[0]:.4g} and {grid[-1]:.4g}: {ends}")


def flattens(curves: pd.DataFrame, *names: str) -> Claim:
    """Each variable's slope shrinks at every step from left to right."""
    grid, solved = _solved(curves, names)
    steps = {name: np.abs(np.diff(curve)) for name, curve in solved.items()}
    ratios = ", ".join(f"{symbol(x)} {steps[x][0] / steps[x][-1]:.3g}" for x in names)
    holds = len(grid) > 2 and all((np.diff(each) < 0).all() for each in steps.values())
    ends = f"{grid[0]:.4g} over slope at {grid[-1]:.4g}"
    return Claim(holds, f"Slope at {ends}: {ratios}")


def effects(before: Mapping[str, float], after: Mapping[str, float]) -> pd.Series:
    """The change in each of `MOVED`: in points for the spread, and as a share for the rest."""
    return pd.Series({x: (after[x] - before[x]) / (1 if x in RATES else before[x]) for x in MOVED})


def multipliers(study: Experiments, shock: str, changes: dict[str, float]) -> pd.Series:
    """A small shock's effects in a changed economy, over its effects in the benchmark."""
    changed, benchmark = (
        effects(study.after(shock, 0, **case), study.after(shock, SMALL_SHOCK, **case))
        for case in (changes, {})
    )
    return changed / benchmark


def amplifies(
    study: Experiments, shock: str, changes: dict[str, float], low: float, high: float = np.inf
) -> Claims:
    """A change multiplies a shock's percent effects by a factor between `low` and `high`."""
    ratios = multipliers(study, shock, changes)
    state = f"{LABELS[shock].symbol} = {NO_SHOCK[shock] + SMALL_SHOCK:g}"
    standard = f"{low:g} to {high:g}" if high < np.inf else f"over {low:g}"
    return {
        f"Effect on {row}": Claim(
            low < ratios[name] < high,
            f"{ratios[name]:.3f} times the benchmark's at {state}, against {standard}",
        )
        for row, name in {"lending": "l2", "investment": "k", "output": "y_theta"}.items()
    }


def scales(ratios: Mapping[str, pd.Series], direction: int, what: str) -> Claim:
    """Each shock's effects are all larger than before, or all smaller."""
    holds = all((direction * (each.abs() - 1) > NOISE).all() for each in ratios.values())
    listed = "; ".join(
        f"{symbol(shock)} on " + ", ".join(f"{symbol(x)} {r:.2f}" for x, r in each.items())
        for shock, each in ratios.items()
    )
    return Claim(holds, f"{what}: {listed}")
