"""The test of vulnerability against bank failures, which is an addition to the paper."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bankcap import derived
from bankcap.duarte_eisenbach.exhibits.samples import PAPER
from bankcap.duarte_eisenbach.failures import CONTROLS, FAILING, SHOWN
from bankcap.report import Report, regressions, style

STYLES = {
    "vulnerability": ("Vulnerability", style.BLACK),
    "leverage": ("Leverage", style.ORANGE),
    "size": ("Size", style.BLUE),
    "linkage": ("Illiquidity linkage", style.PURPLE),
    "real_estate_share": ("Real estate share", style.GREEN),
}
_NAMES = {name: label for name, (label, _) in STYLES.items()}
_REGRESSORS = {
    "vulnerability": "Vulnerability",
    "size": "Log size",
    "leverage": "Log assets over equity",
    "real_estate_share": "Real estate share",
    "ci_share": "C & I share",
    "consumer_share": "Consumer share",
}
_SIGNIFICANT = 1.96


def figure(curves: pd.DataFrame, areas: pd.DataFrame) -> Figure:
    figure, (left, right) = style.subplots(1, 2, height=4.4, width=9)
    left.plot([0, 100], [0, 100], ":", color=style.GREY, linewidth=1)
    right.axhline(0.5, linestyle=":", color=style.GREY, linewidth=1, label="Chance")
    for n, (name, (label, colour)) in enumerate(STYLES.items()):
        left.plot(100 * curves.index, 100 * curves[name], color=colour)
        own = areas[areas["measure"] == name]
        reach = np.abs(own[["auc_low", "auc_high"]].T - own["auc"])
        places = np.arange(len(own)) + 0.11 * (n - 2)
        right.errorbar(places, own["auc"], reach, fmt="o", markersize=4, color=colour, label=label)
        right.set_xticks(range(len(own)), own.index.astype(str))
    left.set(title=f"ROC curves, from the balance sheets of {SHOWN}", xlim=(0, 100), ylim=(0, 100))
    left.set(xlabel="Other banks flagged (%)", ylabel="Failed banks flagged (%)")
    right.set(title="Area under the curve, with 95% intervals", ylabel="AUC (0.5 is a coin toss)")
    right.set_xlabel("Date of the balance sheets")
    figure.legend(loc="outside upper center", ncols=6)
    return figure


def _with_t(fits: pd.DataFrame, rows: str, names: Mapping[Any, str]) -> pd.DataFrame:
    estimates, t = (
        fits.pivot(index=rows, columns="controls", values=values)[list(CONTROLS)]
        .reindex(list(names))
        .rename(index=names, columns=str.capitalize)
        for values in ("estimate", "t")
    )
    return regressions.with_t(estimates, t).rename_axis(columns=None)


def _dates(dates: pd.Index) -> str:
    if dates.empty:
        return "at no date"
    *others, last = map(str, dates)
    return f"in {', '.join(others)} and {last}" if others else f"in {last} alone"


@dataclass(frozen=True)
class Failures:
    report: Report
    data: derived.Derived = field(default_factory=lambda: derived.load(PAPER, "failures", {}))

    @property
    def _source(self) -> str:
        return self.data.label(
            "Call Reports of all US commercial banks, and the National Information Center's "
            f"failures of {FAILING[0].year} to {FAILING[-1].year}"
        )

    def areas(self, caption: str) -> None:
        """`gap` is the measure's AUC less vulnerability's. Each interval is at 95%."""
        table = self.data.tables["areas"].round(4).reset_index().astype({"date": str})
        self.report.table("Failures", table, caption, self._source)

    def figure(self, caption: str) -> None:
        drawn = figure(self.data.tables["curves"], self.data.tables["areas"])
        self.report.figure("ROC curves", drawn, caption, self._source)

    def probits(self) -> None:
        fits = self.data.tables["probits"].reset_index()
        dates = {date: str(date) for date in fits["date"]}
        slopes = _with_t(fits[fits["regressor"] == "vulnerability"], "date", dates)
        caption = "The coefficient of vulnerability, by date and set of controls."
        self.report.estimates("Failure probits", slopes, caption, self._source)
        whole = _with_t(fits[fits["date"] == SHOWN], "regressor", _REGRESSORS)
        caption = f"Every slope in {SHOWN}. Errors are robust."
        self.report.estimates("Failure probits in full", whole, caption, self._source)

    def variations(self, caption: str) -> None:
        shown = self.data.tables["variations"].loc[[SHOWN]]
        table = shown.pivot(index="variation", columns="measure", values="auc")[list(STYLES)]
        counts = shown.groupby("variation", sort=False)[["banks", "failures"]].first()
        table = counts.rename(columns=str.capitalize).join(table.rename(columns=_NAMES).round(3))
        self.report.table("Failures, varied", table.rename_axis(None), caption, self._source)

    def finding(self) -> str:
        if self.data.stale:
            return f"The test against failures is stale, as {self.data.stale} {derived.REMEDY}"
        areas, fits = self.data.tables["areas"], self.data.tables["probits"]
        auc = areas.loc[SHOWN].set_index("measure")["auc"]
        rivals = areas.groupby("measure")
        worse = (rivals.get_group("leverage")["gap_high"] < 0).sum()
        better = (rivals.get_group("real_estate_share")["gap_low"] > 0).sum()
        slopes = fits[fits["regressor"] == "vulnerability"].pivot(columns="controls", values="t")
        t = slopes[["loan shares", "loan shares, by rank"]]
        adds = t.index[(t > _SIGNIFICANT).all(axis=1)]
        return (
            f"In {SHOWN}, vulnerability ranks the banks that later failed with an AUC of "
            f"{auc['vulnerability']:.3f}, against {auc['leverage']:.3f} for leverage and "
            f"{auc['real_estate_share']:.3f} for the plain share of real estate loans. At the 5% "
            f"level it beats leverage at {worse} of {len(t)} dates, and loses to that share at "
            f"{better}. With loan shares as controls, its coefficient is significantly positive "
            f"{_dates(adds)}. Failure is not the loss that the measure is built for."
        )
