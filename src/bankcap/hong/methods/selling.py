"""What banks may sell in a fire sale, and how their sales answer to the value of cash.

A bank's assets form chains, each of which it sells from the front. Under the planner's rule each
asset is a chain of its own, and under the prioritized rule all form one. A `mix` gives weights to
the places at which a chain may stop, which makes the choice convex.

Arrays are assets × scenarios × banks. A mix is places × chains × scenarios × banks.
"""

import numpy as np

from bankcap.hong.network import Array


class Shelves:
    """The units `y` that banks hold, in order of sale, and their price impacts."""

    def __init__(self, y: Array, theta: Array, ordered: bool) -> None:
        self.y, self.theta = y, theta[:, None]
        length, chains = (len(y), 1) if ordered else (1, len(y))
        self.shape = (length + 1, chains, *y.shape[1:])
        self.reaches = np.triu(np.ones((length, length + 1)), 1)  # asset × place: is it sold?
        self.later = np.triu(np.ones((len(y), len(y))), 1) * ordered  # in the same chain

    def sold(self, mix: Array) -> Array:
        """The share of each holding that is sold."""
        return _along(self.reaches, mix).reshape(self.y.shape)

    def kept(self, mix: Array) -> Array:
        return _along(1 - self.reaches, mix).reshape(self.y.shape)

    def up_to(self, values: Array) -> Array:
        """The sum of `values` over the assets before each place."""
        return _along(self.reaches.T, values.reshape(-1, *self.shape[1:]))


def _along(matrix: Array, values: Array) -> Array:
    """A product along the first axis."""
    return np.tensordot(matrix, values, 1)


def _by_scenario(values: Array) -> Array:
    return values.transpose(1, 0, 2)


class Selling:
    """Sales at one `mix`, linearised. `give` is how far each weight yields to a unit of its cost.

    A unit of money raised from an asset gains the seller μ, and costs all sellers κ through the
    price. Of the curvature only the part in prices is kept, which is all of it for the planner.
    """

    def __init__(self, shelves: Shelves, mix: Array, give: Array, mu: Array) -> None:
        self.shelves, self.give, self.total = shelves, give, give.sum(axis=0)
        self.units = shelves.y * shelves.sold(mix)
        self.q = 1 - shelves.theta * self.units.sum(axis=2)
        self.worth = self.q[:, :, None] * shelves.y
        self.raised = np.einsum("mw,mwi->wi", self.q, self.units)
        # What each bank's proceeds fall by for each unit of money that anyone raises from an asset.
        self.harm = self.units * (shelves.theta / self.q)[:, :, None]
        self.kappa = np.einsum("mwi,wi->mw", self.harm, mu)
        self.costs = shelves.up_to(self.worth * (self.kappa[:, :, None] - mu))
        self.bend = (2 * shelves.theta * self.kappa / self.q**2).T[:, :, None]
        self.slopes = self._factorise()

    def _factorise(self) -> Array:
        """How each bank's proceeds rise with each bank's μ, in each scenario."""
        shelves = self.shelves
        front = self.worth * shelves.kept(self.give / self.total)
        back = self.worth * shelves.sold(self.give)
        own = (
            front * back
        )  # Two assets of a chain move by the front of one and the back of the next.
        if shelves.later.any():
            own += back * _along(shelves.later.T, front) + front * _along(shelves.later, back)
        pairs = _by_scenario(front) @ back.transpose(1, 2, 0)
        pairs = pairs * np.eye(len(own)) + (ahead := pairs * shelves.later) + ahead.swapaxes(1, 2)
        own, harm = _by_scenario(own), _by_scenario(self.harm)
        self._inverse = np.linalg.inv(np.eye(len(shelves.y)) + self.bend * pairs)
        self._kappa_slopes = self._inverse @ (harm + self.bend * own)
        slopes = -own.swapaxes(1, 2) @ self._kappa_slopes
        slopes -= harm.swapaxes(1, 2) @ (own - pairs @ self._kappa_slopes)
        np.einsum("wii->wi", slopes)[:] += own.sum(axis=1)
        return slopes

    def balanced(self, change: Array) -> Array:
        """A change of the mix, made to keep the sum of each chain's weights."""
        return change - self.give * (change.sum(axis=0) / self.total)

    def _money(self, change: Array) -> Array:
        return self.worth * self.shelves.sold(change)

    def answer(self, push: Array, mu_change: Array) -> Array:
        """The change in the mix after a balanced `push` and a change in μ, once prices answer."""
        direct = self.bend * self._money(push).sum(axis=2).T[:, :, None]
        kappa_change = self._inverse @ direct + self._kappa_slopes @ mu_change[:, :, None]
        costs = self.shelves.up_to(self.worth * (_by_scenario(kappa_change) - mu_change))
        return push - self.balanced(self.give * costs)

    def proceeds(self, change: Array) -> Array:
        """What a change of the mix adds to the money that each bank raises."""
        money = self._money(change)
        return money.sum(axis=0) - np.einsum("mwi,mw->wi", self.harm, money.sum(axis=2))
