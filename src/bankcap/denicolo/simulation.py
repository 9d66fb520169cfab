"""The paper's Monte Carlo (Appendix C): economies share u, and their banks each draw v."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np
import pandas as pd
from numba import prange
from numpy.typing import NDArray

from bankcap import memory
from bankcap.compiled import kernel
from bankcap.denicolo.averages import BURN_IN, YEARS
from bankcap.denicolo.chain import Chain
from bankcap.denicolo.shocks import Array, Shocks
from bankcap.denicolo.solver import Solution
from bankcap.denicolo.statistics import Statistics, headline
from bankcap.errors import InputError
from bankcap.progress import progress

Paths = NDArray[np.uint16]  # shock nodes by economy, year and bank

ECONOMIES, BANKS = 50, 2000  # Appendix C
BATCH = 20  # economies whose shocks are held at once


@dataclass(frozen=True)
class Sample:
    """Simulated economies. Each table has a row for an economy and a column for a statistic.

    Attributes:
        yearly: The mean over years of the mean over banks. Missing if no bank-year counts.
        totals: The sum over the bank-years that count, which for most are the solvent ones.
        counts: How many bank-years count.
    """

    yearly: pd.DataFrame
    totals: pd.DataFrame
    counts: pd.DataFrame

    def to_frame(self, pooled: bool = False) -> pd.DataFrame:
        """Each mean with its standard error across economies.

        The paper averages over banks, then years, then economies. `pooled` weights every
        bank-year alike, as `exact_means` does. The two part where many banks exit together.
        A statistic that fewer than two economies observe is left out.
        """
        totals, counts = (
            (self.totals, self.counts) if pooled else (self.yearly, self.yearly.notna())
        )
        n = len(counts)
        mean = totals.sum() / counts.sum()
        error = np.sqrt(((totals - mean * counts) ** 2).sum() * n / (n - 1)) / counts.sum()
        return pd.DataFrame({"mean": mean, "standard_error": error})[(counts > 0).sum() >= 2]


def simulate(
    solution: Solution, *, economies: int = ECONOMIES, banks: int = BANKS, seed: int = 0
) -> Sample:
    """Simulate the rows of Tables 5-7 for 100 years, and keep the last 50.

    The defaults are the paper's design. An economy's shocks depend only on `seed`, its number and
    the shock process, so regimes simulated with one seed meet the same booms and slumps.
    """
    chain = solution.chain
    return observe([(chain, headline(chain))], economies, banks, seed)[0]


def observe(
    regimes: Sequence[tuple[Chain, Statistics]], economies: int, banks: int, seed: int
) -> list[Sample]:
    """Run regimes with one shock process through the same economies."""
    for name, value, least in ("economies", economies, 2), ("banks", banks, 1), ("seed", seed, 0):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number, at least {least}, not {value!r}.")
    columns = sum(len(statistics) for _, statistics in regimes)
    memory.require(
        int(banks) * YEARS * (2 * min(BATCH, economies) + 16) + int(economies) * columns * 80,
        f"Simulating {economies:,} economies of {banks:,} banks",
        "Simulate fewer.",
    )
    tables = [_tabulate(chain, statistics) for chain, statistics in regimes]
    batches = [
        [_run(*table, paths, BURN_IN) for table in tables]
        for paths in _draw(regimes[0][0].bank.shocks, economies, banks, seed)
    ]
    return [
        _sample(np.concatenate(sums, axis=1), list(statistics))
        for sums, (_, statistics) in zip(zip(*batches, strict=True), regimes, strict=True)
    ]


def _tabulate(chain: Chain, statistics: Statistics) -> tuple[NDArray[np.uint32], int, Array]:
    """By state: where next year's states begin, and the statistics. Also where year 1's begin."""
    S = chain.successor.shape[1]
    values = np.column_stack([x.ravel() for x in statistics.values()])
    return (chain.successor.ravel() * S).astype(np.uint32), chain.start * S, values


def _sample(sums: Array, names: list[str]) -> Sample:
    totals, counts, means, years = sums
    yearly = means / np.where(years > 0, years, np.nan)
    return Sample(*(pd.DataFrame(x, columns=names) for x in (yearly, totals, counts)))


def _draw(shocks: Shocks, economies: int, banks: int, seed: int) -> Iterator[Paths]:
    """Both chains from u = v = 0, a batch of economies at a time."""
    n_v = len(shocks.Q_v)
    u_start, v_start = divmod(shocks.centre, n_v)
    for first in progress(range(0, economies, BATCH), "Economies, in batches"):
        paths = np.empty((min(BATCH, economies - first), YEARS, banks), np.uint16)
        for economy, path in enumerate(paths, start=first):
            rng = np.random.default_rng([seed, economy])
            u = _walk(shocks.Q_u.cumsum(axis=1), u_start, rng.random((YEARS, 1)))
            path[:] = u * n_v + _walk(shocks.Q_v.cumsum(axis=1), v_start, rng.random(path.shape))
        yield paths


@kernel()
def _walk(cumulative: Array, start: int, draws: Array) -> Paths:
    """Paths of a chain by year and bank, from uniform draws."""
    paths, now = np.empty(draws.shape, np.uint16), np.full(draws.shape[1], start, np.uint16)
    for year in range(len(draws)):
        for b in range(len(now)):
            node, following = now[b], 0
            for j in range(len(cumulative) - 1):
                following += draws[year, b] > cumulative[node, j]
            paths[year, b] = now[b] = following
    return paths


@kernel(parallel=True)
def _run(
    following: NDArray[np.uint32], start: int, values: Array, paths: Paths, burn_in: int
) -> Array:
    sums = np.empty((4, len(paths), values.shape[1]))
    for economy in prange(len(paths)):
        _run_economy(
            following, start, values, paths[economy], burn_in, sums, int(np.int64(economy))
        )
    return sums


@kernel()
def _run_economy(
    following: NDArray[np.uint32],
    start: int,
    values: Array,
    path: Paths,
    burn_in: int,
    sums: Array,
    row: int,
) -> None:
    """Fill one row of `sums` with totals, counts, the sum of yearly means and years that count."""
    banks, n = path.shape[1], values.shape[1]
    position = np.full(banks, start, np.uint32)
    visits, visited = np.zeros(len(values), np.int32), np.empty(banks + 1, np.uint32)
    sums[:, row] = 0.0
    for year in range(burn_in):
        for b in range(banks):
            position[b] = following[position[b] + path[year, b]]
    for year in range(burn_in, len(path)):
        distinct = np.uint32(0)
        for b in range(banks):
            state = position[b] + path[year, b]
            position[b] = following[state]
            visited[distinct] = state
            distinct += np.uint32(visits[state] == 0)
            visits[state] += 1
        total, count = np.zeros(n), np.zeros(n)
        for state in visited[:distinct]:
            for i in range(n):
                counted = not np.isnan(values[state, i])
                total[i] += visits[state] * values[state, i] if counted else 0.0
                count[i] += visits[state] if counted else 0
            visits[state] = 0
        for i in range(n):
            if count[i] > 0:
                sums[0, row, i] += total[i]
                sums[1, row, i] += count[i]
                sums[2, row, i] += total[i] / count[i]
                sums[3, row, i] += 1
