"""Section 7's exhibits, each saved, shown and entered in the ledger as its data allow."""

from dataclasses import dataclass

import pandas as pd
from matplotlib.figure import Figure

from bankcap.duarte_eisenbach.exhibits import forecasts_claims as claims
from bankcap.duarte_eisenbach.exhibits.forecasts import Section7
from bankcap.duarte_eisenbach.exhibits.forecasts_layout import TABLES
from bankcap.errors import InputError
from bankcap.report import Report, style

BASE, END = pd.Period("2003Q1"), pd.Period("2009Q1")
TOO_SHORT = "Needs the index in every quarter from 2003Q1 to 2009Q1."
_FILINGS = "Needs the FR Y-9C filings of 1996 to 2016, and "
_NEEDS_SRISK = f"{_FILINGS}the table `srisk` with every control (V-Lab, CRSP and Moody's)."
_NEEDS_TARP = f"{_FILINGS}the table `tarp` (US Treasury); with controls, also the table `srisk`."
_NEEDS_MEASURES = f"{_FILINGS}for the other measures the table `risk_measures`."


def beside_other_measures(section: Section7) -> pd.DataFrame:
    """AV and then each other measure, at 100 in 2003Q1."""
    paths = section.table("risk_measures").reindex(pd.period_range(BASE, END, freq="Q"))
    if (unscaled := paths.columns[~(paths.iloc[0] > 0)]).size:
        raise InputError(
            f"The table risk_measures needs a positive figure for '{unscaled[0]}' in {BASE}, "
            "to scale it to 100. Sign each measure so that more means riskier."
        )
    paths.insert(0, "AV", section.measures.series(), allow_duplicates=True)
    return 100 * paths / paths.iloc[0].to_numpy()


def figure_12(paths: pd.DataFrame) -> Figure:
    figure, ax = style.subplots()
    years = paths.index.year + (paths.index.quarter - 1) / 4
    ax.plot(years, paths.iloc[:, 0], color=style.BLACK, linewidth=2.4, label="AV", zorder=3)
    colours = style.PALETTE[:-1]
    for n, (name, path) in enumerate(paths.iloc[:, 1:].items()):
        look = {"color": colours[n % len(colours)], "linewidth": 1.1}
        ax.plot(
            years, path, ("-", "--", ":")[n // len(colours) % 3], label=style.plain(name), **look
        )
    ax.set(
        xlabel="Year", ylabel=f"Index, {BASE} = 100", ylim=(0, min(400, 1.1 * paths.max(axis=None)))
    )
    ax.set_ylim(top=max(ax.get_ylim()[1], 1.05 * paths.iloc[:, 0].max()))
    figure.legend(loc="outside right upper")
    return figure


@dataclass(frozen=True)
class Exhibits:
    report: Report
    section: Section7

    def figure_12(self, caption: str) -> None:
        report, section = self.report, self.section
        if section.study.panel.simulated:
            report.omit("Figure 12", _NEEDS_MEASURES)
        elif section.feasible:
            paths = beside_other_measures(section)
            source = section.source(*filter(section.supplied, ["risk_measures"]))
            report.figure("Figure 12", figure_12(paths), caption, source)
            if answers := claims.figure_12(section, paths):
                report.claims("Figure 12", answers)
        else:
            report.omit("Figure 12", TOO_SHORT)
        report.needs_data("Figure 12", _NEEDS_MEASURES)

    def table(self, name: str, caption: str) -> None:
        report, section, columns = self.report, self.section, TABLES[name].columns
        uses = section.uses(list(columns.values())[-1])
        needs = _NEEDS_TARP if "tarp" in uses else _NEEDS_SRISK
        if not section.supplied(uses[0]):
            report.omit(name, needs)
        elif section.feasible:
            self._estimates(name, caption, section.source(*uses))
        else:
            report.omit(name, TOO_SHORT)
        report.needs_data(name, needs)

    def _estimates(self, name: str, caption: str, source: str) -> None:
        report, section = self.report, self.section
        estimates = section.estimates(name)
        self._notes()
        if estimates.empty:
            report.omit(name, "The data supplied support none of its regressions.")
            return
        answers = section.answers(name)
        if compared := list(answers):
            printed = report.published(name).reindex_like(answers).notna()
            answers = answers.where(printed).dropna(how="all")
            report.compare(name, answers, caption=caption, source=section.study.panel.label)
        report.estimates(f"{name} as run" if compared else name, estimates, caption, source)

    def _notes(self) -> None:
        if notes := list(dict.fromkeys(self.section.notes)):
            self.report.say("\n\n".join(notes))
        self.section.notes.clear()

    def instruments(self) -> None:
        """Outside the ledger: what using every lag does to the user's own regression."""
        section = self.section
        if section.supplied("srisk") and section.feasible and len(table := section.instruments()):
            caption = "Table 4's third column, with fewer instruments."
            self.report.table("Instruments", table, caption, section.source("srisk"))

    def recovery(self) -> None:
        section = self.section
        if section.feasible and len(table := section.recovery()):
            caption = "What each estimator finds in the made-up tables."
            source = section.source("srisk", "tarp")
            self.report.table("Planted forecasts", table.round(3), caption, source)

    def text(self) -> None:
        report, section = self.report, self.section
        report.compare("Section 7", claims.numbers(section), caption="Figures in the text.")
        if answers := claims.significance(section):
            report.claims("Section 7", answers)
        on_tarp = [key[1] for key in report.ledger.published if "TARP" in key[1]]
        report.needs_data("Section 7", _NEEDS_TARP, on_tarp)
        report.needs_data("Section 7", _NEEDS_SRISK)
