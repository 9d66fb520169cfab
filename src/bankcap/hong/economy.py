"""A fire sale's fixed facts, as the kernels and the programs both take them."""

from typing import NamedTuple

import numpy as np

from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import FireSales


class SaleEconomy(NamedTuple):
    """A fire-sale economy, with its assets in the order in which they are sold."""

    debt: Array
    claims: Array
    junior_debt: Array
    weights: Array
    theta: Array
    tau: float  # 0 without a leverage target


def market_of(network: Network, sales: FireSales) -> SaleEconomy:
    order = np.argsort(sales.theta, kind="stable")
    weights = np.ascontiguousarray(sales.portfolios(network)[:, order])
    tau = float(sales.leverage_target or 0)
    junior = sales.junior_debt(network)
    return SaleEconomy(network.debt, network.claims, junior, weights, sales.theta[order], tau)
