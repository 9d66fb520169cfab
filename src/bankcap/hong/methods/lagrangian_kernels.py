"""The compiled part of `lagrangian`. Tables have a row for each bank and a column a scenario."""

from typing import NamedTuple

import numpy as np

from bankcap.compiled import entry, leaf
from bankcap.hong.network import Array, IntArray

NEGLIGIBLE = 12.0  # temperatures above the least cost, where a corner gets no weight


class Pairs(NamedTuple):
    """What a box fixes for each bank in each scenario.

    With capital c, a bank that loses z more than it must is short by z − R·(c − threshold). If that
    is positive it fails, and leaves unpaid the `jump` plus `slope` times as much.
    """

    returns: Array
    threshold: Array
    width: Array  # the most that z can be
    jump: Array
    slope: Array
    corners: Array  # each bank's thresholds at the least and the most z, and its bounds, in order
    doomed: IntArray  # the pair fails whatever z is at this many corners
    exposed: IntArray  # and it can fail at this many


@entry
def place(corners: Array, values: Array, places: IntArray) -> None:
    """How many of each row's corners lie below each value."""
    for j in range(len(values)):
        for k in range(values.shape[1]):
            places[j, k] = _below(corners[j], values[j, k], 0, corners.shape[1])


@leaf
def _below(ordered: Array, value: float, low: int, high: int) -> int:
    while low < high:
        middle = (low + high) // 2
        if ordered[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


@entry
def respond(
    pairs: Pairs, p: Array, toll: Array, mu: Array, heat: Array, span: IntArray, cost: Array,
    capital: Array, x: Array, d: Array, z: Array,
) -> None:  # fmt: skip
    """Each bank's `cost` at its corners in `span`, if it pays p·d + toll·x − μ·z in each scenario.

    The rest are means over the corners, weighted by a soft minimum of the cost: its capital, and in
    each scenario its failure x, its unpaid debt d and the loss z that it takes.
    """
    count, room = p.shape[1], pairs.corners.shape[1] + 1
    level, tilt, failing = np.empty(room), np.empty(room), np.empty(count, np.int64)
    for j in range(len(p)):
        at, start, stop = pairs.corners[j], span[0, j], span[1, j]
        for n in range(start, stop + 1):
            level[n] = tilt[n] = 0.0
        for k in range(count):
            if pairs.exposed[j, k] <= start:  # it takes all of z and never fails
                level[start] -= mu[j, k] * pairs.width[j, k]
                continue
            R, t, W, m = pairs.returns[j, k], pairs.threshold[j, k], pairs.width[j, k], mu[j, k]
            fixed, rate = p[j, k] * pairs.jump[j, k] + toll[j, k], p[j, k] * pairs.slope[j, k]
            safe = min(pairs.exposed[j, k], stop)
            n = min(max(pairs.doomed[j, k], start), stop)
            if (m - rate) * W > fixed:  # it may pay to fail, and to take all of z
                n = _below(at, t + (W - fixed / (m - rate)) / R, n, safe)
            failing[k], failed = n, fixed + rate * R * t + min(0.0, (rate - m) * W)
            level[start] += failed
            tilt[start] -= rate * R
            level[n] += m * R * t - failed
            tilt[n] += (rate - m) * R
            level[safe] -= m * (W + R * t)
            tilt[safe] += m * R
        a, b, least = 0.0, 1.0, np.inf
        for n in range(start, stop):
            a, b = a + level[n], b + tilt[n]
            cost[j, n] = a + b * at[n]
            least = min(least, cost[j, n])
        mass, moment = level, tilt  # now running sums of the weights, and of weight times capital
        mass[start] = moment[start] = 0.0
        for n in range(start, stop):
            above = (cost[j, n] - least) / heat[j]
            counts = above < NEGLIGIBLE and (n == start or at[n] > at[n - 1])
            weight = np.exp(-above) if counts else 0.0
            mass[n + 1], moment[n + 1] = mass[n] + weight, moment[n] + weight * at[n]
        unit = 1 / mass[stop]
        capital[j] = unit * moment[stop]
        for k in range(count):
            R, t, W = pairs.returns[j, k], pairs.threshold[j, k], pairs.width[j, k]
            if pairs.exposed[j, k] <= start:
                x[j, k], d[j, k], z[j, k] = 0.0, 0.0, W
                continue
            n, safe, h = failing[k], min(pairs.exposed[j, k], stop), pairs.slope[j, k]
            taken = W if mu[j, k] > p[j, k] * h else 0.0
            x[j, k] = fails = unit * mass[n]
            d[j, k] = fails * (pairs.jump[j, k] + h * (taken + R * t)) - h * R * unit * moment[n]
            borne = R * (moment[safe] - moment[n] - t * (mass[safe] - mass[n]))
            z[j, k] = fails * taken + unit * (borne + W * (mass[stop] - mass[safe]))


@entry
def cheapest(cost: Array, span: IntArray, least: Array) -> None:
    """Each bank's least cost."""
    for j in range(len(cost)):
        least[j] = np.inf
        for n in range(span[0, j], span[1, j]):
            least[j] = min(least[j], cost[j, n])


@entry
def trim(cost: Array, ceiling: Array, span: IntArray) -> None:
    """Drop the outer stretches between corners that cost at least the ceiling at both ends."""
    for j in range(len(cost)):
        start, last = span[0, j], span[1, j] - 1
        while start < last and min(cost[j, start], cost[j, start + 1]) >= ceiling[j]:
            start += 1
        while start < last and min(cost[j, last], cost[j, last - 1]) >= ceiling[j]:
            last -= 1
        span[0, j], span[1, j] = start, last + 1
