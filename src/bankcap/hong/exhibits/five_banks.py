"""The experiments of Sections 4.6 and 5.5, on any small network."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from bankcap.hong.api import solve
from bankcap.hong.expected_loss import expected_loss_bounds, frictionless_path
from bankcap.hong.methods import scenarios
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import frictionless_tail
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions, Goal, describe

SOURCE = "a made-up stand-in for the thesis's five banks, whose data are not public."
MISSING = "Needs the five banks' balance sheets and returns for 2007, which are not public."
TAIL, CROSS_DEFAULT, FIRE_SALES = 0.05, DefaultCosts(0.06, 0.01), FireSales(1.5e-5)
LAMBDA_HATS = np.geomspace(1, 200, 47).tolist()


def programs_beside_fast_methods(network: Network, returns: Array) -> pd.DataFrame:
    """Each capital program, on as many scenarios as it handles in a second or two."""
    planner = FireSales(FIRE_SALES.price_impacts, rule="planner")
    cases: dict[str, tuple[Frictions, int]] = {
        "LP, eq. 3.11": (None, len(returns)),
        "MIP, eqs. 4.4 and 4.3": (DefaultCosts(0.1), 40),
        "MIP, eqs. 4.4 and 4.16": (CROSS_DEFAULT, 20),
        "Cone, eq. 5.28": (planner, 200),
    }
    table = {}
    for name, (frictions, count) in cases.items():
        problem = Problem(network, returns[:count], Goal(0.25, risk_price=3), frictions)
        program, fast = solve(problem, "program"), solve(problem)
        table[name] = {
            "Model": describe(frictions),
            "Scenarios": len(problem.returns),
            "Program's optimum": program.lower_bound,
            "Its capital, cleared": program.objective,
            "Fast method": fast.objective,
        }
    return pd.DataFrame.from_dict(table, orient="index").rename_axis("Program")


def algorithm_1(network: Network, returns: Array, prices: Iterable[float]) -> pd.DataFrame:
    """The bounds after each round of Algorithm 1, with cross default, at each λ."""
    table = []
    for price in prices:
        problem = Problem(network, returns, Goal(TAIL, risk_price=float(price)), CROSS_DEFAULT)
        search, easier = Search(problem), solve(problem.frictionless()).objective
        passes = scenarios.rounds(search, frictionless_tail(search), scenarios.by_boxes)
        for number, found in enumerate(passes, 1):
            gap = round(100 * (1 - found.lower / found.upper), 3)
            table.append((price, number, found.scenarios, easier, found.lower, found.upper, gap))
    columns = ["λ", "Round", "Scenarios", "Frictionless", "Lower", "Upper", "Gap (%)"]
    return pd.DataFrame(table, columns=columns)


def capital_by_bank(
    network: Network, returns: Array, frictions: Frictions, targets: Iterable[float] = (0.05, 0.02)
) -> pd.DataFrame:
    """Capital in percent of debt, without and with `frictions`, at limits set by total debt."""
    table = {}
    for target in targets:
        goal = Goal(TAIL, risk_limit=target * network.debt.sum())
        for name, model in (("Without", None), ("With", frictions)):
            found = solve(Problem(network, returns, goal, model))
            table[f"{target:.0%} target", name] = 100 * found.capital / network.debt
    return pd.DataFrame(table, pd.Index(network.names, name="Bank"))


def expected_loss(
    network: Network, returns: Array, prices: Iterable[float], node_limit: int
) -> pd.DataFrame:
    """Section 4.5's bounds at each λ, and the best that they or branching on capital find."""
    base = Problem(network, returns, Goal(1, risk_price=1), CROSS_DEFAULT)
    path, table = frictionless_path(base, LAMBDA_HATS), {}
    for price in prices:
        problem = base.with_goal(Goal(1, risk_price=float(price)))
        bounds = expected_loss_bounds(problem, path, node_limit=node_limit)
        branched = solve(problem, "boxes", node_limit=node_limit)
        best = min(branched.objective, bounds.upper)
        proven = max(branched.lower_bound, bounds.groups, bounds.penalised)
        table[price] = {
            "Best frictionless λ": bounds.lambda_hat,
            "Frictionless": bounds.frictionless,
            "Groups": bounds.groups,
            "Groups with penalty": bounds.penalised,
            "Approximate solution": bounds.upper,
            "Best found": best,
            "Its gap (%)": round(100 * (1 - proven / best), 3),
        }
    return pd.DataFrame.from_dict(table, orient="index").rename_axis("λ")


def frontier(network: Network, returns: Array, limits: Iterable[float]) -> pd.DataFrame:
    """The least total capital at each risk limit, without and with fire sales."""
    models = {"No frictions": None, "Fire sales": FIRE_SALES}
    table = {
        limit: {
            name: solve(Problem(network, returns, Goal(TAIL, float(limit)), model)).objective
            for name, model in models.items()
        }
        for limit in limits
    }
    return pd.DataFrame.from_dict(table, orient="index").rename_axis("γ")
