"""One application of the Bellman operator (eq. 17), without searching every choice.

A *position* is (s, L', B'): a shock and the balance sheet chosen under it. A *state* is a
position with the next shock. The unknown is the continuation value C of each position.

With internal cash W, a choice that costs x is worth

    min(W + (C - x), (1 + lam) W + (C - (1 + lam) x)),

the first term if the bank pays a dividend and the second if it issues equity. Neither bracket
depends on W, so a choice beaten on both is never taken. The few that remain form a frontier,
and the best of them moves along it as W rises.
"""

from typing import NamedTuple

import numpy as np
from numba import prange
from numpy.typing import NDArray

from bankcap.compiled import kernel
from bankcap.denicolo.shocks import Array

Indices = NDArray[np.int32]

# A choice is stored as L' node * n_B + B' node. A negative entry is an exit: DEFAULT if the
# shareholders walk away, or CLOSED - c if the regulator closes a bank that would have chosen c.
DEFAULT, CLOSED = -1, -2
_NEXT = np.uint32(1)  # unsigned, so that the compiler need not allow for a negative index


class Problem(NamedTuple):
    """The model as arrays, for the compiled code."""

    loans: Array
    bonds: Array
    deposits: Array  # by shock
    inflow: Array  # D' - D, by shock and next shock
    revenue: Array  # by L and shock
    outlay: Array  # by L and L'
    prices: Array  # by shock and next shock
    lowest: Indices  # the lowest bond node allowed, by shock and L'
    r_f: float
    r_d: float
    tau_pos: float
    tau_neg: float
    delta: float
    lam: float
    pca: bool
    trigger: float


@kernel(inline="always")
def _push(
    cost: Array, worth: Array, label: Indices, n: int, x: float, C: float, name: int, lam: float
) -> int:
    """Add a choice, dearer than the n before it, to a frontier. Returns the frontier's length."""
    if n > 0 and C - x <= worth[n - 1] - cost[n - 1]:
        return n
    while n > 0 and C - (1 + lam) * x >= worth[n - 1] - (1 + lam) * cost[n - 1]:
        n -= 1
    cost[n], worth[n], label[n] = x, C, name
    return n + 1


@kernel()
def _bond_frontiers(m: Problem, C: Array) -> tuple[Indices, Indices]:
    """For each shock and L', the bond nodes worth choosing, and how many there are."""
    S, n_L, n_B = C.shape
    nodes, counts = np.empty(C.shape, np.int32), np.zeros((S, n_L), np.int32)
    cost, worth = np.empty(n_B), np.empty(n_B)
    for s in range(S):
        for i in range(n_L):
            n, label = 0, nodes[s, i]
            for j in range(m.lowest[s, i], n_B):
                n = _push(cost, worth, label, n, m.bonds[j], C[s, i, j], j, m.lam)
            counts[s, i] = n
    return nodes, counts


@kernel()
def _frontier(
    m: Problem,
    C: Array,
    nodes: Indices,
    counts: Indices,
    outlay: Array,
    cost: Array,
    worth: Array,
    label: Indices,
) -> int:
    """Fill in the frontier of one shock and one L, cheapest first. Returns its length."""
    n_L, n_B = C.shape
    dividend, issue = np.full(n_L, -np.inf), np.full(n_L, -np.inf)
    for i in range(n_L):
        if counts[i]:
            cheapest, dearest = nodes[i, 0], nodes[i, counts[i] - 1]
            dividend[i] = C[i, dearest] - (outlay[i] + m.bonds[dearest])
            issue[i] = C[i, cheapest] - (1 + m.lam) * (outlay[i] + m.bonds[cheapest])

    # The frontier runs from the best choice when issuing to the best when paying out. An L' that
    # cannot match the first on dividends, or the last on issues, has no part in it.
    first, last = np.argmax(issue), np.argmax(dividend)
    j, k = nodes[first, 0], nodes[last, counts[last] - 1]
    least_dividend = C[first, j] - (outlay[first] + m.bonds[j])
    least_issue = C[last, k] - (1 + m.lam) * (outlay[last] + m.bonds[k])
    rivals, n_rivals, size = np.empty(n_L, np.int32), 0, 0
    for i in range(n_L):
        if i in (first, last) or (dividend[i] >= least_dividend and issue[i] >= least_issue):
            rivals[n_rivals] = i
            n_rivals, size = n_rivals + 1, size + counts[i]

    # Merge the rivals' bond frontiers, each already in order of cost.
    taken, head = np.zeros(n_rivals, np.int32), np.empty(n_rivals)
    for r in range(n_rivals):
        head[r] = outlay[rivals[r]] + m.bonds[nodes[rivals[r], 0]]
    n = 0
    for _ in range(size):
        r = 0
        for other in range(1, n_rivals):
            if head[other] < head[r]:
                r = other
        i = rivals[r]
        j = nodes[i, taken[r]]
        n = _push(cost, worth, label, n, head[r], C[i, j], i * n_B + j, m.lam)
        taken[r] += 1
        head[r] = outlay[i] + m.bonds[nodes[i, taken[r]]] if taken[r] < counts[i] else np.inf
    return n


@kernel()
def _ceilings(m: Problem, C: Array) -> Array:
    """The most that each bracket reaches from a bond node upward. Only PCA needs them."""
    S, n_L, n_B = C.shape
    ceilings = np.empty((S if m.pca else 0, n_L, n_B, 2))
    for s in range(len(ceilings)):
        for i in range(n_L):
            dividend = issue = -np.inf
            for j in range(n_B - 1, -1, -1):
                dividend = max(dividend, C[s, i, j] - m.bonds[j])
                issue = max(issue, C[s, i, j] - (1 + m.lam) * m.bonds[j])
                ceilings[s, i, j, 0], ceilings[s, i, j, 1] = dividend, issue
    return ceilings


