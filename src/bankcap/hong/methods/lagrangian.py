"""A lower bound that counts contagion, over a box of capital, for many banks with default costs.

Take any capital c in the box, and let d_jk and x_jk be bank j's unpaid debt and failure in
scenario k. Three facts make the bound.

1. Risk is at least Σ_k Q_k Σ_j d_jk, for weights Q that sum to at most 1, none above its
   scenario's share of the tail (eq. 4.5). Under a limit γ, adding λ·(risk − γ) only lowers the
   objective, for any λ ≥ 0.
2. More capital never adds to anyone's unpaid debt. So clearing at the top of the box gives the
   least that j loses on its claims, and clearing at the bottom gives the most. What it loses above
   the least, z_jk = Σ_i Π_ij (d_ik − d_ik at the top), lies between 0 and a known width.
3. Given z_jk, d_jk depends on c_j alone.

Add Σ μ_jk·(Σ_i Π_ij (d_ik − d_ik at the top) − z_jk), which is zero, and then let each bank choose
its own z_jk. That can only lower the least value, and the problem splits: bank j pays c_j, pays
λQ_k + Σ_m Π_jm μ_mk for each unit of d_jk, and earns μ_jk for each unit of z_jk. In one scenario,
its least cost is concave in c_j except at two thresholds, where it just survives the least and the
most z. So the least total is at one of these corners or at an end, and a sweep finds it exactly.

Every Q, λ and μ ≥ 0 gives a bound, so its proof does not rest on the ascent that chooses them.
Capital that would lift the bound to a `target` is trimmed off the box.

With cross default, bank j keeps at most the share κ of its assets that it keeps at the top. Each
further failure of a bank i adds β_ji·a/κ to z_jk, where a is j's assets at the bottom, and so no
more than it really loses.
"""

import math
from dataclasses import dataclass

import numpy as np

from bankcap.hong import kernels
from bankcap.hong.clearing import SWEEPS_BEFORE_SOLVING
from bankcap.hong.methods.lagrangian_kernels import Pairs, cheapest, place, respond, trim
from bankcap.hong.methods.smoothing import smooth_cvar
from bankcap.hong.model import Problem
from bankcap.hong.network import Array

MARGIN = 1e-11  # of a bank's debt. Rounding must never count a failure that clearing would not.
STEP = (0.08, 0.02)  # in μ, at the first and the last iteration
HEAT = (0.15, 0.05)  # of the soft minimum, in units of what one failure of the bank costs
MOMENTUM = 0.8
TAIL_STEP = 6.0
PRICE_STEP = 1.0


@dataclass(frozen=True)
class Multipliers:
    """λ, the tail's weights Q, and μ in units of λ."""

    price: float
    Q: Array
    mu: Array


@dataclass(frozen=True)
class Bounded:
    """A trimmed box: capital in it costs at least `bound`, and any cut off at least the target.

    `capital` is what the relaxation chose, and `needs` is the capital at which each bank would
    then just survive each scenario.
    """

    bound: float
    box: Array
    multipliers: Multipliers
    capital: Array
    needs: Array
    influence: Array


def _clear(problem: Problem, c: Array, side: int) -> tuple[Array, Array, Array]:
    """Unpaid debt, failures and assets at `c`, erring to more assets on side 1 and fewer on −1."""
    network = problem.network
    sure = network.claims + side * MARGIN * (network.debt + network.claims)
    a = problem.returns * (problem.invested + c) + sure
    d, x, sweeps = np.empty_like(a), np.empty(a.shape, bool), np.empty(len(a), np.int64)
    kernels.default_shortfalls(
        0, len(a), network.links, network.debt, problem.own, problem.cross,
        SWEEPS_BEFORE_SOLVING, a, d, x, sweeps,
    )  # fmt: skip
    if side < 0:  # unpaid debt rises from sweep to sweep, so an unsettled one is too low
        d[sweeps == 0], x[sweeps == 0], a[sweeps == 0] = network.debt, True, 0.0
    return d.T.copy(), x.T.astype(float, order="C"), np.maximum(0, a.T.copy())


