"""The tables in `data/derived/us_banks/`."""

from dataclasses import fields
from pathlib import Path

import pandas as pd

from bankcap.derived.store import Recipe, Tables
from bankcap.us_banks import cores, experiments, five_banks, scenarios, sources
from bankcap.us_banks.parameters import DATES, METHODS, Assumptions

SETTINGS = tuple(field.name for field in fields(Assumptions))
SOURCES = tuple(dict.fromkeys(name for date in DATES for name in sources.files(date)))


def _inputs(data: sources.Sources, given: Assumptions) -> Tables:
    facts = scenarios.calibrate(data, given.yields_since)
    figures = {
        **data.banks[["debt", "interbank_assets", "interbank_liabilities"]].sum(),
        **facts.loss_rates.add_prefix("rate_"),
        "cycle_mean": facts.cycle.mean(),
        "cycle_from": data.charge_offs.index[0].year,
        "cycle_to": data.charge_offs.index[-1].year,
        "yield_deviation": facts.yield_changes.std(),
        "yield_most": facts.yield_changes.max(),
        "correlation": facts.correlation,
        "dispersion": facts.dispersion,
    }
    return {"inputs": pd.Series(figures).rename_axis("figure").to_frame("value")}


def capital(folder: Path, **settings: object) -> Tables:
    given = Assumptions().replace(**settings)
    data = {date: sources.load(folder, date) for date in DATES}
    optima = experiments.optima(data, given)
    return {
        **_inputs(data[given.date], given),
        **optima,
        "frontier": experiments.frontier(data[given.date], given, optima["banks"]),
        **experiments.before_the_run(data, given),
    }


def five_largest(folder: Path, **settings: object) -> Tables:
    given = Assumptions().replace(**settings)
    data = sources.load(folder, given.date)
    problems = [five_banks.problem_of(data, way, given) for way in METHODS]
    each = cores.each(five_banks.experiments, problems, "The five largest")
    found = dict(zip(METHODS, each, strict=True))
    return {
        name: pd.concat(tables[name].assign(network=way) for way, tables in found.items())
        for name in found[METHODS[0]]
    }


RECIPES = (
    Recipe("capital", capital, SOURCES, SETTINGS),
    Recipe("five_largest", five_largest, SOURCES, SETTINGS),
)
