"""Regular grids, and difference operators on them whose off-diagonal weights are never negative."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from bankcap.duarte_eisenbach.dynamics.parameters import Array
from bankcap.errors import ConvergenceError, InputError

Matrix: TypeAlias = sparse.csr_array
Reader = Callable[[Array], Matrix]  # from points to the matrix that gives a function's values there

MAX_NODES = 250_000
_FEW_NODES = 7_000  # with fewer, a first solve on a coarser lattice saves nothing


def rows(weights: Array | float, matrix: Matrix) -> Matrix:
    """`matrix` with each row scaled."""
    data = matrix.data * np.repeat(
        np.broadcast_to(weights, matrix.shape[0]), np.diff(matrix.indptr)
    )
    return sparse.csr_array((data, matrix.indices.copy(), matrix.indptr.copy()), matrix.shape)


@dataclass(frozen=True)
class Lattice:
    """A box of nodes, the same step apart along every axis."""

    low: Array
    step: float
    shape: tuple[int, ...]

    @classmethod
    def between(cls, low: Array, high: Array, step: float) -> "Lattice":
        """The lattice that has `high` as a corner and reaches down to `low`."""
        if not 0 < step <= np.min(high - low) / 10:
            raise InputError(f"step must be above 0 and at most {np.min(high - low) / 10:.2g}.")
        cells = np.ceil((high - low) / step - 1e-9)
        if (nodes := np.prod(cells + 1)) > MAX_NODES:
            raise InputError(
                f"The grid would have {nodes:,.0f} nodes, above the limit of {MAX_NODES:,}. "
                "Make it coarser."
            )
        return cls(high - cells * step, step, tuple(int(count) + 1 for count in cells))

    @cached_property
    def index(self) -> NDArray[np.intp]:
        """Each node's place along each axis, a row a node."""
        return np.indices(self.shape).reshape(len(self.shape), -1).T

    @cached_property
    def nodes(self) -> Array:
        return self.low + self.step * self.index

    @property
    def high(self) -> Array:
        return self.low + self.step * (np.array(self.shape) - 1)

    def identity(self) -> Matrix:
        return sparse.eye_array(len(self.index), format="csr")

    def coarser(self) -> "Lattice | None":
        """Every other node of a large lattice with several axes, from `high` down."""
        if len(self.shape) == 1 or len(self.index) < _FEW_NODES:
            return None
        cells = (np.array(self.shape) - 1) // 2
        return Lattice(
            self.high - 2 * self.step * cells, 2 * self.step, tuple((cells + 1).tolist())
        )

    def _place(self, points: Array) -> Array:
        """In steps from `low`. A point outside takes the place of the nearest point inside."""
        return np.clip((points - self.low) / self.step, 0, np.array(self.shape) - 1)

    def nearest(self, points: Array) -> NDArray[np.intp]:
        """The node nearest to each point."""
        places = np.ceil(self._place(points) - 0.5).astype(np.intp)
        return np.asarray(np.ravel_multi_index(tuple(places.T), self.shape))

    def interpolate(self, points: Array) -> Matrix:
        """Linear interpolation. A point outside takes the value of the nearest point inside."""
        weights, columns = [np.ones(len(points))], [np.zeros(len(points), np.intp)]
        for along, size in zip(self._place(points).T, self.shape, strict=True):
            place = np.where(np.abs(along - along.round()) < 1e-9, along.round(), along)
            cell = np.minimum(place.astype(np.intp), size - 2)
            weights = [w * part for w in weights for part in (1 - (place - cell), place - cell)]
            columns = [column * size + cell + side for column in columns for side in (0, 1)]
        starts = len(weights) * np.arange(len(points) + 1)
        entries = np.column_stack(weights).ravel(), np.column_stack(columns).ravel(), starts
        matrix = sparse.csr_array(entries, (len(points), len(self.index)))
        matrix.eliminate_zeros()
        return matrix

    def follow(self, steps: NDArray[np.intp]) -> NDArray[np.intp]:
        """The node at which each node's chain of `steps` ends. A step of zero ends a chain."""
        places = tuple((self.index + steps).T)
        ahead = np.ravel_multi_index(places, self.shape, mode="clip")
        for _ in range(len(ahead).bit_length()):
            ahead = ahead[ahead]
        if steps[ahead].any():
            raise ConvergenceError("Some trades never come to an end. Use a finer grid.")
        return ahead

    def along(
        self, read: Reader, offset: Array, variance: Array | float, drift: Array | float
    ) -> Matrix:
        """The generator of a diffusion along `offset`: central where that is safe, else upwind."""
        pull = drift / (2 * self.step)
        spread = np.maximum(variance / (2 * self.step**2), np.abs(pull))
        ahead, behind = (read(self.nodes + sign * self.step * offset) for sign in (1, -1))
        here = self.identity()
        return rows(spread + pull, ahead - here) + rows(spread - pull, behind - here)


def split_covariance(D: Array) -> list[tuple[Array, Array]]:
    """Write each 2 x 2 covariance as a sum of w e e', with w >= 0 and e in whole steps.

    This is Selling's algorithm. Both holdings move with the bank's equity, so they are too
    closely correlated for differences between nearest neighbours to keep their signs.
    """
    base = np.tile(np.array([[1.0, 0], [0, 1], [-1, -1]]), (len(D), 1, 1))
    triples = ((0, 1, 2), (1, 2, 0), (2, 0, 1))

    def product(i: int, j: int) -> Array:
        return np.einsum("na,nab,nb->n", base[:, i], D, base[:, j])

    for _ in range(2_000):
        if all(product(i, j).max() <= 1e-14 for i, j, _ in triples):
            return [
                (np.maximum(-product(i, j), 0), base[:, k, ::-1] * (-1, 1)) for i, j, k in triples
            ]
        for i, j, k in triples:
            acute = product(i, j) > 1e-14
            base[acute, k] = base[acute, i] - base[acute, j]
            base[acute, i] *= -1
    raise ConvergenceError("The two assets are too closely correlated for this grid.")
