"""The full model with one asset: the bank may also issue equity at a fixed cost (eqs. 13 to 19).

The fixed cost makes size matter, so there are two states: log debt, and u, the log of debt over
the liquidation value W. Returns move only u. A sale moves both by the same step.
"""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from bankcap.duarte_eisenbach.dynamics.band import solve_band
from bankcap.duarte_eisenbach.dynamics.control import WAIT, Actions, Move, Problem, solve_on
from bankcap.duarte_eisenbach.dynamics.lattice import Lattice, Matrix, rows
from bankcap.duarte_eisenbach.dynamics.merton import solve_merton
from bankcap.duarte_eisenbach.dynamics.parameters import Array, Parameters
from bankcap.errors import InputError

SELL, BUY, ISSUE = 1, 2, 3
_STEPS = np.array([[0, 0], [-1, -1], [1, 1], [0, 0]])  # of each action, on the lattice
SIZES = (0.01, 100.0)  # the range of W, in units of the size at which V_x = 1 without frictions


@dataclass(frozen=True)
class Response:
    """What the bank does at once from a position (x, y)."""

    issued: float
    sold: float  # negative for a purchase
    x: float
    y: float


@dataclass(frozen=True)
class Issuance:
    """The optimal policy. Each array has a row for each debt and a column for each leverage."""

    parameters: Parameters
    x: Array
    y: Array
    value: Array
    action: Actions  # 0 pays dividends, 1 sells, 2 buys, 3 issues equity
    destination: Actions  # the node, in flat order, at which the bank's trades end
    lattice: Lattice
    iterations: int
    residual: float

    @cached_property
    def wealth(self) -> Array:
        """The liquidation value W."""
        return self.x + (1 - self.parameters.ell) * self.y

    @cached_property
    def leverage(self) -> Array:
        """Debt over book equity."""
        return -self.x / (self.x + self.y)

    @property
    def risks_default(self) -> NDArray[np.bool_]:
        """Where the bank waits although a jump would bankrupt it.

        Its debt is then not riskless, as the model assumes (docs/errata.md).
        """
        p = self.parameters
        after = self.x + (1 - p.ell) * (1 - p.f) * self.y
        return (self.action == WAIT) & (after <= 0) & (p.eta > 0)

    @cached_property
    def _targets(self) -> tuple[Actions, Array, Array]:
        """The nodes at which an issue can end, with V - W and y at each."""
        nodes = np.flatnonzero(self.action == WAIT)
        return nodes, (self.value - self.wealth).flat[nodes], self.y.flat[nodes]

    def to_frame(self) -> pd.DataFrame:
        """The no-trade band, by liquidation value. A size at which the bank issues has no row."""
        bands = {}
        for size in range(self.action.shape[0] - self.action.shape[1] + 1):
            action, leverage = (grid.diagonal(-size) for grid in (self.action, self.leverage))
            if (waits := np.flatnonzero(action == WAIT)).size:
                band = np.split(waits, np.flatnonzero(np.diff(waits) > 1) + 1)[0]
                bands[self.wealth[size, 0]] = leverage[band[[0, -1]]]
        frame = pd.DataFrame.from_dict(bands, orient="index", columns=["b_buy", "b_sell"])
        return frame.rename_axis("wealth")

    def respond(self, x: float, y: float) -> Response:
        """The issue and the trade made from (x, y), by the policy at the nearest node."""
        p, lattice = self.parameters, self.lattice
        if not x < 0 < (W := x + (1 - p.ell) * y):
            raise InputError("The bank must have debt (x < 0) and be solvent.")
        if (largest := self.wealth[-1, -1]) < W:
            raise InputError(f"The liquidation value {W:.3g} is beyond the grid's {largest:.3g}.")
        u = np.clip(np.log(-x / W), lattice.low[1], lattice.high[1])
        nearest = lattice.nearest(np.array([np.log(W) + u, u]))
        if self.action.flat[nearest] == ISSUE:
            nodes, surplus, held = self._targets
            best = nodes[(surplus - p.ell * np.maximum(held - y, 0)).argmax()]
            x_new, y_new = float(self.x.flat[best]), float(self.y.flat[best])
            return Response(x_new - x + _cost(p, y_new - y), y - y_new, x_new, y_new)
        if self.action.flat[nearest] == WAIT and u == np.log(-x / W):
            return Response(0.0, 0.0, x, y)
        pi = 1 + float(self.leverage.flat[self.destination.flat[nearest]])
        y_new = (x + y) * pi if y < (x + y) * pi else W * pi / (1 - p.ell * pi)
        return Response(0.0, y - y_new, x - _cost(p, y_new - y), y_new)


def _cost(p: Parameters, bought: float) -> float:
    """The cash that a purchase uses, or minus the cash that a sale raises (eq. 14)."""
    return bought * (1 if bought > 0 else 1 - p.ell)


def _purchase(p: Parameters, u: Array, u_new: Array) -> Array:
    """The share of W that is kept when buying raises u to `u_new`."""
    markup = p.market().markup[0]
    return (1 + markup * (1 + np.exp(u))) / (1 + markup * (1 + np.exp(u_new)))


def _read(p: Parameters, lattice: Lattice, points: Array) -> Matrix:
    """V at a point for each node, over that node's W^(1 - gamma) / (1 - gamma).

    V is interpolated, and not v: a small bank's value is nearly a constant, the option to issue,
    and an error in that would swamp its choices. Beyond the grid's leverages the bank trades.
    Beyond its sizes V is homogeneous.
    """
    log_debt, u = points.T
    inside = np.clip(u, lattice.low[1], lattice.high[1])
    log_debt = log_debt + inside - u + np.log(_purchase(p, u, np.maximum(u, inside)))
    beyond = log_debt - np.clip(log_debt, lattice.low[0], lattice.high[0])
    scale = np.exp((1 - p.gamma) * np.subtract(*lattice.nodes.T))
    values = lattice.interpolate(np.column_stack([log_debt, inside])) @ sparse.diags_array(scale)
    return rows(np.exp((1 - p.gamma) * beyond) / scale, values)


