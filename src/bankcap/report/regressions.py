"""Estimates as journals set them: three digits, and each t statistic under its coefficient.

A table has a column for each regression. A row named 'Size, t' or 'Size, s.e.' belongs to the row
'Size'. Any other row, such as a count of observations, stands alone.
"""

import math
from collections.abc import Iterator
from decimal import Decimal
from html import escape

import pandas as pd

from bankcap.report import tables

__all__: list[str] = []

T, ERROR = ", t", ", s.e."
KEY = "t statistics are in parentheses."
_WIDEST = 6  # regressions side by side. More go on in a block below


def three_digits(number: float) -> str:
    """Three significant digits, or all of those before the point. Nothing if it is missing."""
    if pd.isna(number):
        return ""
    whole = 100 <= abs(number) < math.inf
    rounded = Decimal(round(number)) if whole else Decimal(f"{number:z.2e}" if number else 0)
    return tables.cell_text(rounded).replace("-", "−")


def with_t(estimates: pd.DataFrame, t: pd.DataFrame) -> pd.DataFrame:
    """One table, in which each row of `t` follows the row of `estimates` that has its name."""
    both = pd.concat([estimates, t.rename(index=lambda row: f"{row}{T}")])
    return both.loc[[row for x in estimates.index for row in (x, f"{x}{T}") if row in both.index]]


def _t_of(table: pd.DataFrame, row: str) -> pd.Series | None:
    if f"{row}{ERROR}" in table.index:
        return table.loc[row] / table.loc[f"{row}{ERROR}"]
    return table.loc[f"{row}{T}"] if f"{row}{T}" in table.index else None


def _lines(table: pd.DataFrame) -> Iterator[tuple[str, list[str], list[str] | None]]:
    """Each row's name, its cells, and any t statistics to go under them."""
    below = {f"{row}{suffix}" for row in table.index for suffix in (T, ERROR)}
    for row, values in table.iterrows():
        if row not in below:
            t = _t_of(table, str(row))
            counts = t is None and (values.dropna() % 1 == 0).all() and (values > 1).any()
            cells = values.map(tables.cell_text if counts else three_digits).tolist()
            under = None if t is None else [f"({x})" if x else "" for x in t.map(three_digits)]
            yield str(row), cells, under


def _blocks(table: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Parts of about equal width, each without the rows that are empty in it."""
    count = len(table.columns)
    width = math.ceil(count / math.ceil(count / _WIDEST))
    for first in range(0, count, width):
        yield table.iloc[:, first : first + width].dropna(how="all")


def _key(table: pd.DataFrame) -> str:
    return KEY if any(under for _, _, under in _lines(table)) else ""


def _html_cell(cell: str, under: str) -> str:
    return f"{cell}<br><small>{under}</small>" if under else cell


def to_html(table: pd.DataFrame) -> str:
    """For a notebook."""
    parts = []
    for block in _blocks(table):
        rows = [["", *(escape(str(name)) for name in block.columns)]]
        for name, cells, under in _lines(block):
            rows.append([escape(name), *map(_html_cell, cells, under or [""] * len(cells))])
        numeric = [False] + [True] * len(block.columns)
        parts.append(tables.html_table(rows, numeric, key=_key(block), fold=len(rows) > 9))
    return "\n".join(parts)


def to_latex(table: pd.DataFrame, source: str | None = None) -> str:
    """A `tabular` for each block, with centred columns. It needs the booktabs package."""
    parts = []
    for block in _blocks(table):
        rows = []
        for name, cells, under in _lines(block):
            rows += [[name, *cells]] + ([["", *under]] if under else [])
        latex = tables.to_latex(pd.DataFrame(rows, columns=["", *block.columns]), source)
        count = len(block.columns)
        latex = latex.replace(f"{{l{'l' * count}}}", f"{{l{'c' * count}}}", 1)
        latex = latex.replace("{l}{Source: ", r"{p{0.9\linewidth}}{Source: ")  # so that it wraps
        if key := _key(block):
            note = rf"\multicolumn{{{count + 1}}}{{l}}{{{key}}} \\"
            latex = latex.replace("\\bottomrule\n", f"\\bottomrule\n{note}\n")
        parts.append(latex)
    return "\n".join(parts)
