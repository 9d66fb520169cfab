"""The exhibits that rest on data, each shown if it can be and scored only on the paper's data."""

from collections.abc import Callable

import pandas as pd

from bankcap import workspace
from bankcap.filings import Panel
from bankcap.report import Report
from bankcap.rosen import measurement
from bankcap.rosen.exhibits import fact_figures, facts, indices
from bankcap.rosen.exhibits.facts import OTHERS
from bankcap.rosen.measurement import END, START
from bankcap.rosen.sample import BEFORE, CRISIS, LARGEST, MERGED, paper_sample, size_groups
from bankcap.rosen.securities import securities_sold

_YEARS = (2001, 2016)  # the paper's sample
_MARKET = "each listed bank's lowest market value in 2008Q4 (CRSP), as the table `market`"
_INDICES = "Needs five daily bond indices from vendors, as the table `return_indices`."


class Evidence:
    """Adds the exhibits to a report.

    Simulated filings show only the recovery of planted sales. A quarter with fewer than `filers`
    banks earns no verdict, as it must be an extract: several hundred filed in each of the paper's.
    """

    def __init__(self, report: Report, panel: Panel, filers: int = 500) -> None:
        self._report, self._panel, self._source = report, paper_sample(panel), panel.label
        counts = panel.banks["date"].value_counts()
        self._whole = set(counts.index[counts >= filers])
        self._banks = measurement.in_years(self._panel.banks, _YEARS)
        self._securities = measurement.in_years(self._panel.securities, _YEARS)
        self._sizes = size_groups(self._panel.banks)
        self._two = (self._sizes == LARGEST).map({True: LARGEST, False: OTHERS})
        self._merged = [bank for bank in MERGED if bank in self._sizes.index]
        self._spans: dict[str, pd.PeriodIndex] = {}

    def figure_3_1(self) -> None:
        report, file = self._report, workspace.series_file("return_indices")
        if file is None:
            report.omit("Figure 3.1", _INDICES)
            report.needs_data("Figure 3.1", _INDICES)
            return
        levels, source = indices.read_indices(file), "Indices supplied by the user"
        report.figure("Figure 3.1", indices.figure_3_1(levels), "Bond returns in 2008.", source)
        report.compare("Figure 3.1", indices.discount(levels), source=source)
        report.claims("Figure 3.1", indices.claims(levels))

    def recovery(self) -> None:
        """Only simulated filings have a known answer."""
        if self._panel.truth is not None and self._panel.covers(BEFORE, CRISIS):
            by_bank = securities_sold(self._panel, CRISIS, by="bank", net_trading_abs=True)
            table = facts.recovery(by_bank, self._panel.truth.sales)
            caption = "Mean over banks, in per cent. Traded is the share of the trading book sold."
            self._report.table("Planted sales", table, caption, self._source)

    def table_3_1(self) -> None:
        if self._has("Table 3.1", BEFORE, CRISIS, "fair_value"):
            sold = securities_sold(self._panel, CRISIS, exclude=self._merged)
            self._compare(
                "Table 3.1",
                facts.table_3_1(sold.loc[list(facts.ROWS)]),
                "Securities held and sold in 2008Q4.",
            )
        self._close("Table 3.1")

    def figure_3_2(self) -> None:
        self._spans["Table 3.3"] = pd.period_range(BEFORE, CRISIS)
        if self._has("Figure 3.2", BEFORE, CRISIS, "fair_value"):
            by_size = securities_sold(self._panel, CRISIS, by="size", exclude=self._merged)
            sold, low = by_size["sold"].unstack()[facts.NOTORIOUS], self._distress(self._sizes)
            figure = fact_figures.figure_3_2(sold, low)
            self._report.figure("Figure 3.2", figure, "Sales and distress by size.", self._source)
            self._claims("Figure 3.2", lambda: facts.selling(sold))
            if LARGEST in low.index and len(low) > 1:
                self._claims("Figure 3.2", lambda: facts.distress(low))
                names = {LARGEST: "Bank 1, data", OTHERS: "Bank 2, data"}
                ratios = self._distress(self._two)["ratio"].rename(names).rename_axis(None)
                table = ratios.to_frame("Distressed capital ratio").T
                if self._scored("Table 3.3"):
                    self._compare("Table 3.3", table, "Panel B: capital at market value.")
        self._close("Figure 3.2", _MARKET)
        self._close("Table 3.3", _MARKET, ["Distressed capital ratio"])  # the rest is the model's

    def table_d_1(self) -> None:
        self._spans["Section 3.1"] = pd.period_range("2002Q1", "2006Q4", freq="Q")
        if self._has("Table D.1", "2002Q1", "2006Q4", "cost", "fair_value"):
            shares = measurement.portfolio_shares(self._securities, self._two)
            self._compare("Table D.1", facts.table_d_1(shares), "Portfolio shares, 2002–2006.")
            traded = measurement.traded_share(self._securities, self._two)
            self._claims("Section 3.1", lambda: facts.trading(traded))
        self._close("Table D.1")
        self._close("Section 3.1")

    def figure_d_1(self) -> None:
        if self._has("Figure D.1", "2002Q1", "2010Q4", "net_charge_offs", "loans"):
            rates = measurement.charge_off_rates(self._banks)
            figure = fact_figures.figure_d_1(rates)
            self._report.figure("Figure D.1", figure, "Losses on loans.", self._source)
            self._claims("Figure D.1", lambda: facts.figure_d_1(rates))
        self._close("Figure D.1")

    def section_d_1(self) -> None:
        """The parameters of Table 3.2 that come from the filings, measured again."""
        items = ("net_charge_offs", "loans", "funding_cost", "funding", "risk_weighted_assets")
        if self._has("Section D.1", "2002Q1", "2010Q4", *items):
            values = facts.section_d_1(self._banks, self._two)
            self._compare("Section D.1", values.to_frame(""), "Parameters measured in the filings.")
        self._close("Section D.1")

    def figure_d_2(self) -> None:
        if self._has("Figure D.2", "2002Q1", END, "risk_weighted_assets"):
            ratios, two = (
                measurement.capital_ratios(self._banks, groups)
                for groups in (self._sizes, self._two)
            )
            growth = measurement.capital_growth(self._banks, self._sizes, START, END)
            figure = fact_figures.figure_d_2(ratios, growth)
            self._report.figure("Figure D.2", figure, "Capital ratios by size.", self._source)
            self._claims("Figure D.2", lambda: facts.figure_d_2(ratios, growth, two))
        self._close("Figure D.2")

    def figure_d_3(self) -> None:
        if self._has("Figure D.3", START, END, "equity", "intangibles"):
            equity, assets = (
                measurement.group_shares(self._banks, self._sizes, item)
                for item in ("equity", "tangible_assets")
            )
            figure = fact_figures.figure_d_3(equity, assets)
            self._report.figure("Figure D.3", figure, "Each size group's share.", self._source)
            self._claims("Figure D.3", lambda: facts.figure_d_3(equity, assets))
        self._close("Figure D.3")

    def _distress(self, groups: pd.Series) -> pd.DataFrame:
        if self._panel.market is None:
            return pd.DataFrame()
        return measurement.market_distress(self._banks, self._panel.market, groups, CRISIS)

    def _has(
        self, exhibit: str, first: str | pd.Period, last: str | pd.Period, *items: str
    ) -> bool:
        """Whether the items are reported in every quarter. If not, the exhibit is omitted."""
        span = self._spans[exhibit] = pd.period_range(first, last, freq="Q")
        if self._panel.simulated:
            self._report.omit(exhibit, f"Needs real filings for {span[0]} to {span[-1]}.")
            return False
        for item in items:
            table = self._banks if item in self._banks else self._securities
            if len(lacking := span.difference(table.loc[table[item].notna(), "date"].unique())):
                what = item.replace("_", " ")
                self._report.omit(
                    exhibit, f"The filings in this run give no {what} in {lacking[0]}."
                )
                return False
        return True

    def _scored(self, exhibit: str) -> bool:
        return self._whole.issuperset(self._spans[exhibit]) and self._two.nunique() == 2

    def _compare(self, exhibit: str, table: pd.DataFrame, caption: str) -> None:
        table = table.rename_axis(index=None, columns=None)
        if self._scored(exhibit):
            self._report.compare(exhibit, table, caption=caption, source=self._source)
        else:
            shown = table.round(3).rename(columns={"": "value"})
            self._report.table(exhibit, shown, caption, self._source)

    def _claims(self, exhibit: str, check: Callable[[], facts.Claims]) -> None:
        if self._scored(exhibit):
            self._report.claims(exhibit, check())

    def _close(self, exhibit: str, also: str = "", rows: list[str] | None = None) -> None:
        """Name the data that the exhibit's unanswered rows lack."""
        span = self._spans[exhibit]
        needs = f"Needs the whole FR Y-9C files for {span[0]} to {span[-1]}"
        self._report.needs_data(exhibit, f"{needs}, and {also}." if also else f"{needs}.", rows)
