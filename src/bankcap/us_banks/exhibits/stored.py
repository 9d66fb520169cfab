"""The derived tables, as the exhibits look them up."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bankcap import derived
from bankcap.us_banks.parameters import METHODS, MODELS, UNCHANGED, WATCHED

CASE = ["model", "network"]
MODEL_NAMES = dict(zip(MODELS, ("No frictions", "Default costs", "Fire sales"), strict=True))
SVB, SCHWAB = WATCHED.values()


def with_change(table: pd.DataFrame) -> pd.DataFrame:
    """Name each run's changed assumption, as in 'share = 0.5'."""
    to = table["to"].astype(str).str.removesuffix(".0")
    named = (table["changed"] + " = " + to).where(table["changed"] != UNCHANGED, UNCHANGED)
    return table.assign(change=named)


@dataclass(frozen=True)
class Stored:
    """The set `capital`. Its money is in billions of dollars."""

    data: derived.Derived

    @classmethod
    def load(cls, settings: Mapping[str, Any]) -> "Stored":
        return cls(derived.load("us_banks", "capital", settings))

    @property
    def date(self) -> str:
        return str(self.data.settings["date"])

    def source(self, date: str = "") -> str:
        sheets = f"FR Y-9C of {date or self.date} and FR Y-15"
        modelled = "estimated networks and modelled scenarios"
        return self.data.label(f"{sheets}; {modelled}. Research, not supervisory advice.")

    @property
    def inputs(self) -> pd.Series:
        return self.data.tables["inputs"]["value"]

    @property
    def runs(self) -> pd.DataFrame:
        """Bounds are rounded outwards to the tenth of a percent that is shown."""
        runs = with_change(self.data.tables["runs"])
        return runs.assign(
            debts_add_least=np.floor(1000 * runs["debts_add_least"]) / 1000,
            debts_add_most=np.ceil(1000 * runs["debts_add_most"]) / 1000,
        )

    @property
    def base(self) -> pd.DataFrame:
        """The runs that change nothing, by model and network."""
        return self.runs[self.runs["changed"] == UNCHANGED].set_index(CASE)

    def banks(self, model: str = MODELS[0], network: str = METHODS[0]) -> pd.DataFrame:
        table = self.data.tables["banks"]
        return table[(table["model"] == model) & (table["network"] == network)]

    def ranks(self, bank: str) -> pd.DataFrame:
        """A watched bank's needs and places in 2022, in each run."""
        table = with_change(self.data.tables["ranks_2022"])
        return table[table["bank"] == bank]