def _generators(p: Parameters, lattice: Lattice) -> tuple[Matrix, Matrix]:
    """The effects on v of waiting, and of a unit rate of dividends (eqs. 14 and 15)."""
    read, u = partial(_read, p, lattice), lattice.nodes[:, 1]
    q, (in_debt, in_u) = 1 + np.exp(u), np.eye(2)
    variance, left = (q * p.sigma) ** 2, 1 - q * p.f
    # The one-sided differences are scaled so that they are exact on W^(1 - gamma).
    a = (1 - p.gamma) * lattice.step
    grow, shrink = a / np.expm1(a), -a / np.expm1(-a)
    A = lattice.along(read, in_u, variance, variance / 2 - q * (p.mu - p.r))
    A += lattice.along(read, in_debt, 0.0, grow * p.r) - (p.rho + p.eta) * lattice.identity()
    after = lattice.nodes - np.outer(np.log(np.maximum(left, 1e-12)), in_u)
    A += rows(p.eta * (left > 0), read(after))
    B = lattice.along(read, in_u, 0.0, shrink * q / (q - 1))
    return A, B + lattice.along(read, in_debt, 0.0, grow / (q - 1))


def _trades(p: Parameters, lattice: Lattice) -> list[Move]:
    nodes, place = lattice.nodes, lattice.index[:, 1]
    kept = _purchase(p, nodes[:, 1], nodes[:, 1] + lattice.step)
    bought = nodes + lattice.step + np.outer(np.log(kept), [1, 0])
    return [
        Move(_read(p, lattice, nodes - lattice.step), place > 0),
        Move(_read(p, lattice, bought), place < lattice.shape[1] - 1),
    ]


def _running_best(values: Array) -> Actions:
    """For each place, where the largest value up to it is."""
    records = values == np.maximum.accumulate(values)
    return np.maximum.accumulate(np.where(records, np.arange(len(values)), 0))


def _issue(p: Parameters, W: Array, y: Array, v: Array) -> Move:
    """The best issue from each node, with any trade that follows it (eq. 19).

    Reaching (W', y') takes I = W' - W + ell max(y' - y, 0). With the nodes sorted by y, the best
    target below and the best above are running maxima.
    """
    scale = W ** (1 - p.gamma) / (1 - p.gamma)
    order, targets = np.argsort(y, kind="stable"), np.empty((2, len(y)), dtype=np.intp)
    surplus = (scale * v - W)[order]
    targets[0, order] = order[_running_best(surplus)]
    targets[1, order[::-1]] = order[::-1][_running_best((surplus - p.ell * y[order])[::-1])]
    amounts = W[targets] - W + p.ell * np.maximum(y[targets] - y, 0)
    node = np.arange(len(y))
    best = np.where(amounts > 0, (scale * v)[targets] - amounts, -np.inf).argmax(axis=0), node
    P = sparse.csr_array((scale[targets[best]] / scale, (node, targets[best])), (len(y), len(y)))
    return Move(P, amounts[best] > 0, -(amounts[best] + p.kappa) / scale)


def _balance_sheets(p: Parameters, lattice: Lattice) -> tuple[Array, Array, Array]:
    """Debt, the liquidation value W and the holding y at each node."""
    debt, q = np.exp(lattice.nodes[:, 0]), 1 + np.exp(lattice.nodes[:, 1])
    W = debt / (q - 1)
    return debt, W, q * W / (1 - p.ell)


def _problem(p: Parameters, lattice: Lattice) -> Problem:
    (_, W, y), trades = _balance_sheets(p, lattice), _trades(p, lattice)
    complies = p.market().complies(1 + np.exp(lattice.nodes[:, 1:]))
    A, B = _generators(p, lattice)
    return Problem(p.gamma, A, B, complies, SELL, lambda v: [*trades, _issue(p, W, y, v)])


def solve_issuance(p: Parameters, step: float = 0.04) -> Issuance:
    """Solve the full model, in which the bank may issue equity, by policy iteration.

    Parameters
    ----------
    p
        The bank, with one illiquid asset and a fixed cost of issuing equity.
    step
        The grid's spacing in both log states.
    """
    band, merton = solve_band(p), solve_merton(p)
    if band.b_buy < 0.5:
        raise InputError(f"The bank lets leverage fall to {band.b_buy:.2f}; the grid needs 0.5.")
    u = np.log([band.b_buy / 2, 6 * band.b_sell])
    log_debt = np.log(SIZES) - np.log(merton.dividend_rate)
    low, high = np.column_stack([log_debt + u, u])
    lattice = Lattice.between(low, high, step)
    policy = solve_on(lattice, partial(_problem, p), merton.dividend_rate)
    debt, W, y = _balance_sheets(p, lattice)
    # Trading and then issuing is the same as issuing at once.
    destination = lattice.follow(_STEPS[policy.action])
    action = np.where(policy.action[destination] == ISSUE, ISSUE, policy.action)
    return Issuance(
        parameters=p,
        x=-debt.reshape(lattice.shape),
        y=y.reshape(lattice.shape),
        value=(policy.v * W ** (1 - p.gamma) / (1 - p.gamma)).reshape(lattice.shape),
        action=action.reshape(lattice.shape),
        destination=destination.reshape(lattice.shape),
        lattice=lattice,
        iterations=policy.iterations,
        residual=policy.residual,
    )
