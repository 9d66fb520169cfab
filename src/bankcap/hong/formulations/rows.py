"""The feasible set Γ of each model, for all scenarios at once.

Matrices have a row for each scenario and a column for each bank, so Σ_k π_ki p_k is `p @ pi`.
"""

from dataclasses import dataclass, field

import cvxpy as cp
import numpy as np
from scipy import sparse

from bankcap.hong.economy import SaleEconomy
from bankcap.hong.network import Array, Network

Amounts = cp.Expression | Array


@dataclass
class Rows:
    """Constraints, with the payments, unpaid debt and prices (a column an asset) that they bind."""

    p: cp.Expression
    unpaid: cp.Expression
    constraints: list[cp.Constraint]
    q: list[cp.Variable] = field(default_factory=list)


def each_scenario(c: Amounts, count: int) -> Amounts:
    """One row of amounts, repeated for `count` scenarios."""
    if isinstance(c, np.ndarray):
        return np.tile(c, (count, 1))
    return np.ones((count, 1)) @ cp.reshape(c, (1, c.size), order="C")


def _payments(network: Network, count: int) -> tuple[cp.Variable, Array, cp.Expression]:
    """Payments p, debts p̄, and what each bank receives."""
    p = cp.Variable((count, network.size), nonneg=True)
    return p, np.tile(network.debt, (count, 1)), p @ sparse.csr_array(network.shares)


def by_scenario(values: cp.Expression, weights: Array) -> cp.Expression:
    """Multiply each row of `weights` by its scenario's entry of `values`."""
    column = cp.reshape(values, (values.size, 1), order="C")
    return cp.multiply(column @ np.ones((1, weights.shape[1])), weights)


def eisenberg_noe(network: Network, y: Amounts) -> Rows:
    """Eq. 3.2. The asset rows come last."""
    p, p_bar, received = _payments(network, y.shape[0])
    return Rows(p, p_bar - p, [p <= p_bar, p <= y + received])


def rogers_veraart(network: Network, y: Amounts, beta: Array, a_bar: Array) -> Rows:
    """Eq. 4.3, where `a_bar` bounds each bank's assets."""
    p, p_bar, received = _payments(network, y.shape[0])
    a, x = y + received, cp.Variable(p.shape, boolean=True)
    M_1, M_2 = p_bar, np.maximum(a_bar - p_bar, p_bar)
    return Rows(p, p_bar - p, [
        p <= p_bar,
        p <= a @ np.diag(1 - beta) + cp.multiply(M_1, 1 - x),
        -cp.multiply(M_2, x) <= a - p_bar,
        cp.multiply(M_2, 1 - x) >= a - p_bar,
    ])  # fmt: skip


def cross_default(network: Network, y: Amounts, own: Array, cross: Array, a_bar: Array) -> Rows:
    """Eq. 4.16, where w[j] holds the products a_i·x_j."""
    p, p_bar, received = _payments(network, y.shape[0])
    a, x = y + received, cp.Variable(p.shape, boolean=True)
    M_2, a_bar = np.maximum(a_bar - p_bar, p_bar), np.broadcast_to(a_bar, p.shape)
    w = [cp.Variable(p.shape, nonneg=True) for _ in range(network.size)]
    products = []
    for j, w_j in enumerate(w):
        a_bar_x = by_scenario(x[:, j], a_bar)
        products += [w_j <= a_bar_x, w_j <= a, w_j >= a_bar_x - a_bar + a]
    left = a - sum(w_j @ np.diag(cross[:, j]) for j, w_j in enumerate(w))
    own_w = cp.vstack([own[j] * w_j[:, j] for j, w_j in enumerate(w)]).T
    return Rows(p, p_bar - p, [
        p <= p_bar,
        p <= left - own_w,
        -cp.multiply(M_2, x) <= left - p_bar,
        cp.multiply(M_2, 1 - x) >= left - p_bar,
        *products,
    ])  # fmt: skip


