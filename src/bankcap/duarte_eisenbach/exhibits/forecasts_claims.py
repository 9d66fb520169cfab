"""What the text of Section 7 says. A result is answered only if its data are real."""

import pandas as pd

from bankcap.duarte_eisenbach.exercise import FIRST, LAST
from bankcap.duarte_eisenbach.exhibits.claims import Claims, answers
from bankcap.duarte_eisenbach.exhibits.forecasts import Section7
from bankcap.duarte_eisenbach.exhibits.forecasts_layout import TABLES
from bankcap.report import Claim

CRITICAL = {0.01: 2.576, 0.05: 1.960, 0.10: 1.645}  # two-sided, normal
# Each claim's table, regressor, columns and level of significance.
_SIGNIFICANCE = {
    "Systemicness predicts SRISK at five years": ("Table 4", "systemicness", (1,), 0.10),
    "Systemicness predicts SRISK at five years, at 1%": ("Table 4", "systemicness", (1,), 0.01),
    "Systemicness predicts SRISK at shorter horizons": (
        "Table 4",
        "systemicness",
        (2, 3, 4, 5),
        0.01,
    ),
    "Leverage matters at long horizons": ("Table 4", "leverage", (6, 7, 8), 0.01),
    "Illiquidity linkage matters at short horizons": ("Table 4", "linkage", (8, 9, 10), 0.01),
    "Vulnerability in 2004 predicts TARP": ("Table 5", "vulnerability", (1, 2), 0.10),
    "Later vulnerability predicts TARP, with controls": ("Table 5", "vulnerability", (4, 6), 0.01),
    "Vulnerability predicts who had TARP": ("Table 10", "vulnerability", (2, 4, 6), 0.10),
}
# The same for coefficients that the text calls insignificant.
_INSIGNIFICANCE = {
    "Illiquidity linkage does not matter at long horizons": ("Table 4", "linkage", (6, 7), 0.10),
    "Later vulnerability alone does not predict TARP": ("Table 5", "vulnerability", (3, 5), 0.10),
}


def _estimates(
    section: Section7, table: str, name: str, numbers: tuple[int, ...]
) -> pd.DataFrame | None:
    """One regressor's results in some columns of a table, if all can be compared."""
    every = list(TABLES[table].columns.values())
    columns = [every[number - 1] for number in numbers]
    if not all(map(section.comparable, columns)):
        return None
    return pd.DataFrame([fit.to_frame().loc[name] for fit in map(section.fit, columns) if fit])


def significance(section: Section7) -> Claims:
    claims = {}
    for row, (table, name, numbers, level) in (_SIGNIFICANCE | _INSIGNIFICANCE).items():
        if (found := _estimates(section, table, name, numbers)) is not None:
            evidence = "t = " + ", ".join(f"{t:.2f}" for t in found["t"])
            t, critical = found["t"], CRITICAL[level]
            holds = t > critical if row in _SIGNIFICANCE else t.abs() < critical
            claims[row] = Claim(bool(holds.all()), evidence)
    return claims


def numbers(section: Section7) -> dict[str, float]:
    """The figures in the text that no table repeats."""
    found: dict[str, float] = {"Quarters in the sample": (LAST - FIRST).n + 1}
    for row, number in (("Slope at five years", 1), ("Slope at four years", 2)):
        if (slope := _estimates(section, "Table 4", "systemicness", (number,))) is not None:
            found[row] = float(slope["estimate"].iloc[0])
    return found


def figure_12(section: Section7, paths: pd.DataFrame) -> Claims:
    """`paths` has AV and then the other measures, each at 100 in 2003Q1."""
    if not section.study.replicating:
        return {}
    others, claims = paths.iloc[:, 1:], answers("Figure 12", section.study)
    if section.supplied("risk_measures"):
        means = paths["2006Q1":"2006Q4"].mean()
        early = int((means.iloc[1:] >= means.iloc[0]).sum())
        low = int((others["2004Q1":"2007Q2"].max() <= 100).sum())
        claims["No other measure warns before 2007"] = Claim(
            early == 0, f"{early} of {others.shape[1]} had risen as far as AV by 2006"
        )
        claims["Most stay below their start until 2007Q3"] = Claim(
            2 * low > others.shape[1], f"{low} of {others.shape[1]}, from 2004Q1"
        )
    return claims
