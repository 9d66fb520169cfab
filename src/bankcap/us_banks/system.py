"""Real banks as one of Hong's capital problems."""

from dataclasses import replace

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach.parameters import PRICE_IMPACTS
from bankcap.hong.model import Problem
from bankcap.hong.network import Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions, Goal
from bankcap.us_banks import scenarios
from bankcap.us_banks.matrices import Array
from bankcap.us_banks.network import spread
from bankcap.us_banks.parameters import Assumptions
from bankcap.us_banks.sources import Sources

FRESH = 10_000  # scenarios that capital is tested on, and was not fitted to

_BASIS_POINT_PER_TEN_BILLION = 1e-5
_LEAST_RETURN = 0.01  # luck has no upper limit, and a loss does


def network_of(banks: pd.DataFrame, method: str, given: Assumptions) -> Network:
    """Each bank's debt is that of its balance sheet, however much of it is inside the network."""
    owed = spread(banks, method, given.seed, given.share).matrix.to_numpy()
    return Network(owed, banks["debt"].to_numpy() - owed.sum(axis=1), list(banks.index))


def _frictions(holdings: pd.DataFrame, model: str, given: Assumptions) -> Frictions:
    if model != "fire-sales":
        return DefaultCosts(given.default_cost) if model == "default-costs" else None
    relative = (PRICE_IMPACTS / PRICE_IMPACTS["abs_and_other_debt"]).reindex(holdings.columns)
    theta = given.price_impact * _BASIS_POINT_PER_TEN_BILLION * relative.fillna(0)
    weights = holdings.div(holdings.sum(axis=1), axis=0)
    return FireSales(theta.to_numpy(), weights.to_numpy(), assets=tuple(holdings.columns))


def losses_of(sources: Sources, given: Assumptions, fresh: bool = False) -> Array:
    """The scenarios that capital is fitted to, or else `fresh` ones to test it on."""
    facts = scenarios.calibrate(sources, given.yields_since)
    count = FRESH if fresh else given.scenarios
    rng = np.random.default_rng([given.seed, int(fresh)])
    return scenarios.draw_losses(sources.banks, facts, given, count, rng)


def returns_of(losses: Array, banks: pd.DataFrame, network: Network) -> Array:
    """A bank's loss falls on its outside assets, so it is the same under every network."""
    return np.maximum(1 - losses / (banks["assets"].to_numpy() - network.claims), _LEAST_RETURN)


def problem_of(sources: Sources, model: str, method: str, given: Assumptions) -> Problem:
    network = network_of(sources.banks, method, given)
    returns = returns_of(losses_of(sources, given), sources.banks, network)
    goal = Goal(given.tail, risk_price=given.risk_price)
    return Problem(network, returns, goal, _frictions(sources.holdings, model, given))


def afresh(problem: Problem, sources: Sources, given: Assumptions) -> Problem:
    """The same problem on scenarios that its capital has not seen."""
    returns = returns_of(losses_of(sources, given, fresh=True), sources.banks, problem.network)
    return Problem(problem.network, returns, problem.goal, problem.frictions)


def unlinked(problem: Problem, banks: list[int]) -> Problem:
    """These banks with the same debts and claims, but with every claim paid in full.

    A last bank, which cannot fail and needs no capital, takes the place of all their debtors.
    """
    network, size = problem.network, len(banks)
    owed = np.zeros((size + 1, size + 1))
    owed[size, :size] = network.claims[banks]
    outside = np.append(network.debt[banks], network.debt[banks].mean())
    returns = np.column_stack([problem.returns[:, banks], np.full(len(problem.returns), 2.0)])
    frictions = problem.frictions
    if sales := problem.sales:
        cash = np.eye(len(sales.theta))[np.argmin(sales.theta)]
        frictions = replace(sales, weights=np.vstack([sales.portfolios(network)[banks], cash]))
    return Problem(Network(owed, outside), returns, problem.goal, frictions)
