"""Capital and sales together, by a primal–dual interior-point method (Mehrotra's).

It solves eq. 5.28 for the planner, or its relaxation for the prioritized rule. Scenarios meet only
in capital and in ν, so a step inverts one small matrix for each. Nothing here is trusted: clearing
confirms the capital, and `duals` proves the bound.
"""

import math
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bankcap.hong.methods.selling import Selling, Shelves
from bankcap.hong.network import Array
from bankcap.hong.threads import one_blas_thread

LEAST_HOLDINGS = 5000  # banks times scenarios times assets; with fewer, a cone program is as fast
MOST_BANKS = 150  # each scenario's matrix is dense
MAX_STEPS = 200
PATIENCE = 10  # steps without progress
STIFFNESS = 1e-6
TO_BOUNDARY = 0.99
LAG = 0.05


@dataclass(frozen=True)
class Program:
    """Minimise cost·Σc + price·CVaR. With a `limit` on CVaR, `price` is only a first guess."""

    shares: Array  # Π
    needs: Array  # what each bank must raise if paid in full, and given no more capital
    shelves: Shelves
    caps: Array  # the most weight that CVaR may give each scenario
    price: float
    limit: float | None = None
    cost: float = 1.0
    condition: float = 1e10  # the most that a scenario's matrix may have; more magnifies rounding


class Parts(NamedTuple):
    """Non-negative variables, or their multipliers, as views of one vector."""

    mix: Array
    unpaid: Array
    cash: Array  # left over; its multiplier is μ
    below: Array  # u + ν less the loss; its multiplier is the price times Q
    u: Array
    shared: Array  # capital, then ν
    room: Array  # under the limit, if there is one; its multiplier is the price


class Point(NamedTuple):
    """Where the method stops. μ and κ are for each unit of the scenario's weight Q."""

    capital: Array
    raised: Array
    q: Array
    price: float
    Q: Array
    mu: Array
    kappa: Array
    error: float  # about how far the objective is from its optimum


def _parts(program: Program, vector: Array) -> Parts:
    count, size = program.shelves.y.shape[1:]
    shapes = [program.shelves.shape, (count, size), (count, size), (count,), (count,), (size + 1,)]
    pieces = np.split(vector, np.cumsum([math.prod(shape) for shape in shapes]))
    return Parts(*map(np.reshape, pieces, [*shapes, (-1,)]))


class Newton:
    """The optimality conditions at variables `x` and multipliers `z`, linearised and factorised.

    A scenario's rows are each bank's budget, then its loss. Their multipliers are y = (μ, Q).
    """

    def __init__(self, program: Program, x: Array, z: Array, stiffness: Array) -> None:
        self.program, self.x, self.z = program, x, z
        self.ratio = 1 / (z / x + stiffness)
        now, dual, give = (_parts(program, vector) for vector in (x, z, self.ratio))
        self.give, size = give, len(program.needs)
        self.price = float(dual.room[0]) if dual.room.size else program.price
        self.selling = Selling(program.shelves, now.mix, give.mix, dual.cash)
        self.unpaid_in = np.vstack([np.eye(size) - program.shares.T, -np.ones(size)])
        self.missing = -self._rows(now, self.selling.raised - program.needs)
        self.excess = now.room + self._risk(now) - (program.limit or 0)
        y = np.column_stack([dual.cash, dual.below])
        due = self._multipliers(y, self.price)
        _parts(program, due).shared[:size] += program.cost
        self.drift = due - z  # how far the multipliers are from what y makes them
        mix = _parts(program, self.drift).mix
        mix += self.selling.costs
        mix -= (give.mix * mix).sum(axis=0) / self.selling.total
        broken = abs(self.missing * y).sum() + self.price * abs(self.excess).sum()
        self.broken = float(broken + abs(self.drift) @ x)  # the conditions' errors, in money
        self.error = self.broken + float(x @ z)
        self._factorise(1 / _parts(program, stiffness).below.max() / program.condition)

    def _rows(self, x: Parts, raised: Array) -> Array:
        own = np.column_stack([raised - x.cash, x.u - x.below])
        return own + x.unpaid @ self.unpaid_in.T + x.shared

    def _risk(self, x: Parts) -> float:
        return float(x.shared[-1] + self.program.caps @ x.u)

    def _multipliers(self, y: Array, price: float) -> Array:
        """The part of each multiplier that is linear in y and the price, but for the mix's."""
        vector = np.zeros_like(self.z)
        z = _parts(self.program, vector)
        z.unpaid[:], z.cash[:], z.below[:] = -y @ self.unpaid_in, y[:, :-1], y[:, -1]
        z.u[:], z.shared[:], z.room[:] = price * self.program.caps - y[:, -1], -y.sum(axis=0), price
        z.shared[-1] += price
        return vector

    def _factorise(self, slack: float) -> None:
        give, caps = self.give, self.program.caps
        blocks = (self.unpaid_in * give.unpaid[:, None]) @ self.unpaid_in.T
        blocks[:, :-1, :-1] += self.selling.slopes
        np.einsum("wii->wi", blocks)[:] += np.column_stack([give.cash, give.below + give.u]) + slack
        self.inverse = np.linalg.inv(blocks)
        self.coupling = np.linalg.inv(np.diag(1 / give.shared) + self.inverse.sum(axis=0))
        if give.room.size:
            rows = np.zeros_like(self.missing)
            rows[:, -1] = give.u * caps + give.shared[-1]
            self.by_price = self._solve(np.zeros_like(self.z), rows, 1)

    def _solve(self, push: Array, rows: Array, price: float = 0.0) -> Array:
        """The change in the variables, when y changes so as to move the scenarios' `rows`."""
        alone = np.einsum("wij,wj->wi", self.inverse, rows)
        shared = self.coupling @ alone.sum(axis=0)
        change = self._moved(push, alone - self.inverse @ shared, price)
        # To find these from y would magnify its rounding errors.
        shared[-1] -= price * self.give.shared[-1]
        _parts(self.program, change).shared[:] = _parts(self.program, push).shared + shared
        return change

    def _moved(self, push: Array, y: Array, price: float) -> Array:
        """The change in the variables, after a `push` and these changes in y and the price."""
        change = push - self.ratio * self._multipliers(y, price)
        mix = _parts(self.program, change).mix
        mix[:] = self.selling.answer(mix, y[:, :-1])
        return change

    def _left(self, change: Array) -> Array:
        """What the rows still miss after a change."""
        parts = _parts(self.program, change)
        return self.missing - self._rows(parts, self.selling.proceeds(parts.mix))

    def _used(self, change: Array) -> Array:
        parts = _parts(self.program, change)
        return parts.room + self._risk(parts)

    def step(self, aim: Array) -> tuple[Array, Array]:
        """Changes in x and z that meet the conditions, and change each product x·z by its `aim`."""
        push = self.ratio * (aim / self.x - self.drift)
        mix = _parts(self.program, push).mix
        mix[:] = self.selling.balanced(mix)
        change = self._moved(push, np.zeros_like(self.missing), 0)
        change = self._solve(push, self._left(change))
        change += self._solve(np.zeros_like(push), self._left(change))  # for the rounding errors
        if self.give.room.size:
            change -= self.by_price * (self.excess + self._used(change)) / self._used(self.by_price)
        return change, (aim - self.z * change) / self.x


