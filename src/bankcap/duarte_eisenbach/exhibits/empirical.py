"""Exhibits computed from filings. They earn verdicts only on the paper's own quarters."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd
from matplotlib.figure import Figure

from bankcap.duarte_eisenbach.exercise import FIRST, LAST, Study
from bankcap.duarte_eisenbach.exhibits import claims, figures, tables
from bankcap.report import Report

FILINGS = f"Needs every FR Y-9C filing from {FIRST} to {LAST}."
WEALTH = "Needs the financial sector's assets, from the Financial Accounts."
# What follows the path of outside wealth. In the other figures it cancels, or nearly so.
_ON_WEALTH = ("Figure 5", "Figure 7", "Figure 14", "Section 6.3")


@dataclass(frozen=True)
class Empirical:
    """Shows each exhibit under the name of its source, and answers its rows of the ledger."""

    report: Report
    study: Study

    def table(
        self,
        exhibit: str,
        values: pd.DataFrame | Mapping[str, float],
        caption: str,
        inputs: pd.DataFrame | None = None,
    ) -> None:
        """`inputs` are cells of the same exhibit that need no filings."""
        frame = values if isinstance(values, pd.DataFrame) else pd.Series(values).to_frame("")
        source, lacking = self.study.panel.label, self._lacking(exhibit)
        if lacking:
            shown = frame.rename(columns={"": "value"})
            self.report.estimates(exhibit, shown, caption, source)
        else:
            notes = pd.DataFrame(self._caveat(exhibit), frame.index, frame.columns)
            self.report.compare(exhibit, frame, notes=notes, caption=caption, source=source)
        if inputs is not None:
            self.report.compare(exhibit, inputs, caption="Its inputs.")
        self.report.needs_data(exhibit, lacking or self._absent())

    def figure(self, exhibit: str, figure: Figure, caption: str) -> None:
        """Show a figure, and check what the text says of it."""
        self.report.figure(exhibit, figure, caption, self.study.panel.label)
        if not (lacking := self._lacking(exhibit)):
            self.report.claims(exhibit, claims.BY_FIGURE[exhibit](self.study))
        self.report.needs_data(exhibit, lacking or "Needs nominal GDP.")

    def omit(self, exhibit: str, reason: str) -> None:
        """Record that these filings are too few for an exhibit."""
        self.report.omit(exhibit, reason)
        self.report.needs_data(exhibit, FILINGS)

    def table_2(self, caption: str) -> None:
        if self.study.regressions is None:
            self.omit("Table 2", self._too_short)
        else:
            table = tables.table_2(self.study.regressions)
            self.table("Table 2", table, caption)
            if not self._lacking("Table 2"):  # the ledger's table has errors, as the paper's does
                source = self.study.panel.label
                self.report.estimates("Table 2 as run", table, caption, source)

    def figure_4(self, caption: str) -> None:
        if (targets := self.study.targets) is None:
            self.omit("Figure 4", self._too_short)
            return
        if self.study.replicating:
            mean = {"Mean speed": targets.speeds.mean()}
            self.report.compare("Figure 4", mean, source=self.study.panel.label)
        self.figure("Figure 4", figures.figure_4(self.study), caption)

    def figure_7(self, caption: str) -> None:
        if (shares := tables.variance_by_period(self.study)).empty:
            self.omit("Figure 7", "A variance needs three quarters or more in one period.")
        else:
            self.figure("Figure 7", figures.figure_7(shares), caption)

    @property
    def _too_short(self) -> str:
        return f"The regressions need {self.study.parameters.window + 1} consecutive quarters."

    def _lacking(self, exhibit: str) -> str:
        if not self.study.replicating:
            return FILINGS
        no_wealth = exhibit in _ON_WEALTH and self.study.macro("financial_assets") is None
        return WEALTH if no_wealth else ""

    def _absent(self) -> str:
        names = ", ".join(tables.absent_regressors(self.study))
        return f"Needs the market values or macro series behind {names}."

    def _caveat(self, exhibit: str) -> str:
        absent = tables.absent_regressors(self.study)
        return f"Estimated without {', '.join(absent)}" if absent and exhibit == "Table 2" else ""
