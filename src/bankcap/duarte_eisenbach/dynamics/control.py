"""Policy iteration for a bank that either pays dividends and waits, or acts at once.

The unknown is v, where V = v W^(1 - gamma) / (1 - gamma) and W = x + (1 - ell) y is the bank's
liquidation value. At each node the larger of these is zero:

    max over c of  c^(1 - gamma) + (A + c B) v,     with dividends C = c W;
    P v + reward - v,                               for each immediate move.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import splu

from bankcap.duarte_eisenbach.dynamics.lattice import Matrix, rows
from bankcap.duarte_eisenbach.dynamics.parameters import Array
from bankcap.errors import ConvergenceError

Actions = NDArray[np.intp]

WAIT = 0  # moves are numbered from 1, in the order given
MAX_ITERATIONS = 200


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
    moves: Callable[[Array], Sequence[Move]]  # the best move of each kind, given v


@dataclass(frozen=True)
class Policy:
    v: Array
    action: Actions
    c: Array
    iterations: int
    residual: float  # the largest gain from one more step, relative to v


def _evaluate(problem: Problem, moves: Sequence[Move], action: Actions, c: Array) -> Array:
    """The value of keeping to a policy."""
    waits = (action == WAIT) / -problem.A.diagonal()
    system = rows(-waits, problem.A + rows(c, problem.B))
    system.setdiag(system.diagonal() + (action != WAIT))
    income = waits * c ** (1 - problem.gamma)
    for number, move in enumerate(moves, start=1):
        system = system - rows(action == number, move.P)
        income += np.where(action == number, move.reward, 0)
    system.eliminate_zeros()
    # The factors are too sparse to gain from blocks of columns.
    return splu(system.tocsc(), relax=1, panel_size=1).solve(income)


def _dividends(problem: Problem, v: Array) -> Array:
    """C^-gamma = V_x."""
    marginal_value = -(problem.B @ v) / (1 - problem.gamma)
    return np.maximum(marginal_value, 1e-3 * v) ** (-1 / problem.gamma)


def _gains(problem: Problem, moves: Sequence[Move], v: Array, c: Array) -> Array:
    """What each action would add to v, relative to v: a row an action."""
    flow = c ** (1 - problem.gamma) + problem.A @ v + c * (problem.B @ v)
    waiting = np.where(problem.may_wait, flow / -problem.A.diagonal(), -np.inf)
    moving = [np.where(move.allowed, move.P @ v + move.reward - v, -np.inf) for move in moves]
    return np.array([waiting, *moving]) / v


def iterate(problem: Problem, action: Actions, dividend_rate: float) -> Policy:
    """Improve a feasible policy until neither it nor its value changes."""
    c = np.full(len(action), dividend_rate)
    v = c**-problem.gamma
    moves = problem.moves(v)
    for iteration in range(1, MAX_ITERATIONS + 1):
        earlier, v = v, _evaluate(problem, moves, action, c)
        if not np.all(v > 0):
            break
        c, moves = _dividends(problem, v), problem.moves(v)
        gains = _gains(problem, moves, v, c)
        better = gains.max(axis=0) > gains[action, np.arange(len(v))] + 1e-13
        if not better.any() and np.max(np.abs(v / earlier - 1)) < 1e-7:
            return Policy(v, action, c, iteration, float(np.abs(gains.max(axis=0)).max()))
        action = np.where(better, gains.argmax(axis=0), action)
    raise ConvergenceError(
        f"Policy iteration had not settled after {iteration} rounds. Try a coarser grid, "
        "or a larger rho."
    )
