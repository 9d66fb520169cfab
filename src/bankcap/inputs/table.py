"""A table whose columns can be taken as text, numbers or quarters, or faulted cell by cell."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from bankcap.errors import InputError, notify, suggest
from bankcap.inputs.dates import DateError, assumption, parse_dates
from bankcap.inputs.grid import (
    Column,
    Distinct,
    Floats,
    Grid,
    Mask,
    Positions,
    bare_id,
    key,
    listed,
    quoted,
)
from bankcap.inputs.numerals import Numerals
from bankcap.inputs.regular import in_threads

_SAY_WHICH = "Say which with --decimal . or --decimal , (in Python, decimal=)."


class Table:
    """The cells of one table, from `read_table`.

    `label` names its source. `columns` are its headings, trimmed, in lower case and with
    underscores for spaces; `headings` are the same as typed. A `row` is a position from 0.
    """

    def __init__(
        self, grid: Grid, labels: frozenset[str], decimal: str | None, roles: Sequence[str] = ()
    ) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
        self.label = grid.label
        self.headings = [column.name for column in grid.columns]
        self.columns = [key(heading) for heading in self.headings]
        self._grid, self._labels, self._decimal, self._roles = grid, labels, decimal, roles
        self._distinct: dict[tuple[int, bool], Distinct] = {}
        self._dates: dict[int, list[date]] = {}
        self._places: dict[str, list[int]] = {}
        for place, name in enumerate(self.columns):
            self._places.setdefault(name, []).append(place)
        self._numerals = [Numerals(column) for column in grid.columns]

    def __len__(self) -> int:
        return len(self._grid.rows)

    def row_number(self, row: int) -> int:
        """The number that a spreadsheet shows beside this row."""
        return int(self._grid.rows[row])

    def typed(self, column: str) -> str:
        """A column's heading as it is in the file."""
        places = self._places.get(key(column), [])
        exact = [place for place in places if self.headings[place] == column]
        return self._grid.columns[(exact or places)[0]].heading if places else column

    @property
    def typed_headings(self) -> list[str]:
        return [column.heading for column in self._grid.columns]

    def where(self, row: int | None = None, column: str | None = None) -> str:
        """The file, row and column, as a message begins."""
        place = self.label
        if row is not None:
            place += f", row {self.row_number(row)}"
        if column is not None:
            place += f", column {quoted(self.typed(column))}"
        return place

    def error(self, cause: str, row: int | None = None, column: str | None = None) -> InputError:
        """An error to raise, which names the file, and the row and column if they are given."""
        return InputError(f"{self.where(row, column)}: {cause}")

    def require(self, names: Iterable[str], allow_empty: bool = False) -> Self:
        """This table, if it has these columns, a heading over every column, and some rows."""
        names = list(names)
        for name in names:
            self._place(name, expected=names)
        for column in self._grid.columns:
            if not column.name:
                row = int(np.argmin(column.is_empty()))
                raise self.error(
                    f"{quoted(column.cell(row))} is in a column with no heading. "
                    "Give the column a name, or remove it.",
                    row,
                )
        if not len(self) and not allow_empty:
            raise self.error("there are no rows below the header.")
        return self

    def cell(self, row: int, column: str) -> str:
        """One cell's text."""
        return self._column(column).cell(row)

    def distinct(self, column: str) -> tuple[Positions, list[str]]:
        """A code for each row, and the text of each code in order of first appearance."""
        return self._coded(column)[:2]

    def ids(self, column: str) -> tuple[Positions, list[str]]:
        """The same for ids, without the '.0' that a spreadsheet or pandas may have added."""
        return self._coded(column, as_ids=True)[:2]

    def prepare(self, columns: Sequence[str]) -> None:
        """Do the work of `distinct` on several columns at once."""
        in_threads(self._coded, columns, large=len(self) > 50_000)

    def _coded(self, column: str, as_ids: bool = False) -> Distinct:
        place = self._place(column)
        if (place, as_ids) not in self._distinct:
            found = self._coded(column) if as_ids else self._grid.columns[place].distinct()
            if as_ids and ".0" in "".join(found.texts):
                numbers = (text for text in found.texts if text.replace(".", "", 1).isdigit())
                if not any("." in bare_id(text) for text in numbers):  # beside 1.1, keep 1.0
                    found = found.respelt(bare_id)
            self._distinct[place, as_ids] = found
        return self._distinct[place, as_ids]

    def text(self, column: str, as_ids: bool = False) -> pd.Series:
        """A column as typed, less the spaces around each cell. An empty cell is ''."""
        codes, texts, as_typed = self._coded(column, as_ids)
        none = pd.Series([], dtype=str)
        if as_typed and none.dtype != object:  # pandas 3 holds Arrow's text without a copy
            return pd.Series(
                none.dtype.__from_arrow__(self._column(column).cells), name=key(column)
            )
        return pd.Series(pd.Series(texts, dtype=str).array.take(codes), name=key(column))

    def may_have_gaps(self, column: str) -> bool:
        found = self._column(column)
        return found.is_text or bool(found.cells.null_count)

    def holds_words(self, column: str) -> bool:
        """Whether a column is of remarks: no cell has a digit, or stands for a missing figure."""
        numerals = self._numerals[self._place(column)]
        return numerals.column.is_text and numerals.are_words()

    def numbers(self, column: str, empty: float | None = None) -> pd.Series:
        """A column of finite numbers.

        An empty cell is an error, unless `empty` gives its value. If that value is NaN, marks
        such as NA and ND count as empty too.
        """
        return pd.Series(self.floats(column, empty), name=key(column), copy=False)

    def floats(self, column: str, empty: float | None = None) -> Floats:
        """`numbers` as an array."""
        numerals = self._numerals[self._place(column)]
        if numerals.column.is_text:
            values = numerals.values(self._mark)
            if len(numerals.currencies) > 1:
                signs = listed(sorted(numerals.currencies))
                raise self.error(f"amounts in different currencies ({signs}).", column=column)
        elif numerals.column.stored is not None and not numerals.column.cells.null_count:
            values = numerals.column.stored
        else:
            chunks = [
                chunk.to_numpy(zero_copy_only=False) for chunk in numerals.column.cells.chunks
            ]
            values = np.concatenate([np.empty(0), *chunks])
        if not np.isfinite(values).all():
            bad, values = ~np.isfinite(values), values.copy()
            blank = self._blank(numerals, missing_too=empty is not None and np.isnan(empty))
            wrong = bad if empty is None else bad & ~blank
            if wrong.any():
                row = int(np.argmax(wrong))
                raise self.error(self._why_not_a_number(numerals, row), row, column)
            values[blank] = empty
        return values

    def dates(self, column: str) -> tuple[Positions, list[date]]:
        """A code for each row, and the date of each code."""
        codes, texts = self.distinct(column)
        if (place := self._place(column)) not in self._dates:
            try:
                days = self._dates[place] = parse_dates(texts, years=True)
            except DateError as error:
                row = int(np.argmax(codes == error.position))
                raise self.error(str(error), row, column) from None
            if texts and (assumed := assumption(texts[0], days[0])):
                notify(f"{self.where(0, column)}: {assumed}.")
        return codes, self._dates[place]

    def quarters(self, column: str) -> pd.Series:
        """A column of dates or quarters, as quarterly periods."""
        codes, days = self.dates(column)
        return pd.Series(pd.PeriodIndex(days, freq="Q").take(codes), name=key(column))

    def _column(self, name: str) -> Column:
        return self._grid.columns[self._place(name)]

    def _place(self, name: str, expected: Sequence[str] = ()) -> int:
        places = self._places.get(key(name))
        if not places:
            needs = f" It needs {listed(expected)}." if len(expected) > 1 else ""
            how = f" To name the column, give --column {name}=HEADING." * (name in self._roles)
            raise self.error(
                f"no column {name!r}. The header has "
                f"{listed(self.typed_headings, 30) or 'no names'}.{needs}"
                f"{suggest(key(name), self.columns)}{how}"
            )
        # Two banks may differ only in case. The Z.1 tables print some series twice.
        first, *others = [place for place in places if self.headings[place] == name] or places
        columns = self._grid.columns
        if not all(columns[other].cells.equals(columns[first].cells) for other in others):
            raise self.error("two columns have this heading, and they differ.", column=name)
        return first

    @staticmethod
    def _blank(numerals: Numerals, missing_too: bool) -> Mask:
        if numerals.column.is_text:
            return numerals.is_empty() | (missing_too and numerals.is_missing())
        return np.asarray(numerals.column.cells.is_null(nan_is_null=missing_too))

    def _why_not_a_number(self, numerals: Numerals, row: int) -> str:
        column = numerals.column
        text = column.cell(row) if column.is_text or not column.cells[row].is_valid else "NaN"
        if not column.is_text and column.cell(row):
            text = column.cell(row)
        if not text:
            return "the cell is empty, and a number is needed."
        if column.is_text and not numerals.fits[self._mark][row]:
            if any(fits[row] for fits in numerals.fits.values()):
                return f"{quoted(text)} is not a number if the decimal mark is {self._mark!r}."
            return f"{quoted(text)} is not a number."
        return f"{quoted(text)} is not a finite number."

    @cached_property
    def _mark(self) -> str:
        """The decimal mark. One table has one, and any cell that allows only one settles it."""
        if self._decimal:
            return self._decimal
        amounts = [
            numerals
            for name, numerals in zip(self.columns, self._numerals, strict=True)
            if name not in self._labels and numerals.column.is_text and _is_numeric(numerals)
        ]
        point, comma = (_first((each, each.proves(mark)) for each in amounts) for mark in ".,")
        if point and comma:
            (row, column), other = sorted([point, comma], key=lambda cell: -cell[0])
            raise self.error(
                f"{quoted(self.cell(row, column))} and {quoted(self.cell(*other))} (row "
                f"{self.row_number(other[0])}, column {other[1]!r}) use different decimal marks.",
                row,
                column,
            )
        if point or comma:
            return "." if point else ","
        for symbol in ",.":
            if cell := _first((each, each.could_be_either(symbol)) for each in amounts):
                self._doubt(symbol, *cell)
        return "."

    def _doubt(self, symbol: str, row: int, column: str) -> None:
        """Nothing settles a cell such as 1,234 or 1.234. Only the point has a usual meaning."""
        text = self.cell(row, column)
        if symbol == "," or self._grid.delimiter == ";":
            whole, part = text.replace(symbol, ""), text.replace(symbol, ".")
            raise self.error(
                f"{quoted(text)} could be {whole} or {part}. {_SAY_WHICH}", row, column
            )
        if self._grid.delimiter != ",":
            notify(
                f"{self.where(row, column)}: took the point in {quoted(text)} as a decimal point. "
                "If it marks thousands, give --decimal , (in Python, decimal=',')."
            )


def _is_numeric(numerals: Numerals) -> bool:
    """Whether most filled cells are numbers, so that a column of remarks settles nothing."""
    numbers = numerals.fits["."] | numerals.fits[","]
    return bool(2 * numbers.sum() >= (~numerals.is_empty() & ~numerals.is_missing()).sum())


def _first(marked: Iterable[tuple[Numerals, Mask]]) -> tuple[int, str] | None:
    """The row and column of the first marked cell."""
    cells = ((int(np.argmax(mask)), each.column.name) for each, mask in marked if mask.any())
    return next(cells, None)
