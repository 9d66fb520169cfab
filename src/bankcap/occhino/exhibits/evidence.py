"""Section 2: US series beside GDP growth (Table 1 and Figure 2)."""

from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from bankcap import derived
from bankcap.occhino.indicators import (
    FIRST,
    GDP,
    INDICATORS,
    LAST,
    SPANS,
    Evidence,
    load,
    other_methods,
    table_1,
)
from bankcap.report import Claim, Report, style
from bankcap.report.power import Mutant
from bankcap.report.reruns import Rerun

SIGNS = "Indicators move with the cycle as the channel implies"
# What the text says goes with a contraction, and the series that stand for each.
LINKS = {
    "Profits fall in a contraction": ("Corporate profits growth",),
    "Firms weaken in a contraction": ("S&P 500 growth", "Corporate default rate"),
    "Loan losses rise in a contraction": ("C&I loan charge-off rate",),
    "Banks weaken in a contraction": ("S&P 500 financials growth",),
    "Credit tightens in a contraction": ("Banks tightening standards", "Banks increasing spreads"),
    "Lending falls in a contraction": ("Loan growth",),
    "Investment falls in a contraction": ("Investment growth",),
}
METHODS = {f"span {n}": f"{n}-quarter growth" for n in SPANS} | {
    "lag": "GDP growth a quarter earlier",
    "revised": "the revised series",
}


def needed(data: Evidence, answered: tuple[str, ...] = ()) -> str:
    """What Table 1's other rows need."""
    lacking = (why for row, why in data.lacking.items() if row not in answered)
    return f"Needs these series, over the paper's sample: {', '.join(lacking)}."


class Correlations(NamedTuple):
    """Table 1's rows that have their data, and the same rows by other methods."""

    ours: pd.Series
    others: pd.DataFrame  # a column for each span, one for the lag, and one for the revised series

    def _methods(self, *starts: str) -> dict[str, pd.Series]:
        found = {x: self.others[x].dropna() for x in self.others if x.startswith(starts)}
        return {METHODS[x]: values for x, values in found.items() if len(values)}

    def reruns(self) -> list[Rerun]:
        """The paper states neither the span of its growth rates nor the vintage of its data."""
        return [
            Rerun(choice, name, {"Table 1": values, "Section 2": links(values)})
            for start, choice in (("span", "the span of growth"), ("revised", "the vintage"))
            for name, values in self._methods(start).items()
        ]

    def mutants(self) -> list[Mutant]:
        """A table that comes from data is made wrong by its method."""
        methods = self._methods("span 1", "span 2", "lag", "revised")
        return [Mutant(name, {"Table 1": values}) for name, values in methods.items()]


def show(report: Report, growth_quarters: int) -> Correlations:
    """Answer Table 1 from the user's own series, and its other rows from the derived tables."""
    data, settings = load(growth_quarters), {"growth_quarters": growth_quarters}
    old, new = (derived.load("occhino", name, settings) for name in ("vintage_2017", "revised"))
    own, stored, others = table_1(data), old.tables["table_1"], other_methods(growth_quarters)
    notes = pd.Series("From the series that you supplied", own.index, dtype=str)
    if old.stale:
        report.say(f"**The derived correlations are stale**, as {old.stale} {derived.REMEDY}")
    else:
        revised = new.tables["table_1"]["correlation"]
        others = others.combine_first(old.tables["other_methods"].assign(revised=revised))
        own = own.combine_first(stored["correlation"])
        notes = notes.combine_first("Vintages: " + stored["vintage"])
    if len(own := own.reindex(list(INDICATORS)).dropna()):
        caption = "Correlations with GDP growth, 1985–2013."
        report.compare("Table 1", own, notes=notes, caption=caption)
    else:
        report.omit("Table 1", "Needs outside series, which were not supplied.")
    stale = f" The derived tables are stale. {derived.REMEDY}" if old.stale else ""
    report.needs_data("Table 1", needed(data, tuple(own.index)) + stale)
    if checked := links(own):
        report.claims("Section 2", checked)
    report.needs_data("Section 2", "Needs its series of Table 1.")

    both = pd.concat([stored, new.tables["table_1"]]).round(4).sort_index(kind="stable")
    source = (old if old.stale else new).label("FRED")
    both = both.rename(columns=str.capitalize).rename_axis(None)
    report.table("Vintages", both, "The public series, before and after revisions.", source)
    _show_figure_2(report, data)
    return Correlations(own, others.reindex(own.index))


def _show_figure_2(report: Report, data: Evidence) -> None:
    if GDP in data.lacking or len(data.series.columns) < 2:
        report.omit("Figure 2", "It shows the series themselves, which were not supplied.")
    else:
        report.figure("Figure 2", figure_2(data), "The series that were supplied.")
    if data.lacking:
        report.needs_data("Figure 2", "Needs all of Table 1's series.")
    else:
        report.claims("Figure 2", signs(data))


def _as_implied(name: str, correlation: float) -> bool:
    return (correlation > 0) == INDICATORS[name].growth


def links(correlations: pd.Series) -> dict[str, Claim]:
    """Each link of the channel whose series were supplied has the sign that the text gives it."""
    return {
        row: Claim(
            all(_as_implied(name, correlations[name]) for name in names),
            "Correlation with GDP growth: "
            + "; ".join(f"{name} {correlations[name]:+.2f}" for name in names),
        )
        for row, names in LINKS.items()
        if all(name in correlations for name in names)
    }


def signs(data: Evidence) -> dict[str, Claim]:
    """Figure 2's claim: the growth rates fall in a contraction, and the signs of distress rise."""
    correlations = table_1(data)
    agree = [_as_implied(name, value) for name, value in correlations.items()]
    evidence = f"{sum(agree)} of {len(agree)} correlations with GDP growth have the implied sign"
    return {SIGNS: Claim(all(agree) and not data.lacking, evidence)}


def figure_2(data: Evidence) -> Figure:
    """Each indicator over time, with recessions shaded."""
    figure, axes = style.subplots(5, 2, height=9, sharex=True)
    for ax, name in zip(axes.flat, INDICATORS, strict=True):
        ax.set(title=name, ylabel="net percent" if name.startswith("Banks") else "percent")
        if name in data.lacking:
            ax.text(0.5, 0.5, "Not supplied", ha="center", color=style.GREY, transform=ax.transAxes)
            ax.set_yticks([])
            continue
        ax.plot(_years(data.series.index), data.series[name], color=style.BLUE)
        if data.recessions is not None:
            shares = data.recessions.loc[FIRST:LAST]
            for start in _years(shares.index[shares > 0.5]):
                ax.axvspan(start, start + 0.25, color="0.87", linewidth=0, zorder=0)
    for ax in axes[-1]:
        ax.set_xlabel("Year")
    return figure


def _years(quarters: pd.PeriodIndex) -> pd.Index:
    return quarters.year + (quarters.quarter - 1) / 4
