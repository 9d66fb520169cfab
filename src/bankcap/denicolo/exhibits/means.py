"""What the paper's simulation gives on average, and the quantities that it argues from.

The paper averages over solvent banks, then years, then economies. An exact mean counts every
solvent bank-year alike instead. The two part where a statistic leaves banks or years out: a slump
that closes most banks is a whole year to the paper, and almost nothing to the exact mean.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import product
from operator import sub
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from bankcap.denicolo.averages import BURN_IN, YEARS, average, distribution, sum_and_share
from bankcap.denicolo.chain import Chain
from bankcap.denicolo.cycle import MOMENTS, PANELS, QUARTILES
from bankcap.denicolo.exhibits.layout import (
    CHANGES,
    COMPARED,
    COMPARISONS,
    CYCLE,
    RATIOS,
    Pair,
    less,
)
from bankcap.denicolo.exhibits.regimes import reported
from bankcap.denicolo.shocks import Array
from bankcap.denicolo.simulation import BANKS, Paths, Sample, observe
from bankcap.denicolo.statistics import Statistics

Means = TypeVar("Means", pd.Series, pd.DataFrame)  # by (regime, statistic): one set, or one a row
Reporter = Callable[[str, Chain], Statistics]

BANK_YEARS = BANKS * (YEARS - BURN_IN)  # in one economy
RERUN_ECONOMIES = 200
FEW_EXITS = 0.1  # percent of banks a year: below it, the order of averaging is ignored in a rerun


def in_papers_order(statistics: Statistics, mass: Array, sample: Sample) -> pd.Series:
    """The expected value of the paper's average of each statistic.

    Each economy's sum and count have exact expectations, so they serve as control variates. If a
    statistic leaves no bank out, nothing random remains and the result is its exact mean.
    """
    means = {}
    tables = (
        x[list(statistics)].to_numpy().T for x in (sample.totals, sample.counts, sample.yearly)
    )
    for (name, x), totals, counts, yearly in zip(statistics.items(), *tables, strict=True):
        exact = np.array(sum_and_share(x, mass))
        controls = np.column_stack([totals, counts]) / BANK_YEARS
        # What the order adds to an economy's sum, and whether it has anything to average.
        found = np.column_stack([np.nan_to_num(yearly) - controls[:, 0], ~np.isnan(yearly)])
        centre, mean = controls.mean(axis=0), found.mean(axis=0)
        slopes = np.linalg.lstsq(controls - centre, found - mean, rcond=1e-6)[0]
        added, observed = mean + (exact - centre) @ slopes
        if observed > 0:
            means[name] = (exact[0] + added) / observed
    return pd.Series(means, dtype=float)


@lru_cache(maxsize=2)
def _drawn(process: bytes, seed: int) -> dict[int, Paths]:
    """Most reruns meet the same shocks, which are drawn once."""
    return {}


def _observe(regimes: list[tuple[Chain, Statistics]], seed: int) -> list[Sample]:
    shocks = regimes[0][0].bank.shocks
    drawn = _drawn(shocks.Q_u.tobytes() + shocks.Q.tobytes(), seed)
    return observe(regimes, RERUN_ECONOMIES, BANKS, seed, drawn)


def estimate(chains: Mapping[str, Chain], seed: int, report: Reporter = reported) -> pd.Series:
    """Means in the paper's order by (regime, statistic), from a small simulation."""
    means, masses, simulated = {}, {}, {}
    for name, chain in chains.items():
        statistics, masses[name] = report(name, chain), distribution(chain)
        means[name] = average(statistics, masses[name])
        if name in CYCLE or means[name]["default_percent"] > FEW_EXITS:
            simulated[name] = chain, statistics
    samples = _observe(list(simulated.values()), seed) if simulated else []
    for (name, (_, statistics)), sample in zip(simulated.items(), samples, strict=True):
        means[name] = in_papers_order(statistics, masses[name], sample)
    return derived(pd.concat(means))


def exact(chains: Mapping[str, Chain], report: Reporter = reported) -> pd.Series:
    """Exact means by (regime, statistic), with every bank-year that counts weighted alike."""
    means = {name: average(report(name, c), distribution(c)) for name, c in chains.items()}
    return derived(pd.concat(means))


def derived(means: Means) -> Means:
    """Add each difference, percentage change, panel mean, swing and correlation that can be made.

    A panel's mean is that of its four cells, and a swing is the upturn's less the downturn's.
    """
    known: dict[Pair, Any] = dict(means.items())

    def add(key: Pair, parts: list[Pair], combine: Callable[..., Any]) -> None:
        if all(part in known for part in parts):
            known[key] = combine(*(known[part] for part in parts))

    for pairs, name in product(COMPARISONS.values(), COMPARED):
        for after, before in pairs:
            add((less(after, before), name), [(after, name), (before, name)], sub)
    for row, (name, before, after) in CHANGES.items():
        add(("Change", row), [(after, name), (before, name)], lambda a, b: 100 * (a / b - 1))
    for regime, ratio in product(CYCLE, [*RATIOS.values(), "debt"]):
        for panel in PANELS:
            cells = [(regime, f"{ratio}/{panel}/{column}") for column in QUARTILES]
            add((regime, f"{ratio}/{panel}"), cells, lambda *x: sum(x) / len(x))
        turns = [(regime, f"{ratio}/Upturn"), (regime, f"{ratio}/Downturn")]
        add((regime, f"{ratio}/Cycle"), turns, sub)
    for regime in CYCLE:
        add((regime, "correlation"), [(regime, name) for name in MOMENTS], _correlation)
    return type(means)(known)


def _correlation(x: Any, y: Any, xx: Any, yy: Any, xy: Any) -> Any:
    return (xy - x * y) / np.sqrt((xx - x**2) * (yy - y**2))
