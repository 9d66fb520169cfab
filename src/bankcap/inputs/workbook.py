"""xlsx workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from bankcap.errors import InputError, notify, suggest
from bankcap.inputs import limits, merged
from bankcap.inputs.grid import (
    HEADER_ROWS,
    Column,
    Expected,
    Grid,
    find_header,
    listed,
    remarks_in,
    spell,
)

_UNCALCULATED = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")


def read_workbook(label: str, data: bytes, expected: Expected, sheet: str | None) -> Grid:
    """The table on the named sheet, or on the one sheet that has the expected headings."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in archive.namelist()):
        raise InputError(f"{label}: this kind of document is not read. Save it as xlsx or CSV.")
    book = _open(data, values=True)
    page = _choose(label, book, expected, sheet)
    if len(book.worksheets) > 1:
        label = f"{label}#{page.title}"
    rows = list(_rows(label, page))
    if _may_lack_results(archive):
        _check_formulas(label, page, _open(data, values=False)[page.title])
    top = [[spell(value) for value in row] for row in rows[:HEADER_ROWS]]
    if not any(top):
        raise InputError(f"{label}: the first {HEADER_ROWS} rows of the sheet are empty.")
    at = find_header(top, expected)
    width = max(map(len, rows[at:]))
    limits.check(label, width * len(rows), limits.WORKBOOK_CELLS, "cells")
    merges = merged.merges_in(archive.read(page._worksheet_path), len(rows))
    header, start = merged.headings(rows, merges, at, width)
    merged.fill(label, rows, merges, header, start, expected)
    body = rows[start:]
    columns = [
        Column.of_values(name, [row[place] if place < len(row) else None for row in body])
        for place, name in enumerate(header)
    ]
    return Grid(label, columns, start + 1 + np.arange(len(body)), remarks=remarks_in(top[:at]))


def _open(data: bytes, values: bool) -> Any:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
        book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=values, keep_links=False
        )
    for page in book.worksheets:
        page.reset_dimensions()  # Some programs write a wrong size, which would cut the table.
    return book


def _choose(label: str, book: Any, expected: Expected, sheet: str | None) -> Any:
    titles = [page.title for page in book.worksheets]
    if sheet is not None:
        for page in book.worksheets:
            if page.title.lower() == sheet.lower():
                return page
        raise InputError(
            f"{label}: no sheet {sheet!r} among {listed(titles)}.{suggest(sheet, titles)}"
        )
    hits = {}
    for page in book.worksheets:
        top = list(islice(_rows(label, page), HEADER_ROWS))
        if page.sheet_state == "visible" and any(top):
            hits[page.title] = max(expected.hits(map(spell, row)) for row in top)
    if not hits:
        raise InputError(f"{label}: the workbook is empty.")
    best = [title for title in hits if hits[title] == max(hits.values())]
    if len(best) > 1:
        raise InputError(
            f"{label}: the table could be on any of the sheets {listed(best)}. "
            f"Name one, as in '{label}#{best[0]}'."
        )
    if len(hits) > 1:
        notify(f"{label}: read the sheet {best[0]!r}. For another, add #NAME to the path.")
    return book[best[0]]


def _rows(label: str, page: Any) -> Iterator[list[object]]:
    """Each row's values, without the empty cells at its end."""
    cells = 0
    for row in page.iter_rows():
        cells += len(row) or 1
        limits.check(label, cells, limits.WORKBOOK_CELLS, "cells")
        values = [_value(cell) for cell in row]
        while values and values[-1] is None:
            values.pop()
        yield values


def _value(cell: Any) -> object:
    """A cell's value. An id that is stored as 7 and shown as 007 is 007."""
    value = cell.value
    if type(value) is int and value >= 0 and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    return value


def _may_lack_results(archive: zipfile.ZipFile) -> bool:
    """A quick look for a formula with no saved result, which would be read as an empty cell."""
    sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
    return any(_UNCALCULATED.search(archive.read(name)) for name in sheets)


def _check_formulas(label: str, results: Any, formulas: Any) -> None:
    for result_row, formula_row in zip(results.iter_rows(), formulas.iter_rows(), strict=True):
        for result, formula in zip(result_row, formula_row, strict=True):
            if formula.data_type == "f" and result.value is None and result.data_type == "n":
                raise InputError(
                    f"{label}, row {formula.row}, column {formula.column_letter}: a formula with "
                    "no saved result. Open the workbook in a spreadsheet program and save it."
                )
