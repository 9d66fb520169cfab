"""The paper's Monte Carlo (Appendix C): economies share u, and their banks each draw v."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bankcap import memory
from bankcap.compiled import lean
from bankcap.denicolo.averages import BURN_IN, YEARS
from bankcap.denicolo.chain import Chain
from bankcap.denicolo.results import Solution
from bankcap.denicolo.shocks import Array
from bankcap.denicolo.statistics import Statistics, headline
from bankcap.denicolo.threads import CORES, spread
from bankcap.errors import InputError
from bankcap.progress import progress

Paths = NDArray[np.uint16]  # shock nodes by year and bank
Counts = NDArray[np.uint32]

ECONOMIES, BANKS = 50, 2000  # Appendix C
BATCH = 50  # economies in each step of the progress bar
TOGETHER = 18_000  # banks that go through one regime while its table is in the processor's cache
BINS = 1024  # of a uniform draw
BLOCK = 4  # columns that `_run` adds up at once


@dataclass(frozen=True)
class Sample:
    """Simulated economies. Each table has a row for an economy and a column for a statistic.

    Attributes
    ----------
    yearly
        The mean over years of the mean over banks. Missing if no bank-year counts.
    totals
        The sum over the bank-years that count, which for most are the solvent ones.
    counts
        How many bank-years count.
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

    Parameters
    ----------
    solution
        A solved bank, from `solve`.
    economies
        How many economies, each with its own path of the systematic shock. The paper has 50.
    banks
        How many banks in each economy. The paper has 2,000.
    seed
        An economy's shocks depend only on this, its number and the shock process, so regimes
        simulated with one seed meet the same booms and slumps.
    """
    chain = solution.chain
    return observe([(chain, headline(chain))], economies, banks, seed)[0]


def observe(
    regimes: Sequence[tuple[Chain, Statistics]],
    economies: int,
    banks: int,
    seed: int,
    drawn: dict[int, Paths] | None = None,
) -> list[Sample]:
    """Run regimes with one shock process through the same economies.

    `drawn` keeps each economy's shocks, for a later call with the same process, banks and seed.
    """
    for name, value, least in ("economies", economies, 2), ("banks", banks, 1), ("seed", seed, 0):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"{name} must be a whole number, at least {least}, not {value!r}.")
    columns = sum(len(statistics) for _, statistics in regimes)
    memory.require(
        int(banks) * YEARS * 12 * min(CORES, economies) + int(economies) * columns * 80,
        f"Simulating {economies:,} economies of {banks:,} banks",
        "Simulate fewer.",
    )
    shocks, tables = regimes[0][0].bank.shocks, [_Table.of(*regime) for regime in regimes]
    u, v = _Stepper.of(shocks.Q_u), _Stepper.of(shocks.Q_v)
    n_v = len(shocks.Q_v)
    u_start, v_start = divmod(shocks.centre, n_v)
    together = max(1, TOGETHER // int(banks))
    sums = [np.zeros((economies, 4, len(statistics))) for _, statistics in regimes]

    def draw(economy: int) -> Paths:
        rng = np.random.default_rng([seed, economy])
        common = u.paths(u_start, rng.random((YEARS, 1))) * np.uint16(n_v)
        return common + v.paths(v_start, rng.random((YEARS, banks)))

    def run(group: range) -> None:
        paths = {each: drawn[each] if drawn and each in drawn else draw(each) for each in group}
        if drawn is not None:
            drawn.update(paths)
        room = np.empty((4, banks + 1), np.uint32)
        for table, found in zip(tables, sums, strict=True):
            visits, year = np.zeros(len(table.values), np.uint32), np.empty(table.values.shape[1])
            for economy, path in paths.items():
                _run(*table, path, n_v, found[economy], room, visits, year)

    for first in progress(range(0, economies, BATCH), "Economies, in batches"):
        batch = range(first, min(first + BATCH, economies))
        spread(run, [batch[at : at + together] for at in range(0, len(batch), together)])
    return [_sample(x, list(names)) for x, (_, names) in zip(sums, regimes, strict=True)]


class _Table(NamedTuple):
    """A regime, by state."""

    following: Counts  # where next year's states begin
    start: int  # where year 1's begin
    values: Array  # the statistics, with 0 where missing; then columns of 1 where they count
    counted: Counts  # which of those columns is each statistic's. Most share one

    @classmethod
    def of(cls, chain: Chain, statistics: Statistics) -> "_Table":
        S, n = chain.successor.shape[1], len(statistics)
        columns = np.array([x.ravel() for x in statistics.values()], float)
        known, places = ~np.isnan(columns), dict[bytes, int]()
        counted = [places.setdefault(row.tobytes(), n + len(places)) for row in known]
        values = np.zeros((n + len(places) + -(n + len(places)) % BLOCK, columns.shape[1]))
        np.copyto(values[:n], columns, where=known)
        values[n : n + len(places)] = [np.frombuffer(row, bool) for row in places]
        following = (chain.successor.ravel() * S).astype(np.uint32)
        return cls(following, chain.start * S, values.T.copy(), np.array(counted, np.uint32))


def _sample(sums: Array, names: list[str]) -> Sample:
    totals, counts, means, years = sums.swapaxes(0, 1)
    yearly = means / np.where(years > 0, years, np.nan)
    return Sample(*(pd.DataFrame(x, columns=names) for x in (yearly, totals, counts)))


class _Stepper(NamedTuple):
    """A Markov chain, tabulated so that most draws find their next node in one look."""

    cumulative: Array
    least: Paths  # by node and bin of the draw: the lowest node that can follow

    @classmethod
    def of(cls, Q: Array) -> "_Stepper":
        cumulative = Q.cumsum(axis=1)
        cumulative[:, -1] = np.inf
        edges = np.arange(BINS) / BINS
        return cls(cumulative, np.array([row.searchsorted(edges) for row in cumulative], np.uint16))

    def paths(self, start: int, draws: Array) -> Paths:
        """Paths by year and bank, from uniform draws."""
        paths = np.empty((len(draws) + 1, draws.shape[1]), np.uint16)
        paths[0] = start
        _walk(self.cumulative, self.least, draws, paths)
        return paths[1:]


@lean
def _walk(cumulative: Array, least: Paths, draws: Array, paths: Paths) -> None:
    for year in range(len(draws)):
        for b in range(draws.shape[1]):
            node, draw = paths[year, b], draws[year, b]
            following = least[node, np.uint32(draw * BINS)]
            while draw > cumulative[node, following]:
                following = np.uint16(following + 1)
            paths[year + 1, b] = following


@lean
def _run(
    following: Counts, start: int, values: Array, counted: Counts, path: Paths, n_v: int,
    sums: Array, room: Counts, visits: Counts, total: Array,
) -> None:  # fmt: skip
    """Add up one economy's totals, counts, yearly means and years that count, in `sums`."""
    banks, n = path.shape[1], sums.shape[1]
    position, held, visited, weights = room[0], room[1], room[2], room[3]
    for b in range(banks):
        position[b] = start
    for year in range(BURN_IN):
        for b in range(banks):
            position[b] = following[position[b] + path[year, b]]
    for b in range(banks):
        held[b] = position[b]
    distinct = banks  # how many of `held` it takes to list every bank's position
    for year in range(BURN_IN, len(path)):
        for b in range(banks):
            state = position[b] + path[year, b]
            position[b] = following[state]
            visits[state] += 1
        found, first = 0, path[year, 0] // n_v * n_v  # all banks share u
        for k in range(distinct):
            for shock in range(first, first + n_v):
                state, slot = np.uint64(held[k] + shock), np.uint64(found)
                visited[slot], weights[slot] = state, visits[state]
                found += visits[state] > 0
                visits[state] = 0
        distinct = found
        for k in range(distinct):
            held[k] = following[visited[k]]
        for block in range(len(total) // BLOCK):
            i, w, x, y, z = block * BLOCK, 0.0, 0.0, 0.0, 0.0
            for k in range(distinct):
                row, weight = values[visited[k]], float(weights[k])
                w += weight * row[i]
                x += weight * row[i + 1]
                y += weight * row[i + 2]
                z += weight * row[i + 3]
            total[i], total[i + 1], total[i + 2], total[i + 3] = w, x, y, z
        for i in range(n):
            count = total[counted[i]]
            if count > 0:
                sums[0, i] += total[i]
                sums[1, i] += count
                sums[2, i] += total[i] / count
                sums[3, i] += 1
