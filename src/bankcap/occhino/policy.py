"""Section 4.3: the requirement that maximises welfare, and how it responds to shocks."""

from dataclasses import dataclass, replace
from functools import cache
from math import log
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.optimize import brentq, minimize_scalar

from bankcap.errors import ConvergenceError, InputError, NoEquilibriumError
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.results import Equilibrium, equilibrium_at
from bankcap.results import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHOCKS = ("sigma_xi", "tau1", "theta1", "beta")
_OBSERVED = {
    "log_l1": "log of loans",
    "Xb": "expected spread, in points",
    "a1": "banks' assets",
    "r1": "risk-free rate, in percent",
}
OBSERVABLES = tuple(_OBSERVED)
SEARCHED = (0.001, *(i / 100 for i in range(1, 30)), *(i / 20 for i in range(6, 20)), 0.99)
SLOPE_STEP = 2e-5
EDGE = 1e-4


@dataclass(frozen=True)
class Optimum(Result):
    """The best requirement. It is not `interior` if welfare rises until equilibrium is lost."""

    equilibrium: Equilibrium
    interior: bool
    slope: float | None  # of relative welfare in kappa, at an interior optimum

    @property
    def kappa(self) -> float:
        """The optimal capital requirement."""
        return self.equilibrium.parameters.kappa

    def as_solved(self) -> Equilibrium:
        """The equilibrium, which knows that it is an optimum."""
        return replace(self.equilibrium, search={"interior_optimum": self.interior})

    def to_frame(self) -> pd.DataFrame:
        """The equilibrium's values, as a table of one column."""
        return self.equilibrium.to_frame()

    def _answer(self) -> list[str | pd.DataFrame]:
        return self.as_solved()._answer()

    def _evidence(self) -> list[str | pd.DataFrame]:
        return self.as_solved()._evidence()

    def _draw(self, ax: "Axes") -> None:
        self.equilibrium.plot(ax)


@dataclass(frozen=True)
class Rule(Result):
    """The local rule for kappa, and the responses to shocks that it is drawn from."""

    coefficients: pd.Series  # by observable
    responses: pd.DataFrame  # derivatives, with kappa at its optimum: a row for each shock

    def to_frame(self) -> pd.DataFrame:
        """A row for each observable: its `coefficient` and its `meaning`."""
        return pd.DataFrame({"coefficient": self.coefficients, "meaning": pd.Series(_OBSERVED)})

    def _answer(self) -> list[str | pd.DataFrame]:
        return ["The change in optimal kappa for a unit change in each of these.", self.to_frame()]

    def _evidence(self) -> list[str | pd.DataFrame]:
        return ["It is drawn from these derivatives in each shock.", self.responses]

    def _draw(self, ax: "Axes") -> None:
        from bankcap.occhino import plots

        plots.rule(self.to_frame(), ax)


def optimal_requirement(
    parameters: Parameters | None = None, near: Optimum | None = None
) -> Optimum:
    """Find the capital requirement that maximises welfare, from 0.001 to 0.99.

    Parameters
    ----------
    parameters
        The economy, whose own `kappa` is not used. By default, the paper's benchmark.
    near
        The optimum at slightly different parameters, around which to look first.
    """
    par = Parameters() if parameters is None else parameters
    if near and (local := _zero_of_slope(par, near.equilibrium, 0.01)):
        return local
    grid: list[Equilibrium | None] = []
    for kappa in SEARCHED:
        grid.append(_attempt(par, kappa, grid[-1] if grid else None))
    feasible = {i: found for i, found in enumerate(grid) if found}
    if not feasible:
        raise NoEquilibriumError(
            f"There is no equilibrium at any of {len(SEARCHED)} capital requirements from "
            f"{SEARCHED[0]} to {SEARCHED[-1]}. Solve at one of them to see why."
        )
    i = max(feasible, key=lambda i: feasible[i].period1.relative_welfare)
    low, high = (_reach(par, feasible[i], SEARCHED[j]) for j in _neighbours(i))
    best = max(low, high, _peak(par, low, high), key=lambda found: found.period1.relative_welfare)
    return _zero_of_slope(par, best, 2 * EDGE) or Optimum(
        best, interior=best is not low and best is not high, slope=None
    )


