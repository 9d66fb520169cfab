"""The compiled fire-sale equilibrium of eq. 5.12, and its derivatives.

Scenarios run side by side along the last axis, so that the processor can do several at once. One
that has settled stops moving, so its result does not depend on which others share its batch.
"""

import numpy as np

from bankcap.compiled import entry, inner, leaf
from bankcap.hong.economy import SaleEconomy
from bankcap.hong.kernels import MAX_SWEEPS, SETTLED
from bankcap.hong.network import Array, IntArray, Links

BATCH = 64
NEWTON_SWEEPS = 40


@leaf
def _kink(s: float, width: float, sharpness: float) -> tuple[float, float]:
    """`kernels.kink` without branches. `sharpness` is one over the width."""
    slope, beyond = s * sharpness + 0.5, s - width / 2
    slope = slope if slope > 0 else 0.0
    slope = slope if slope < 1 else 1.0
    return (beyond if beyond > 0 else 0.0) + width * slope * slope / 2, slope


@inner
def _settle(
    links: Links, market: SaleEconomy, y: Array, cash: Array, width: Array, warm: bool,
    d: Array, q: Array, a: Array, t: Array, sweeps: IntArray,
) -> None:  # fmt: skip
    """Iterate under the prioritized rule. `sweeps` gets 0 for a scenario that did not settle.

    From d = 0 and q = 1 the plain iteration falls to the greatest equilibrium. A `warm` call starts
    from the given d and q and takes Newton steps in prices, which is safe when there is only one.
    `t` gets the slopes of each bank's kinks: M + 1 for its sales, then for its leverage target and
    its payment.
    """
    (size, assets), (first, creditor, share), n = market.weights.shape, links, len(sweeps)
    liquid, money, elastic = np.empty((size, n)), np.empty((assets, n)), np.empty((assets, n))
    need, left, step, moved = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    for i in range(size):
        for w in range(n):
            liquid[i, w], sweeps[w] = cash[i] + market.claims[i], 0
    for i in range(size):
        for k in range(first[i], first[i + 1]):
            for w in range(n):
                liquid[creditor[k], w] -= share[k] * d[i, w]
    for sweep in range(1, MAX_SWEEPS):
        for m in range(assets):
            for w in range(n):
                money[m, w], elastic[m, w], moved[w] = 0.0, 0.0, 0.0
        for i in range(size):
            due, owed, tau = market.debt[i], market.debt[i] + market.junior_debt[i], market.tau
            wide, sharp = width[i], 1 / max(width[i], 1e-300)
            for w in range(n):
                a[i, w], need[w] = liquid[i, w], due - liquid[i, w]
            for m in range(assets):
                weight = market.weights[i, m]
                for w in range(n):
                    a[i, w] += q[m, w] * y[i, w] * weight
            if tau > 0:  # eq. 5.23
                for w in range(n):
                    more, t[i, assets + 1, w] = _kink(
                        owed - due + tau * (owed - a[i, w]), wide, sharp
                    )
                    need[w] += more
            for w in range(n):
                left[w], t[i, 0, w] = _kink(need[w], wide, sharp)
            for m in range(assets):  # eq. 5.16
                weight = market.weights[i, m]
                for w in range(n):
                    held = q[m, w] * y[i, w] * weight
                    need[w] -= held
                    after, slope = _kink(need[w], wide, sharp)
                    sold = left[w] - after
                    money[m, w] += sold
                    elastic[m, w] += sold - slope * held
                    left[w], t[i, m + 1, w] = after, slope
            for w in range(n):
                shortfall, t[i, assets + 2, w] = _kink(due - a[i, w], wide, sharp)
                change = shortfall - d[i, w]
                change = change if abs(change) > SETTLED * owed else 0.0
                d[i, w] += change
                moved[w] += abs(change)
                step[w] = change
            for k in range(first[i], first[i + 1]):
                j, part = creditor[k], share[k]
                for w in range(n):
                    liquid[j, w] -= part * step[w]
        for m in range(assets):
            for w in range(n):
                change = 1 - market.theta[m] * money[m, w] / q[m, w] - q[m, w]
                if warm and sweep < NEWTON_SWEEPS:
                    change /= max(0.4, 1 - market.theta[m] * elastic[m, w] / q[m, w] ** 2)
                price = min(1.0, max(0.5, q[m, w] + change))
                if abs(price - q[m, w]) > SETTLED:
                    q[m, w], moved[w] = price, 1.0
        unsettled = 0
        for w in range(n):
            if moved[w] > 0:
                unsettled += 1
            elif sweeps[w] == 0:
                sweeps[w] = sweep
        if not unsettled:
            return


