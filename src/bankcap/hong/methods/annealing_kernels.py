"""The compiled part of `annealing`. Tables have a row for each bank and a column a scenario."""

from typing import NamedTuple

import numpy as np

from bankcap.compiled import entry, leaf
from bankcap.hong.network import Array, IntArray, Links

# The tables of a state: the deficit without capital, unpaid debt, 1 where the bank may fail, and
# the share of its assets that other banks' failures leave.
DEFICIT, UNPAID, FAILS, KEPT = range(4)
SWEEPS = 200
ROUGH, EXACT = 1e-5, 1e-13  # the share of a bank's debt below which a change is not passed on


class System(NamedTuple):
    links: Links
    debt: Array
    own: Array
    cross: Array
    least: Array
    returns: Array
    cap: Array  # each scenario's greatest weight in the tail
    price: float  # of risk
    limit: float
    surcharge: float  # on risk above the limit


@leaf
def _flip(s: System, state: Array, i: int, k: int) -> None:
    """Let bank i fail in scenario k if it did not, and the other way round."""
    change = 1 - 2 * state[FAILS, i, k]
    state[FAILS, i, k] += change
    for j in range(len(s.cross)):
        before = state[KEPT, j, k]
        state[KEPT, j, k] -= change * s.cross[j, i]
        state[DEFICIT, j, k] += s.debt[j] * (1 / state[KEPT, j, k] - 1 / before)


@leaf
def _settle(s: System, state: Array, c: Array, tolerance: float) -> int:
    """Find the least capital `c` at which banks fail only where they may. Return the work."""
    (first, creditor, share), count, work = s.links, len(s.cap), 0
    for _ in range(SWEEPS):
        moved = False
        for i in range(len(c)):
            deficit, d, x, R = state[DEFICIT, i], state[UNPAID, i], state[FAILS, i], s.returns[i]
            need = s.least[i]
            for k in range(count):
                if deficit[k] * (1 - x[k]) > need * R[k]:
                    need = deficit[k] / R[k]
            c[i], work = need, work + count
            for k in range(count):
                if x[k] + d[k] == 0:
                    continue
                step, short = -d[k], deficit[k] - R[k] * need
                if x[k] and short > 0:
                    kept = state[KEPT, i, k]
                    step += s.own[i] * s.debt[i] / kept + (kept - s.own[i]) * short
                elif x[k]:
                    _flip(s, state, i, k)
                    moved = True
                if x[k] and abs(step) <= tolerance * s.debt[i]:
                    continue
                moved, work = True, work + first[i + 1] - first[i]
                d[k] += step
                for link in range(first[i], first[i + 1]):
                    state[DEFICIT, creditor[link], k] += share[link] * step
        if not moved:
            break
    return work


@leaf
def _cost(s: System, state: Array, c: Array, order: IntArray, loss: Array) -> float:
    """Capital plus the charge for risk. `order` stays sorted by loss, so that sorting is quick."""
    total, risk, left = 0.0, 0.0, 1.0
    for k in range(len(loss)):
        loss[k] = 0.0
    for i in range(len(c)):
        total += c[i]
        for k in range(len(loss)):
            loss[k] += state[UNPAID, i, k]
    for rank in range(1, len(loss)):
        k, place = order[rank], rank
        while place and loss[order[place - 1]] < loss[k]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = k
    for k in order:
        weight = min(left, s.cap[k])
        risk, left = risk + weight * loss[k], left - weight
    return total + s.price * risk + s.surcharge * max(0.0, risk - s.limit)


@leaf
def _shift(s: System, state: Array, i: int, steps: int) -> bool:
    """Let bank i fail in `steps` more scenarios, or fewer. Say whether it could at all."""
    failing, sign = steps < 0, 1.0 if steps > 0 else -1.0
    for step in range(abs(steps)):
        nearest, edge = -1, -np.inf if failing else s.least[i]
        for k in range(len(s.cap)):
            need = sign * state[DEFICIT, i, k] / s.returns[i, k]
            if (state[FAILS, i, k] > 0) == failing and need > edge:
                nearest, edge = k, need
        if nearest < 0:
            return step > 0
        _flip(s, state, i, nearest)
    return True


@leaf
def _leap(s: System, state: Array, i: int, level: float) -> bool:
    """Let bank i fail wherever capital `level` is too little. Say whether that is a change."""
    changed = False
    for k in range(len(s.cap)):
        if (state[DEFICIT, i, k] / s.returns[i, k] > level) != (state[FAILS, i, k] > 0):
            _flip(s, state, i, k)
            changed = True
    return changed


@leaf
def _move(s: System, state: Array, order: IntArray, i: int, steps: int, rank: int) -> bool:
    """Shift bank i by `steps`. With none, let it just survive the scenario of that `rank`."""
    if steps:
        return _shift(s, state, i, steps)
    level = s.least[i]
    if rank < len(order):
        level = max(level, state[DEFICIT, i, order[rank]] / s.returns[i, order[rank]])
    return _leap(s, state, i, level)


@entry
def walk(
    s: System, state: Array, c: Array, order: IntArray, moves: IntArray, allowed: Array
) -> int:
    """Try each move, and keep it unless it adds more than is `allowed`. Return the work."""
    flat, saved, loss = state.reshape(-1), np.empty(state.size), np.empty(len(s.cap))
    changing = len(flat) if len(s.cross) else len(flat) // 4 * KEPT
    work = _settle(s, state, c, EXACT)
    value, changed = _cost(s, state, c, order, loss), True
    for move in range(len(moves)):
        for n in range(changing if changed else 0):
            saved[n] = flat[n]
        changed = False
        if not _move(s, state, order, moves[move, 0], moves[move, 1], moves[move, 2]):
            continue
        work += _settle(s, state, c, ROUGH)
        tried = _cost(s, state, c, order, loss)
        if tried < value + allowed[move]:
            value, changed = tried, True
        for n in range(0 if changed else changing):
            flat[n] = saved[n]
    return work + _settle(s, state, c, EXACT)
