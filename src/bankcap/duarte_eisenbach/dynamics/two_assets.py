"""Two illiquid assets and no share issues."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bankcap.duarte_eisenbach.dynamics.lattice import Lattice
from bankcap.duarte_eisenbach.dynamics.merton import solve_merton
from bankcap.duarte_eisenbach.dynamics.parameters import Array, TwoAssetParameters
from bankcap.duarte_eisenbach.dynamics.ratios import solve_ratios
from bankcap.errors import InputError

_STEPS = np.array([[0, 0], [-1, 0], [1, 0], [0, -1], [0, 1]])  # of each action, on the lattice


@dataclass(frozen=True)
class TwoAssets:
    """The optimal policy over q, each asset's share of the bank's liquidation value W."""

    parameters: TwoAssetParameters
    q: Array  # nodes of asset 1 by nodes of asset 2 by asset
    destination: Array  # where the bank trades to from each node, in the same shape
    value: Array  # V at W = 1
    iterations: int
    residual: float

    @property
    def no_trade(self) -> Array:
        """The nodes at which the bank only pays dividends, a row each."""
        return self.q[(self.q == self.destination).all(axis=-1)]

    @property
    def vertex(self) -> Array:
        """The point that the bank reaches when it sells both assets."""
        return self.destination[-1, -1]

    def balance_sheet(self, q: Array) -> tuple[float, float]:
        """Leverage, and asset 1's share of book assets, at q."""
        market = self.parameters.market()
        book = q / (1 - market.ell)
        return float(market.leverage(q)), float(book[0] / book.sum())

    def sales(self, q: ArrayLike) -> Array:
        """What is sold of each asset after a jump from q, over book assets before it.

        A purchase is negative. The boundary is found to the nearest node.
        """
        market, q = self.parameters.market(), np.asarray(q, dtype=float)
        if q.shape != (2,) or not np.all(q > 0):
            raise InputError("q must be two positive shares of the bank's liquidation value.")
        if (W := 1 - q @ market.f) <= 0:
            raise InputError("The jump bankrupts this bank: nothing is sold.")
        passive = q * (1 - market.f) / W
        axes = self.q[:, 0, 0], self.q[0, :, 1]
        i, j = (np.abs(np.log(axis / at)).argmin() for axis, at in zip(axes, passive, strict=True))
        after = np.where(self.destination[i, j] == self.q[i, j], passive, self.destination[i, j])
        markup = np.where(after > passive, market.markup, 0)
        kept = (1 + markup @ passive) / (1 + markup @ after)
        traded = np.where(after == passive, 0, W * (passive - kept * after))
        return traded / (1 - market.ell) / np.sum(q / (1 - market.ell))


def solve_two_assets(p: TwoAssetParameters, step: float = 0.02) -> TwoAssets:
    """Find the no-trade region by policy iteration.

    Parameters
    ----------
    p
        The bank, with two illiquid assets.
    step
        The grid's spacing in log q, where q is each asset's share of the liquidation value.
    """
    centre = np.log(solve_merton(p).weights)
    lattice, policy = solve_ratios(
        p, lambda widening: Lattice.between(centre - widening, centre + 0.7 * widening, step)
    )
    q = np.exp(lattice.nodes)
    return TwoAssets(
        parameters=p,
        q=q.reshape(*lattice.shape, 2),
        destination=q[lattice.follow(_STEPS[policy.action])].reshape(*lattice.shape, 2),
        value=policy.v.reshape(lattice.shape) / (1 - p.gamma),
        iterations=policy.iterations,
        residual=policy.residual,
    )
