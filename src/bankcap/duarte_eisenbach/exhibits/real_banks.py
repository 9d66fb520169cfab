"""Sections 4 to 6 on real banks: each exhibit on each sample that allows it, and its retests."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from bankcap import derived
from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.exhibits import claims, figures, robustness, samples, tables
from bankcap.duarte_eisenbach.exhibits.empirical import FILINGS, Empirical
from bankcap.duarte_eisenbach.exhibits.samples import PAPER, RealSample
from bankcap.duarte_eisenbach.stored import Results
from bankcap.report import Report

_BOTH = ("commercial_banks", "holding_companies")
_ALL = ("commercial_banks", "estimated_targets", "holding_companies")
# How each figure is drawn, and from which samples. All three are drawn where the speed matters.
_FIGURES: dict[str, tuple[Callable[[Results], Figure], tuple[str, ...]]] = {
    "Figure 4": (figures.figure_4, ("estimated_targets",)),
    "Figure 5": (lambda s: figures.figure_5(s.benchmark), _ALL),
    "Figure 6": (lambda s: figures.figure_6(s.benchmark), _BOTH),
    "Figure 7": (lambda s: figures.figure_7(tables.variance_by_period(s)), _ALL),
    "Figure 8": (lambda s: figures.figure_8(s.benchmark), _BOTH),
    "Figure 9": (lambda s: robustness.one_variation(s.unmarked), _BOTH),
    "Figure 10": (lambda s: robustness.figure_10(s.rules), _BOTH),
    "Figure 11": (lambda s: robustness.figure_11(s.rounds), _ALL[1:]),
    "Figure 13": (lambda s: robustness.one_variation(s.equity), _BOTH),
    "Figure 14": (lambda s: robustness.figure_14(s.liquidity), _BOTH),
    "Figure 15": (lambda s: robustness.one_variation(s.balanced), _BOTH),
}
_TABLES = {"Table 1": _BOTH, "Table 2": ("estimated_targets",), "Table 3": _BOTH}
_OF_STUDY: dict[str, Callable[[Study], pd.DataFrame | Mapping[str, float]]] = {
    "Table 1": tables.table_1,
    "Table 3": tables.table_3,
    "Section 2": tables.footnote_16,
    "Section 4": tables.section_4,
    "Section 6.3": tables.round_correlations,
}


class RealBanks:
    """The user's own filings come first, if `study` has real ones. Only they can earn verdicts."""

    def __init__(self, report: Report, study: Study) -> None:
        self.report, self.settings = report, study.parameters.to_dict()
        self.own = None if study.panel.simulated else Empirical(report, study)
        self.samples = samples.load(self.settings)

    def figure(self, exhibit: str, caption: str) -> None:
        draw, keys = _FIGURES[exhibit]
        if self.own and exhibit == "Figure 4":
            self.own.figure_4(caption)
        elif self.own and exhibit == "Figure 7":
            self.own.figure_7(caption)
        elif self.own:
            self.own.figure(exhibit, draw(self.own.study), caption)
        for name, sample in self._named(exhibit, keys).items():
            self.report.figure(name, draw(sample.results), caption, sample.face)
        self._close(exhibit)

    def table(self, exhibit: str, caption: str, inputs: pd.DataFrame | None = None) -> None:
        """A table, or numbers that the text gives. `inputs` are cells that need no filings."""
        if self.own and exhibit == "Table 2":
            self.own.table_2(caption)
        elif self.own:
            self.own.table(exhibit, _OF_STUDY[exhibit](self.own.study), caption, inputs)
        for name, sample in self._named(exhibit, _TABLES.get(exhibit, ())).items():
            table = sample.data.tables[exhibit.lower().replace(" ", "_")]
            named = table.rename(index=figures.asset_name)
            self.report.estimates(name, named, caption, sample.face)
        if inputs is not None and not self.own:
            self.report.compare(exhibit, inputs, caption="Its inputs.")
        self._close(exhibit)

    def retest(self, exhibit: str) -> None:
        answers = [one for sample in self.samples.values() for one in sample.retests(exhibit)]
        self.report.retest(exhibit, answers)

    def compared(self, name: str, of: Callable[[Results], Any], caption: str) -> None:
        """`of` each sample's results, the user's included: tables stacked, or series abreast."""
        parts = {sample.name: of(sample.results) for sample in self.samples.values()}
        if self.own:
            parts = {self.own.study.panel.label: of(self.own.study)} | parts
        if all(isinstance(part, pd.Series) for part in parts.values()):
            table = pd.concat(parts, axis=1).round(2)
        else:
            table = pd.concat(parts, names=["Sample", ""])
        self.report.table(name, table, caption, self._source)

    def left_out(self, caption: str) -> None:
        """With the bank-quarters in which the capital requirement of Figure 10 forces sales."""
        found = {
            sample.name: (sample.data.tables["left_out"], sample.numbers["forced_sales"])
            for sample in self.samples.values()
        }
        if self.own:
            study = self.own.study
            found = {study.panel.label: (tables.left_out(study), study.forced_sales)} | found
        forced = "of which forced to sell more by eq. 31"
        counts = {name: {**left.iloc[:, 0], forced: n} for name, (left, n) in found.items()}
        table = pd.DataFrame(counts).fillna(0).astype(int)
        table = table.sort_index(key=lambda rows: ~rows.str.startswith("Left"), kind="stable")
        self.report.table("Banks left out", table, caption, self._source)

    def ranking(self, caption: str) -> None:
        sample = self.samples["holding_companies"]
        figure = figures.ranking(sample.results.benchmark)
        self.report.figure("Most systemic banks", figure, caption, sample.face)

    def kinds_of_equity(self, caption: str) -> None:
        data = derived.load(PAPER, "kinds_of_equity", self.settings)
        found = data.tables["leverage"]
        names = {"equity": "Assets over tier 1 capital", "book_equity": "Assets over book equity"}
        table = found[list(names)].rename(index=str, columns=names).T.round(1)
        source = data.label(f"FR Y-9C filings of {found['banks'].iloc[0]} large holding companies")
        self.report.table("Kinds of equity", table, caption, source)

    def europe(self, caption: str) -> None:
        data = derived.load(PAPER, "european_banks", self.settings)
        found = data.tables["stress_test"].reset_index()
        columns = {
            "Banks": found["banks"],
            "Direct losses (millions of euros)": found["direct_loss"].round().astype(int),
            "Direct losses (% of equity)": 100 * found["direct_loss_to_equity"],
            "Spillovers over equity": found["aggregate_vulnerability"],
            "Banks that sell everything": found["sales_capped"],
        }
        source = data.label("The European Banking Authority's stress test of 2011")
        self.report.table("European banks", pd.DataFrame(columns), caption, source)

    def untested(self) -> list[str]:
        """The claims about figures that none of the samples can bear."""
        results = [sample.results for sample in self.samples.values()]
        return [f"{c.exhibit}, {c.row}" for c in claims.CHECKS if not any(map(c.suits, results))]

    @property
    def stale(self) -> list[RealSample]:
        return [sample for sample in self.samples.values() if sample.data.stale]

    @property
    def _source(self) -> str:
        source = "Call Reports and FR Y-9C filings"
        return self.stale[0].data.label(source) if self.stale else source

    def _named(self, exhibit: str, keys: tuple[str, ...]) -> dict[str, RealSample]:
        """The first version of an exhibit has its plain name, and the others say their sample."""
        names = {f"{exhibit}, {key.replace('_', ' ')}": self.samples[key] for key in keys}
        if self.own or not keys:
            return names
        return {exhibit: names.pop(next(iter(names)))} | names

    def _close(self, exhibit: str) -> None:
        self.retest(exhibit)
        if not self.own:
            self.report.needs_data(exhibit, FILINGS)
