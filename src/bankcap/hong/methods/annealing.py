"""Good capital for many banks under default costs, without proof: anneal who fails where.

At good capital every bank just survives some scenario, so a change in one bank's capital alone
topples others. A move therefore changes the scenarios in which one bank may fail, and gives all
banks the least capital that keeps them solvent in the rest.
"""

import numpy as np

from bankcap.hong.methods.annealing_kernels import System, walk
from bankcap.hong.methods.search import Search, meet_limit
from bankcap.hong.model import Problem, worst
from bankcap.hong.network import Array, IntArray

STEPS = (0, 0, 1, 1, 1, 2, 2, 3, 4, 6)  # how many thresholds a move passes; 0 is a leap
HEAT = 0.7  # at first, in units of what one failure of the moving bank costs
WORK_PER_CALL = 3e7  # between two looks at the clock
CALL = 20_000  # the work of a call to the kernel, or of 20 moves, however small the problem
STAGES = (0.3, 0.6, 0.85, 1.0)  # after each share of the run, the scenarios are chosen again
TAILS = 1.5  # the most scenarios to take in at once


def needs(problem: Problem, c: Array) -> Array:
    """The capital at which each bank would just survive each scenario, paid as it is at `c`."""
    cleared = problem.clear(c)
    kept = 1 - cleared.defaulted @ problem.cross.T if problem.cross.size else 1.0
    return c + (problem.network.debt / kept - cleared.assets) / problem.returns


def telling(problem: Problem, c: Array, tails: float) -> IntArray:
    """The scenarios that matter near `c`: the worst, if each bank failed in half as many again."""
    ordered = -np.sort(-needs(problem, c)[problem.mass > 0], axis=0)
    places = np.minimum(3 * (ordered > c).sum(axis=0) // 2 + 8, len(ordered) - 1)
    lower = np.maximum(problem.least, ordered[places, np.arange(len(c))] - 1e-6 * problem.scale)
    losses = problem.losses(c) + 0.01 * problem.losses(np.minimum(c, lower))
    chosen = problem.worst(losses, tails)
    return np.sort(chosen[: max(1, np.count_nonzero(losses[chosen]))])


def run(search: Search, start: Array, price: float, work: float, seed: int) -> None:
    """Offer what about so much `work` finds from `start`.

    Under a risk limit, `price` is a guess at the limit's multiplier.
    """
    problem, rng = search.problem, np.random.default_rng(seed)
    limited = problem.goal.risk_limit is not None
    c, scenarios, made, spent = start, telling(problem, start, TAILS), 1, 0
    for stage in STAGES:
        chain = _Chain(problem.restricted(scenarios), c)
        while (share := spent / work) < stage and not search.done:
            each = max(spent / made, chain.state.size)
            count = 1 + int(min(work / 40, WORK_PER_CALL) / each)
            below, above = _charges(share) if limited else (1.0, 1.0)
            heat = HEAT * price * max(0.0, 1 - share / STAGES[-2])
            spent += chain.walk(rng, count, heat, price * below, price * above)
            made += count
        c = chain.c
        losses = search.offer(c)
        tail = problem.worst(losses)
        scenarios = np.union1d(scenarios, tail[losses[tail] > 0])
        if search.done:
            return
    if limited:
        search.offer(meet_limit(problem, c, search.tolerance))


def _charges(share: float) -> tuple[float, float]:
    """The price of risk below and above a limit, over its multiplier. The kink ends as a wall."""
    return (1 - share / 2, 1 + share) if share < STAGES[-2] else (0.0, 30.0)


class _Chain:
    """Who may fail in which scenario, and the capital that follows."""

    def __init__(self, problem: Problem, c: Array) -> None:
        network, R, cleared = problem.network, problem.returns, problem.clear(c)
        kept = np.ones_like(R)
        if problem.cross.size:
            kept -= cleared.defaulted @ problem.cross.T
        deficits = network.debt / kept - cleared.assets + R * c
        tables = (deficits, cleared.shortfalls, cleared.defaulted, kept)
        self.state: Array = np.array([table.T for table in tables], np.float64, order="C")
        self.c, self.order = c.copy(), worst(cleared.losses, len(R))
        self.system = System(
            network.links, network.debt, problem.own, problem.cross, problem.least, R.T.copy(),
            problem.mass / problem.tail_count, 0.0, float(problem.goal.risk_limit or 0), 0.0,
        )  # fmt: skip

    def walk(
        self, rng: np.random.Generator, count: int, heat: float, below: float, above: float
    ) -> int:
        """Try `count` moves, with these prices of risk below and above the limit."""
        s = self.system._replace(price=float(below), surcharge=float(above - below))
        banks = rng.integers(len(self.c), size=count)
        steps = rng.choice(STEPS, count) * rng.choice([-1, 1], count)
        ranks = ((3 * len(s.cap)) ** rng.random(count)).astype(np.int64) - 1
        failure = s.cap.mean() * s.debt * (s.own + 1e-3)
        allowed = heat * failure[banks] * rng.exponential(size=count)
        moves = np.column_stack([banks, steps, ranks])
        return walk(s, self.state, self.c, self.order, moves, allowed) + CALL * (1 + count // 20)
