"""Tables 2-7 and their differences: our means, within three sampling standard deviations."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from bankcap.denicolo.exhibits.layout import COMPARISONS, LAYOUTS, Pair
from bankcap.denicolo.exhibits.runs import Study
from bankcap.report import Report

TOLERANCE = 3  # standard deviations of a 50-economy sample
HALF_DIGIT = 0.005  # the most that rounding moves a cell of Tables 2-7


def published_values(report: Report) -> pd.Series:
    """The published numbers by (regime, statistic). One printed in several tables appears once."""
    values: dict[tuple[str, str], float] = {}
    for exhibit, layout in LAYOUTS.items():
        table = report.published(exhibit)
        values |= {key: table.loc[cell] for cell, key in layout.items()}
    return pd.Series(values)


def arrange(exhibit: str, values: pd.Series | Mapping[Pair, Any]) -> pd.DataFrame:
    """Values by (regime, statistic), laid out as the paper's table."""
    rows: dict[str, dict[str, Any]] = {}
    for (row, column), key in LAYOUTS[exhibit].items():
        rows.setdefault(row, {})[column] = values.get(key)
    return pd.DataFrame(list(rows.values()), index=list(rows))


def answers(means: pd.Series, exhibits: Iterable[str] = LAYOUTS) -> dict[str, pd.DataFrame]:
    """Another model's means, as the exhibits that they would fill."""
    return {exhibit: arrange(exhibit, means) for exhibit in exhibits}


def gaps(study: Study, published: pd.Series, rounding: float) -> pd.DataFrame:
    """How far each published number lies from ours, beyond rounding, in sampling SDs."""
    keys = published.index
    ours, spread = study.means[keys], study.samples[keys].std()
    miss = published - ours
    gap = (miss - miss.clip(-rounding, rounding)) / spread.where(spread > 1e-9)
    return pd.DataFrame({"ours": ours, "exact": study.exact[keys], "spread": spread, "gap": gap})


def compare(report: Report, study: Study, exhibit: str, caption: str) -> None:
    """Answer one exhibit's cells in the ledger."""
    printed_cells = 2 if exhibit in COMPARISONS else 1 if exhibit.startswith("Table") else 0
    rounding = printed_cells * HALF_DIGIT
    found = gaps(study, published_values(report), rounding)
    report.compare(
        exhibit,
        arrange(exhibit, study.means),
        tolerances=arrange(exhibit, (TOLERANCE * found["spread"] + rounding).map(rounded)),
        notes=arrange(exhibit, {key: _note(cell, rounding) for key, cell in found.iterrows()}),
        caption=caption,
    )


def rounded(tolerance: float) -> float:
    """A simulated tolerance to three digits, which is more than it is known to."""
    return float(f"{tolerance:.3g}") if tolerance > 1e-9 else 0.0


def _note(cell: pd.Series, rounding: float) -> str:
    if pd.isna(cell["gap"]):
        return "Every simulated sample gives the same value."
    beyond = ", beyond rounding" if rounding else ""
    note = f"The paper is {cell['gap']:+.1f} sampling SDs from our mean{beyond}."
    if abs(cell["ours"] - cell["exact"]) > max(cell["spread"] / 2, HALF_DIGIT):
        note += f" With every solvent bank-year weighted alike, ours would be {cell['exact']:.3g}."
    return note
