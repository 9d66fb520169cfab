"""What every format is read into: named columns of cells, with the rows' places in the file."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bankcap.inputs.encoding import decode

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]

HEADER_ROWS = 50  # how far down a header is looked for
SPACES = " \t\r\n\x0b\x0c\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"
_DECIMAL_ID = re.compile(r"\d+\.0+")
_UNTIDY = r"^[^!-<>-~]|[^!-~]$|[^ -~]"  # all that `tidy` could change


def tidy(text: str) -> str:
    """Text as typed, less the spaces around it and a spreadsheet's ="007" wrapper."""
    text = text.strip(SPACES).replace("\xa0", " ")  # a pasted space that looks like any other
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    return unicodedata.normalize("NFC", text)


def key(name: str) -> str:
    """The form in which headings are compared: 'Outside Debt' is 'outside_debt'."""
    return re.sub(r"[\s_-]+", "_", tidy(name).lower())


def bare_id(name: str) -> str:
    """An id without the '.0' that it gains when it is saved as a decimal number."""
    return name.partition(".")[0] if _DECIMAL_ID.fullmatch(name) else name


def quoted(text: str) -> str:
    """A cell's text for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Iterable[str], most: int = 8) -> str:
    """The first few names, for a message."""
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more


def to_mask(flags: pa.Array) -> Mask:
    """An Arrow array of truth values as a NumPy one, with null as false."""
    return np.asarray(flags.fill_null(False), dtype=bool)


def spell(value: object) -> str:
    """A cell of a workbook or DataFrame as text. A whole number has no '.0'."""
    if isinstance(value, str):
        return value
    if value is None or pd.isna(value) is True:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, date):
        return value.isoformat()[:10]
    return decode(value) if isinstance(value, bytes) else str(value)


@dataclass(frozen=True)
class Column:
    """A column's cells: all numbers, or all text.

    Where a format mixes the two, `cells` spells them all and `stored` has those that were
    numbers (NaN elsewhere), so that a stored number is never parsed again. A column that was
    given the `name` of its role keeps its own as `typed`.
    """

    name: str
    cells: pa.ChunkedArray
    stored: Floats | None = None
    typed: str | None = None

    @property
    def heading(self) -> str:
        return self.name if self.typed is None else self.typed

    def called(self, role: str) -> "Column":
        return replace(self, name=role, typed=self.heading or None)

    @classmethod
    def of_values(cls, name: str, values: Sequence[object]) -> "Column":
        """From Python values of any type."""
        stored = [
            float(value)
            if isinstance(value, Real | Decimal) and not isinstance(value, bool)
            else np.nan
            for value in values
        ]
        text = pa.chunked_array([pa.array(map(spell, values), pa.large_string())])
        return cls(name, text, np.array(stored, dtype=float))

    @property
    def is_text(self) -> bool:
        return pa.types.is_string(self.cells.type) or pa.types.is_large_string(self.cells.type)

    def take(self, rows: Positions) -> "Column":
        stored = None if self.stored is None else self.stored[rows]
        return replace(self, cells=self.cells.take(rows), stored=stored)

    def is_empty(self) -> Mask:
        if self.is_text:
            return ~to_mask(pc.not_equal(pc.utf8_trim(self.cells, SPACES), ""))
        return to_mask(pc.is_null(self.cells, nan_is_null=True))

    def cell(self, row: int) -> str:
        return tidy(spell(self.cells[int(row)].as_py()))

    def distinct(self) -> "Distinct":
        """A code for each row, and the tidied text of each code in order of first appearance."""
        encoded = pc.dictionary_encode(self.cells, "encode").combine_chunks()
        codes, values = encoded.indices.to_numpy().astype(np.intp), encoded.dictionary
        texts = values.to_pylist()
        if self.is_text and not values.null_count:
            suspects = np.flatnonzero(to_mask(pc.match_substring_regex(values, _UNTIDY)))
            if all(tidy(texts[place]) == texts[place] for place in suspects):
                return Distinct(codes, texts, as_typed=True)
        return Distinct(codes, texts).respelt(lambda value: tidy(spell(value)))


class Distinct(NamedTuple):
    """A column's texts, each once. `as_typed` says that the cells needed no change."""

    codes: Positions
    texts: list[str]
    as_typed: bool = False

    def respelt(self, respell: Callable[[str], str]) -> "Distinct":
        places: dict[str, int] = {}
        recode = [places.setdefault(respell(text), len(places)) for text in self.texts]
        return Distinct(np.array(recode, dtype=np.intp)[self.codes], list(places))


@dataclass(frozen=True)
class Grid:
    """The cells under a header. `rows` numbers them as a spreadsheet would show the file."""

    label: str
    columns: list[Column]
    rows: Positions
    delimiter: str | None = None
    remarks: str = ""  # titles above the header, and footnotes
    left_out: dict[str, str] = field(default_factory=dict)  # the reason for each

    def take(self, rows: Positions) -> "Grid":
        columns = [column.take(rows) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[rows])


@dataclass(frozen=True)
class Expected:
    """What a reader knows of its table before it is read."""

    names: frozenset[str] = frozenset()  # keys of headings that mark the header row
    labels: frozenset[str] = frozenset()  # keys of columns that hold names or dates
    rest_are_numbers: bool = False
    also_text: frozenset[str] = frozenset()  # keys of columns that may hold them
    values: frozenset[str] = frozenset()  # those of `names` that a cell below may also be
    decimal: str | None = None

    @property
    def texts(self) -> frozenset[str]:
        return self.labels | self.also_text

    def found(self, row: Iterable[str]) -> frozenset[str]:
        return self.names & {key(bare_id(cell)) for cell in row}

    def hits(self, row: Iterable[str]) -> int:
        return len(self.found(row))


def _is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+(]?[\d.,]*\d[\d.,]*\)?", tidy(cell)))


def find_header(rows: Sequence[Sequence[str]], expected: Expected) -> int:
    """The row with the most expected headings, or else the first that is about full."""
    filled = [sum(bool(tidy(cell)) for cell in row) for row in rows]
    full = [count >= max(max(filled) - 1, min(max(filled), 2)) for count in filled]
    scores = []
    for row, is_full in zip(rows, full, strict=True):
        found = expected.found(row)
        # A row of debts names banks, as the header of a square table does, but it has a figure.
        figures = (cell for cell in row if _is_figure(cell) and not expected.found([cell]))
        is_data = found <= expected.values and any(figures)
        scores.append((0 if is_data else len(found), is_full))
    return scores.index(max(scores))


def remarks_in(rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(filter(None, (" ".join(filter(None, map(tidy, row))) for row in rows)))
