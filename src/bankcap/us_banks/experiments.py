"""The runs behind the notebook."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bankcap.derived.store import Tables
from bankcap.hong.model import Problem
from bankcap.hong.parameters import Goal
from bankcap.hong.solver import Found
from bankcap.progress import progress
from bankcap.us_banks import api, measures, solver, system, yardsticks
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


def optima(data: Mapping[str, Sources], given: Assumptions) -> Tables:
    """The measures of every run, and the banks of those that change nothing.

    The simpler rules are slow to measure with frictions, so most such runs leave them out.
    """
    rows, banks = [], []
    for run in progress(list(runs(given)), "US banks"):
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
        rows.append(run._asdict() | figures)
        if run.changed == UNCHANGED:
            banks.append(table.assign(model=run.model, network=run.network))
    return {"runs": pd.DataFrame(rows).rename_axis("run"), "banks": pd.concat(banks)}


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


def frontier(data: Sources, given: Assumptions, banks: pd.DataFrame) -> pd.DataFrame:
    """Capital and its risk on fresh scenarios: optimal, uniform and actual."""
    rows = []
    for model, network in progress(list(product(MODELS, METHODS)), "Frontiers"):
        problem = system.problem_of(data, model, network, given)
        fresh = system.afresh(problem, data, given)
        table = banks[(banks["model"] == model) & (banks["network"] == network)]
        for labels, amounts in _along_frontier(problem, table):
            capital = np.maximum(np.asarray(amounts), fresh.least)
            point = {"capital": capital.sum(), "risk": fresh.risk(capital)}
            rows.append({"model": model, "network": network, **labels, **point})
    return pd.DataFrame(rows).rename_axis("point")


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
    rows, tables = [], {}
    for run in progress(cases, "Balance sheets of 2022"):
        assumed = run.assumptions(given)
        banks = data[assumed.date].banks
        problem = system.problem_of(data[assumed.date], run.model, run.network, assumed)
        found = solver.solve(problem, solver.effort_for(problem, quick=bool(problem.sales)))
        table = measures.by_bank(banks, found.capital).assign(
            alone=yardsticks.standing_alone(problem), long_securities=banks["long_securities"]
        )
        rows += [{**run._asdict(), "gap": measures.proven(found.gap), **p} for p in places(table)]
        if run == Run():
            tables["banks_2022"] = table
    return tables | {"ranks_2022": pd.DataFrame(rows).rename_axis("case")}
