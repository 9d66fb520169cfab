"""The few choices that can ever be best.

With internal cash W, a choice that costs x and has continuation value C is worth

    min(W + (C - x), (1 + lam) W + (C - (1 + lam) x)),

the first term if the bank pays a dividend and the second if it issues equity. Neither bracket
depends on W, so a choice beaten on both is never taken. The few that remain form a frontier,
and the best of them moves along it as W rises.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bankcap.compiled import leaf, lean
from bankcap.denicolo.shocks import Array

Indices = NDArray[np.int32]


@lean
def _bond_frontiers(
    C: Array, bonds: Array, lowest: Indices, lam: float, nodes: Indices, counts: Indices,
    best: Array,
) -> None:  # fmt: skip
    """Fill in the fields of a `Menu`."""
    S, n_L, n_B = C.shape
    for s in range(S):
        for i in range(n_L):
            n, dividend = 0, -np.inf
            for j in range(lowest[s, i], n_B):
                if C[s, i, j] - bonds[j] > dividend:
                    dividend, issue = C[s, i, j] - bonds[j], C[s, i, j] - (1 + lam) * bonds[j]
                    while n > 0:
                        last = nodes[s, i, n - 1]
                        if issue < C[s, i, last] - (1 + lam) * bonds[last]:
                            break
                        n -= 1
                    nodes[s, i, n] = j
                    n += 1
                    best[s, 0, i], best[s, 1, i] = dividend, max(best[s, 1, i], issue)
            counts[s, i] = n


class Menu(NamedTuple):
    """The bond frontier of each shock and L'."""

    nodes: Indices
    counts: Indices
    best: Array  # by shock, bracket (dividend, issue) and L': the highest, before loans are paid

    @classmethod
    def of(cls, C: Array, bonds: Array, lowest: Indices, lam: float) -> "Menu":
        nodes, counts = np.empty(C.shape, np.int32), np.empty(lowest.shape, np.int32)
        best = np.full((len(C), 2, C.shape[1]), -np.inf)
        _bond_frontiers(C, bonds, lowest, lam, nodes, counts, best)
        return cls(nodes, counts, best)


class Frontiers(NamedTuple):
    """Every shock's frontier from one loan node, end to end."""

    cost: Array
    worth: Array
    label: Indices
    rivals: Indices  # in each row, a loan node and how many of its choices have been merged

    @classmethod
    def room_for(cls, menu: Menu) -> "Frontiers":
        S, n_L = menu.counts.shape
        size = menu.counts.sum() + S
        rivals = np.empty((n_L, 2), np.int32)
        return cls(np.empty(size), np.empty(size), np.empty(size, np.int32), rivals)


@leaf
def add_frontier(
    s: int, C: Array, bonds: Array, outlay: Array, lam: float, menu: Menu, line: Frontiers,
    start: int,
) -> int:  # fmt: skip
    """Fill in one shock's frontier from `start`, cheapest first. Returns where the next begins."""
    (nodes, counts, best), (cost, worth, label, rivals) = menu, line
    n_L, n_B, dear = len(outlay), len(bonds), 1 + lam
    first, last, issue, dividend = 0, 0, -np.inf, -np.inf
    for i in range(n_L):
        if best[s, 0, i] - outlay[i] > dividend:
            last, dividend = i, best[s, 0, i] - outlay[i]
        if best[s, 1, i] - dear * outlay[i] > issue:
            first, issue = i, best[s, 1, i] - dear * outlay[i]

    # The frontier runs from the best choice when issuing to the best when paying out. An L' that
    # cannot match the first on dividends, or the last on issues, has no part in it.
    j, k = nodes[s, first, 0], nodes[s, last, counts[s, last] - 1]
    dividend = C[s, first, j] - bonds[j] - outlay[first]
    issue = C[s, last, k] - dear * bonds[k] - dear * outlay[last]
    n_rivals, size = 0, 0
    for i in range(n_L):
        if best[s, 0, i] - outlay[i] >= dividend and best[s, 1, i] - dear * outlay[i] >= issue:
            rivals[n_rivals, 0], rivals[n_rivals, 1] = i, 0
            n_rivals, size = n_rivals + 1, size + counts[s, i]

    # Merge the rivals' bond frontiers, each already in order of cost.
    n = start
    for _ in range(size):
        cheapest, x = 0, np.inf
        for r in range(n_rivals):
            i, taken = rivals[r, 0], rivals[r, 1]
            if taken < counts[s, i] and outlay[i] + bonds[nodes[s, i, taken]] < x:
                cheapest, x = r, outlay[i] + bonds[nodes[s, i, taken]]
        i = rivals[cheapest, 0]
        j = nodes[s, i, rivals[cheapest, 1]]
        rivals[cheapest, 1] += 1
        if n == start or C[s, i, j] - x > worth[n - 1] - cost[n - 1]:
            while n > start and C[s, i, j] - dear * x >= worth[n - 1] - dear * cost[n - 1]:
                n -= 1
            cost[n], worth[n], label[n] = x, C[s, i, j], i * n_B + j
            n += 1
    cost[n], worth[n] = 0.0, -np.inf  # a choice never taken marks the end
    return n + 1
