"""The compiled part of branch and bound over boxes lo ≤ c ≤ hi of capital.

Clearing at `hi` gives the least losses in a box. Lowering one bank's capital from there adds at
least φ_i(c_i): more shortfall where the bank had failed already, and a jump at each threshold where
it newly fails, both passed on through the banks that had failed. The sum of the φ_i bounds the
added risk from below, so the bound on the objective separates by bank.
"""

from typing import NamedTuple

import numpy as np

from bankcap.compiled import entry, inner, leaf
from bankcap.hong.kernels import MAX_SWEEPS, settle_defaults
from bankcap.hong.network import Array, IntArray, Links


class Economy(NamedTuple):
    links: Links
    debt: Array
    claims: Array
    invested: Array
    own: Array
    cross: Array
    returns: Array
    mass: Array
    tail_size: float  # αK
    cost: Array  # of a unit of each bank's capital
    price: float  # λ
    limit: float  # γ, or infinity in the penalised form


@inner
def _clear(e: Economy, c: Array, alive: IntArray) -> tuple:
    """Assets, kept shares, failures and losses in the scenarios `alive`; tail weights; risk."""
    n, size = len(alive), len(c)
    a, kept, x = np.empty((n, size)), np.empty((n, size)), np.empty((n, size), np.bool_)
    d, loss, Q, mass = np.empty(size), np.empty(n), np.empty(n), 0.0
    sweeps = MAX_SWEEPS + 0 * n  # A bare constant would have the kernel compiled again.
    for w in range(n):
        loss[w], mass, short = 0.0, mass + e.mass[alive[w]], False
        for i in range(size):
            a[w, i] = e.returns[alive[w], i] * (e.invested[i] + c[i]) + e.claims[i]
            kept[w, i], x[w, i], short = 1.0, False, short or a[w, i] < e.debt[i]
        if short:
            settle_defaults(e.links, e.debt, e.own, e.cross, sweeps, a[w], d, kept[w], x[w])
            for i in range(size):
                loss[w] += d[i]
    order, risk, room = _order(loss, n, mass > e.tail_size), 0.0, e.tail_size
    for rank in range(n):
        w = order[n - 1 - rank]
        Q[w] = max(0.0, min(e.mass[alive[w]], room)) / e.tail_size
        room -= e.mass[alive[w]]
        risk += Q[w] * loss[w]
    return a, kept, x, loss, Q, risk


@inner
def _order(values: Array, n: int, needed: bool) -> IntArray:
    """Argsort of the first n values, if `needed`. A shell sort compiles far faster than numpy's."""
    order, step = np.empty(n, np.int64), 1
    for k in range(n):
        order[k] = k
    while step < n // 3:
        step = 3 * step + 1
    while step and needed:
        for k in range(step, n):
            moving, j = order[k], k
            while j >= step and values[order[j - step]] > values[moving]:
                order[j] = order[j - step]
                j -= step
            order[j] = moving
        step //= 3
    return order