def _neighbours(i: int) -> tuple[int, int]:
    return max(i - 1, 0), min(i + 1, len(SEARCHED) - 1)


def _attempt(par: Parameters, kappa: float, near: Equilibrium | None) -> Equilibrium | None:
    try:
        return equilibrium_at(par.replace(kappa=kappa), near)
    except NoEquilibriumError:
        return None


def _reach(par: Parameters, start: Equilibrium, kappa: float) -> Equilibrium:
    """The equilibrium at kappa, or the last one on the way there."""
    if found := _attempt(par, kappa, start):
        return found
    while abs(kappa - start.parameters.kappa) > EDGE:
        middle = (kappa + start.parameters.kappa) / 2
        if found := _attempt(par, middle, start):
            start = found
        else:
            kappa = middle
    return start


def _peak(par: Parameters, low: Equilibrium, high: Equilibrium) -> Equilibrium:
    """The highest welfare between two requirements, to the few digits that its level allows."""

    def at(kappa: float) -> Equilibrium:
        return equilibrium_at(par.replace(kappa=kappa), high)

    bounds = (low.parameters.kappa, high.parameters.kappa)
    found = minimize_scalar(
        lambda x: -at(x).period1.relative_welfare, bounds=bounds, method="bounded"
    )
    return at(found.x)


def _zero_of_slope(par: Parameters, near: Equilibrium, width: float) -> Optimum | None:
    """Welfare is nearly flat, so its slope places the optimum far better than its level."""

    @cache
    def slope(kappa: float) -> float:
        up = equilibrium_at(par.replace(kappa=kappa + SLOPE_STEP), near)
        down = equilibrium_at(par.replace(kappa=kappa - SLOPE_STEP), up)
        return (up.period1.relative_welfare - down.period1.relative_welfare) / (2 * SLOPE_STEP)

    low, high = near.parameters.kappa - width, near.parameters.kappa + width
    try:
        if low < SEARCHED[0] or high > SEARCHED[-1] or not slope(low) > 0 > slope(high):
            return None
        kappa = brentq(slope, low, high, xtol=1e-10)
        return Optimum(equilibrium_at(par.replace(kappa=kappa), near), True, slope(kappa))
    except NoEquilibriumError:
        return None


def observe(equilibrium: Equilibrium) -> pd.Series:
    """The requirement, and the four variables to which the rule responds."""
    first = equilibrium.period1
    seen = (log(first.l1), first.E1(lambda x: x.Xb), first.a1, first.r1)
    return pd.Series([first.parameters.kappa, *seen], index=["kappa", *OBSERVABLES])


def optimal_rule(parameters: Parameters | None = None, step: float = 1e-4) -> Rule:
    """The linear rule that gives the optimal response to each of the four shocks (Section 4.3.2).

    Parameters
    ----------
    parameters
        The economy. By default, the paper's benchmark.
    step
        How far each shock is moved up and down. The paper states no method.
    """
    if not 0 < step <= 0.005:
        raise InputError(f"step must be above 0 and at most 0.005, not {step}.")
    return rule_around(optimal_requirement(parameters), -step, step)


def rule_around(centre: Optimum, down: float, up: float) -> Rule:
    """The rule, from the optima with each shock moved by `down` and by `up`."""
    par = centre.equilibrium.parameters

    def moved(shock: str, by: float) -> pd.Series:
        optimum = optimal_requirement(par.replace(**{shock: getattr(par, shock) + by}), centre)
        if optimum.slope is None:
            raise ConvergenceError(
                f"Welfare has no smooth peak at kappa = {optimum.kappa:.4f}, so it has no rule."
            )
        return observe(optimum.equilibrium)

    responses = pd.DataFrame({x: (moved(x, up) - moved(x, down)) / (up - down) for x in SHOCKS}).T
    weights = np.linalg.solve(responses[list(OBSERVABLES)], responses["kappa"])
    return Rule(pd.Series(weights, index=OBSERVABLES), responses)
