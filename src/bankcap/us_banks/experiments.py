"""The runs behind the notebook."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

import pandas as pd

from bankcap.derived.store import Tables
from bankcap.progress import progress
from bankcap.us_banks import api, measures, solver, system, yardsticks
from bankcap.us_banks.network import METHODS
from bankcap.us_banks.parameters import MODELS, ONLY_IN, VARIATIONS, Assumptions
from bankcap.us_banks.sources import Sources

SILICON_VALLEY, SCHWAB = "1031449", "1026632"
BEFORE_THE_RUN = ("2022Q1", "2022Q3")
OTHER_SEEDS = 4
FRONTIER = (1.1, 1.3, 1.6, 2.0, 3.0, 5.0, 10.0, 20.0)  # prices of risk

_ROUND_UP = 1 + 1e-7  # capital is stored to eight digits, and less might let a bank fail


class Run(NamedTuple):
    """A model and a network, with at most one assumption changed."""

    model: str = MODELS[0]
    network: str = METHODS[0]
    changed: str = "nothing"
    to: object = ""

    def assumptions(self, given: Assumptions) -> Assumptions:
        return given if self.changed == "nothing" else given.replace(**{self.changed: self.to})


def runs(given: Assumptions) -> Iterator[Run]:
    yield from (Run(*pair) for pair in product(MODELS, METHODS))
    for name, values in VARIATIONS.items():
        for value in (value for value in values if value != getattr(given, name)):
            for network in METHODS if name == "share" else METHODS[:1]:
                yield Run(ONLY_IN.get(name, MODELS[0]), network, name, value)
    for step in range(1, OTHER_SEEDS + 1):
        yield from (Run(MODELS[0], network, "seed", given.seed + step) for network in METHODS)
    # Contagion and sampling error are greatest with default costs.
    yield Run(MODELS[1], changed="share", to=VARIATIONS["share"][-1])
    yield from (Run(MODELS[1], changed="seed", to=given.seed + step) for step in (1, 2))


def optima(data: Mapping[str, Sources], given: Assumptions) -> Tables:
    """The measures of every run, and the banks of those that change nothing."""
    rows, banks = [], []
    for run in progress(list(runs(given)), "US banks"):
        assumed = run.assumptions(given)
        found = api.run(data[assumed.date], run.model, run.network, assumed)
        rows.append(run._asdict() | found.measures.to_dict())
        if run.changed == "nothing":
            table = found.banks.assign(capital=found.banks["capital"] * _ROUND_UP)
            banks.append(table.assign(model=run.model, network=run.network))
    return {"runs": pd.DataFrame(rows).rename_axis("run"), "banks": pd.concat(banks)}


def frontier(data: Sources, given: Assumptions) -> pd.DataFrame:
    """Without frictions, each optimum's risk on fresh scenarios, and what uniform rules need."""
    fresh, rows = system.problem_of(data, MODELS[0], METHODS[0], given, fresh=True), {}
    for price in FRONTIER:
        problem = system.problem_of(data, MODELS[0], METHODS[0], given.replace(risk_price=price))
        found = solver.solve(problem)
        table = measures.by_bank(data.banks, found.capital, yardsticks.standing_alone(problem))
        figures = {"capital": found.capital.sum(), "gap": measures.proven(found.gap)}
        rows[price] = figures | measures.waste(fresh, table)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("price")


def _needs(data: Sources, run: Run, given: Assumptions) -> tuple[pd.DataFrame, float]:
    problem = system.problem_of(data, run.model, run.network, run.assumptions(given))
    alone = yardsticks.standing_alone(problem)
    found = solver.solve(problem, guesses=solver.good_guesses(problem, alone))
    return measures.by_bank(data.banks, found.capital, alone), measures.proven(found.gap)


def _places(table: pd.DataFrame) -> Iterator[dict[str, object]]:
    """Where the two banks stand, from 1 for the bank that needs most or falls furthest short."""
    needs = {
        "optimal": table["capital"],
        "alone": table["alone"],
        "short": table["alone"] - table["held"],
        "short_at_market": table["alone"] - table["held_at_market"],
    }
    ratios = pd.DataFrame(needs).div(table["assets"], axis=0).round(7)
    ranks = ratios.rank(ascending=False, method="max").add_prefix("rank_")
    required = table["required"] / table["assets"]
    for bank in (SILICON_VALLEY, SCHWAB):
        known = {"bank": bank, "banks": len(table), "required": required[bank]}
        yield known | ratios.loc[bank].to_dict() | ranks.loc[bank].to_dict()


def before_the_run(data: Mapping[str, Sources], given: Assumptions) -> Tables:
    """The balance sheets of 2022, with scenarios from what had been published by then."""
    first, later = BEFORE_THE_RUN
    cases = [(later, Run())] + [
        (first, run)
        for run in runs(given)
        if run.changed not in ("date", *ONLY_IN)
        if run.model == MODELS[0] or run == Run(run.model)
    ]
    rows, tables = [], {}
    for date, run in cases:
        table, gap = _needs(data[date], run, given)
        rows += [{"sheets": date, **run._asdict(), "gap": gap, **row} for row in _places(table)]
        if (date, run) == (first, Run()):
            tables["banks_2022"] = table
    return tables | {"ranks_2022": pd.DataFrame(rows).rename_axis("case")}
