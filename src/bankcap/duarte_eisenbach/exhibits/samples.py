"""The three samples of real banks that stand in for the paper's, and what each can retest."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from bankcap import derived
from bankcap.duarte_eisenbach.exercise import FIRST
from bankcap.duarte_eisenbach.exhibits import claims, tables
from bankcap.duarte_eisenbach.exhibits.checks import BASE, END
from bankcap.duarte_eisenbach.stored import Stored
from bankcap.report.retests import Answer

PAPER = "duarte_eisenbach"
# Each set's source, its banks, and how they adjust.
_SAMPLES = {
    "commercial_banks": ("Call Reports", "commercial banks", "actual leverage"),
    "estimated_targets": ("Call Reports", "commercial banks", "estimated targets"),
    "holding_companies": ("FR Y-9C", "holding companies", "actual leverage"),
}
_MAIN_BANK = "Each holding company's main bank stands for it"
_BOOK = "Equity is book equity, which unlike the paper's tier 1 capital rises with goodwill"
# The claims on the rise before the crisis. Each is tried again on two other indices.
_RUN_UP = (
    "The rise starts in 2004",
    "Steady rise from 2004",
    "More than doubles",
    "AV rises from 2004 to 2007",
)
# Where the Call Reports make a test unlike the paper's, by row.
_ON_CALL_REPORTS = {
    "Citigroup leads most of the time": _MAIN_BANK,
    "The three most systemic banks": _MAIN_BANK,
    "Residential loans lead the assets": "The Call Reports pool residential and commercial real "
    "estate loans, so this is an easier test than the paper's",
    "C & I loans come next": "The Call Reports' classes are not the paper's",
    "Relative size rises in early 2009": "The investment banks' holding companies, which the "
    "paper gives as the cause, are not in the Call Reports",
    **dict.fromkeys(_RUN_UP, _BOOK),
    **{check.row: _BOOK for check in claims.CHECKS if check.exhibit == "Figure 7"},
    "No trend to 2003": _BOOK,
    "Leverage rises before the crisis": _BOOK,
    "Leverage": _BOOK,
    "Sales due to the shock (footnote 16)": _BOOK,
    "Passive leverage": "Passive leverage is last quarter's, and size is the only other regressor",
}


@dataclass(frozen=True)
class RealSample:
    key: str
    data: derived.Derived

    @cached_property
    def results(self) -> Stored:
        return Stored.of(self.data.tables)

    @property
    def dates(self) -> pd.PeriodIndex:
        return self.data.tables["quarters"].index

    @property
    def name(self) -> str:
        source, _, targets = _SAMPLES[self.key]
        return f"{source}, {self.dates[0].year} to {self.dates[-1].year}, {targets}"

    @property
    def face(self) -> str:
        """What its figures and tables say of their data."""
        source, banks, targets = _SAMPLES[self.key]
        return self.data.label(
            f"{source}, the {self.data.settings['top']} largest US {banks} in {len(self.dates)} "
            f"quarters from {self.dates[0]} to {self.dates[-1]}, with {targets}. "
            "Not the paper's sample."
        )

    @property
    def numbers(self) -> pd.Series:
        return self.data.tables["numbers"]["value"]

    def retests(self, exhibit: str) -> list[Answer]:
        """Its answers to the exhibit's published rows. Stale tables give none."""
        if self.data.stale:
            return []
        found = [
            self._answer(check.row, check.test(self.results), check.span)
            for check in claims.suited(exhibit, self.results)
        ]
        # The regressions run from the first filing, and the index from the first target.
        regressed = exhibit in ("Table 1", "Table 2", "Section 4")
        span = f"{FIRST if regressed else BASE} {END}"
        for row, column, value in self._numbers(exhibit):
            found.append(self._answer(row, float(value), span, regressed)._replace(column=column))
        return found

    def _numbers(self, exhibit: str) -> Iterator[tuple[str, str, float]]:
        """The printed numbers that do not depend on the size or the portfolio of the banks."""
        stored, adjustment = self.data.tables, self.results.adjustment
        if exhibit == "Table 3" or (exhibit == "Table 1" and self.key != "estimated_targets"):
            leverage = stored[exhibit.lower().replace(" ", "_")].loc["Leverage"]
            yield from (("Leverage", str(column), value) for column, value in leverage.items())
        elif exhibit == "Section 4" and self.key != "estimated_targets":
            yield from ((str(k), "", v) for k, v in self.numbers.filter(like="share").items())
        elif adjustment is None:
            return
        elif exhibit == "Table 2":
            row, column = "Passive leverage", "(3) dynamic"
            yield row, column, stored["table_2"].loc[row, column]
        elif exhibit == "Figure 4":
            yield "Mean speed", "", adjustment["speed"].mean()
        elif exhibit == "Section 2":
            yield from ((str(k), "", v) for k, v in self.numbers.filter(like="footnote").items())
        elif exhibit == "Section 6.3":
            yield from ((k, "", v) for k, v in tables.round_correlations(self.results).items())

    def _answer(self, row: str, ours: object, span: str, regressed: bool = False) -> Answer:
        first, last = map(pd.Period, span.split())
        start, end = self.dates[0], self.dates[-1]
        if regressed and self.results.adjustment is not None:
            start -= self.data.settings["window"]
        notes = []
        if start > first:
            notes.append(f"The sample starts in {start}, after the claim's base date of {first}")
        if end < last:
            notes.append(f"The sample ends in {end}, and the claim runs to {last}")
        if self.key != "holding_companies" and row in _ON_CALL_REPORTS:
            notes.append(_ON_CALL_REPORTS[row])
        if row in _RUN_UP:
            notes += self._on_other_indices(row)
        return Answer(self.name, row, ours, ". ".join(notes))

    def _on_other_indices(self, row: str) -> Iterator[str]:
        (check,) = (check for check in claims.CHECKS if check.row == row)
        benchmark, paths = self.results.benchmark, tables.other_indices(self.results)
        for name in ("Constant wealth", tables.FIXED_LEVERAGE):
            quarters = benchmark.quarters.assign(index=paths[name].to_numpy())
            claim = check.test(
                replace(self.results, benchmark=replace(benchmark, quarters=quarters))
            )
            verdict = "holds" if claim.holds else "differs"
            yield f"With {name.lower()} it {verdict} ({claim.evidence})"


def load(settings: Mapping[str, Any]) -> dict[str, RealSample]:
    return {key: RealSample(key, derived.load(PAPER, key, settings)) for key in _SAMPLES}
