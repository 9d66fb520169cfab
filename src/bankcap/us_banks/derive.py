"""The tables in `data/derived/us_banks/`."""

from dataclasses import fields
from pathlib import Path

import pandas as pd

from bankcap.derived.store import Recipe, Tables
from bankcap.us_banks import experiments, five_banks, scenarios, sources
from bankcap.us_banks.network import METHODS
from bankcap.us_banks.parameters import DATES, Assumptions

SETTINGS = tuple(field.name for field in fields(Assumptions))
SOURCES = tuple(dict.fromkeys(name for date in DATES for name in sources.files(date)))


def _inputs(data: sources.Sources, given: Assumptions) -> Tables:
    facts = scenarios.calibrate(data, given.yields_since)
    figures = {
        **data.banks[["debt", "interbank_assets", "interbank_liabilities"]].sum(),
        **facts.loss_rates.add_prefix("rate_"),
        "cycle_mean": facts.cycle.mean(),
        "cycle_quarters": len(data.charge_offs),
        "yield_deviation": facts.yield_changes.std(),
        "yield_most": facts.yield_changes.max(),
        "correlation": facts.correlation,
        "dispersion": facts.dispersion,
    }
    return {"inputs": pd.Series(figures).rename_axis("figure").to_frame("value")}


def capital(folder: Path, **settings: object) -> Tables:
    given = Assumptions().replace(**settings)
    data = {date: sources.load(folder, date) for date in DATES}
    return {
        **_inputs(data[given.date], given),
        **experiments.optima(data, given),
        "frontier": experiments.frontier(data[given.date], given),
        **experiments.before_the_run(data, given),
    }


def five_largest(folder: Path, **settings: object) -> Tables:
    given = Assumptions().replace(**settings)
    problem = five_banks.problem_of(sources.load(folder, given.date), METHODS[0], given)
    return five_banks.experiments(problem)


RECIPES = (
    Recipe("capital", capital, SOURCES, SETTINGS),
    Recipe("five_largest", five_largest, SOURCES, SETTINGS),
)