@inner
def _value_cash(
    links: Links,
    market: SaleEconomy,
    y: Array,
    q: Array,
    t: Array,
    lost: Array,
    mu: Array,
    kappa: Array,
) -> None:
    """Update μ, the loss that a unit of cash saves, and κ, the loss that a unit of sales causes.

    `lost` is the slope of each bank's loss in its deficit.
    """
    (size, assets), (first, creditor, share), n = market.weights.shape, links, y.shape[1]
    gain, sold_out = np.empty((assets, n)), np.zeros((assets, n))
    selling, later, moved = np.empty(n), np.empty(n), np.empty(n)
    for i in range(size):
        for m in range(assets):
            for w in range(n):
                sold_out[m, w] += y[i, w] * market.weights[i, m] * t[i, m + 1, w]
    for _ in range(MAX_SWEEPS):
        for m in range(assets):
            for w in range(n):
                gain[m, w], moved[w] = 0.0, 0.0
        for i in range(size):
            for w in range(n):
                selling[w], later[w] = 0.0, 0.0
            for m in range(assets):
                for w in range(n):
                    selling[w] += kappa[m, w] * (t[i, m, w] - t[i, m + 1, w])
            for k in range(first[i], first[i + 1]):
                j, part = creditor[k], share[k]
                for w in range(n):
                    later[w] += part * mu[j, w]
            for w in range(n):
                deleveraging = market.tau * t[i, assets + 1, w] * selling[w]
                later[w] = t[i, assets + 2, w] * later[w] + lost[i, w] + deleveraging
                change = later[w] + selling[w] - mu[i, w]
                change = change if abs(change) > 1e-11 * (1 + mu[i, w]) else 0.0
                mu[i, w] += change
                moved[w] += abs(change)
            for m in range(assets - 1, -1, -1):
                weight = market.weights[i, m]
                for w in range(n):
                    gain[m, w] += y[i, w] * weight * later[w]
                    later[w] += kappa[m, w] * (t[i, m, w] - t[i, m + 1, w])
        total = 0.0
        for m in range(assets):
            theta = market.theta[m]
            for w in range(n):
                value = theta * gain[m, w] / (2 * q[m, w] - 1 + theta * sold_out[m, w])
                if abs(value - kappa[m, w]) > 1e-11 * (1 + value):
                    kappa[m, w], moved[w] = value, 1.0
                total += moved[w]
        if total == 0:
            return


@inner
def _gather(values: Array, start: int, count: int) -> Array:
    """Some scenarios' rows, as columns."""
    batch = np.empty((values.shape[1], count))
    for w in range(count):
        for i in range(len(batch)):
            batch[i, w] = values[start + w, i]
    return batch


@leaf
def _scatter(batch: Array, start: int, values: Array) -> None:
    for w in range(batch.shape[1]):
        for i in range(len(batch)):
            values[start + w, i] = batch[i, w]


@entry
def sale_losses(
    start: int, stop: int, links: Links, market: SaleEconomy, holdings: Array, cash: Array,
    width: Array, warm: bool, d: Array, q: Array, a: Array, sweeps: IntArray, loss: Array,
    mu: Array, kappa: Array,
) -> None:  # fmt: skip
    """Settle each scenario's fire sales; with room in `mu`, find the marginal values too."""
    size, assets = market.weights.shape
    for at in range(start, stop, BATCH):
        n = min(BATCH, stop - at)
        y, d_, q_ = _gather(holdings, at, n), _gather(d, at, n), _gather(q, at, n)
        a_, t, lost = np.empty((size, n)), np.zeros((size, assets + 3, n)), np.empty((size, n))
        _settle(links, market, y, cash, width, warm, d_, q_, a_, t, sweeps[at : at + n])
        _scatter(d_, at, d)
        _scatter(q_, at, q)
        if not len(mu):
            _scatter(a_, at, a)
            continue
        for w in range(n):
            loss[at + w] = 0.0
        for i in range(size):
            owed, sharp = market.debt[i] + market.junior_debt[i], 1 / width[i]
            for w in range(n):
                unpaid, lost[i, w] = _kink(owed - a_[i, w], width[i], sharp)
                loss[at + w] += unpaid
        mu_, kappa_ = _gather(mu, at, n), _gather(kappa, at, n)
        _value_cash(links, market, y, q_, t, lost, mu_, kappa_)
        _scatter(mu_, at, mu)
        _scatter(kappa_, at, kappa)
