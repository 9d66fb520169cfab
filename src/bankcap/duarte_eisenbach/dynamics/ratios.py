"""The bank that cannot issue equity, with one asset or two.

Its value is homogeneous, so the state is q, each asset's share of the liquidation value W. A
sale lowers one share and leaves W alone. The lattice is in log q.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from bankcap.duarte_eisenbach.dynamics.control import WAIT, Move, Policy, Problem, solve_on
from bankcap.duarte_eisenbach.dynamics.lattice import Lattice, Matrix, rows, split_covariance
from bankcap.duarte_eisenbach.dynamics.merton import growth, solve_merton, survival
from bankcap.duarte_eisenbach.dynamics.parameters import AnyParameters, Array
from bankcap.errors import ConvergenceError, NoEquilibriumError


def _read(p: AnyParameters, lattice: Lattice, z: Array) -> Matrix:
    """v at any point. From outside the lattice the bank trades to its edge."""
    markup = p.market().markup
    kept = (1 + markup * np.exp(z)) / (1 + markup * np.exp(np.maximum(z, lattice.low)))
    return rows(kept.prod(axis=1) ** (1 - p.gamma), lattice.interpolate(z))


def _diffusion(p: AnyParameters, lattice: Lattice) -> Matrix:
    """Itô's terms for log q between jumps (eqs. 14 and 15)."""
    market, q, read = p.market(), np.exp(lattice.nodes), partial(_read, p, lattice)
    with_wealth = q @ market.covariance
    variance = np.sum(with_wealth * q, axis=1, keepdims=True)
    drift = market.premium - np.diag(market.covariance) / 2 - (q @ market.premium)[:, None]
    drift += variance / 2 + (1 - p.gamma) * (with_wealth - variance)
    D = market.covariance - with_wealth[:, None] - with_wealth[:, :, None] + variance[:, None]
    if q.shape[1] == 1:
        return lattice.along(read, np.ones(1), D[:, 0, 0], drift[:, 0])
    common = drift.mean(axis=1)  # most of the drift moves both shares alike
    parts: list[tuple[Array, Array | float, Array | float]]
    parts = [(offset, weight, 0.0) for weight, offset in split_covariance(D + 1e-7 * np.eye(2))]
    parts += [(np.ones(2), 0.0, common), (np.array([1, -1]), 0.0, drift[:, 0] - common)]
    return sum(lattice.along(read, *part) for part in parts)


def _jump(p: AnyParameters, lattice: Lattice) -> Matrix:
    q, f = np.exp(lattice.nodes), p.market().f
    after = q * (1 - f) / np.maximum(1 - q @ f, 1e-12)[:, None]
    return p.eta * (rows(survival(p, q), _read(p, lattice, np.log(after))) - lattice.identity())


def _trades(p: AnyParameters, lattice: Lattice) -> list[Move]:
    """Sell asset 1, buy asset 1, sell asset 2, buy asset 2: one step each."""
    z, moves = lattice.nodes, []
    for k, (axis, markup) in enumerate(zip(np.eye(z.shape[1]), p.market().markup, strict=True)):
        place, q = lattice.index[:, k], np.exp(z[:, k])
        moves.append(Move(lattice.interpolate(z - lattice.step * axis), place > 0))
        kept = (1 + markup * q) / (1 + markup * q * np.exp(lattice.step))
        after = z + lattice.step * axis - np.outer(np.log(kept), 1 - axis)
        bought = rows(kept ** (1 - p.gamma), lattice.interpolate(after))
        moves.append(Move(bought, place < lattice.shape[k] - 1))
    return moves


def _problem(p: AnyParameters, lattice: Lattice) -> Problem:
    q, here = np.exp(lattice.nodes), lattice.identity()
    A = _diffusion(p, lattice) + _jump(p, lattice) + rows(growth(p, q) - p.rho, here)
    B = lattice.along(partial(_read, p, lattice), np.ones(q.shape[1]), 0.0, 1.0)
    trades, complies = _trades(p, lattice), p.market().complies(q)
    sell_most = 1 + 2 * lattice.index.argmax(axis=1)
    return Problem(p.gamma, A, B - (1 - p.gamma) * here, complies, sell_most, lambda _: trades)


def solve_ratios(p: AnyParameters, box: Callable[[float], Lattice]) -> tuple[Lattice, Policy]:
    """Solve on `box(1)`, and on larger boxes until the no-trade region lies inside one."""
    for widening in (1, 1.5, 2.25, 3.5):
        lattice = box(widening)
        if not p.market().complies(np.exp(lattice.low)):
            continue
        policy = solve_on(lattice, partial(_problem, p), solve_merton(p).dividend_rate)
        waiting = lattice.index[policy.action == WAIT]
        if waiting.min() > 0 and np.all(waiting.max(axis=0) < np.array(lattice.shape) - 1):
            if p.eta > 0 and np.any(survival(p, np.exp(lattice.low + lattice.step * waiting)) == 0):
                raise NoEquilibriumError(
                    "Selling is so costly that the bank would risk failing at a jump, so it could "
                    "not borrow at the riskless rate. Lower ell or f, or raise eta or b_R."
                )
            return lattice, policy
    raise ConvergenceError(
        "The no-trade region reaches the edge of the widest grid: the bank would rather hold "
        "almost none of an asset than pay to trade it. Lower ell."
    )
