"""Wrong versions of the empirical tables. Only the paper's own filings give matches to test."""

from typing import Any

import pandas as pd

from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.exhibits import forecasts_claims, tables
from bankcap.duarte_eisenbach.exhibits.forecasts import Section7
from bankcap.duarte_eisenbach.exhibits.forecasts_layout import TABLES
from bankcap.report.power import Mutant

_NO_WINDOW = ("Section 4", "Table 1", "Table 2")  # these use no rolling estimate


def _numbers(section: Section7) -> dict[str, Any]:
    """Every exhibit's numbers, as the notebook answers them."""
    study = section.study
    assert study.regressions is not None and study.targets is not None
    forecasts = {name: section.answers(name) for name in TABLES if _has_data(section, name)}
    return {
        "Section 2": tables.footnote_16(study),
        "Section 4": tables.section_4(study),
        "Table 1": tables.table_1(study),
        "Table 2": tables.table_2(study.regressions),
        "Figure 4": {"Mean speed": study.targets.speeds.mean()},
        "Table 3": tables.table_3(study),
        "Section 6.3": tables.round_correlations(study),
        "Section 7": forecasts_claims.numbers(section),
    } | {name: table for name, table in forecasts.items() if not table.empty}


def _has_data(section: Section7, name: str) -> bool:
    return section.supplied(*section.uses(next(iter(TABLES[name].columns.values()))))


def every(section: Section7) -> list[Mutant]:
    """Fewer banks, a shorter window, and each column read for the next."""
    study, p = section.study, section.study.parameters
    top = int(study.benchmark.series("banks").max())
    fewer, shorter = (
        _numbers(Section7(Study(study.panel, other), section.seed))
        for other in (p.replace(top=round(0.8 * top)), p.replace(window=round(0.75 * p.window)))
    )
    shifted = {
        name: table.set_axis([*table.columns[1:], table.columns[0]], axis="columns")
        for name, table in _numbers(section).items()
        if isinstance(table, pd.DataFrame) and len(table.columns) > 1
    }
    return [
        Mutant("A fifth fewer banks", fewer),
        Mutant("Windows 25% shorter", {k: v for k, v in shorter.items() if k not in _NO_WINDOW}),
        Mutant("The previous column", shifted),
    ]
