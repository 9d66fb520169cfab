"""Hong's experiments on five banks (Sections 4.6 and 5.5), run on the five largest real ones."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from bankcap.derived.store import Tables
from bankcap.hong.expected_loss import expected_loss_bounds, frictionless_path
from bankcap.hong.methods import scenarios
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import frictionless_tail
from bankcap.hong.model import Problem
from bankcap.hong.network import Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Goal
from bankcap.hong.solver import optimise
from bankcap.us_banks import system
from bankcap.us_banks.measures import proven
from bankcap.us_banks.parameters import Assumptions
from bankcap.us_banks.sources import Sources

# The thesis's settings. It does not give the unit of its price impact: here that is a billion.
BANKS, SCENARIOS, TAIL, TARGET = 5, 1000, 0.05, 0.05
CROSS_DEFAULT, FIRE_SALES = DefaultCosts(0.06, 0.01), FireSales(1.5e-5)
PRICES = np.linspace(1, 5, 10)

LOW_PRICE, HIGH_PRICE = 0.9, 5.5
MILDER = 10  # times less price impact, in case the thesis's unit is another
_LAMBDA_HATS = np.geomspace(1, 1000, 28).tolist()
_NODES = 20_000


def problem_of(data: Sources, method: str, given: Assumptions) -> Problem:
    """Their debts to each other in the whole system's network, with cross default."""
    banks = data.banks.iloc[:BANKS]
    owed = system.network_of(data.banks, method, given).debts[:BANKS, :BANKS]
    network = Network(owed, banks["debt"].to_numpy() - owed.sum(axis=1), list(banks.index))
    losses = system.losses_of(data, given.replace(scenarios=SCENARIOS))[:, :BANKS]
    returns = system.returns_of(losses, banks, network)
    return Problem(network, returns, Goal(TAIL, risk_price=1), CROSS_DEFAULT)


def _at(problem: Problem, price: float, tail: float = TAIL) -> Problem:
    return problem.with_goal(Goal(tail, risk_price=float(price)))


def extreme_prices(problem: Problem) -> pd.DataFrame:
    """The optimum just outside the thesis's range, and the cost of the capital that it expects."""
    rows = {}
    for price, expected in ((LOW_PRICE, problem.least), (HIGH_PRICE, problem.safe_capital())):
        priced, expected = _at(problem, price), expected * (1 + 1e-9)
        found = optimise(priced, "boxes", node_limit=_NODES)
        rows[price] = {
            "capital": found.capital.sum(),
            "objective": found.objective,
            "gap": proven(found.gap),
            "expected_capital": expected.sum(),
            "expected_objective": priced.objective(expected, priced.risk(expected)),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("price")


def algorithm_1(problem: Problem) -> pd.DataFrame:
    """The gap between its bounds after one round and after two."""
    rows = {}
    for price in PRICES:
        search = Search(_at(problem, price))
        passes = scenarios.rounds(search, frictionless_tail(search), scenarios.by_boxes)
        gaps = [proven(1 - one.lower / one.upper) for _, one in zip(range(2), passes, strict=False)]
        rows[price] = {"first": gaps[0], "second": min(gaps)}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("price")


def capital_by_bank(problem: Problem) -> Iterator[pd.DataFrame]:
    """At the thesis's limit on risk, and at one that binds even without frictions."""
    debt, easier = problem.network.debt, problem.frictionless()
    limits = {"thesis": TARGET * debt.sum(), "binding": easier.risk(easier.least) / 2}
    models = {
        "none": None,
        "cross": CROSS_DEFAULT,
        "sales": FIRE_SALES,
        "mild_sales": FireSales(FIRE_SALES.theta / MILDER),
    }
    for name, limit in limits.items():
        table: dict[str, object] = {"limit": name, "limit_share": limit / debt.sum()}
        for model, frictions in models.items():
            limited = Problem(problem.network, problem.returns, Goal(TAIL, limit), frictions)
            found = optimise(limited, "boxes" if model == "cross" else "auto", node_limit=_NODES)
            table[model] = (found.capital / debt).round(7)
            table[f"{model}_gap"] = proven(found.gap)
        yield pd.DataFrame(table, pd.Index(problem.network.names, name="bank"))


def expected_loss(problem: Problem) -> pd.DataFrame:
    """Section 4.5's bounds."""
    path, rows = frictionless_path(_at(problem, 1, tail=1), _LAMBDA_HATS), {}
    for price in (1, 3, 5):
        found = expected_loss_bounds(_at(problem, price, tail=1), path, node_limit=_NODES)
        names = ("lambda_hat", "frictionless", "groups", "penalised", "upper")
        rows[price] = {name: getattr(found, name) for name in names}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("price")


def experiments(problem: Problem) -> Tables:
    return {
        "extreme_prices": extreme_prices(problem),
        "algorithm_1": algorithm_1(problem),
        "by_bank": pd.concat(capital_by_bank(problem)),
        "expected_loss": expected_loss(problem),
    }
