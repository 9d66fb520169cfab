"""Clearing by optimisation: Lemma 3.1.2, Propositions 4.1.1 and 4.4.1, and Chapter 5 corrected."""

import cvxpy as cp
import numpy as np

from bankcap.hong.economy import SaleEconomy, market_of
from bankcap.hong.formulations import rows
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions

PAIRS_PER_PROGRAM = 2000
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
    step = max(1, PAIRS_PER_PROGRAM // network.size)
    for start in range(0, len(lossy), step):
        batch = lossy[start : start + step]
        p, prices = greatest_payments(
            rows.planner(small, scaled, holdings[batch] / unit, cash / unit)
        )
        p = np.where(p > (1 - NOISE) * small.debt, network.debt, np.maximum(0, p * unit))
        short = network.debt - p
        better = short.sum(axis=1) < d[batch].sum(axis=1) - NOISE * unit
        worth = cash + p @ network.shares + holdings[batch] * (prices @ market.weights.T)
        # A failed bank pays only what the planner lets it raise.
        worth = np.where(short > 0, p, np.maximum(worth, network.debt))
        chosen = batch[better]
        d[chosen], q[chosen], a[chosen] = short[better], prices[better], worth[better]
