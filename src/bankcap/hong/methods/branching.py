"""Capital for many banks under default costs: anneal, and branch on the banks that pass most on.

`lagrangian` bounds each box, and the boxes with the lowest bounds are split first. Limits are
counts of boxes and of work, so that the answer is repeatable.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bankcap.hong.methods import annealing
from bankcap.hong.methods.lagrangian import Bounded, Multipliers, Relaxation
from bankcap.hong.methods.search import Search
from bankcap.hong.model import Problem
from bankcap.hong.network import Array
from bankcap.hong.threads import one_blas_thread

WORK = 7e6  # bank-scenario pairs, summed over the boxes
ROOT_STEPS, STEPS = 80, 20
ROOT_ROUNDS = 6
TAILS = 1.3
BOXES_PER_BATCH = 2  # fixed, so that the answer does not depend on the number of cores
ANNEALING = 5000  # the work of the first annealing, for each pair
SPLIT = 0.1

# A bound, a ticket that settles ties, the box, and its parent's multipliers
Open = tuple[float, int, Array, Multipliers]


def run(search: Search, work: float = WORK) -> None:
    """Search until the gap is met, or the boxes or the work run out."""
    with one_blas_thread():
        _branch(search, work)


def _branch(search: Search, work: float) -> None:
    problem, root = _root(search)
    tree = _Tree(search, problem, root)
    pairs = problem.returns.size + 2000
    limit = search.node_limit or max(1, int(work / pairs))
    start, due = root, 0
    for nodes in tree.grow():
        if nodes >= due and not search.done:
            start = tree.latest
            effort = ANNEALING * pairs * (1 + nodes / 200)
            annealing.run(search, start.capital, start.multipliers.price, effort, nodes)
            due = 4 * nodes + 16
        if search.done:
            return
        if nodes >= limit:
            search.stopped = "node limit"
            return


def _target(search: Search) -> float:
    """A bound at which a box is of no more interest."""
    return search.objective * (1 - search.tolerance * (1 - 1e-3))


def _root(search: Search) -> tuple[Problem, Bounded]:
    """The scenarios to work on, and the bound on them for all capital worth having."""
    whole, c = search.problem, search.capital
    box = np.array([whole.least, whole.capital_cap() + 1e-9 * whole.scale])
    price = whole.goal.risk_price or 1.0
    scenarios = annealing.telling(whole, c, TAILS)
    for _ in range(ROOT_ROUNDS):
        problem = whole.restricted(scenarios)
        Q = problem.tail_weights(problem.losses(c))
        start = Multipliers(price, Q, np.zeros((len(c), len(Q))))
        root = Relaxation(problem, box).ascend(start, ROOT_STEPS, math.inf)
        search.prove(root.bound)
        c, price = root.capital, root.multipliers.price
        losses = search.offer(c)
        if search.done or problem.risk(c) >= 0.995 * whole.cvar(losses):
            break
        scenarios = np.union1d(scenarios, annealing.telling(whole, c, TAILS))
    return problem, root


class _Tree:
    """The open boxes."""

    def __init__(self, search: Search, problem: Problem, root: Bounded) -> None:
        self.search, self.problem, self.latest = search, problem, root
        self.ticket = itertools.count()
        self.heap: list[Open] = [(root.bound, next(self.ticket), root.box, root.multipliers)]

    def grow(self) -> Iterator[int]:
        """Bound and split boxes, a batch at a time, and yield how many have been bounded."""
        heap, nodes = self.heap, 0
        yield nodes
        while heap:
            target = _target(self.search)
            batch = [heapq.heappop(heap) for _ in range(min(len(heap), BOXES_PER_BATCH))]
            for found in map(self._bound, batch):
                if found.bound < target:
                    self.latest = found
                    for box in _halves(self.problem, found):
                        heapq.heappush(
                            heap, (found.bound, next(self.ticket), box, found.multipliers)
                        )
            self.search.prove(min(target, heap[0][0] if heap else math.inf))
            nodes += len(batch)
            yield nodes

    def _bound(self, entry: Open) -> Bounded:
        bound, _, box, multipliers = entry
        found = Relaxation(self.problem, box).ascend(multipliers, STEPS, _target(self.search))
        return replace(found, bound=max(bound, found.bound))


def _halves(problem: Problem, found: Bounded) -> tuple[Array, Array]:
    """Split the box just below a threshold of the bank whose uncertain failures cost most."""
    (low, high), c, needs = found.box, found.capital, found.needs
    inside = (needs > low[:, None]) & (needs < high[:, None])
    above = inside & (needs > c[:, None])
    harm = problem.network.debt * ((above + 0.1 * inside) * found.influence).sum(axis=1)
    j = int((harm if harm.any() else high - low).argmax())
    levels, middle = np.sort(needs[j, inside[j]]), (low[j] + high[j]) / 2
    if len(levels):
        place = int((1 - SPLIT) * levels.searchsorted(c[j]) + SPLIT * len(levels))
        level = levels[min(place, len(levels) - 1)] - 1e-7 * problem.scale[j]
        middle = max(level, (9 * low[j] + high[j]) / 10)
    lower, upper = found.box.copy(), found.box.copy()
    lower[1, j] = upper[0, j] = middle
    return lower, upper
