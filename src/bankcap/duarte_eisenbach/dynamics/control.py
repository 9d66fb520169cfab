"""Policy iteration for a bank that either pays dividends and waits, or acts at once.

The unknown is v, where V = v W^(1 - gamma) / (1 - gamma) and W = x + (1 - ell) y is the bank's
liquidation value. At each node the larger of these is zero:

    max over c of  c^(1 - gamma) + (A + c B) v,     with dividends C = c W;
    P v + reward - v,                               for each immediate move.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from bankcap.duarte_eisenbach.dynamics.lattice import Lattice, Matrix, rows
from bankcap.duarte_eisenbach.dynamics.parameters import Array
from bankcap.errors import ConvergenceError

Actions = NDArray[np.intp]

WAIT = 0  # moves are numbered from 1, in the order given
MAX_ITERATIONS = 200
_SWEEPS = 8  # with two states. With one they save no rounds


@dataclass(frozen=True)
class Move:
    """An immediate action, after which v is `P @ v + reward`."""

    P: Matrix
    allowed: NDArray[np.bool_]
    reward: Array | float = 0.0


@dataclass(frozen=True)
class Problem:
    gamma: float
    A: Matrix  # returns, jumps and discounting
    B: Matrix  # the effect of a unit rate of dividends
    may_wait: NDArray[np.bool_]  # false where the capital requirement is breached
    forced: Actions | int  # the move that is sure to mend such a breach
    moves: Callable[[Array], Sequence[Move]]  # the best move of each kind, given v

    @cached_property
    def outflow(self) -> Array:
        """The rate at which a waiting bank leaves each node, discounting included."""
        return -self.A.diagonal()


@dataclass(frozen=True)
class Policy:
    v: Array
    action: Actions
    c: Array
    iterations: int
    residual: float  # the largest gain from one more step, relative to v


def _evaluate(problem: Problem, moves: Sequence[Move], action: Actions, c: Array) -> Array:
    """The value of keeping to a policy."""
    nodes, waits = np.arange(len(action)), action == WAIT
    every = sparse.vstack([problem.A, *(move.P for move in moves)], format="csr")
    chosen = every[action * len(nodes) + nodes] + rows(waits * c, problem.B)
    scale = np.where(waits, 1 / problem.outflow, 1)
    system = sparse.diags_array(~waits, format="csr", dtype=float) - rows(scale, chosen)
    rewards = np.choose(action, [c ** (1 - problem.gamma), *(move.reward for move in moves)])
    # The factors are too sparse to gain from blocks of columns.
    try:
        return splu(system.tocsc(), relax=1, panel_size=1).solve(scale * rewards)
    except RuntimeError:
        raise ConvergenceError("Some trades never come to an end. Use a finer grid.") from None


def _dividends(problem: Problem, v: Array) -> Array:
    """C^-gamma = V_x."""
    marginal_value = -(problem.B @ v) / (1 - problem.gamma)
    return np.maximum(marginal_value, 1e-3 * v) ** (-1 / problem.gamma)


def _gains(problem: Problem, moves: Sequence[Move], c: Array) -> Callable[[Array], Array]:
    """From v to what each action would add to it, relative to v: a row an action."""
    utility, pace = c ** (1 - problem.gamma), problem.outflow - c * problem.B.diagonal()

    def gains(v: Array) -> Array:
        flow = utility + problem.A @ v + c * (problem.B @ v)
        waiting = np.where(problem.may_wait, flow / pace, -np.inf)
        moving = [np.where(move.allowed, move.P @ v + move.reward - v, -np.inf) for move in moves]
        return np.array([waiting, *moving]) / v

    return gains


def _improved(action: Actions, gains: Array) -> Actions:
    """A node keeps its action unless another is better by more than rounding."""
    better = gains.max(axis=0) > gains[action, np.arange(len(action))] + 1e-13
    return np.where(better, gains.argmax(axis=0), action)


def solve_on(lattice: Lattice, pose: Callable[[Lattice], Problem], dividend_rate: float) -> Policy:
    """The best policy for the problem that `pose` states on a lattice.

    A large lattice starts from the answer on a coarser one. A small one starts from a bank that
    always waits, and so does a large one if its first start leads nowhere.
    """
    problem, sweeps = pose(lattice), _SWEEPS if len(lattice.shape) > 1 else 0
    if coarse := lattice.coarser():
        with suppress(ConvergenceError):
            rough, near = solve_on(coarse, pose, dividend_rate), coarse.nearest(lattice.nodes)
            v = coarse.interpolate(lattice.nodes) @ rough.v
            return iterate(problem, rough.action[near], rough.c[near], v, sweeps)
    c = np.full(len(lattice.index), dividend_rate)
    return iterate(problem, np.full(len(c), WAIT), c, c**-problem.gamma, sweeps)


def iterate(problem: Problem, action: Actions, c: Array, v: Array, sweeps: int) -> Policy:
    """Improve a guess at the policy and its value until neither changes.

    A round would move a boundary by about one node. Each of its `sweeps` of value iteration, which
    are cheap, lets it move one more.
    """
    moves = problem.moves(v)
    allowed = np.choose(action, [problem.may_wait, *(move.allowed for move in moves)])
    action = np.where(allowed, action, np.where(problem.may_wait, WAIT, problem.forced))
    for iteration in range(1, MAX_ITERATIONS + 1):
        earlier, v = v, _evaluate(problem, moves, action, c)
        if not np.all(v > 0):
            break
        c, moves = _dividends(problem, v), problem.moves(v)
        gains_at = _gains(problem, moves, c)
        gains = gains_at(v)
        before, action = action, _improved(action, gains)
        if (action != before).any():
            ahead = v
            for _ in range(sweeps):
                gains = gains_at(ahead := ahead * (1 + gains.max(axis=0)))
            action = _improved(action, gains)
        elif np.max(np.abs(v / earlier - 1)) < 1e-7:
            return Policy(v, action, c, iteration, float(np.abs(gains.max(axis=0)).max()))
    raise ConvergenceError(
        f"Policy iteration had not settled after {iteration} rounds. Try a coarser grid, "
        "or a larger rho."
    )
