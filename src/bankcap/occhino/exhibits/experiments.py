"""The economies that the paper compares, each solved once, and the curves drawn from them."""

from collections.abc import Callable, Hashable, Iterable
from copy import copy
from dataclasses import replace
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from bankcap.errors import NoEquilibriumError
from bankcap.occhino import policy
from bankcap.occhino.api import solve
from bankcap.occhino.exhibits.choices import Choices
from bankcap.occhino.model import PRINTED_SHOCK
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.results import Equilibrium

HIGH_RISK = 1.5  # times the calibrated sigma_xi
HIGH_KAPPA = 0.15
NO_SHOCK = {"tau2": 0.0, "theta2": 1.0}
SENSITIVE = ("a2", "l2", "k", "y", "q_b_b", "Xb")
# The figures' axes are not known. Each shock of Figure 10 runs this far from the benchmark.
SPANS = {"sigma_xi": 0.02, "tau1": 0.02, "theta1": 0.05, "beta": 0.008}
RISKS = np.linspace(0.004, 0.2, 50)
KAPPA_STEP = 0.005

T = TypeVar("T")
Row = Callable[[float], dict[str, float]]


def _attempt(row: Row, x: float) -> dict[str, float]:
    try:
        return row(x)
    except NoEquilibriumError:
        return {}


def trace(row: Row, grid: Iterable[float]) -> pd.DataFrame:
    """A row for each point of a grid. It is empty where there is no equilibrium."""
    rows = {x: _attempt(row, x) for x in (round(float(x), 12) for x in grid)}
    return pd.DataFrame(list(rows.values()), index=list(rows))


def _outward(row: Row, grid: Iterable[float], centre: float) -> pd.DataFrame:
    """`trace`, from the centre to each end, or to the first point that has no equilibrium."""
    rows: dict[float, dict[str, float]] = {}
    points = sorted({round(float(x), 12) for x in grid})
    for side in ([x for x in points if x >= centre], [x for x in points[::-1] if x < centre]):
        for x in side:
            rows[x] = _attempt(row, x)
            if not rows[x]:
                break
    return pd.DataFrame(list(rows.values()), index=list(rows)).sort_index()


def _nearest(solved: dict[float, T], x: float) -> T:
    return solved[min(solved, key=lambda known: abs(known - x))]


