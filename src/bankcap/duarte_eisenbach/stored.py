"""What the figures and claims need of a study, and the same as a few small tables."""

from dataclasses import dataclass
from typing import Protocol

import pandas as pd

from bankcap.derived import Tables
from bankcap.duarte_eisenbach import descriptive
from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.measures import Vulnerability

VARIATIONS = ("unmarked", "rules", "rounds", "equity", "liquidity", "balanced")
_LEADERS, _RANKED = 5, 15
_OF_BANKS = ["bank", "name", "systemicness", "vulnerability", "size", "illiquidity_linkage"]


class Results(Protocol):
    """A `Study`, which says what each part is, or a `Stored` one."""

    @property
    def benchmark(self) -> Vulnerability: ...
    @property
    def adjustment(self) -> pd.DataFrame | None: ...
    @property
    def largest_targets(self) -> pd.DataFrame | None: ...
    @property
    def unmarked(self) -> pd.DataFrame: ...
    @property
    def rules(self) -> pd.DataFrame: ...
    @property
    def rounds(self) -> pd.DataFrame: ...
    @property
    def equity(self) -> pd.DataFrame: ...
    @property
    def liquidity(self) -> pd.DataFrame: ...
    @property
    def balanced(self) -> pd.DataFrame: ...


@dataclass(frozen=True)
class Stored:
    """A study read back from its tables. Its benchmark has only the most systemic banks."""

    benchmark: Vulnerability
    adjustment: pd.DataFrame | None
    largest_targets: pd.DataFrame | None
    unmarked: pd.DataFrame
    rules: pd.DataFrame
    rounds: pd.DataFrame
    equity: pd.DataFrame
    liquidity: pd.DataFrame
    balanced: pd.DataFrame

    @classmethod
    def of(cls, tables: Tables) -> "Stored":
        quarters, banks, assets = (tables[n].reset_index() for n in ("quarters", "banks", "assets"))
        return cls(
            Vulnerability(quarters, banks, assets, pd.DataFrame()),
            tables.get("adjustment"),
            tables.get("largest_targets"),
            *(tables[name] for name in VARIATIONS),
        )


def _most_systemic(result: Vulnerability) -> pd.DataFrame:
    """Every quarter of the banks that lead on average or ever, and the head of the last ranking."""
    banks = result.banks
    leaders = banks.groupby("bank")["systemicness"].sum().nlargest(_LEADERS).index
    kept = banks["bank"].isin([*leaders, *banks.groupby("date")["bank"].first()])
    kept[result.latest(banks).index[:_RANKED]] = True
    return banks[kept].set_index("date")[_OF_BANKS]


def tabulate(study: Study) -> Tables:
    """All that `Stored` needs, and the descriptive tables. None holds a figure from a filing."""
    result = study.benchmark
    tables = {
        "quarters": result.quarters.set_index("date"),
        "banks": _most_systemic(result),
        "assets": result.assets.set_index("date")[["asset", "systemicness"]],
        "adjustment": study.adjustment,
        "largest_targets": study.largest_targets,
        **{name: getattr(study, name) for name in VARIATIONS},
        "table_1": descriptive.table_1(study),
        "table_2": study.regressions and descriptive.table_2(study.regressions),
        "table_3": descriptive.table_3(study),
        "left_out": descriptive.left_out(study),
        "numbers": pd.Series(
            descriptive.section_4(study)
            | descriptive.footnote_16(study)
            | {"equity_shock": study.equity_shock, "forced_sales": study.forced_sales}
        ).to_frame("value"),
    }
    return {name: table for name, table in tables.items() if table is not None}
