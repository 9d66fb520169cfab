"""From a user's tables to clearing payments, optimal capital, or the risk of given capital."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Real
from os import PathLike
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bankcap.errors import InputError, notify
from bankcap.hong.clearing import clear_one, residual
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, freeze, thaw
from bankcap.hong.parameters import FireSales, Goal, check_number
from bankcap.hong.results import Clearing, Risk, Solution, risk_of
from bankcap.hong.sources import PriceImpacts, StatedFrictions, System, Tables
from bankcap.inputs import Choices, Source
from bankcap.inputs.by_bank import read_by_bank
from bankcap.inputs.reading import readings
from bankcap.inputs.scenarios import read_weighted
from bankcap.results import Result

ByBank: TypeAlias = Source | Mapping[str, float] | pd.Series


def clear(
    banks: Source,
    debts: Source | Result,
    *,
    default_cost: float = 0.0,
    cross_default: float = 0.0,
    price_impacts: PriceImpacts = None,
    liquidation: str = "prioritized",
    leverage_target: float | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
    keep: Iterable[str] | None = None,
    direction: str | None = None,
) -> Clearing:
    """Find who pays what when every debt falls due: the greatest clearing payments.

    Parameters
    ----------
    banks
        A path or DataFrame with `bank`, `outside_debt`, `outside_assets` and, optionally, `cash`
        held on top of them.
    debts
        A path or DataFrame with `debtor`, `creditor` and `amount`, or a square one in which row
        owes column. Or what `estimate_network` returned.
    default_cost
        The share of its assets that a failed bank loses. `banks` may have it as a column.
    cross_default
        The share that a bank loses for each other bank that fails.
    price_impacts
        Turns on fire sales: the fall in price for each unit of money sold. It is one number, or a
        table or mapping by asset, in which case `banks` has a column of shares for each asset.
    liquidation
        "prioritized", which sells the most liquid asset first, or "planner".
    leverage_target
        Banks also sell to cut debt over equity to this. `banks` may then have `long_term_debt`.
    decimal
        The files' decimal mark, where that is in doubt.
    columns, ignore, keep, direction
        These overrule how the tables are read, as in `bankcap.inputs.Choices`.

    Examples
    --------
    >>> import bankcap as bc
    >>> files = bc.examples()
    >>> result = bc.clear(files / "banks.csv", files / "debts.csv", default_cost=0.1)
    >>> result.loss > 0
    True
    >>> table, ax = result.to_frame(), result.plot()
    """
    stated = StatedFrictions(
        default_cost, cross_default, price_impacts, liquidation, leverage_target
    )
    tables = Tables(banks, debts, decimal, Choices(columns, None, ignore, keep, direction))
    with readings() as read:
        sheets, network, frictions = stated.read(tables, "cash", outside_assets=True)
    tables.choices.check_used()
    outside, cash = sheets["outside_assets"].to_numpy(), np.zeros(network.size)
    if "cash" in sheets:
        notify("The column 'cash' is counted on top of 'outside_assets'.")
        cash = sheets["cash"].to_numpy()
    found = clear_one(freeze(network), outside, frictions, cash)
    sales = frictions if isinstance(frictions, FireSales) else None
    debt = network.debt + (sales.junior_debt(network) if sales else 0)
    sound = outside + cash + network.claims >= debt
    table = {
        "bank": network.names,
        "debt": debt,
        "assets": found.assets[0],
        "payment": found.payments[0],
        "shortfall": found.shortfalls[0],
        "defaulted": found.defaulted[0],
        "contagion": found.defaulted[0] & sound,
    }
    prices = pd.DataFrame({"asset": sales.names if sales else (), "price": found.prices[0]})
    error = residual(network, outside[None], frictions, cash, found)
    return Clearing(
        thaw(network), frictions, pd.DataFrame(table), prices, found.rounds, error, (*read,)
    )


def capital(
    banks: Source,
    debts: Source | Result,
    scenarios: Source,
    *,
    tail: float,
    risk_limit: float | None = None,
    risk_price: float | None = None,
    floor: float | ByBank | None = None,
    default_cost: float = 0.0,
    cross_default: float = 0.0,
    price_impacts: PriceImpacts = None,
    liquidation: str = "prioritized",
    leverage_target: float | None = None,
    method: str = "auto",
    gap: float = 1e-6,
    time_limit: float | None = None,
    node_limit: int | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
    keep: Iterable[str] | None = None,
    direction: str | None = None,
) -> Solution:
    """Find each bank's optimal capital, given the risk of the whole network.

    Parameters
    ----------
    banks
        A path or DataFrame with `bank` and `outside_debt`.
    debts
        As in `clear`.
    scenarios
        A path or DataFrame with a column of gross returns for each bank. Rows are equally likely,
        unless there is a column `weight` or `probability`.
    tail
        Risk is the mean of unpaid debt in this worst share of the scenarios.
    risk_limit
        Find the least capital whose risk is at most this, in money.
    risk_price
        Or minimise capital plus this price times risk.
    floor
        The least capital of a bank, in money: one number, a mapping by bank, or a table of `bank`
        and `floor`. `banks` may have it as a column.
    default_cost, cross_default, price_impacts, liquidation, leverage_target
        The frictions, as in `clear`.
    method, gap, time_limit, node_limit
        How to search and when to stop, as in `bankcap.hong.solve`.
    decimal, columns, ignore, keep, direction
        How the tables are read, as in `clear`.

    Examples
    --------
    >>> import bankcap as bc
    >>> files = [bc.examples() / f"{name}.csv" for name in ("banks", "debts", "scenarios")]
    >>> result = bc.capital(*files, tail=0.1, risk_limit=50)
    >>> result.status, result.risk <= 50
    ('optimal', True)
    >>> table, ax = result.to_frame(), result.plot()
    """
    goal = Goal(tail, risk_limit, risk_price)
    stated = StatedFrictions(
        default_cost, cross_default, price_impacts, liquidation, leverage_target
    )
    tables = Tables(banks, debts, decimal, Choices(columns, None, ignore, keep, direction))
    with readings() as read:
        system = stated.read(tables, "floor")
        floors = _amounts("floor", floor, system, tables, default=0.0)
        problem = _problem(system, tables, scenarios, goal, floors)
    found = solve(problem, method, gap=gap, time_limit=time_limit, node_limit=node_limit)
    return replace(found, inputs=(*read,))


def evaluate_capital(
    banks: Source,
    debts: Source | Result,
    scenarios: Source,
    capital: ByBank | Result | None = None,
    *,
    tail: float,
    default_cost: float = 0.0,
    cross_default: float = 0.0,
    price_impacts: PriceImpacts = None,
    liquidation: str = "prioritized",
    leverage_target: float | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
    keep: Iterable[str] | None = None,
    direction: str | None = None,
) -> Risk:
    """Measure the risk that given capital leaves, and each bank's share of it.

    Parameters
    ----------
    banks, debts, scenarios, tail
        As in `capital`.
    capital
        Each bank's, in money: a mapping by bank, a table of `bank` and `capital`, or what `capital`
        returned. By default, the column `capital` of `banks`.
    default_cost, cross_default, price_impacts, liquidation, leverage_target
        The frictions, as in `clear`.
    decimal, columns, ignore, keep, direction
        How the tables are read, as in `clear`.

    Examples
    --------
    >>> import bankcap as bc
    >>> files = [bc.examples() / f"{name}.csv" for name in ("banks", "debts", "scenarios")]
    >>> best = bc.capital(*files, tail=0.1, risk_limit=50)
    >>> result = bc.evaluate_capital(*files, best, tail=0.1, default_cost=0.1)
    >>> result.risk > 50  # capital that ignores default costs is too little
    True
    """
    goal = Goal(tail, risk_price=0)
    stated = StatedFrictions(
        default_cost, cross_default, price_impacts, liquidation, leverage_target
    )
    tables = Tables(banks, debts, decimal, Choices(columns, None, ignore, keep, direction))
    with readings() as read:
        system = stated.read(tables, "capital")
        if capital is not None:  # It is tried in place of any that the banks hold.
            system = system._replace(sheets=system.sheets.drop(columns="capital", errors="ignore"))
        given = capital.to_frame() if isinstance(capital, Result) else capital
        if (amounts := _amounts("capital", given, system, tables)) is None:
            raise InputError("The banks have no column 'capital'. Add one, or give a table of it.")
        problem = _problem(system, tables, scenarios, goal, None)
    return risk_of(problem, amounts, (*read,))


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    node_limit: int | None = None,
) -> Solution:
    """Find optimal capital to within `gap`, or the best capital when a limit is reached.

    Parameters
    ----------
    problem
        The network, scenarios, frictions and goal.
    method
        "auto", "smoothing", "boxes", "algorithm-1" or "program".
    gap
        Stop once better capital could save no more than this share of the objective.
    time_limit
        Stop after so many seconds.
    node_limit
        Stop after so many nodes of a search, which unlike a time is repeatable.
    """
    from bankcap.hong.solver import optimise  # which `clear` need not wait for

    found = optimise(problem, method, gap=gap, time_limit=time_limit, node_limit=node_limit)
    return Solution(problem, *found)


def _amounts(
    column: str, given: object, system: System, tables: Tables, default: float | None = None
) -> Array | None:
    """One amount for each bank, from an argument or else from that column of the banks."""
    if given is None:
        return system.sheets[column].to_numpy() if column in system.sheets else None
    if column in system.sheets:
        raise InputError(f"The {column} is given both as an option and as a column of banks.")
    if isinstance(given, Real):
        check_number(given, column)
        return np.full(system.network.size, float(given))
    if not isinstance(given, str | PathLike | Mapping | pd.Series | pd.DataFrame):
        raise InputError(f"Give the {column} by bank, as a mapping, a Series or a table.")
    return read_by_bank(
        given, column, system.network.names, tables.decimal, tables.choices, default
    )


def _problem(
    system: System, tables: Tables, scenarios: Source, goal: Goal, floors: ArrayLike | None
) -> Problem:
    network = system.network
    returns, weights = read_weighted(scenarios, network.names, tables.decimal, tables.choices)
    tables.choices.check_used()
    problem = Problem(network, returns, goal, system.frictions, weights=weights, floors=floors)
    if goal.tail * len(returns) < problem.tail_count - 1e-9:
        notify(
            f"A tail of {goal.tail:g} holds less than one of the {len(returns)} scenarios, "
            "so risk is the loss in the worst one."
        )
    return problem
