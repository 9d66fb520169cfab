"""Clearing by optimisation: Lemma 3.1.2, Propositions 4.1.1 and 4.4.1, and Chapter 5 corrected."""

import cvxpy as cp
import numpy as np

from bankcap.hong.clearing import clear_defaults
from bankcap.hong.economy import SaleEconomy, market_of
from bankcap.hong.formulations import rows
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.methods import interior
from bankcap.hong.methods.selling import Shelves
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions

PAIRS_PER_PROGRAM = 2000
HOLDINGS_PER_BATCH = 30_000
NOISE = 1e-8  # a shortfall below this share of debt is the cone solver's rounding


def greatest_payments(found: rows.Rows, price_reward: float = 0.0) -> tuple[Array, Array]:
    """Maximise Σp. The objective of eq. 5.15 would reward not selling (docs/errata.md).

    Where the rows have a greatest point, a reward on prices picks its prices too.
    """
    total = cp.sum(found.p) + price_reward * sum(cp.sum(q_m) for q_m in found.q)
    solve_program(cp.Problem(cp.Maximize(total), found.constraints), gap=1e-10)
    return np.asarray(found.p.value), np.array([q_m.value for q_m in found.q]).T


def clear_by_program(
    network: Network, outside: Array, frictions: Frictions = None, cash: Array | None = None
) -> tuple[Array, Array]:
    """Payments, and prices in order of rising impact, for each row of `outside`."""
    cash = np.zeros(network.size) if cash is None else cash
    if isinstance(frictions, FireSales):
        economy = network, market_of(network, frictions), outside, cash
        if frictions.rule == "planner":
            return greatest_payments(rows.planner(*economy))
        return greatest_payments(rows.prioritized(*economy), price_reward=network.debt.mean())
    own, cross = (frictions or DefaultCosts()).arrays(network)
    y = outside + cash
    if cross.size:
        return greatest_payments(rows.cross_default(network, y, own, cross, y + network.claims))
    if own.any():
        return greatest_payments(rows.rogers_veraart(network, y, own, y + network.claims))
    return greatest_payments(rows.eisenberg_noe(network, y))


def _plan(
    network: Network, market: SaleEconomy, holdings: Array, cash: Array
) -> tuple[Array, Array] | None:
    """The planner's payments and prices by `interior`, or None if that did not converge.

    Clearing is the capital problem under expected loss, with capital too dear to add.
    """
    count, accuracy = len(holdings), NOISE * len(holdings) / 10
    shelves = Shelves(market.weights.T[:, None] * holdings, market.theta, ordered=False)
    program = interior.Program(
        network.shares, network.net_debt - cash, shelves, np.full(count, 1 / count), count,
        cost=1e9, condition=1e12,
    )  # fmt: skip
    point = interior.minimise(program, accuracy)
    if not point.error <= 100 * accuracy:
        return None
    paid = clear_defaults(network, cash + point.raised, *DefaultCosts().arrays(network)).payments
    return paid, point.q


def improve_by_planning(
    network: Network,
    market: SaleEconomy,
    holdings: Array,
    cash: Array,
    d: Array,
    q: Array,
    a: Array,
) -> None:
    """Replace prioritized equilibria (d, q, a) by the planner's, wherever those pay more."""
    unit = network.debt.mean() or 1.0
    small, scaled = network.in_units_of(unit), market._replace(theta=market.theta * unit)
    lossy = np.flatnonzero(d.any(axis=1))
    large = len(lossy) * market.weights.size > interior.LEAST_HOLDINGS
    large &= network.size <= interior.MOST_BANKS
    step = HOLDINGS_PER_BATCH // market.weights.size if large else PAIRS_PER_PROGRAM // network.size
    for start in range(0, len(lossy), max(1, step)):
        batch = lossy[start : start + max(1, step)]
        economy = small, scaled, holdings[batch] / unit, cash / unit
        p, prices = (large and _plan(*economy)) or greatest_payments(rows.planner(*economy))
        p = np.where(p > (1 - NOISE) * small.debt, network.debt, np.maximum(0, p * unit))
        short = network.debt - p
        better = short.sum(axis=1) < d[batch].sum(axis=1) - NOISE * unit
        worth = cash + p @ network.shares + holdings[batch] * (prices @ market.weights.T)
        # A failed bank pays only what the planner lets it raise.
        worth = np.where(short > 0, p, np.maximum(worth, network.debt))
        chosen = batch[better]
        d[chosen], q[chosen], a[chosen] = short[better], prices[better], worth[better]
