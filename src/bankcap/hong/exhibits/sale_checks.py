"""Chapter 5: the results on equilibrium with fire sales, each against a second method."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

import cvxpy as cp
import numpy as np
from scipy.optimize import root

from bankcap.hong.clearing import clear_scenarios
from bankcap.hong.economy import market_of
from bankcap.hong.exhibits.trials import Check, Sale, at_most, in_all, same
from bankcap.hong.formulations import printed, rows
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.network import Array

CONE = 1e-4  # how closely an integer cone program is solved
TARGET, JUNIOR = 4.0, 0.2  # a leverage target, and long-term debt over short-term debt

Rule = Callable[[Array, Array], Array]
"""Money sales of each asset, from what each bank must raise and the values of its holdings."""


def prioritized(need: Array, values: Array) -> Array:
    """Eq. 5.16."""
    return np.maximum(0, need[:, None] - (values.cumsum(axis=1) - values))


def proportional(need: Array, values: Array) -> Array:
    return need[:, None] * values / values.sum(axis=1, keepdims=True)


def _reversed_for(banks: tuple[bool, ...]) -> Rule:
    """These banks sell their least liquid asset first."""
    return lambda need, values: np.where(
        np.array(banks)[:, None],
        prioritized(need, values[:, ::-1])[:, ::-1],
        prioritized(need, values),
    )


class Operator:
    """Eq. 5.12, with eq. 5.25 under a leverage target, on payments and prices in one vector."""

    def __init__(self, sale: Sale, rule: Rule = prioritized) -> None:
        self.network, holdings, sales = sale
        self.market, self.rule = market_of(self.network, sales), rule
        self.y = holdings[:, None] * self.market.weights
        self.top = np.concatenate([self.network.debt, np.ones(self.y.shape[1])])
        self.bottom = np.concatenate([0 * holdings, 1 - self.market.theta * self.y.sum(axis=0)])

    def assets(self, point: Array) -> Array:
        p, q = np.split(point, [self.network.size])
        return self.y @ q + p @ self.network.shares

    def __call__(self, point: Array) -> Array:
        (p, q), a = np.split(point, [self.network.size]), self.assets(point)
        debt, tau = self.network.debt, self.market.tau
        due = np.maximum(debt, (tau + 1) * (debt + self.market.junior_debt) - tau * a)
        wished = self.rule(np.maximum(0, due - p @ self.network.shares), self.y * q)
        sold = np.minimum(wished / q, self.y).sum(axis=0)
        return np.concatenate([np.minimum(a, debt), 1 - self.market.theta * sold])

    def limit(self, point: Array) -> Array:
        for _ in range(2000):
            point, last = self(point), point
            if abs(point - last).max() < 1e-10:
                break
        return point

    def fixes(self, point: Array) -> bool:
        return same(self(point), point)


def equilibrium(sale: Sale) -> Array:
    """Payments and prices, as the package clears them."""
    found = clear_scenarios(*sale)
    return np.concatenate([found.payments[0], found.prices[0]])


def forced_sales(sale: Sale) -> tuple[float, float]:
    """The price and value at the optimum of eq. 5.2, with a binary for each of its minima."""
    network, holdings, sales = sale
    found = rows.prioritized(network, market_of(network, sales), holdings[None], 0 * holdings)
    total = holdings.sum() * found.q[0][0] + cp.sum(found.p @ network.shares)
    solve_program(cp.Problem(cp.Maximize(total), found.constraints), gap=1e-9)
    return np.asarray(found.q[0].value).item(), float(total.value)


def _lemma_5_1_1(sale: Sale) -> bool:
    point = equilibrium(sale)
    return same(forced_sales(sale), [point[-1], Operator(sale).assets(point).sum()], CONE)


def _sales(sale: Sale) -> tuple[float, Array, Array]:
    """With one asset: the equilibrium price, and money sales by eqs. 5.4 and 5.5."""
    network, holdings, _ = sale
    point = equilibrium(sale)
    p, q = point[:-1], point[-1]
    needed = np.minimum(np.maximum(0, network.debt - p @ network.shares), q * holdings)
    return q, needed, np.maximum(0, p - p @ network.shares)


def _larger_root(sale: Sale) -> bool:
    """Eq. A.59."""
    q, z, _ = _sales(sale)
    return same(q, (1 + np.sqrt(1 - 4 * sale[2].theta[0] * z.sum())) / 2)


def has_extremes(phi: Operator) -> bool:
    """Iterate from both ends. A root finder, started between them, must land between the limits."""
    least, greatest = phi.limit(phi.bottom), phi.limit(phi.top)
    starts = (phi.bottom + share * (phi.top - phi.bottom) for share in (0.2, 0.5, 0.8))
    roots = [root(lambda point: phi(point) - point, start).x for start in starts]
    between = [at_most(least, x) and at_most(x, greatest) for x in roots if phi.fixes(x)]
    return phi.fixes(least) and phi.fixes(greatest) and bool(between) and all(between)


def is_unique(phi: Operator) -> bool:
    return same(phi.limit(phi.bottom), phi.limit(phi.top))


def _operators(sales: list[Sale]) -> list[Operator]:
    return [Operator(sale, rule) for sale in sales for rule in (prioritized, proportional)]


def _best_rule_exists(sale: Sale) -> bool:
    """Eq. 5.15 with Assumption 3 added must reach an equilibrium that no rule of ours beats."""
    program = printed.Program(*sale).minimal_liquidation()
    best = program.maximise()
    z = np.asarray(program.z.value)
    its_own = Operator(sale, lambda need, _: proportional(need, z + 1e-12))
    point = np.concatenate([np.minimum(sale[0].debt, np.asarray(program.a.value)), best.q])
    orders = product([False, True], repeat=sale[0].size)
    rivals = [Operator(sale, rule) for rule in (proportional, *map(_reversed_for, orders))]
    values = [phi.assets(phi.limit(phi.top)).sum() for phi in rivals]
    return same(its_own(point), point, CONE) and at_most(values, best.value * (1 + CONE))


def _levered_equilibrium(sale: Sale) -> bool:
    network, holdings, sales = sale
    levered = replace(sales, leverage_target=TARGET, long_term_debt=JUNIOR * network.debt)
    return Operator((network, holdings, levered)).fixes(equilibrium((network, holdings, levered)))


CHECKS: dict[str, Check] = {
    "Lemma 5.1.1": lambda t: in_all(map(_lemma_5_1_1, t.sales(1))),
    "Proposition 5.1.1": lambda t: in_all(same(*_sales(sale)[1:]) for sale in t.sales(1)),
    "Lemma A.17.1": lambda t: in_all(map(_larger_root, t.sales(1))),
    "Proposition 5.2.1, existence": lambda t: in_all(map(has_extremes, _operators(t.sales(2)))),
    "Proposition 5.2.1, uniqueness": lambda t: in_all(map(is_unique, _operators(t.sales(2)))),
    "Lemma 5.2.2": lambda t: in_all(map(_best_rule_exists, t.sales(2))),
    "Proposition 5.3.1": lambda t: in_all(map(_levered_equilibrium, t.sales(2))),
}
