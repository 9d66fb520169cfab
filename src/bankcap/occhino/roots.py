"""The highest root of a hump-shaped function that is not defined everywhere.

Each of the model's conditions has this shape. Where it has two roots, the higher is the
equilibrium with more lending, and the two can be too close for a grid to separate.
"""

from collections.abc import Callable
from math import inf

from scipy.optimize import brentq, minimize_scalar

UNDEFINED = -inf
STEP = 1.1
MAX_STEPS = 150
MAX_UNDEFINED_STEPS = 15
PRECISION = 1e-15
SECANT_STEPS, FURTHEST = 12, 1.25

Function = Callable[[float], float]


def root_between(f: Function, low: float, high: float) -> float:
    """The root in a bracket of positive numbers, to machine precision."""
    return float(brentq(f, low, high, xtol=1e-300, rtol=PRECISION, maxiter=500))


def falling_root_near(f: Function, start: float) -> float | None:
    """The point at which f falls through zero, by secant steps. None if it is not close by."""
    before, x = start, start * (1 - 1e-5)
    was = f(before)
    for _ in range(SECANT_STEPS):
        value = f(x)
        slope = (value - was) / (x - before)
        if not UNDEFINED < slope < 0:
            return None
        step = -value / slope
        # The error that a step leaves is about the product of the last two.
        if abs(step) < 1e-13 * x or abs(step * (x - before)) < 1e-17 * x * x:
            return x + step
        before, was, x = x, value, x + step
        if not start / FURTHEST < x < start * FURTHEST:
            return None
    return None


def highest_root(f: Function, start: float) -> float | None:
    """The point at which f falls through zero, or None if it never does.

    The function returns `UNDEFINED` outside its domain, which must come near `start` from below.
    """
    x, value, above = start, f(start), f(start * STEP)
    for _ in range(MAX_STEPS):
        if above <= 0 and (value > 0 or above <= value):
            break
        x, value, above = x * STEP, above, f(x * STEP * STEP)
    else:
        return None
    if value > 0:
        return _crossing(f, x, x * STEP, above)
    for steps in range(MAX_STEPS):
        if value == UNDEFINED and steps > MAX_UNDEFINED_STEPS:
            break
        below = f(x / STEP)
        if below > 0:
            return _crossing(f, x / STEP, x, value)
        if value > max(below, above):
            return _past_the_peak(f, x, above)
        x, value, above = x / STEP, below, value
    return None


def _past_the_peak(f: Function, x: float, above: float) -> float | None:
    """Look between the steps: the hump around x may clear zero only narrowly."""
    bracket = (x / STEP, x, x * STEP)
    peak = minimize_scalar(lambda u: -f(float(u)), bracket, method="golden", tol=1e-5)
    return _crossing(f, float(peak.x), x * STEP, above) if peak.fun < 0 else None


def _crossing(f: Function, low: float, high: float, at_high: float) -> float | None:
    """The root above a positive point, unless f stays positive to the end of its domain."""
    while at_high == UNDEFINED:
        if high / low - 1 < 1e-7:
            return None
        middle = (low + high) / 2
        value = f(middle)
        if value > 0:
            low = middle
        else:
            high, at_high = middle, value
    return root_between(f, low, high)
