"""Trim what surrounds a table: empty rows and columns, footnotes and saved row numbers."""

import re
from dataclasses import replace

import numpy as np

from bankcap.errors import notify
from bankcap.inputs.grid import Column, Expected, Grid, Positions, key, quoted, tidy

_NO_NAME = re.compile(r"(unnamed:_\d+|\.\.\.\d+|__index_level_\d+__)?")
_ROW_NUMBER = re.compile(
    r"#|index|idx|level_0|_?n|no\.?|nr\.?|obs|line|row(_?(id|names?|no\.?|num|number|#))?"
)
_NOTE = re.compile(r"(sources?|notes?)\b|[#*©]|(generated|exported|downloaded)\b", re.IGNORECASE)


def trim(grid: Grid) -> Grid:
    """The grid without empty rows, footnotes, or columns that have neither name nor content."""
    columns = [
        replace(column, name="" if _NO_NAME.fullmatch(key(column.name)) else tidy(column.name))
        for column in grid.columns
    ]
    columns = [column for column in columns if column.name or not column.is_empty().all()]
    grid = replace(grid, columns=columns)
    if all(
        column.is_text or column.cells.null_count or column.stored is None for column in columns
    ):
        every = np.arange(len(grid.rows))
        if len(empty := _empty_rows(columns, every)):
            grid = grid.take(np.delete(every, empty))
    return _without_footnotes(grid)


def _empty_rows(columns: list[Column], rows: Positions) -> Positions:
    """Those of `rows` that are empty in all these columns."""
    for column in reversed(columns):
        if len(rows):
            whole = len(rows) == len(column.cells)
            rows = rows[(column if whole else column.take(rows)).is_empty()]
    return rows


def _without_footnotes(grid: Grid) -> Grid:
    """Drop last rows that have words in the first cell alone, and are marked or set apart."""
    if len(grid.columns) < 2:
        return grid
    count = end = len(grid.rows)
    alone = set(_empty_rows(grid.columns[1:], np.arange(max(count - 20, 1), count)))
    row = count - 1
    while row in alone:
        text = grid.columns[0].cell(row)
        apart = grid.rows[row] > grid.rows[row - 1] + 1 and len(text.split()) > 3
        if apart or _NOTE.match(text):
            end = row
        row -= 1
    if end == count:
        return grid
    text = quoted(grid.columns[0].cell(end))
    notify(f"{grid.label}, row {grid.rows[end]}: took {text} and what follows as a footnote.")
    notes = [grid.remarks, *(grid.columns[0].cell(row) for row in range(end, count))]
    return replace(grid.take(np.arange(end)), remarks="\n".join(filter(None, notes)))


def without_row_numbers(grid: Grid, expected: Expected) -> Grid:
    """Drop the leading columns of row numbers that pandas, R and Stata save."""
    columns = grid.columns
    while len(columns) > 1 and _numbers_rows(columns[0], expected):
        columns = columns[1:]
    return replace(grid, columns=columns)


def _numbers_rows(column: Column, expected: Expected) -> bool:
    name = key(column.name)
    if name in expected.names or not (name in ("", "x", "v1") or _ROW_NUMBER.fullmatch(name)):
        return False
    cells = column.take(np.arange(min(len(column.cells), 1000))).distinct().texts
    if name in ("x", "v1"):  # R's names for such a column could also be a user's own.
        return cells == [str(number + 1) for number in range(len(cells))]
    return all(cell.isdigit() or not cell for cell in cells)
