"""A table as a reader works on it: its columns get roles, and it notes what is left out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bankcap.errors import notify
from bankcap.inputs.choices import Choices
from bankcap.inputs.formats import Source, load
from bankcap.inputs.grid import Column, Expected, Grid, Positions, key
from bankcap.inputs.margins import trim, without_row_numbers
from bankcap.inputs.reading import Reading, announce
from bankcap.inputs.table import Table
from bankcap.inputs.vocabulary import ALIASES, DATE_NAMES

_LABELS = frozenset({"bank", "name", "asset", "debtor", "creditor", *DATE_NAMES})


def read_table(source: Source, required: Iterable[str] = (), decimal: str | None = None) -> Table:
    """Read any table that has at least one row.

    Parameters
    ----------
    source
        A path or DataFrame.
    required
        The columns that it must have.
    decimal
        The decimal mark, "." or ",". By default the table's own numbers settle it.
    """
    required = [key(name) for name in required]
    expected = Expected(frozenset(required), _LABELS)
    return open_sheet(source, expected, decimal, "input").require(required)


def open_sheet(
    source: Source,
    expected: Expected,
    decimal: str | None,
    what: str,
    index: str | None = None,
    choices: Choices | None = None,
    roles: Sequence[str] = (),
) -> "Sheet":
    """A table without its margins. If it has no column `index`, an unnamed first one is that."""
    expected = replace(choices.expecting(expected, roles) if choices else expected, decimal=decimal)
    grid = without_row_numbers(trim(load(source, expected, what)), expected)
    grid = choices.apply(grid, roles) if choices else grid
    names = [key(column.name) for column in grid.columns]
    if index and names[:1] == [""] and index not in names:
        grid = replace(grid, columns=[grid.columns[0].called(index), *grid.columns[1:]])
    return Sheet(grid, expected.texts, decimal, roles)


class Sheet(Table):
    """Each change gives a new sheet, except that `leave_out` only takes note."""

    @property
    def left_out(self) -> dict[str, str]:
        return self._grid.left_out

    def _of(self, grid: Grid) -> "Sheet":
        mark = self.__dict__.get("_mark", self._decimal)
        return Sheet(replace(grid, left_out=dict(grid.left_out)), self._labels, mark, self._roles)

    def renamed(self, column: str, role: str) -> "Sheet":
        columns, place = list(self._grid.columns), self._place(column)
        columns[place] = columns[place].called(role)
        return self._of(replace(self._grid, columns=columns))

    def with_aliases(self, *roles: str) -> "Sheet":
        """Give each role that no column has to a column with one of its other names."""
        sheet = self
        for role in roles:
            found = [name for name in ALIASES.get(role, ()) if name in sheet.columns]
            if role not in sheet.columns and (len(found) == 1 or (found and role == "bank")):
                sheet = sheet.renamed(found[0], role)
        return sheet

    def chosen(self, choices: Choices, roles: Sequence[str]) -> "Sheet":
        return self._of(choices.apply(self._grid, roles))

    def reshaped(
        self, rows: Positions | None, names: Sequence[str], more: Sequence[Column]
    ) -> "Sheet":
        """Some rows, or all, of some columns, beside `more`."""
        grid = replace(self._grid, columns=[self._column(name) for name in names])
        grid = grid if rows is None else grid.take(rows)
        return self._of(replace(grid, columns=[*grid.columns, *more]))

    def without_rows(self, columns: Sequence[str], choices: Choices) -> "Sheet":
        """Drop the rows that the user named, in any of these columns."""
        gone, names = np.zeros(len(self), bool), []
        for column in (name for name in columns if choices.ignore and key(name) in self.columns):
            codes, texts = self.ids(column)
            ignored = np.array([choices.ignores(text) for text in texts], bool)
            gone |= ignored[codes]
            names += [text for text, is_gone in zip(texts, ignored, strict=True) if is_gone]
        if not names:
            return self
        if gone.all():
            raise self.error("every row is ignored.")
        sheet = self._of(self._grid.take(np.flatnonzero(~gone)))
        sheet.left_out.update(dict.fromkeys(names, "as asked"))
        return sheet

    def leave_out(self, column: str, why: str, advice: str = "", quietly: bool = False) -> None:
        self.left_out[self.typed(column)] = why
        if not quietly:
            notify(f"{self.where(column=column)}: left out, as {why}. {advice}".strip())

    def announce(
        self,
        table: str,
        roles: Mapping[str, str],
        more: Mapping[str, str] | None = None,
        **facts: Any,
    ) -> None:
        """Say how this table was read. `roles` is by column, and `more` by heading."""
        used, left_out = dict(more or {}), dict(self.left_out)
        for name, heading in zip(self.columns, self.typed_headings, strict=True):
            if name in roles:
                used[heading] = roles[name]
            else:
                left_out.setdefault(heading, "not used")
        facts = {"rows": len(self)} | facts
        announce(Reading(table, self.label, columns=used, left_out=left_out, **facts))
