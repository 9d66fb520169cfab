"""Find totals by their figures, whatever they are called.

A few small round numbers add up by chance, so each find comes with a rough bound on that chance.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from bankcap.inputs.grid import Floats, Mask, Positions

SURE = 1e-4  # a chance below this is taken as none
_SAMPLE = 400  # rows in which sums of columns are sought, before they are confirmed in all
_SUBSETS = 20_000
_SMALL_GROUP = 2_000  # banks at one date, among which subtotals and medians are sought


class Parts(NamedTuple):
    """The columns that add up to another."""

    places: tuple[int, ...]
    chance: float


class Summary(NamedTuple):
    """A row that is computed from others."""

    row: int
    kind: str
    chance: float


def last_digit(figures: Floats) -> float:
    """The unit to which all these figures are rounded, or 0 if they are not."""
    for digits in range(7):
        scaled = figures * 10**digits
        if np.allclose(scaled, np.rint(scaled), rtol=1e-14, atol=1e-7):
            return 10.0**-digits
    return 0.0


def _chance(figures: Floats, targets: Floats, slack: Floats) -> float:
    """That a sum lands by luck within `slack` of each target. `figures` has a row for each.

    Rows that are multiples of one another are one piece of evidence, and round figures less.
    """
    rows = np.flatnonzero(targets)
    shapes = np.round(figures[rows] / targets[rows, None], 6)
    rows = rows[np.unique(shapes, axis=0, return_index=True)[1]][:50]
    if len(rows) < 2:
        return 1.0
    unit = last_digit(figures[rows])
    whole = np.rint(figures[rows] / unit).astype(np.int64) if unit else None
    steps = 0.0 if whole is None else np.gcd.reduce(whole, axis=1) * unit
    return float(np.minimum(1, np.maximum(steps, 2 * slack[rows]) / abs(targets[rows])).prod())


def _slack(total: Floats, unit: float, parts: int) -> Floats:
    """Each part may have been rounded, but a small figure gets no more than a hundredth."""
    return np.minimum(unit * (parts + 1) / 2, 0.01 * abs(total)) + 1e-9 * abs(total)


def _subsets(sample: Floats, target: Floats, possible: Positions) -> Iterator[Sequence[int]]:
    """Sets of columns that might add up to the target, the likeliest first."""
    fit, _, rank, _ = np.linalg.lstsq(sample[:, possible], target, rcond=None)
    yield possible[fit > 0.5].tolist()
    if rank == len(possible):
        return  # The fit is unique.
    count = len(possible)
    runs = (possible[i:j].tolist() for i in range(count) for j in range(count, i + 1, -1))
    every = (one for size in range(2, count) for one in combinations(possible.tolist(), size))
    yield from islice(runs, _SUBSETS)
    yield from islice(every, _SUBSETS)


def sums_of_columns(columns: Sequence[Floats]) -> dict[int, Parts]:
    """Each column that in every row is the sum of two or more others."""
    rows = np.unique(np.linspace(0, len(columns[0]) - 1, _SAMPLE).astype(int))
    sample = np.column_stack([values[rows] for values in columns])
    unit, found = last_digit(sample), dict[int, Parts]()
    held = np.count_nonzero(sample, axis=0) > 0
    # The largest first, so that a total is put down to the smallest parts as well as to subtotals.
    for place in np.argsort(-sample.sum(axis=0), kind="stable").tolist():
        target = sample[:, place]
        # A negative holding, such as an allowance, can leave a total below one of its parts.
        room = target + _slack(target, unit, len(columns)) - np.minimum(sample, 0).sum(axis=1)
        fits = held & (sample <= room[:, None]).all(axis=0)
        fits[[place, *found]] = False
        if not held[place] or fits.sum() < 2:
            continue
        for tries, parts in enumerate(_subsets(sample, target, np.flatnonzero(fits)), start=1):
            slack = _slack(target, unit, len(parts))
            if len(parts) < 2 or abs(sample[0, parts].sum() - target[0]) > slack[0]:
                continue
            whole = columns[place]
            if (abs(sample[:, parts].sum(axis=1) - target) <= slack).all() and (
                abs(sum(columns[part] for part in parts) - whole) <= _slack(whole, unit, len(parts))
            ).all():
                chance = _chance(sample[:, parts], target, slack)
                found[place] = Parts(tuple(parts), chance * (tries + len(columns)))
                break
    return found


def _close(values: Floats, expected: Floats, unit: float) -> Mask:
    size = abs(expected)
    return abs(values - expected) <= np.minimum(unit, 0.01 * size) + 1e-4 * size


def _judge(row: int, kind: str, own: Floats, others: Floats) -> Summary:
    """`others` has the rows that `own` was computed from."""
    slack = np.minimum(last_digit(own), 0.01 * abs(own)) + 1e-4 * abs(own)
    chance = _chance(others.T, own, slack)
    if kind != "sum":
        # The middle of an even progression is the mean and the median of the rest.
        ordered = np.sort(others, axis=0)
        uneven = (abs(ordered + ordered[::-1] - 2 * own) > 4 * slack).any(axis=0)
        spread = np.ptp(others[:, uneven], axis=0)
        chance = max(chance, float(np.minimum(1, 2 * slack[uneven] / spread).prod()))
    return Summary(row, kind, chance * len(others))


def _by_share(groups: Positions, columns: Sequence[Floats]) -> Iterator[tuple[int, str]]:
    """Rows that are in every column the sum or the mean of the others of their group."""
    starts = np.flatnonzero(np.r_[True, groups[1:] != groups[:-1]])  # A group is mostly one run.
    counts = np.bincount(groups[starts], np.diff(starts, append=len(groups)))

    @cache
    def totals(place: int) -> Floats:
        return np.bincount(groups[starts], np.add.reduceat(columns[place], starts)).astype(float)

    others = np.maximum(counts - 2, 1)
    # A row's share of its group's total. The last is that of a sum beside a mean.
    shares = [("sum", 0.5 + 0 * counts), ("mean", 1 / np.maximum(counts, 1))]
    shares.append(("sum", np.where(counts > 3, others / (2 * others + 1), 0.5)))
    # One pass over the first column finds the few rows that any of the shares could fit.
    size = columns[0] * (counts / np.where(totals(0), totals(0), 1))[groups]  # over the mean
    least_sum = 0.3 * counts[counts > 2].min(initial=len(groups))
    near = np.flatnonzero((size > 0.98) & ((size < 1.02) | (size > least_sum)))
    for kind, share in shares:
        rows = near[counts[groups[near]] > 2]
        for place, values in enumerate(columns):
            if not len(rows):
                break
            unit = last_digit(values[:_SAMPLE])
            rows = rows[_close(values[rows], (totals(place) * share)[groups[rows]], unit)]
        yield from ((row, kind) for row in rows[:20].tolist())


def _within(table: Floats) -> Iterator[tuple[int, str, Floats]]:
    """Rows of one group that are a median, or the sum of a run of rows above or below them."""
    count, unit = len(table), last_digit(table[:_SAMPLE])
    for row in {0, count - 1} if count > 3 else ():
        rest = np.delete(table, row, axis=0)
        if _close(table[row], np.median(rest, axis=0), unit).all():
            yield row, "median", rest
    for order in (np.arange(count), np.arange(count)[::-1]):
        running = np.vstack([np.zeros(table.shape[1]), np.cumsum(table[order], axis=0)])
        size = running.sum(axis=1)
        wanted = 2 * size[:-1] - size[1:]
        starts = np.searchsorted((size[:-1] + size[1:]) / 2, wanted)
        adds_up = _close(table[order], running[:-1] - running[starts], 2 * unit).all(axis=1)
        for row in np.flatnonzero(adds_up & (starts < np.arange(count) - 1))[:20]:
            yield int(order[row]), "sum", table[order[starts[row] : row]]


def summary_rows(groups: Positions, columns: Sequence[Floats]) -> list[Summary]:
    """Rows that are the sum, mean or median of others of their group, the surest first."""

    def table(rows: Positions) -> Floats:
        return np.column_stack([values[rows] for values in columns])

    found = []
    for row, kind in _by_share(groups, columns):
        rows = np.flatnonzero(groups == groups[row])
        own, rest = table(np.array([row]))[0], table(rows[rows != row])
        # The sum of all the other banks is no accident, however round its figures.
        whole = kind == "sum" and len(rest) > 2 and np.count_nonzero(own) > 2
        found.append(Summary(row, kind, 0.0) if whole else _judge(row, kind, own, rest))
    # Summary rows recur at each date, so the first and the last will show them.
    for group in {int(groups[0]), int(groups[-1])}:
        if 2 < len(rows := np.flatnonzero(groups == group)) <= _SMALL_GROUP:
            own = table(rows)
            found += [_judge(rows[at], kind, own[at], rest) for at, kind, rest in _within(own)]
    return sorted(found, key=lambda summary: summary.chance)
