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

STEPS = (1, 1, 1, 2, 2, 3, 4, 6, 12)  # how many thresholds a move may pass
HEAT = 0.7  # at first, in units of what one failure of the moving bank costs
WORK_PER_CALL = 1e7  # between two looks at the clock
TAILS = 2.0  # the most scenarios to work on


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


def run(search: Search, start: Array, price: float, moves: int, work: float, seed: int) -> float:
    """Offer what `moves` for each bank find from `start`, within about `work`. Return the work.

    Under a risk limit, `price` is a guess at the limit's multiplier.
    """
    problem, rng = search.problem, np.random.default_rng(seed)
    chain = _Chain(problem.restricted(telling(problem, start, TAILS)), start)
    limited, moves = problem.goal.risk_limit is not None, moves * len(start)
    unit = price * chain.system.cap.mean() * problem.network.debt * (problem.own + 1e-3)
    made = spent = 0.0
    while (share := max(made / moves, spent / work)) < 1 and not search.done:
        each = spent / made if made else 20 * chain.state.size
        count = int(max(1, min(moves, work / each, 20 * WORK_PER_CALL / each) / 20))
        banks = rng.integers(len(start), size=count)
        steps = rng.choice(STEPS, count) * rng.choice([-1, 1], count)
        allowed = HEAT * max(0.0, 1 - share / 0.8) * unit[banks] * rng.exponential(size=count)
        if limited:  # the charge has a kink at the limit, which sharpens into a wall
            below, above = (1 - share / 2, 1 + share) if share < 0.85 else (0.0, 30.0)
            spent += chain.walk(price * below, price * (above - below), banks, steps, allowed)
        else:
            spent += chain.walk(price, 0.0, banks, steps, allowed)
        made += count
    search.offer(meet_limit(problem, chain.c, search.tolerance) if limited else chain.c)
    return spent


class _Chain:
    """Who may fail in which scenario, and the capital that follows."""

    def __init__(self, problem: Problem, c: Array) -> None:
        network, R, cleared = problem.network, problem.returns, problem.clear(c)
        kept = np.ones_like(R)
        if problem.cross.size:
            kept -= cleared.defaulted @ problem.cross.T
        deficits = network.debt / kept - cleared.assets + R * c
        tables = (deficits, cleared.shortfalls, cleared.defaulted, kept)
        self.state = np.array([table.T for table in tables], order="C")
        self.c, self.order = c.copy(), worst(cleared.losses, len(R))
        self.system = System(
            network.links, network.debt, problem.own, problem.cross, problem.least, R.T.copy(),
            problem.mass / problem.tail_count, 0.0, float(problem.goal.risk_limit or 0), 0.0,
        )  # fmt: skip

    def walk(
        self, price: float, surcharge: float, banks: IntArray, steps: IntArray, allowed: Array
    ) -> int:
        system = self.system._replace(price=float(price), surcharge=float(surcharge))
        return walk(system, self.state, self.c, self.order, banks, steps, allowed)