def _start(program: Program) -> tuple[Array, Array]:
    """A point well inside, at which every variable times its multiplier is the same."""
    count, size = program.shelves.y.shape[1:]
    total = math.prod(program.shelves.shape) + count * (2 * size + 2) + size + 1
    x = np.empty(total + (program.limit is not None))
    parts, sizes = _parts(program, x), abs(program.needs) + program.shelves.y.sum(axis=0).mean(0)
    amount = sizes.mean() or 1.0
    parts.mix[:] = 1 / len(parts.mix)
    parts.unpaid[:] = parts.cash[:] = amount
    parts.below[:] = parts.u[:] = amount
    product = amount * program.price / count
    parts.shared[:size], parts.shared[-1] = amount / program.cost, amount
    parts.room[:] = product / program.price
    return x, product / x


def _stiffness(program: Program, x: Array, z: Array) -> Array:
    """Damping for variables that nothing pins down, the same for each unit of money they move."""
    stiffness, shelves = STIFFNESS * z / x, program.shelves
    held = shelves.y.reshape(-1, *shelves.shape[1:]).mean(axis=0)
    _parts(program, stiffness).mix[:] *= (held / _parts(program, x).cash) ** 2
    return stiffness


def _reach(values: Array, change: Array) -> float:
    """The longest step, up to 1, that keeps the values well above zero."""
    return TO_BOUNDARY / max(TO_BOUNDARY, -(change / values).min())


def _advance(newton: Newton) -> tuple[Array, Array]:
    """Predict, and correct by what the prediction shows of the products."""
    x, z = newton.x, newton.z
    products = x * z
    dx, dz = newton.step(-products)
    left = (x + _reach(x, dx) * dx) @ (z + _reach(z, dz) * dz) / products.sum()
    # The products must not vanish before the other errors, or the steps would jam.
    share = min(1.0, max(left**3, min(0.5, LAG * newton.broken / products.sum())))
    dx, dz = newton.step(share * products.mean() - products - dx * dz)
    return x + _reach(x, dx) * dx, z + _reach(z, dz) * dz


def minimise(program: Program, accuracy: float, seconds: float = math.inf) -> Point:
    """Step until the objective is known to about `accuracy`, in money, or steps stop helping."""
    deadline, (x, z) = time.monotonic() + seconds, _start(program)
    stiffness, idle = _stiffness(program, x, z), 0
    with one_blas_thread(), np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        best = Newton(program, x, z, stiffness)
        newton = best
        for _ in range(MAX_STEPS):
            if best.error <= accuracy or idle == PATIENCE or time.monotonic() > deadline:
                break
            newton = Newton(program, *_advance(newton), stiffness)
            best, idle = (newton, 0) if newton.error < best.error else (best, idle + 1)
    now, dual, selling = _parts(program, best.x), _parts(program, best.z), best.selling
    weight = dual.below[:, None]
    return Point(
        now.shared[:-1], selling.raised, selling.q.T, best.price, dual.below / best.price,
        dual.cash / weight, selling.kappa.T / weight, best.error,
    )  # fmt: skip