def _price(theta: float, z: cp.Expression, q: cp.Variable) -> list[cp.Constraint]:
    """q ≤ Q(z) of eq. 5.8, as a cone. With s = 1 − q it reads θΣz + s² ≤ s."""
    return [theta * cp.sum(z, axis=1) + cp.square(1 - q) <= 1 - q, q >= 0.5]


def _values(market: SaleEconomy, holdings: Array) -> tuple[list[cp.Variable], list[cp.Expression]]:
    """Prices q_m, and the values q_m·y_im of the banks' holdings."""
    q = [cp.Variable(len(holdings)) for _ in market.theta]
    return q, [by_scenario(q_m, holdings * market.weights[:, m]) for m, q_m in enumerate(q)]


def planner(network: Network, market: SaleEconomy, holdings: Array, c: Amounts) -> Rows:
    """The constraints of eq. 5.15, and for one asset of eq. 5.9."""
    p, p_bar, received = _payments(network, len(holdings))
    q, values = _values(market, holdings)
    z = [cp.Variable(p.shape, nonneg=True) for _ in q]
    constraints = [p <= p_bar, p <= sum(z) + each_scenario(c, len(holdings)) + received]
    for theta, z_m, q_m, value in zip(market.theta, z, q, values, strict=True):
        constraints += [z_m <= value, *_price(theta, z_m, q_m)]
    return Rows(p, p_bar - p, constraints, q)


def prioritized(network: Network, market: SaleEconomy, holdings: Array, c: Amounts) -> Rows:
    """Eqs. 5.17 and 5.26, corrected (docs/errata.md): sales are *at least* what the rule demands.

    With one asset and no leverage target these are the rows of eq. 5.2. The binary v says that a
    bank has sold out of an asset. Every feasible (p, q) lies below the greatest equilibrium, which
    is itself feasible.
    """
    p, p_bar, received = _payments(network, len(holdings))
    q, values = _values(market, holdings)
    liquid = each_scenario(c, len(holdings)) + received
    a, owed, tau = liquid + sum(values), p_bar + market.junior_debt, market.tau
    unpaid = cp.Variable(p.shape, nonneg=True)
    constraints = [p <= p_bar, p <= a, unpaid >= owed - a]
    needs = [(p_bar - liquid, p_bar)]  # each with an upper bound W
    if tau > 0:  # the other branch of eq. 5.23; no price is below one half
        W = np.maximum(0, (tau + 1) * owed - tau * holdings / 2)
        needs.append(((tau + 1) * owed - tau * a - liquid, W))
    for m, theta in enumerate(market.theta):
        y = holdings * market.weights[:, m]
        z, v = cp.Variable(p.shape, nonneg=True), cp.Variable(p.shape, boolean=True)
        constraints += [z >= values[m] - cp.multiply(y, 1 - v), *_price(theta, z, q[m])]
        constraints += [z >= need - sum(values[:m]) - cp.multiply(W, v) for need, W in needs]
    return Rows(p, unpaid, constraints, q)


def leverage_relaxation(network: Network, market: SaleEconomy, holdings: Array, c: Amounts) -> Rows:
    """Convex rows that every equilibrium under a leverage target meets.

    A bank raises what eq. 5.24 demands unless it has sold out, and then it falls short by exactly
    τ + 1 times its unpaid debt.
    """
    p, p_bar, received = _payments(network, len(holdings))
    q, values = _values(market, holdings)
    liquid = each_scenario(c, len(holdings)) + received
    a, owed, tau = liquid + sum(values), p_bar + market.junior_debt, market.tau
    unpaid, z = cp.Variable(p.shape, nonneg=True), [cp.Variable(p.shape, nonneg=True) for _ in q]
    constraints = [
        p <= p_bar,
        p <= liquid + sum(z),
        unpaid >= owed - a,
        unpaid >= p_bar - p,
        liquid + sum(z) >= (tau + 1) * (owed - unpaid) - tau * a,
    ]
    for theta, z_m, q_m, value in zip(market.theta, z, q, values, strict=True):
        constraints += [z_m <= value, *_price(theta, z_m, q_m)]
    return Rows(p, unpaid, constraints, q)