@kernel()
def _restore(
    m: Problem, C: Array, ceilings: Array, s: int, l: int, W: float, shortfall: float
) -> tuple[float, int]:
    """The best choice that also makes up a capital shortfall (Assumption 10)."""
    _, n_L, n_B = C.shape
    best, choice, floor = -np.inf, DEFAULT, 0
    for i in range(n_L - 1, -1, -1):
        needed = m.deposits[s] + shortfall - (1 - m.trigger) * m.loans[i]
        while floor < n_B and m.bonds[floor] < needed:
            floor += 1
        X = W - m.outlay[l, i]
        for j in range(max(floor, m.lowest[s, i]), n_B):
            if min(X + ceilings[s, i, j, 0], (1 + m.lam) * X + ceilings[s, i, j, 1]) <= best:
                break
            U = X - m.bonds[j]
            value = min(U, (1 + m.lam) * U) + C[s, i, j]
            if value > best:
                best, choice = value, i * n_B + j
    return best, choice


@kernel()
def _frontiers(
    m: Problem, C: Array, nodes: Indices, counts: Indices, l: int
) -> tuple[Array, Array, Indices, Indices]:
    """Every shock's frontier from the l-th loan node, end to end, and where each begins."""
    S, size = len(C), counts.sum() + len(C)
    cost, worth, label = np.empty(size), np.empty(size), np.empty(size, np.int32)
    starts, n = np.empty(S, np.int32), 0
    for s in range(S):
        starts[s] = n
        n += _frontier(m, C[s], nodes[s], counts[s], m.outlay[l], cost[n:], worth[n:], label[n:])
        cost[n], worth[n] = 0.0, -np.inf  # a choice never taken marks the end
        n += 1
    return cost, worth, label, starts


@kernel()
def _decide(
    m: Problem,
    C: Array,
    nodes: Indices,
    counts: Indices,
    ceilings: Array,
    l: int,
    updated: Array,
    choice: Indices,
    everywhere: bool,
) -> None:
    """Solve every state that starts with the l-th loan node."""
    S, _, n_B = C.shape
    L, dear, tau_pos, tau_neg = m.loans[l], 1 + m.lam, m.tau_pos, m.tau_neg
    cost, worth, label, starts = _frontiers(m, C, nodes, counts, l)
    revenue, inflow, prices, bonds = m.revenue[l], m.inflow, m.prices, m.bonds
    place, best = np.empty(S, np.uint32), np.empty(S, np.int32)
    W, value = np.empty(S), np.empty(S)
    for d in range(S):
        for s in range(S):
            place[s] = starts[s]
        owed = m.r_d * m.deposits[d]
        for b in range(0 if everywhere else m.lowest[d, l], n_B):
            interest, principal = m.r_f * bonds[b] - owed, bonds[b] + m.delta * L
            for s in range(S):
                y = revenue[s] + interest
                W[s] = y - max(tau_pos * y, tau_neg * y) + principal + inflow[d, s]
            for s in range(S):
                w, f = W[s], place[s]
                while dear * (w - cost[f + _NEXT]) + worth[f + _NEXT] > w - cost[f] + worth[f]:
                    f = np.uint32(f + _NEXT)
                U = w - cost[f]
                place[s], value[s], best[s] = f, min(U, dear * U) + worth[f], label[f]
            if m.pca:
                _correct(m, C, ceilings, d, l, b, W, value, best)
            total = 0.0
            for s in range(S):
                total += prices[d, s] * max(value[s], 0.0)
                choice[d, l, b, s] = best[s] if value[s] > 0 or best[s] < 0 else DEFAULT
            updated[d, l, b] = total


@kernel()
def _correct(
    m: Problem,
    C: Array,
    ceilings: Array,
    d: int,
    l: int,
    b: int,
    W: Array,
    value: Array,
    best: Indices,
) -> None:
    """Apply prompt corrective action to the states that follow one position (Assumption 10)."""
    L, capital = m.loans[l], m.loans[l] + m.bonds[b] - m.deposits[d]
    interest = m.r_f * m.bonds[b] - m.r_d * m.deposits[d]
    for s in range(len(W)):
        y = m.revenue[l, s] + interest
        V = capital + y - max(m.tau_pos * y, m.tau_neg * y)
        if V <= 0:
            value[s], best[s] = 0.0, CLOSED - best[s] if value[s] > 0 else DEFAULT
        elif m.trigger * L > V:
            value[s], best[s] = _restore(m, C, ceilings, s, l, W[s], m.trigger * L - V)


@kernel(parallel=True)
def _decide_all(
    m: Problem,
    C: Array,
    nodes: Indices,
    counts: Indices,
    ceilings: Array,
    updated: Array,
    choice: Indices,
    everywhere: bool,
) -> None:
    n_L = C.shape[1]
    half = (n_L + 1) // 2
    for turn in prange(n_L):
        # Even nodes, then odd: large banks have more positions, and the threads share them.
        l = 2 * np.int64(turn) if turn < half else 2 * (np.int64(turn) - half) + 1
        _decide(m, C, nodes, counts, ceilings, int(l), updated, choice, everywhere)


def sweep(m: Problem, C: Array, choice: Indices, everywhere: bool) -> Array:
    """Apply eq. 17 once. Returns the new continuation values and fills `choice`.

    Unless `everywhere`, positions that the rules forbid are skipped, as no bank chooses them.
    Each sum is made by one thread in a fixed order, so threads do not change the result.
    """
    updated = np.zeros(C.shape)
    _decide_all(m, C, *_bond_frontiers(m, C), _ceilings(m, C), updated, choice, everywhere)
    return updated
