"""Matrices of debts that meet each bank's totals. Row owes column, and no bank owes itself."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Array = NDArray[np.float64]

DUST = 1e-13  # of the whole market: what rounding can leave over


def overreaching(assets: Array, liabilities: Array) -> int | None:
    """The bank, if any, whose totals are too large for the others to be its counterparties."""
    bank = int(np.argmax(assets + liabilities))
    larger = max(assets.sum(), liabilities.sum())
    return bank if assets[bank] + liabilities[bank] > larger * (1 + DUST) else None


def balance(assets: Array, liabilities: Array) -> tuple[Array, Array]:
    """The parts of the totals that stay inside the system.

    The smaller side stays whole, and every bank keeps the same share of the larger. If that leaves
    one bank more than the others can take, it keeps what they can take, and they keep more.
    """
    if assets.sum() < liabilities.sum():
        return balance(liabilities, assets)[::-1]
    market = liabilities.sum()
    if assets.sum() <= market * (1 + DUST):
        return assets, liabilities
    inside = assets * (market / assets.sum())
    if (bank := overreaching(inside, liabilities)) is not None:
        others = np.delete(assets, bank).sum()
        inside = assets * (min(1.0, liabilities[bank] / others) if others else 0.0)
        inside[bank] = np.delete(liabilities, bank).sum()
    return inside, liabilities


def _add_star(owed: Array, hub: int, assets: Array, liabilities: Array) -> Array:
    """Every other bank deals with the hub alone, as it must if the hub is half of the market."""
    owed[hub] += assets
    owed[:, hub] += liabilities
    owed[hub, hub] = 0
    return owed


def max_entropy(assets: Array, liabilities: Array) -> Array:
    """The most even matrix, for totals that balance.

    It is the product (l_i + d_i)(a_j + d_j)/K less its diagonal d, where K = 1 + Σd in a market of
    size 1. Given K, each d_i solves (l_i + d_i)(a_i + d_i) = K d_i, so one equation is left.
    Iterative scaling has the same limit, but crawls when one bank is nearly half of the market.
    """
    if not (market := assets.sum()):
        return np.zeros((len(assets),) * 2)
    a, l = assets / market, liabilities / market
    mean = np.sqrt(a * l)
    least_k = a + l + 2 * mean
    # Only this bank can take the larger root of its quadratic. The unknown is its other root, w.
    hub = int(np.argmax(least_k))
    slack = 1 - a[hub] - l[hub]
    if slack <= DUST:
        return _add_star(np.zeros((len(a),) * 2), hub, assets, liabilities)

    def other_diagonals(w: float) -> Array:
        room = (w - mean[hub]) ** 2 / w + (least_k[hub] - least_k)  # K - least_k
        below = room + 2 * mean + np.sqrt(room * (room + 4 * mean))
        d = np.divide(2 * mean**2, below, out=np.zeros(len(a)), where=mean > 0)
        d[hub] = 0
        return d

    w = brentq(lambda w: w - slack - other_diagonals(w).sum(), slack, 3.0, xtol=1e-300, maxiter=500)
    d = other_diagonals(w)
    d[hub] = mean[hub] ** 2 / w
    owed = np.outer((l + d) * (market / (1 + d.sum())), a + d)
    np.fill_diagonal(owed, 0)
    return owed


def min_density(assets: Array, liabilities: Array, rng: np.random.Generator) -> Array:
    """A matrix with few links, for totals that balance (Anand, Craig and von Peter, 2015).

    Links are drawn from their prior and loaded in full. Their search removes links at random to
    get out of a dead end, in which one bank is left to lend to itself. Here a load stops short of
    one, so the totals are met exactly, with fewer links than there are lenders and borrowers.
    """
    owed = np.zeros((len(assets),) * 2)
    market = assets.sum()
    a, l, dust = assets.copy(), liabilities.copy(), DUST * market
    while a.any() and l.any():
        sizes, left = a + l, a.sum()
        if sizes[hub := int(np.argmax(sizes))] >= left * (1 - DUST):
            return _add_star(owed, hub, a, l)
        if (link := _draw_link(a / market, l / market, rng)) is None:
            break
        debtor, creditor = link
        sizes[[debtor, creditor]] = 0
        load, room = min(l[debtor], a[creditor]), left - sizes.max()
        owed[debtor, creditor] = amount = load if load <= room + dust else room
        for side, totals, bank in ((l, liabilities, debtor), (a, assets, creditor)):
            side[bank] -= amount
            if side[bank] <= DUST * totals[bank]:
                side[bank] = 0
        if amount < load:
            return _add_star(owed, int(np.argmax(sizes)), a, l)
    return owed


def _draw_link(a: Array, l: Array, rng: np.random.Generator) -> tuple[int, int] | None:
    """A debtor and a creditor, with odds max(r, 1/r) for r = l_i/a_j: small pairs with large.

    Odds of r + 1/r factor into a debtor's and a creditor's, so they are drawn and then thinned.
    """
    per_a, per_l = (np.divide(1, x, out=np.zeros(len(x)), where=x > 0) for x in (a, l))
    odds = np.concatenate([l * _sum_of_others(per_a), per_l * _sum_of_others(a)])
    while odds.any():
        term, debtor = divmod(_pick(odds, rng), len(a))
        partners = (a if term else per_a).copy()
        partners[debtor] = 0
        creditor = _pick(partners, rng)
        small, large = sorted([l[debtor], a[creditor]])
        if rng.random() * (1 + (small / large) ** 2) < 1:
            return debtor, creditor
    return None


def _sum_of_others(values: Array) -> Array:
    others, largest = values.sum() - values, np.argmax(values)
    others[largest] = np.delete(values, largest).sum()  # the difference could lose every digit
    return others


def _pick(odds: Array, rng: np.random.Generator) -> int:
    steps = np.cumsum(odds)
    return int(np.searchsorted(steps, (1 - rng.random()) * steps[-1]))
