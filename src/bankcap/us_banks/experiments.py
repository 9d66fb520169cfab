"""The runs behind the notebook."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bankcap.derived.store import Tables
from bankcap.hong.model import Problem
from bankcap.hong.parameters import Goal
from bankcap.hong.solver import Found
from bankcap.us_banks import api, cores, measures, solver, system, yardsticks
from bankcap.us_banks.parameters import (
    BASES,
    BEFORE_THE_RUN,
    METHODS,
    MODELS,
    ONLY_IN,
    UNCHANGED,
    VARIATIONS,
    WATCHED,
    Assumptions,
)
from bankcap.us_banks.sources import Sources

OTHER_SEEDS = 3
PRICES = (1.1, 1.5, 2.0, 3.0, 5.0, 10.0)  # of risk, along the frontier
UNIFORM_POINTS = 9  # along a uniform rule's line

_BOTH_NETWORKS = ("share", "seed")  # what changes the network itself
_IN_FULL = (UNCHANGED, "share", *ONLY_IN)

Labels = dict[str, object]


class Run(NamedTuple):
    """A model and a network, with at most one assumption changed."""

    model: str = MODELS[0]
    network: str = METHODS[0]
    changed: str = UNCHANGED
    to: object = ""

    def assumptions(self, given: Assumptions) -> Assumptions:
        return given if self.changed == UNCHANGED else given.replace(**{self.changed: self.to})


def runs(given: Assumptions) -> Iterator[Run]:
    yield from (Run(*pair) for pair in product(MODELS, METHODS))
    seeds = tuple(range(given.seed + 1, given.seed + 1 + OTHER_SEEDS))
    for name, values in {**VARIATIONS, "seed": seeds}.items():
        models = [ONLY_IN[name]] if name in ONLY_IN else MODELS
        networks = METHODS if name in _BOTH_NETWORKS else METHODS[:1]
        for value, model, network in product(values, models, networks):
            if value != getattr(given, name):
                yield Run(model, network, name, value)


def _quickly(problem: Problem) -> Found:
    return solver.solve(problem, solver.effort_for(problem, quick=True))


def _optimum(
    data: Mapping[str, Sources], given: Assumptions, run: Run
) -> tuple[pd.DataFrame, Labels]:
    """The simpler rules are slow to measure with frictions, so most such runs leave them out."""
    assumed = run.assumptions(given)
    sources = data[assumed.date]
    problem = system.problem_of(sources, run.model, run.network, assumed)
    if run.model == MODELS[0] or run.changed in _IN_FULL:
        # With default costs a quick bound would be too loose to say what debts add.
        effort = solver.effort_for(problem, bool(problem.sales) and run.changed != UNCHANGED)
        table, figures = api.measure(problem, sources, assumed, effort)
    else:
        found = _quickly(problem)
        table = measures.by_bank(sources.banks, found.capital)
        figures = measures.totals(found, table) | measures.with_actual(table)
    return table.assign(model=run.model, network=run.network), run._asdict() | figures


def optima(data: Mapping[str, Sources], given: Assumptions) -> Tables:
    """The measures of every run, and the banks of those that change nothing."""
    found = cores.each(partial(_optimum, data, given), list(runs(given)), "US banks")
    return {
        "runs": pd.DataFrame([row for _, row in found]).rename_axis("run"),
        "banks": pd.concat(table for table, row in found if row["changed"] == UNCHANGED),
    }


def _along_frontier(problem: Problem, table: pd.DataFrame) -> Iterator[tuple[Labels, ArrayLike]]:
    for price in PRICES:
        found = _quickly(problem.with_goal(Goal(problem.goal.tail, risk_price=price)))
        yield {"rule": "optimal", "price": price, "gap": measures.proven(found.gap)}, found.capital
    optimum, held = table["capital"].sum(), table["held"].sum()
    totals = np.linspace(0.6 * optimum, max(1.5 * optimum, 1.1 * held), UNIFORM_POINTS)
    for base, total in product(BASES, totals):
        yield {"rule": base}, total * table[base] / table[base].sum()
    for actual in ("required", "held"):
        yield {"rule": actual}, table[actual]


def _points(data: Sources, given: Assumptions, banks: pd.DataFrame, run: Run) -> list[Labels]:
    problem = system.problem_of(data, run.model, run.network, given)
    fresh, rows = system.afresh(problem, data, given), []
    table = banks[(banks["model"] == run.model) & (banks["network"] == run.network)]
    for labels, amounts in _along_frontier(problem, table):
        capital = np.maximum(np.asarray(amounts), fresh.least)
        point = {"capital": capital.sum(), "risk": fresh.risk(capital)}
        rows.append({"model": run.model, "network": run.network, **labels, **point})
    return rows


def frontier(data: Sources, given: Assumptions, banks: pd.DataFrame) -> pd.DataFrame:
    """Capital and its risk on fresh scenarios: optimal, uniform and actual."""
    cases = [Run(*pair) for pair in product(MODELS, METHODS)]
    found = cores.each(partial(_points, data, given, banks), cases, "Frontiers")
    return pd.DataFrame([row for rows in found for row in rows]).rename_axis("point")


def places(table: pd.DataFrame) -> Iterator[dict[str, object]]:
    """Where the watched banks stand, from 1 for the bank with the most.

    Each amount is a share of the bank's assets. Banks that tie take the last of their places.
    """
    needs = {
        "optimal": table["capital"],
        "alone": table["alone"],
        "held": table["held"],
        "held_at_market": table["held_at_market"],
        "long_securities": table["long_securities"],
        "required": table["required"],
    }
    ratios = pd.DataFrame(needs).div(table["assets"], axis=0).round(7)
    ranks = ratios.rank(ascending=False, method="max").add_prefix("rank_")
    for bank in WATCHED.values():
        yield {"bank": bank, "banks": len(table), **ratios.loc[bank], **ranks.loc[bank]}


def _needs(data: Mapping[str, Sources], given: Assumptions, run: Run) -> tuple[pd.DataFrame, float]:
    """Each bank's capital in the system and alone, and the proven gap."""
    assumed = run.assumptions(given)
    banks = data[assumed.date].banks
    problem = system.problem_of(data[assumed.date], run.model, run.network, assumed)
    found = solver.solve(problem, solver.effort_for(problem, quick=bool(problem.sales)))
    table = measures.by_bank(banks, found.capital).assign(
        alone=yardsticks.standing_alone(problem), long_securities=banks["long_securities"]
    )
    return table, measures.proven(found.gap)


def before_the_run(data: Mapping[str, Sources], given: Assumptions) -> Tables:
    """The balance sheets of 2022, with scenarios from data that is no later."""
    first, later = BEFORE_THE_RUN
    given = given.replace(date=first)
    cases = [run for run in runs(given) if run.changed == UNCHANGED]
    cases += [run._replace(changed="date", to=later) for run in cases]
    cases += [
        run
        for run in runs(given)
        if run.model == MODELS[0] and run.changed not in (UNCHANGED, "date")
    ]
    found = cores.each(partial(_needs, data, given), cases, "Balance sheets of 2022")
    rows = [
        {**run._asdict(), "gap": gap, **place}
        for run, (table, gap) in zip(cases, found, strict=True)
        for place in places(table)
    ]
    ranks = pd.DataFrame(rows).rename_axis("case")
    return {"banks_2022": found[cases.index(Run())][0], "ranks_2022": ranks}