@inner
def _added_risk(
    e: Economy, lo: Array, hi: Array, alive: IntArray, top: tuple, a_lo: Array, Q: Array
) -> tuple:
    """Each φ_i at its corners, from `hi` down to `lo`. A jump is two corners at one capital."""
    a, kept, x = top[:3]
    (first, creditor, share), n, size = e.links, len(alive), len(lo)
    thresholds, jumps, slopes = np.empty((size, n)), np.empty((size, n)), np.empty((size, n))
    found, slope, mu = np.empty(size, np.int64), np.empty(size), np.empty(size)
    for i in range(size):
        found[i], slope[i] = 0, 0.0
    for w in range(n):
        if Q[w] == 0:
            continue
        for i in range(size):
            mu[i] = x[w, i]
        for _ in range(30):  # from below, so stopping early only weakens the bound
            change = 0.0
            for i in range(size):
                if x[w, i]:
                    value = 1.0
                    for k in range(first[i], first[i + 1]):
                        j = creditor[k]
                        value += share[k] * (kept[w, j] - e.own[j]) * mu[j]
                    change, mu[i] = max(change, value - mu[i]), value
            if change < 1e-7:
                break
        for i in range(size):
            R, h = e.returns[alive[w], i], kept[w, i] - e.own[i]
            if x[w, i]:
                slope[i] += Q[w] * mu[i] * h * R
                continue
            threshold = min(hi[i], hi[i] - (a[w, i] - e.debt[i] / kept[w, i]) / R)
            if threshold <= lo[i]:
                continue
            weight, spill = 1.0, 0.0
            for k in range(first[i], first[i + 1]):
                j = creditor[k]
                weight += share[k] * (kept[w, j] - e.own[j]) * mu[j]
            for j in range(len(e.cross)):
                spill += mu[j] * e.cross[j, i] * a_lo[w, j]
            thresholds[i, found[i]], slopes[i, found[i]] = threshold, Q[w] * weight * h * R
            jumps[i, found[i]] = Q[w] * (weight * e.debt[i] * e.own[i] / kept[w, i] + spill)
            found[i] += 1
    at, phi = np.empty((size, 2 * n + 2)), np.empty((size, 2 * n + 2))
    for i in range(size):
        at[i, 0], phi[i, 0], k = hi[i], 0.0, 0
        order = _order(thresholds[i], found[i], found[i] > 1)
        for rank in range(found[i]):
            j = order[found[i] - 1 - rank]
            at[i, k + 1] = at[i, k + 2] = thresholds[i, j]
            phi[i, k + 1] = phi[i, k] + slope[i] * (at[i, k] - thresholds[i, j])
            phi[i, k + 2] = phi[i, k + 1] + jumps[i, j]
            slope[i] += slopes[i, j]
            k += 2
        at[i, k + 1], phi[i, k + 1] = lo[i], phi[i, k] + slope[i] * (at[i, k] - lo[i])
        found[i] = k + 2
    return at, phi, found


@inner
def _cheapest(unit: Array, corners: tuple, price: float) -> tuple:
    """The corner of each bank that minimises unit·c + price·φ, and their total cost and φ."""
    at, phi, found = corners
    best, cost, added = np.empty(len(found), np.int64), 0.0, 0.0
    for i in range(len(found)):
        least, best[i] = np.inf, 0
        for k in range(found[i]):
            if unit[i] * at[i, k] + price * phi[i, k] < least:
                least, best[i] = unit[i] * at[i, k] + price * phi[i, k], k
        cost, added = cost + unit[i] * at[i, best[i]], added + phi[i, best[i]]
    return best, cost, added


@inner
def _relax(e: Economy, corners: tuple, risk: float, c: Array) -> tuple:
    """The box's bound, with its price and corners. `c` gets capital that is worth trying.

    Under a limit the price is the best Lagrange multiplier, found where the lines of a point
    that breaks the limit and of one that meets it cross.
    """
    at, price = corners[0], e.price
    best, cost, added = _cheapest(e.cost, corners, price)
    bound, slack = cost + price * (risk + added), e.limit - risk
    for i in range(len(c)):
        c[i] = at[i, best[i]]
    if added <= slack:
        return bound, price, best
    over, over_cost, over_added = best, cost, added
    under, under_cost, under_added = np.empty(len(c), np.int64), 0.0, 0.0
    for i in range(len(c)):
        under[i], under_cost = 0, under_cost + e.cost[i] * at[i, 0]
    for _ in range(50):
        price = max(0.0, (under_cost - over_cost) / (over_added - under_added))
        best, cost, added = _cheapest(e.cost, corners, price)
        bound = cost + price * (added - slack)
        if cost + price * added >= (under_cost + price * under_added) * (1 - 1e-13):
            break
        if added > slack:
            over, over_cost, over_added = best, cost, added
        else:
            under, under_cost, under_added = best, cost, added
    for i in range(len(c)):
        c[i] = at[i, under[i]]
        if over[i] == under[i] + 1:  # no jump lies between them, so go as far as the limit allows
            part = (1 - 1e-9) * (slack - under_added) / (over_added - under_added)
            c[i] += part * (at[i, over[i]] - c[i])
    return bound, price, best


@leaf
def _trim(
    unit: Array, corners: tuple, price: float, best: IntArray, room: float, lo: Array, hi: Array
) -> None:
    """Cut from each side of the box the capital whose bound is `room` or more above the least."""
    at, phi, found = corners
    for i in range(len(lo)):
        ceiling = unit[i] * at[i, best[i]] + price * phi[i, best[i]] + room
        low = high = at[i, best[i]]
        for k in range(found[i] - 1):
            upper = unit[i] * at[i, k] + price * phi[i, k]
            lower = unit[i] * at[i, k + 1] + price * phi[i, k + 1]
            if min(upper, lower) >= ceiling:
                continue
            left, right = at[i, k + 1], at[i, k]
            if upper >= ceiling:
                right = left + (right - left) * (ceiling - lower) / (upper - lower)
            elif lower >= ceiling:
                left = right - (right - left) * (ceiling - upper) / (lower - upper)
            low, high = min(low, left), max(high, right)
        lo[i], hi[i] = max(lo[i], low), min(hi[i], high)