class Relaxation:
    """The banks' separate problems over one box, whose rows are its bottom and its top."""

    def __init__(self, problem: Problem, box: Array) -> None:
        network, self.problem, self.box = problem.network, problem, box
        self.d_top, self.x_top, _ = _clear(problem, box[1], 1)
        d, x, a = _clear(problem, box[0], -1)
        R, debt, own = problem.returns.T.copy(), network.debt[:, None], problem.own[:, None]
        kept = 1 - problem.cross @ self.x_top if problem.cross.size else np.ones_like(R)
        self.at_stake = a / kept
        solvent = (kernels.SOLVENT - MARGIN) * debt / kept
        deficit = solvent - network.claims[:, None] + network.shares.T @ self.d_top
        threshold = deficit / R - problem.invested[:, None]
        width = np.maximum(0, self._passed_on(d, x))
        ends = box.T[:, :1], box.T[:, 1:]
        corners = np.sort(np.hstack([threshold, threshold + width / R, *ends]).clip(*ends))
        doomed, exposed = np.empty((2, *R.shape), np.int64)
        place(corners, threshold, doomed)
        place(corners, threshold + width / R, exposed)
        jump, slope = debt - (kept - own) * solvent, kept - own
        self.pairs = Pairs(R, threshold, width, jump, slope, corners, doomed, exposed)
        # One copy of each end is enough.
        last = (corners < ends[1]).sum(axis=1)
        self.span = np.array([np.minimum((corners == ends[0]).sum(axis=1) - 1, last), last + 1])

    def _passed_on(self, d: Array, x: Array) -> Array:
        """The z that unpaid debt d and failures x cause."""
        z = self.problem.network.shares.T @ (d - self.d_top)
        if self.problem.cross.size:
            z += self.at_stake * (self.problem.cross @ (x - self.x_top))
        return z

    def ascend(self, start: Multipliers, steps: int, target: float) -> Bounded:
        """Raise the bound by steps along a smoothed supergradient, and stop at `target`."""
        problem, pairs, span = self.problem, self.pairs, self.span
        limit, size = problem.goal.risk_limit, problem.network.size
        if limit is not None and problem.cvar(self.d_top.sum(axis=0)) > limit * (1 + 1e-9):
            return Bounded(math.inf, self.box, start, self.box[1], pairs.threshold, self.box[1])
        cap = problem.mass / problem.tail_count
        unit = np.maximum(cap, cap.mean())
        reach = pairs.width + 0.002 * problem.scale[:, None]
        pace = (
            unit
            * (pairs.slope + pairs.jump / reach)
            / (pairs.width + 1e-4 * problem.scale[:, None])
        )
        failure = unit.mean() * (problem.own + 1e-3) * (problem.network.debt + 1e-9 * problem.scale)
        cost, (c, least, mean) = np.empty_like(pairs.corners), np.zeros((3, size))
        x, d, z, toll, velocity, inflow = np.zeros((6, *pairs.width.shape))
        now = Multipliers(start.price, start.Q, start.mu * (pairs.exposed > span[0][:, None]))
        bound, best, weights = -math.inf, now, 0.0
        for step in range(steps):
            late, price, mu = step / max(1, steps - 1), now.price, now.price * now.mu
            passing = problem.network.shares @ mu
            if problem.cross.size:
                toll = problem.cross.T @ (self.at_stake * mu)
            p, heat = price * now.Q + passing, price * failure * _between(HEAT, late)
            respond(pairs, p, toll, mu, heat, span, cost, c, x, d, z)
            cheapest(cost, span, least)
            rebate = (passing * self.d_top).sum() + price * (limit or 0)
            rebate += (toll * self.x_top).sum() if problem.cross.size else 0.0
            value = float(least.sum() - rebate - 1e-11 * (abs(least).sum() + rebate))
            if value > bound:
                bound, best = value, now
            if bound >= target:
                break
            trim(cost, least + target - value, span)
            received, rate = self._passed_on(d, x), _between(STEP, late)
            weights += (step + 1) ** 2
            mean += (step + 1) ** 2 / weights * (c - mean)
            inflow += (step + 1) ** 2 / weights * (received - inflow)
            velocity = MOMENTUM * velocity + pace * (received - z)
            mu = np.maximum(0, now.mu + rate * velocity)
            velocity *= mu > 0
            # A bank that fails anyway passes on its share of any loss, and its best μ is that.
            np.copyto(mu, p * pairs.slope / price, where=pairs.doomed >= span[1][:, None])
            now = Multipliers(*self._reweighted(now, d.sum(axis=0), rate), mu)
        box = np.take_along_axis(pairs.corners, (span - [[0], [1]]).T, axis=1).T
        return Bounded(
            bound,
            box,
            best,
            mean,
            pairs.threshold + inflow / pairs.returns,
            problem.network.shares @ best.mu,
        )

    def _reweighted(self, now: Multipliers, losses: Array, rate: float) -> tuple[float, Array]:
        """λ and Q after a step towards the limit, and towards the scenarios with most `losses`."""
        problem, price, Q = self.problem, now.price, now.Q
        risk, cap = float(Q @ losses), problem.mass / problem.tail_count
        if limit := problem.goal.risk_limit:
            price *= math.exp(PRICE_STEP * rate * min(1.0, risk / limit - 1))
        if cap.sum() > 1 and losses.any():
            typical = losses[problem.worst(losses)[-1]] + 0.1 * risk + 1e-3 * losses.max()
            pushed = Q / np.where(cap > 0, cap, 1) + TAIL_STEP * rate * losses / typical
            Q = smooth_cvar(pushed, problem.tail_count, 1.0, problem.mass)[1]
        return price, Q


def _between(ends: tuple[float, float], share: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** share)
