"""Optimal capital with default costs, by branching on capital and not on the binaries of eq. 4.4.

The open boxes with the lowest bounds are searched first, a batch at a time, on all cores.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bankcap.hong.methods.box_kernels import Economy, dive
from bankcap.hong.methods.search import Search
from bankcap.hong.model import Problem
from bankcap.hong.network import Array
from bankcap.hong.threads import pool

NODE_LIMIT = 2_000_000
NODES_PER_DIVE = 150
DIVES_PER_BATCH = 4  # fixed, so that the answer does not depend on the number of cores


@dataclass(frozen=True)
class Progress:
    capital: Array
    value: float
    bound: float
    nodes: int


def branch(
    problem: Problem, start: Array, value: float, gap: float, cost: Array | None = None
) -> Iterator[Progress]:
    """Improve on capital `start` of objective `value`, until no box can beat it by `gap`."""
    network, limit = problem.network, problem.goal.risk_limit
    economy = Economy(
        network.links, network.debt, network.claims, problem.invested, problem.own, problem.cross,
        problem.returns, problem.mass, float(problem.tail_count),
        np.ones(network.size) if cost is None else cost,
        float(problem.goal.risk_price or 0), math.inf if limit is None else float(limit),
    )  # fmt: skip

    def search_from(entry: tuple[float, int, Array]) -> tuple[Progress, Array, Array]:
        boxes = np.empty((NODES_PER_DIVE + 1, 2, network.size))
        bounds, capital = np.empty(len(boxes)), start.copy()
        bounds[0], _, boxes[0] = entry
        left, best, nodes = dive(economy, boxes, bounds, value, capital, gap)
        return Progress(capital, best, 0.0, nodes), boxes[:left].copy(), bounds[:left]

    ticket, nodes = itertools.count(), 0
    heap = [(0.0, next(ticket), np.array([problem.least, problem.capital_cap()]))]
    while heap and heap[0][0] < value * (1 - gap):
        batch = [heapq.heappop(heap) for _ in range(min(len(heap), DIVES_PER_BATCH))]
        spread = map if len(batch) == 1 else pool().map
        for found, boxes, bounds in list(spread(search_from, batch)):
            nodes += found.nodes
            if found.value < value:
                start, value = found.capital, found.value
            for bound, box in zip(bounds, boxes, strict=True):
                heapq.heappush(heap, (float(bound), next(ticket), box))
        yield Progress(start, value, min(heap[0][0] if heap else value, value * (1 - gap)), nodes)


def run(search: Search, node_limit: int = NODE_LIMIT) -> None:
    steps = branch(search.problem, search.capital, search.objective, search.tolerance / 2)
    for step in steps:
        if step.value < search.objective * (1 - 1e-12):
            search.offer(step.capital)
            if search.objective > step.value * (1 + 1e-9):
                search.offer_rounded(step.capital)
        search.prove(step.bound)
        if step.nodes >= (search.node_limit or node_limit):
            search.stopped = "node limit"
            return
        if search.done:
            return