@leaf
def _try(e: Economy, c: Array, risk: float, value: float, capital: Array) -> float:
    """Keep `c` in `capital` if it beats `value`, and return the better value."""
    objective = e.price * risk
    for i in range(len(c)):
        objective += e.cost[i] * c[i]
    if risk > e.limit or objective >= value:
        return value
    for i in range(len(c)):
        capital[i] = c[i]
    return objective


@inner
def _visit(
    e: Economy, lo: Array, hi: Array, alive: IntArray, value: float, capital: Array, gap: float,
    c: Array,
) -> tuple:  # fmt: skip
    """Bound and trim a box. Return its bound, the best value, and how many scenarios still count.

    The bound is infinite if nothing in the box beats the best value by `gap`. The scenarios that
    can be in the tail somewhere in the box move to the front of `alive`.
    """
    top, bottom = _clear(e, hi, alive), _clear(e, lo, alive)
    value = _try(e, hi, top[5], value, capital)
    Q, bound, roof, cutoff = top[4], 0.0, np.empty(len(hi)), np.inf
    for i in range(len(hi)):
        roof[i] = hi[i]
    for attempt in range(2):  # weigh scenarios by the tail at hi, then at the capital just tried
        risk = 0.0
        for w in range(len(alive)):
            risk += Q[w] * top[3][w]
        if risk > e.limit:
            return np.inf, value, 0
        corners = _added_risk(e, lo, roof, alive, top, bottom[0], Q)
        least, price, best = _relax(e, corners, risk, c)
        bound = max(bound, least)
        if attempt == 0 and bound < value * (1 - gap):
            tried = _clear(e, c, alive)
            Q, value = tried[4], _try(e, c, tried[5], value, capital)
        if bound >= value * (1 - gap):
            return np.inf, value, 0
        _trim(e.cost, corners, price, best, value * (1 - gap) - least, lo, hi)
        again = e.limit < np.inf  # At a fixed price the same weights would give the same bound.
        for w in range(len(alive)):
            again |= Q[w] != top[4][w]
        if not again:
            break
    for i in range(len(lo)):
        if lo[i] > hi[i]:
            return np.inf, value, 0
    for w in range(len(alive)):
        if top[4][w] > 0:
            cutoff = min(cutoff, top[3][w])
    count = 0
    for w in range(len(alive)):
        if bottom[3][w] >= cutoff and bottom[3][w] > 0:
            alive[count], alive[w] = alive[w], alive[count]
            count += 1
    return bound, value, count


@entry
def dive(
    e: Economy, boxes: Array, bounds: Array, value: float, capital: Array, gap: float
) -> tuple:
    """Search depth first from `boxes[0]`, for at most as many nodes as `boxes` has spare rows.

    Return how many boxes are left open at the front of `boxes`, the best value, and the nodes.
    """
    size, alive = len(capital), np.empty(len(e.returns), np.int64)
    for w in range(len(alive)):
        alive[w] = w
    counts, c = np.empty(len(boxes), np.int64), np.empty(size)
    counts[0], depth, nodes = len(alive), 1, 0
    while depth and nodes < len(boxes) - 1:
        depth, nodes = depth - 1, nodes + 1
        lo, hi = boxes[depth, 0], boxes[depth, 1]
        bound, value, count = _visit(e, lo, hi, alive[: counts[depth]], value, capital, gap, c)
        widest = 0
        for i in range(size):
            boxes[depth + 1, 0, i], boxes[depth + 1, 1, i] = lo[i], hi[i]
            if hi[i] - lo[i] > hi[widest] - lo[widest]:
                widest = i
        middle = (lo[widest] + hi[widest]) / 2
        if bound == np.inf or not lo[widest] < middle < hi[widest]:
            continue
        side = 1 if c[widest] < middle else 0  # the half with the capital just tried goes first
        boxes[depth + 1, side, widest] = boxes[depth, 1 - side, widest] = middle
        bounds[depth] = bounds[depth + 1] = max(bounds[depth], bound)
        counts[depth] = counts[depth + 1] = count
        depth += 2
    return depth, value, nodes
