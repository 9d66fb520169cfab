"""The shapes in which exhibits hand over their results."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import pandas as pd

from bankcap.report.ledger import LedgerError
from bankcap.report.published import Key

Values: TypeAlias = pd.DataFrame | pd.Series | Mapping[str, Any]
"""One exhibit's numbers or claims, by row, or by row and column."""

Answers: TypeAlias = Mapping[str, Any]
"""Each exhibit's `Values`, or a list of them if it comes in parts."""


def as_frame(values: Values) -> pd.DataFrame:
    if isinstance(values, pd.DataFrame):
        return values
    return pd.Series(values, dtype=object).infer_objects().to_frame("")


def cells(values: Values | None) -> dict[tuple[str, str], Any]:
    """The cells that hold something, by row and column."""
    if values is None:
        return {}
    frame = as_frame(values)
    if frame.index.has_duplicates or frame.columns.has_duplicates:
        raise LedgerError("A table that is compared needs distinct row and column names.")
    return {
        (str(row), str(column)): value
        for row, *found in frame.itertuples(name=None)
        for column, value in zip(frame.columns, found, strict=True)
        if not pd.isna(value)
    }


def by_key(answers: Answers) -> dict[Key, Any]:
    return {
        (exhibit, *cell): value
        for exhibit, parts in answers.items()
        for part in (parts if isinstance(parts, list) else [parts])
        for cell, value in cells(part).items()
    }