class Experiments:
    """Changes to one calibrated economy. None of them recalibrates it.

    Under reading D2, period 1 foresees three values of the shock that is being studied.
    Without it, the shock is a surprise. The optimum is sought around `near`, if that is given.
    """

    def __init__(
        self,
        parameters: Parameters,
        three_point_shocks: bool = True,
        near: policy.Optimum | None = None,
    ) -> None:
        self.parameters = parameters
        self.three_point_shocks = three_point_shocks
        self.choices = Choices()
        self.high_risk = {"sigma_xi": HIGH_RISK * parameters.sigma_xi}
        self.high_kappa = {"kappa": HIGH_KAPPA}
        self._near = near
        self._known: dict[Hashable, Any] = {}

    def choosing(self, **choices: Any) -> Self:
        """The same economies, with some of our choices changed."""
        other = copy(self)
        other.choices = self.choices._replace(**choices)
        return other

    def _once(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._known:
            self._known[key] = make()
        return self._known[key]

    def economy(self, shock: str | None = None, **changes: float) -> Equilibrium:
        """The equilibrium in which `shock` is studied, with some parameters changed."""
        uncertainty = shock if shock and self.three_point_shocks else "none"
        parameters = self.parameters.replace(uncertainty=uncertainty, **changes)
        return self._once(parameters, lambda: solve(parameters, self._start(uncertainty, changes)))

    def _start(self, uncertainty: str, changes: dict[str, float]) -> Equilibrium | None:
        """The next simpler economy, from which another is quickly found."""
        if uncertainty != "none":
            return self.economy(None, **changes)
        if self.parameters.replace(**changes) != self.parameters:
            return self.economy()
        return self._near.equilibrium if self._near else None

    def moved(self, name: str, value: float) -> Equilibrium:
        """`economy` with one parameter changed, found quickly from the nearest solved value."""
        solved = self._once(name, lambda: {getattr(self.parameters, name): self.economy()})
        if value not in solved:
            near = _nearest(solved, value)
            solved[value] = solve(near.parameters.replace(**{name: value}), near)
        return solved[value]

    def after(self, shock: str, size: float, **changes: float) -> dict[str, float]:
        """Every variable after a period-2 shock of some size."""
        state = NO_SHOCK | {shock: NO_SHOCK[shock] + size}
        economy = self.economy(shock, **changes)
        return self._once((economy, shock, size), lambda: _values(economy, **state))

    def without_spillover(self, shock: str, size: float, **changes: float) -> dict[str, float]:
        """`after`, with a transfer that keeps the change in firms' revenue from reaching banks."""
        economy = self.economy(shock, **changes)
        market = economy.market(**NO_SHOCK | {shock: NO_SHOCK[shock] + size})
        assets = economy.period2(**NO_SHOCK).pz + market.tau2
        gap = 2 * abs(market.solve().a2 - assets) + 1e-9
        tau2 = brentq(
            lambda x: replace(market, tau2=x).solve().a2 - assets,
            *(market.tau2 - gap, market.tau2 + gap),
        )
        return _values(economy, tau2, market.theta2)

    def response(self, shock: str, reach: float = PRINTED_SHOCK, **changes: float) -> pd.DataFrame:
        """Every variable over a range of a period-2 shock (Figures 3, 5-7 and 9)."""
        centre, points = NO_SHOCK[shock], 2 * round(reach / 0.001) + 1
        grid = centre + np.linspace(-reach, reach, points)
        return self._once(
            (self.parameters.replace(**changes), shock, reach),
            lambda: trace(lambda x: self.after(shock, x - centre, **changes), grid),
        )

    def sensitivities(self, **changes: float) -> dict[str, float]:
        """Every variable, and as `d_name` its derivative in tau2 with period 1 fixed."""
        return _sensitivities(self.economy(None, **changes))

    @property
    def by_volatility(self) -> pd.DataFrame:
        """Figure 4's curves. They include the paper's two values."""
        sigma = self.parameters.sigma_xi
        grid = [*RISKS, sigma, self.high_risk["sigma_xi"]]
        return self._once(
            "by_volatility",
            lambda: _outward(lambda x: _sensitivities(self.moved("sigma_xi", x)), grid, sigma),
        )

    @property
    def checked_volatilities(self) -> pd.DataFrame:
        """The part of Figure 4 on which the text is checked."""
        ends = (self.choices.least_risk, self.choices.most_risk)
        low, high = (round(times * self.parameters.sigma_xi, 12) for times in ends)
        return self.by_volatility.loc[low:high].dropna()

    def requirements(self, low: float, high: float) -> pd.DataFrame:
        """Every variable over a range of the requirement."""
        grid, kappa = np.arange(low, high + KAPPA_STEP / 2, KAPPA_STEP), self.parameters.kappa
        return self._once(
            ("requirements", low, high),
            lambda: _outward(lambda x: self.moved("kappa", x).values(), grid, kappa),
        )

    @property
    def by_requirement(self) -> pd.DataFrame:
        """Figure 8's curves."""
        return self.requirements(0.05, 0.2)

    @property
    def optimum(self) -> policy.Optimum:
        """The optimal requirement in the calibrated economy."""
        return self._once(
            "optimum", lambda: policy.optimal_requirement(self.parameters, self._near)
        )

    @property
    def welfare_loss(self) -> pd.Series:
        """What each requirement costs: the percent of period-1 consumption that makes up for it."""
        best = self.optimum.equilibrium.period1
        loss = best.welfare - self.by_requirement["welfare"]
        return 100 * loss * best.c1 ** (self.parameters.gamma - 1)

    @property
    def rule(self) -> policy.Rule:
        """The optimal local rule."""
        steps = self.choices.steps
        return self._once(("rule", steps), lambda: policy.rule_around(self.optimum, *steps))

    @property
    def by_shock(self) -> dict[str, pd.DataFrame]:
        """Figure 10's curves. Columns that start `fixed_` hold kappa at its benchmark optimum."""
        return self._once(
            ("by_shock", self.choices.span),
            lambda: {shock: self._optimal_response(shock) for shock in policy.SHOCKS},
        )

    def _optimal_response(self, shock: str) -> pd.DataFrame:
        best, centre = self.optimum.equilibrium, getattr(self.parameters, shock)
        optima = self._once(("optima", shock), lambda: {round(centre, 12): self.optimum})

        def row(value: float) -> dict[str, float]:
            parameters = best.parameters.replace(**{shock: value})
            if value not in optima:
                optima[value] = policy.optimal_requirement(parameters, _nearest(optima, value))
            fixed = solve(parameters, best).values()
            return optima[value].equilibrium.values() | {f"fixed_{x}": fixed[x] for x in fixed}

        grid = centre + self.choices.span * SPANS[shock] * np.linspace(-1, 1, 5)
        return _outward(row, grid, centre)

    def slopes(self, name: str) -> pd.Series:
        """Each variable's derivative in a period-1 parameter, with no response of policy."""
        value, h = getattr(self.parameters, name), 1e-4
        up, down = self._once(
            ("slopes", name),
            lambda: [pd.Series(self.moved(name, value + u).values()) for u in (h, -h)],
        )
        return (up - down) / (2 * h)


def _values(economy: Equilibrium, tau2: float, theta2: float) -> dict[str, float]:
    values = economy.values(tau2, theta2)
    return values | {"y_theta": values["y"] / theta2}


def _sensitivities(economy: Equilibrium, h: float = 1e-5) -> dict[str, float]:
    up, down = economy.values(tau2=h), economy.values(tau2=-h)
    return economy.values() | {f"d_{x}": (up[x] - down[x]) / (2 * h) for x in SENSITIVE}
