"""One application of the Bellman operator (eq. 17), without searching every choice.

A *position* is (s, L', B'): a shock and the balance sheet chosen under it. A *state* is a
position with the next shock. The unknown is the continuation value C of each position. Each state
takes its choice from one of the `frontiers`.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bankcap.compiled import leaf, lean
from bankcap.denicolo.frontiers import Frontiers, Indices, Menu, add_frontier
from bankcap.denicolo.shocks import Array
from bankcap.denicolo.threads import CORES, spread

__all__ = ["CLOSED", "DEFAULT", "Indices", "Problem", "sweep"]

_wide: Any = np.int64  # A kernel is compiled again for a literal, or for a narrower integer.

# A choice is stored as L' node * n_B + B' node. A negative entry is an exit: DEFAULT if the
# shareholders walk away, or CLOSED - c if the regulator closes a bank that would have chosen c.
DEFAULT, CLOSED = -1, -2
_NEXT = np.uint32(1)  # unsigned, so that the compiler need not allow for a negative index
STATES_PER_THREAD = 2_000_000  # below about this many, starting a thread costs more than it saves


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


@lean
def _fill_ceilings(C: Array, bonds: Array, lam: float, ceilings: Array) -> None:
    """The most that each bracket reaches from a bond node upward. Only PCA needs them."""
    for s in range(len(C)):
        for i in range(C.shape[1]):
            dividend = issue = -np.inf
            for j in range(len(bonds) - 1, -1, -1):
                dividend = max(dividend, C[s, i, j] - bonds[j])
                issue = max(issue, C[s, i, j] - (1 + lam) * bonds[j])
                ceilings[s, i, j, 0], ceilings[s, i, j, 1] = dividend, issue


@leaf
def _restore(
    m: Problem, C: Array, tops: Array, ceilings: Array, s: int, l: int, W: float, shortfall: float,
    wish: int,
) -> tuple[float, int]:  # fmt: skip
    """The best choice that also makes up a capital shortfall (Assumption 10).

    The loans of `wish`, the choice of a bank that is free, are tried first. They rule out most.
    """
    _, n_L, n_B = C.shape
    best, choice, floor, dear = 0.0, DEFAULT, wish % n_B, 1 + m.lam
    for turn in range(n_L + 1):
        i = n_L - turn if turn else wish // n_B
        X = W - m.outlay[l, i]
        if min(X + tops[s, 0, i], dear * X + tops[s, 1, i]) <= best:
            continue
        needed = m.deposits[s] + shortfall - (1 - m.trigger) * m.loans[i]
        while floor > 0 and m.bonds[floor - 1] >= needed:
            floor -= 1
        while floor < n_B and m.bonds[floor] < needed:
            floor += 1
        for j in range(max(floor, m.lowest[s, i]), n_B):
            if min(X + ceilings[s, i, j, 0], dear * X + ceilings[s, i, j, 1]) <= best:
                break
            U = X - m.bonds[j]
            value = min(U, dear * U) + C[s, i, j]
            if value > best:
                best, choice = value, i * n_B + j
    return best, choice


@lean
def _decide(
    m: Problem, C: Array, menu: Menu, ceilings: Array, loan_nodes: Indices, everywhere: bool,
    updated: Array, choice: Indices, line: Frontiers, places: NDArray[np.uint32],
) -> None:  # fmt: skip
    """Solve every state that starts with one of these loan nodes."""
    S, dear, starts, place = len(C), 1 + m.lam, places[0], places[1]
    cost, worth, tops = line.cost, line.worth, menu.best
    for l in loan_nodes:
        L, revenue, n = m.loans[l], m.revenue[l], _wide(0)
        for s in range(S):
            starts[s] = n
            n = add_frontier(s, C, m.bonds, m.outlay[l], m.lam, menu, line, n)
        for d in range(S):
            inflow, prices = m.inflow[d], m.prices[d]
            for s in range(S):
                place[s] = starts[s]
            for b in range(0 if everywhere else m.lowest[d, l], len(m.bonds)):
                interest = m.r_f * m.bonds[b] - m.r_d * m.deposits[d]
                principal, book = m.bonds[b] + m.delta * L, L + m.bonds[b] - m.deposits[d]
                total, row = 0.0, choice[d, l, b]
                for s in range(S):
                    y = revenue[s] + interest
                    tax = max(m.tau_pos * y, m.tau_neg * y)
                    W, f = y - tax + principal + inflow[s], place[s]
                    while dear * (W - cost[f + _NEXT]) + worth[f + _NEXT] > W - cost[f] + worth[f]:
                        f = np.uint32(f + _NEXT)
                    place[s], U = f, W - cost[f]
                    value, chosen = min(U, dear * U) + worth[f], _wide(line.label[f])
                    if m.pca:  # Assumption 10
                        V = book + y - tax
                        if V <= 0:
                            row[s] = CLOSED - chosen if value > 0 else DEFAULT
                            continue
                        if m.trigger * L > V:
                            short = m.trigger * L - V
                            value, chosen = _restore(m, C, tops, ceilings, s, l, W, short, chosen)
                    total += prices[s] * max(value, 0.0)
                    row[s] = chosen if value > 0 else DEFAULT
                updated[d, l, b] = total


def sweep(
    m: Problem, C: Array, choice: Indices, everywhere: bool, only: Sequence[int] | None = None
) -> Array:
    """Apply eq. 17 once. Returns the new continuation values and fills `choice`.

    Unless `everywhere`, positions that the rules forbid are skipped, as no bank chooses them.
    With `only`, so are all but those loan nodes.
    Each sum is made by one thread in a fixed order, so threads do not change the result.
    """
    S, n_L, n_B = C.shape
    menu, ceilings = Menu.of(C, m.bonds, m.lowest, m.lam), np.empty((S * m.pca, n_L, n_B, 2))
    if m.pca:
        _fill_ceilings(C, m.bonds, m.lam, ceilings)
    updated, parts = np.zeros(C.shape), max(1, min(CORES, choice.size // STATES_PER_THREAD))

    def decide(part: int) -> None:
        # Large banks have more positions, so the threads take the loan nodes in turn.
        loan_nodes = np.array((range(n_L) if only is None else only)[part::parts], np.int32)
        line, places = Frontiers.room_for(menu), np.empty((2, S), np.uint32)
        _decide(m, C, menu, ceilings, loan_nodes, everywhere, updated, choice, line, places)

    spread(decide, range(parts))
    return updated
