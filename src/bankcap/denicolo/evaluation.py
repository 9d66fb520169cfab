"""The value of following a fixed policy for ever.

Most positions are never returned to, so one pass values them. Only the recurrent core, about one
percent of the grid, needs iteration.
"""

import numpy as np
from numpy.typing import NDArray

from bankcap.compiled import kernel
from bankcap.denicolo.bellman import Indices
from bankcap.denicolo.shocks import Array


@kernel()
def _chosen(choice: Indices, used: NDArray[np.bool_], n_sheets: int) -> NDArray[np.bool_]:
    """The positions that some used position leads to."""
    chosen = np.zeros(len(choice), np.bool_)
    for i in range(len(choice)):
        if used[i]:
            for s in range(choice.shape[1]):
                if choice[i, s] >= 0:
                    chosen[np.uint64(s * n_sheets + choice[i, s])] = True
    return chosen


@kernel(inline="always")
def _expected(x: Array, choice: Indices, prices: Array, i: int, n_sheets: int) -> float:
    """The value at position i of receiving x next year, if the bank has not exited."""
    total, d = 0.0, i // n_sheets
    for s in range(choice.shape[1]):
        if choice[i, s] >= 0:
            total += prices[d, s] * x[np.uint64(s * n_sheets + choice[i, s])]
    return total


@kernel()
def _peel(choice: Indices, used: NDArray[np.bool_], n_sheets: int) -> tuple[Indices, Indices]:
    """Split positions into transient ones, each before those it leads to, and the core."""
    n, S = choice.shape
    arrivals = np.zeros(n, np.int32)
    for i in range(n):
        if used[i]:
            for s in range(S):
                if choice[i, s] >= 0:
                    arrivals[s * n_sheets + choice[i, s]] += 1
    order, count = np.empty(n, np.int32), 0
    for i in range(n):
        if used[i] and arrivals[i] == 0:
            order[count] = i
            count += 1
    done = 0
    while done < count:
        i = order[done]
        done += 1
        for s in range(S):
            if choice[i, s] >= 0:
                target = s * n_sheets + choice[i, s]
                arrivals[target] -= 1
                if arrivals[target] == 0:
                    order[count] = target
                    count += 1
    return order[:count], np.nonzero(arrivals)[0].astype(np.int32)


@kernel(fastmath={"reassoc", "contract"})
def _iterate(
    flow: Array, targets: Indices, weights: Array, tolerance: float, max_steps: int
) -> Array:
    """Gauss-Seidel steps on x = flow + weights . x[targets], until none moves by `tolerance`."""
    x = np.zeros(len(flow))
    for _ in range(max_steps):
        change = 0.0
        for i in range(len(flow)):
            total = flow[i]
            for s in range(targets.shape[1]):
                total += weights[i, s] * x[np.uint32(targets[i, s])]
            change = max(change, abs(total - x[i]))
            x[i] = total
        if change <= tolerance:
            break
    return x


@kernel()
def evaluate(
    flow: Array,
    choice: Indices,
    used: NDArray[np.bool_],
    prices: Array,
    tolerance: float,
    max_steps: int,
) -> Array:
    """The present value of `flow` at each used position, until the bank exits.

    `choice` is by position and next shock. The answer is approximate: the caller checks it.
    """
    n, S = choice.shape
    n_sheets = n // S
    chosen = _chosen(choice, used, n_sheets)
    transient, core = _peel(choice, chosen, n_sheets)
    rank = np.empty(n, np.int32)
    for r, i in enumerate(core):
        rank[i] = r

    # Solving each position's return to itself outright removes the slowest part of the error.
    targets, weights = np.zeros((len(core), S), np.int32), np.zeros((len(core), S))
    scaled = np.empty(len(core))
    for r, i in enumerate(core):
        d = i // n_sheets
        stays = choice[i, d] == i - d * n_sheets
        scale = 1 / (1 - prices[d, d]) if stays else 1.0
        scaled[r] = scale * flow[i]
        for s in range(S):
            if choice[i, s] >= 0 and not (stays and s == d):
                targets[r, s] = rank[s * n_sheets + choice[i, s]]
                weights[r, s] = scale * prices[d, s]
    solved = _iterate(scaled, targets, weights, tolerance, max_steps)

    x = np.zeros(n)
    for r, i in enumerate(core):
        x[i] = solved[r]
    for i in transient[::-1]:
        x[i] = flow[i] + _expected(x, choice, prices, i, n_sheets)
    for i in range(n):
        if used[i] and not chosen[i]:
            x[i] = flow[i] + _expected(x, choice, prices, i, n_sheets)
    return x
