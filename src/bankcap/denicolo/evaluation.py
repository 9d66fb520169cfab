"""The value of following a fixed policy for ever.

Few positions are ever chosen: about one percent of the grid. Only they need iteration, and one pass
then values the rest.
"""

import numpy as np
from numpy.typing import NDArray

from bankcap.compiled import LEAN, kernel, lean
from bankcap.denicolo.frontiers import Indices
from bankcap.denicolo.shocks import Array

Mask = NDArray[np.bool_]
ANY_ORDER = {"reassoc", "contract"}  # lets the compiler add several terms at once


@lean
def _mark(choice: Indices, used: Mask, chosen: Mask, repeats: Mask) -> None:
    """Mark the positions that a used one leads to, and those that choose as the one before does."""
    S, n_sheets = choice.shape[1], len(choice) // choice.shape[1]
    for d in range(S):
        follows = False
        for i in range(np.uint64(d * n_sheets), np.uint64((d + 1) * n_sheets)):
            if used[i] and follows:
                differs = np.int32(0)
                for s in range(S):
                    differs = np.int32(differs | choice[i, s] ^ choice[i - np.uint64(1), s])
                repeats[i] = differs == 0
            if used[i] and not repeats[i]:
                for s in range(S):
                    if choice[i, s] >= 0:
                        chosen[np.uint64(s * n_sheets + choice[i, s])] = True
            follows = used[i]


@kernel(fastmath=ANY_ORDER, **LEAN)
def _iterate(
    flow: Array, targets: Indices, weights: Array, tolerance: float, max_steps: int, x: Array
) -> bool:
    """Gauss-Seidel steps on x = flow + weights . x[targets], until none moves by `tolerance`."""
    for _ in range(max_steps):
        change = 0.0
        for i in range(len(flow)):
            total = flow[i]
            for s in range(targets.shape[1]):
                total += weights[i, s] * x[np.uint32(targets[i, s])]
            change = max(change, abs(total - x[i]))
            x[i] = total
        if change <= tolerance:
            return True
    return False


@kernel(fastmath=ANY_ORDER, **LEAN)
def _extend(
    flow: Array, choice: Indices, rest: Mask, repeats: Mask, prices: Array, x: Array
) -> None:
    """Value the rest of the positions, from the values `x` of those that they lead to."""
    S, n_sheets = choice.shape[1], len(choice) // choice.shape[1]
    for d in range(S):
        expected, known = 0.0, False
        for i in range(np.uint64(d * n_sheets), np.uint64((d + 1) * n_sheets)):
            if rest[i]:
                if not (known and repeats[i]):
                    expected = 0.0
                    for s in range(S):
                        if choice[i, s] >= 0:
                            expected += prices[d, s] * x[np.uint64(s * n_sheets + choice[i, s])]
                x[i] = flow[i] + expected
            known = rest[i]


def perpetuity(
    flow: Array, targets: Indices, weights: Array, tolerance: float, max_steps: int
) -> tuple[Array, bool]:
    """Solve x = flow + weights . x[targets]. Also says whether x settled within `tolerance`."""
    # Solving each position's return to itself outright removes the slowest part of the error.
    returns = np.where(targets == np.arange(len(flow))[:, None], weights, 0.0)
    scale, x = 1 / (1 - returns.sum(axis=1)), np.zeros(len(flow))
    others = (weights - returns) * scale[:, None]
    return x, _iterate(flow * scale, targets, others, tolerance, max_steps, x)


def evaluate(
    flow: Array, choice: Indices, used: Mask, prices: Array, tolerance: float, max_steps: int
) -> Array:
    """The present value of `flow` at each used position, until the bank exits.

    `choice` is by position and next shock. The answer is approximate: the caller checks it.
    """
    n, S = choice.shape
    chosen, repeats = np.zeros((2, n), bool)
    _mark(choice, used, chosen, repeats)
    core, rank = np.flatnonzero(chosen), np.zeros(n, np.int32)
    rank[core], codes = np.arange(len(core)), choice[core]
    targets = rank.take(np.arange(0, n, n // S) + np.maximum(codes, 0))
    weights, x = prices[core // (n // S)] * (codes >= 0), np.zeros(n)
    x[core] = perpetuity(flow[core], targets, weights, tolerance, max_steps)[0]
    _extend(flow, choice, used & ~chosen, repeats, prices, x)
    return x
