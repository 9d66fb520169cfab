"""Merged cells of a workbook, whose value is stored only in the first of them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bankcap.errors import InputError
from bankcap.inputs.grid import Expected, key, spell, tidy
from bankcap.inputs.vocabulary import as_liability, is_liabilities

Rows = list[list[object]]

_MERGE = re.compile(rb"<(?:\w+:)?mergeCell [^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")


class Merge(NamedTuple):
    """Rows and columns count from 0."""

    name: str
    rows: range
    columns: range


def merges_in(sheet: bytes, height: int) -> list[Merge]:
    """The merged ranges in a sheet's XML. The streaming reader does not give them."""
    from openpyxl.utils import range_boundaries

    found = []
    for name in map(bytes.decode, _MERGE.findall(sheet)):
        left, top, right, bottom = range_boundaries(name)
        found.append(Merge(name, range(top - 1, min(bottom, height)), range(left - 1, right)))
    return [merge for merge in found if merge.rows]


def _value(rows: Rows, row: int, column: int) -> object:
    return rows[row][column] if column < len(rows[row]) else None


def headings(rows: Rows, merges: Sequence[Merge], at: int, width: int) -> tuple[list[str], int]:
    """The headings of the header that includes row `at`, and the first row below it.

    In a header of several rows, a column is named by its lowest cell. Where that would repeat a
    name, the heading of its group goes in front.
    """
    tall = [merge.rows for merge in merges if at in merge.rows]
    levels = range(min([at, *(r.start for r in tall)]), max([at + 1, *(r.stop for r in tall)]))
    cells = {(r, c): tidy(spell(_value(rows, r, c))) for r in levels for c in range(width)}
    for merge in (merge for merge in merges if merge.rows.start in levels[:-1]):
        first = cells.get((merge.rows.start, merge.columns.start), "")
        cells |= {(merge.rows.start, c): first for c in merge.columns if c < width}
    paths = [[cells[r, c] for r in levels if cells[r, c]] or [""] for c in range(width)]
    lowest = [key(path[-1]) for path in paths]
    names = [" ".join(p) if lowest.count(key(p[-1])) > 1 else p[-1] for p in paths]
    owed = [len(path) > 1 and is_liabilities(path[0]) for path in paths]
    return [as_liability(n) if o else n for n, o in zip(names, owed, strict=True)], levels.stop


def fill(
    label: str,
    rows: Rows,
    merges: Sequence[Merge],
    header: Sequence[str],
    start: int,
    expected: Expected,
) -> None:
    """Repeat each label down the rows that it covers. An amount could be shared, so is refused."""
    for merge in merges:
        top, column = merge.rows.start, merge.columns.start
        value = _value(rows, top, column)
        if top < start or value is None:
            continue
        heading = key(header[column])
        is_figure = isinstance(value, int | float) and heading not in expected.texts
        spills = any(header[other] for other in merge.columns[1:] if other < len(header))
        if is_figure and heading and (spills or (len(merge.rows) > 1 and "equity" not in heading)):
            raise InputError(
                f"{label}, cells {merge.name}: one figure, {spell(value)}, is merged over several "
                "cells. Unmerge them, and give each its own figure."
            )
        for row in merge.rows[1:] if not spills else ():
            rows[row] += [None] * (column + 1 - len(rows[row]))
            rows[row][column] = value
