"""What all methods share: the best capital that clearing has confirmed, and the best bound."""

import math
import time
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from bankcap.hong.model import Problem
from bankcap.hong.network import Array


class Search:
    """Methods `offer` capital and `prove` lower bounds until the two meet or a limit is reached."""

    def __init__(
        self,
        problem: Problem,
        tolerance: float = 1e-6,
        time_limit: float | None = None,
        node_limit: int | None = None,
    ) -> None:
        self.problem, self.tolerance, self.node_limit = problem, tolerance, node_limit
        self.deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
        self.least = problem.least
        self.capital, self.risk, self.objective = self.least, 0.0, math.inf
        self.bound = float(self.least.sum())
        self.stopped = "stalled"  # why the gap is open, if it is
        self.offer(problem.safe_capital())

    @property
    def gap(self) -> float:
        return max(0.0, 1 - self.bound / self.objective) if self.objective > 0 else 0.0

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    @property
    def done(self) -> bool:
        return self.gap <= self.tolerance or self.seconds_left == 0

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, bound)

    def offer(self, c: Array) -> Array:
        """Clear every scenario at `c`, keep it if it is the best so far, and return the losses.

        A bank below its least capital is first raised to it.
        """
        c = np.maximum(c, self.least)
        losses = self.problem.losses(c)
        risk = self.problem.cvar(losses)
        objective = self.problem.objective(c, risk)
        if objective < self.objective:
            self.capital, self.risk, self.objective = c, risk, objective
        return losses

    def offer_rounded(self, c: Array) -> Array:
        """Offer a solver's capital, which may miss a jump in losses, or the limit, by a hair."""
        problem, least = self.problem, self.least
        c = np.where(c > least + 1e-11 * problem.scale, c, least)
        losses = self.offer(c)
        if problem.has_default_costs or (problem.sales and problem.sales.leverage_target):
            for nudge in (1e-9, 1e-8, 1e-7, 1e-6):
                nudged = self.offer(c + nudge * problem.network.debt * (c > least))
                if nudged.sum() < (1 - 1e-3) * losses.sum():
                    losses = nudged
        if problem.goal.risk_limit is not None and not self.done:
            self.offer(meet_limit(problem, c, self.tolerance))
        return losses


def meet_limit(problem: Problem, c: Array, tolerance: float) -> Array:
    """Scale what `c` has above the least capital until its risk just meets the limit.

    If that fails, move it towards safety.
    """
    limit, least = problem.goal.risk_limit, problem.least
    assert limit is not None
    c = np.maximum(c, least)
    excess, extra = problem.risk(c) - limit, c - least
    if extra.any():
        step = min(0.5, max(abs(excess) / extra.sum(), tolerance / 100))
        scaled = _first_within(problem, lambda s: least + extra * (1 + s), excess, step, tolerance)
        if scaled is not None:
            return scaled
    if excess <= 0:
        return c
    room = np.maximum(0, problem.safe_capital() - c)
    safer = _first_within(problem, lambda s: c + s * room, excess, 1e-4, tolerance / 100)
    return c + room if safer is None else safer


def _first_within(
    problem: Problem, path: Callable[[float], Array], excess: float, step: float, tolerance: float
) -> Array | None:
    """The first point of a rising path, for s in [-1, 1], that meets the limit."""
    limit = problem.goal.risk_limit or 0.0
    seen = {0.0: excess}

    def over(s: float) -> float:
        if s not in seen:
            seen[s] = problem.risk(path(s)) - limit
        return seen[s] or -1e-300  # risk can sit at a limit of zero, where no root is the first

    near, far = 0.0, math.copysign(step, over(0.0))
    while over(near) * math.copysign(1, over(far)) > 0 and abs(far) < 1:
        near, far = far, min(1.0, max(-1.0, 4 * far))
    if (over(near) > 0) != (over(far) > 0):
        brentq(over, near, far, xtol=tolerance / 50, disp=False)
    within = [s for s, value in seen.items() if value <= 0]
    return path(min(within)) if within else None
