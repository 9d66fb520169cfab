"""Compiled fixed points without fire sales, in shortfalls d = p̄ − p, and their derivatives."""

import numpy as np

from bankcap.compiled import entry, kernel, leaf
from bankcap.hong.network import SOLVENT, Array, BoolArray, IntArray, Links

SETTLED = 1e-14
MAX_SWEEPS = 100_000


@kernel(inline="always")
def kink(s: float, width: float) -> tuple[float, float]:
    """max(s, 0) with its corner rounded over `width`, and its slope."""
    if s <= -width / 2:
        return 0.0, 0.0
    if s >= width / 2:
        return s, 1.0
    slope = s / width + 0.5
    return width * slope * slope / 2, slope


@entry
def smooth_losses(
    start: int, stop: int, links: Links, b: Array, returns: Array, c: Array, width: Array,
    loss: Array, mu: Array,
) -> None:  # fmt: skip
    """Rounded Eisenberg–Noe losses, and μ: the loss that a unit of each bank's assets saves."""
    size, (first, creditor, share) = len(b), links
    s, d, t = np.empty(size), np.empty(size), np.empty(size)
    short = np.empty(size + 1, np.int64)
    for w in range(start, stop):
        count = 0
        for i in range(size):
            s[i] = b[i] - returns[w, i] * (b[i] + c[i])
            d[i], mu[w, i] = 0.0, 0.0
            short[count] = i
            count += s[i] > -width[i] / 2
        for _ in range(MAX_SWEEPS):
            moved, n = False, 0
            while n < count:
                i = short[n]
                n += 1
                value, t[i] = kink(s[i], width[i])
                step = value - d[i]
                if step <= 1e-9 * width[i]:
                    continue
                moved, d[i] = True, value
                for k in range(first[i], first[i + 1]):
                    j = creditor[k]
                    before = s[j]
                    s[j] += share[k] * step
                    if before <= -width[j] / 2 < s[j]:
                        short[count] = j
                        count += 1
            if not moved:
                break
        loss[w] = 0.0
        for n in range(count):
            loss[w] += d[short[n]]
        for _ in range(MAX_SWEEPS):
            change = 0.0
            for n in range(count - 1, -1, -1):
                i = short[n]
                value = t[i]
                for k in range(first[i], first[i + 1]):
                    value += t[i] * share[k] * mu[w, creditor[k]]
                change, mu[w, i] = max(change, value - mu[w, i]), value
            if change < 1e-8:
                break


@leaf
def settle_defaults(
    links: Links, debt: Array, own: Array, cross: Array, limit: int,
    a: Array, d: Array, kept: Array, x: BoolArray,
) -> int:  # fmt: skip
    """Iterate eq. 4.15 down from full payment; return the sweeps, or 0 if `limit` was too few.

    `a` enters as assets under full payment and leaves as equilibrium assets. `kept` is the share
    of them that the other banks' failures leave, and `x` says who fails.
    """
    size, (first, creditor, share) = len(debt), links
    for i in range(size):
        d[i], kept[i], x[i] = 0.0, 1.0, False
    for sweep in range(1, limit + 1):
        moved = False
        for i in range(size):
            if not x[i]:
                if kept[i] * a[i] >= SOLVENT * debt[i] or debt[i] == 0:
                    continue
                x[i], moved = True, True
                for j in range(len(cross)):
                    kept[j] -= cross[j, i]
            step = debt[i] - (kept[i] - own[i]) * a[i] - d[i]
            if step > SETTLED * debt[i]:
                moved = True
                d[i] += step
                for k in range(first[i], first[i + 1]):
                    a[creditor[k]] -= share[k] * step
        if not moved:
            return sweep
    return 0


@entry
def default_shortfalls(
    start: int, stop: int, links: Links, debt: Array, own: Array, cross: Array, limit: int,
    a: Array, d: Array, x: BoolArray, sweeps: IntArray,
) -> None:  # fmt: skip
    """`settle_defaults` for each scenario."""
    kept = np.empty(len(debt))
    for w in range(start, stop):
        sweeps[w] = settle_defaults(links, debt, own, cross, limit, a[w], d[w], kept, x[w])
