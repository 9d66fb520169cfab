"""Optimal capital without default costs, by rounding every kink and then sharpening it.

Each stage minimises a smooth objective with L-BFGS-B on the worst scenarios. The marginal values
at its minimum are nearly a dual solution, from which `duals` proves a lower bound. A risk limit
is handled by an augmented Lagrangian.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import Bounds, OptimizeResult, minimize

from bankcap.hong.methods import reduced
from bankcap.hong.methods.duals import RoundedDefaults, RoundedSales
from bankcap.hong.methods.search import Search, meet_limit
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, IntArray
from bankcap.hong.threads import one_blas_thread

FINE_WIDTHS = (1e-3, 1e-4, 1e-5, 1e-6)  # in deviations of a bank's assets
ACCURACY = 0.1  # of a stage's gradient, relative to its width
REPEATS = 8  # of a stage whose scenarios turn out to miss part of the tail
STIFFNESS = 10.0


def smooth_cvar(
    losses: Array, count: float, width: float, mass: Array | None = None
) -> tuple[float, Array]:
    """Eq. 3.5 with (ℓ − ν)⁺ rounded over `width`, and its gradient: a measure Q of eq. 4.5."""
    mass = np.ones(len(losses)) if mass is None else mass
    if count >= mass.sum():
        return float((mass * losses).sum() / count), mass / count
    corners, order = np.sort(np.concatenate([losses, losses - width])), losses.argsort()
    ordered, (below, sums) = losses[order], np.zeros((2, len(losses) + 1))
    mass[order].cumsum(out=below[1:])
    (mass[order] * ordered).cumsum(out=sums[1:])
    low, high = ordered.searchsorted(corners), ordered.searchsorted(corners + width)
    partly = (sums[high] - sums[low] - (below[high] - below[low]) * corners) / width
    nu = max(0.0, float(np.interp(-count, -(below[-1] - below[high] + partly), corners)))
    t = np.minimum(np.maximum((losses - nu) / width, 0), 1)
    Q = mass * t
    return nu + float(Q @ (losses - nu - width * t / 2)) / count, Q / max(count, Q.sum())


class Stage:
    """The smooth objective on some scenarios, in variables scaled to similar curvature."""

    def __init__(
        self,
        problem: Problem,
        spread: Array,
        eta: float,
        multiplier: float,
        cost: Array | float = 1,
    ) -> None:
        self.problem, self.multiplier, self.cost = problem, multiplier, cost  # cost is of capital
        self.rounded = (RoundedSales if problem.sales else RoundedDefaults)(problem, eta * spread)
        self.scale = np.sqrt(spread * spread.mean())
        self.unit = spread.mean()
        self.width = eta * spread.sum() / math.sqrt(len(spread))
        self.price, self.weights = multiplier, np.empty(0)

    def __call__(self, x: Array) -> tuple[float, Array]:
        c = x * self.scale
        risk, self.weights = smooth_cvar(
            self.rounded.losses(c), self.problem.tail_count, self.width, self.problem.mass
        )
        limit = self.problem.goal.risk_limit
        if limit is None:
            penalty = self.price * risk
        else:
            rho = STIFFNESS * self.multiplier / max(limit, self.width)
            self.price = max(0.0, self.multiplier + rho * (risk - limit))
            penalty = (self.price - self.multiplier) * (self.price + self.multiplier) / (2 * rho)
        gradient = self.cost - self.price * self.rounded.benefit(self.weights)
        return ((self.cost * c).sum() + penalty) / self.unit, gradient * self.scale / self.unit

    def minimise(self, c: Array, accuracy: float, search: Search | None = None) -> Array:
        def check_clock(intermediate_result: OptimizeResult) -> None:
            if search and search.seconds_left == 0:
                raise StopIteration

        options = {"maxiter": 3000, "ftol": 0.0, "gtol": accuracy, "maxcor": 15, "maxls": 50}
        least = self.problem.least
        x = minimize(
            self, c / self.scale, jac=True, method="L-BFGS-B", bounds=Bounds(least / self.scale),
            callback=check_clock, options=options,
        ).x  # fmt: skip
        self(x)
        return np.maximum(least, x * self.scale)


def run(search: Search, patient: bool = True) -> None:
    """Sharpen the kinks until `reduced` can finish. Where it cannot, go on sharpening.

    Unless `patient`, stop at the first fine width that leaves the gap much as it was.
    """
    problem = search.problem.prioritized() if search.problem.sales else search.problem
    sharpener = Sharpener(search, problem)
    # A bank's thresholds lie about a deviation over αK apart: round over about one of them.
    last = min(0.03, 2 / problem.tail_scenarios)
    widths = np.geomspace(0.3, last, math.ceil(math.log10(0.3 / last) - 0.3) + 1)
    with one_blas_thread():
        sharpener.run([3.0] * bool(problem.sales) + list(widths))
        if not search.done and not (problem.sales and problem.sales.leverage_target):
            reduced.run(search, problem, sharpener.c, last * sharpener.spread)
        sharpener.run(FINE_WIDTHS, patient)


class Sharpener:
    """The stages' common state: capital, the price of risk, and the scenarios to work on."""

    def __init__(self, search: Search, problem: Problem) -> None:
        self.search, self.problem = search, problem
        self.spread = problem.scale * np.maximum(problem.returns.std(axis=0), 1e-3)
        self.multiplier = 1.0 if problem.goal.risk_price is None else problem.goal.risk_price
        self.c = problem.least
        self.scenarios = problem.worst(problem.losses(self.c), 1.5)

    def run(self, widths: Sequence[float], patient: bool = True) -> None:
        for eta in widths:
            before = self.search.gap
            for _ in range(REPEATS):
                if self.search.done or self._stage(eta):
                    break
            if not patient and self.search.gap > 0.8 * before:
                return

    def _stage(self, eta: float) -> bool:
        """Minimise at one width, and say whether the scenarios held the whole tail."""
        search, part = self.search, self.problem.restricted(self.scenarios)
        stage = Stage(part, self.spread, eta, self.multiplier)
        c = self.c = stage.minimise(self.c, max(min(eta, 0.1) * ACCURACY, 1e-8), search)
        self.multiplier = max(stage.price, self.multiplier / 10)
        search.prove(stage.rounded.bound(stage.weights, stage.price))
        limited = part.goal.risk_limit is not None
        losses = search.offer(meet_limit(part, c, search.tolerance) if limited else c)
        self.scenarios, covered = _next_scenarios(self.problem, self.scenarios, losses)
        return covered


def _next_scenarios(problem: Problem, scenarios: IntArray, losses: Array) -> tuple[IntArray, bool]:
    """The scenarios to work on next, and whether the last ones held the whole tail."""
    tail, near = problem.worst(losses), problem.worst(losses, 1.25)
    covered = bool(np.isin(tail[losses[tail] > 0], scenarios).all())
    if covered and losses[near].all():
        return np.sort(near), True
    return np.union1d(scenarios, near[losses[near] > 0]), covered
