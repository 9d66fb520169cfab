"""Tell a source's format from its content, and read it into a grid."""

import io
import os
import warnings
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from bankcap.errors import InputError
from bankcap.inputs import limits
from bankcap.inputs.archives import Member, is_zip, walk
from bankcap.inputs.delimited import read_delimited
from bankcap.inputs.grid import Column, Expected, Grid, key, listed, spell
from bankcap.inputs.workbook import read_workbook

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame | pd.Series | tuple[str, bytes]
"""A path, a DataFrame or Series, or a (label, content) pair from `members`."""


def split_part(source: Source) -> tuple[Source, str | None]:
    """Split 'book.xlsx#Sheet' into the path and the part, unless a file has that very name."""
    if isinstance(source, str | os.PathLike):
        whole = os.path.expanduser(source)  # noqa: PTH111
        path, mark, part = whole.rpartition("#")
        if mark and not os.path.exists(whole) and os.path.exists(path):  # noqa: PTH110
            return path, part
    return source, None


def load(source: Source, expected: Expected, what: str) -> Grid:
    """The cells of a source. `what` names a DataFrame in messages."""
    if isinstance(source, pd.Series):
        source = source.to_frame("value" if source.name is None else source.name)
    if isinstance(source, pd.DataFrame):
        return _from_frame(f"the {what} DataFrame", source, expected)
    source, part = split_part(source)
    if isinstance(source, str | os.PathLike):
        label, data, part = _one_file(source, part)
    elif isinstance(source, tuple):
        label, data = source
    else:
        raise InputError(f"The {what} must be a path or a DataFrame, not {type(source).__name__}.")
    if is_zip(data):
        return _guarded(label, "xlsx", lambda: read_workbook(label, data, expected, part))
    if part is not None:
        raise InputError(f"{label}: not a workbook, so it has no sheet {part!r}.")
    if data.startswith(b"PAR1"):
        return _guarded(label, "Parquet", lambda: _from_parquet(label, data, expected))
    if _is_stata(data):
        return _guarded(label, "Stata", lambda: _from_stata(label, data, expected))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{label}: an old .xls workbook, or one with a password. Save it as plain xlsx or CSV."
        )
    return read_delimited(label, data, expected)


def _one_file(path: str | os.PathLike[str], part: str | None) -> tuple[str, bytes, str | None]:
    """The one table at a path, and `part` unless it served to choose that table."""
    if not os.fspath(path):
        raise InputError("The path of a table is empty.")
    path = str(Path(os.path.expanduser(path)))  # noqa: PTH111
    names: dict[str, Member] = {}
    for member in walk(path):
        name = member.label.removeprefix(path).replace("\\", "/").lstrip("/")
        if name == part:
            return member.label, member.read(), None
        if not name or not key(name.rpartition("/")[2]).startswith("readme"):
            names[name] = member
        if part is None and len(names) > 1:
            break
    if len(names) == 1:
        (member,) = names.values()
        return member.label, member.read(), part
    if not names:
        raise InputError(f"{path}: holds no table.")
    raise InputError(
        f"{path}: holds several files, among them {listed(islice(names, 8))}. "
        f"Name one, as in '{path}#{next(iter(names))}'."
    )


def _guarded(label: str, kind: str, read: Callable[[], Grid]) -> Grid:
    try:
        return read()
    except (InputError, MemoryError, Warning):
        raise
    except Exception as error:  # These libraries raise almost any type on a damaged file.
        raise InputError(f"{label}: the {kind} file is truncated or damaged ({error}).") from error


def _is_stata(data: bytes) -> bool:
    old = len(data) > 3 and 102 <= data[0] <= 115 and data[1] in (1, 2) and data[2] == 1
    return old or data.startswith(b"<stata_dta>")


def _from_stata(label: str, data: bytes, expected: Expected) -> Grid:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UnicodeWarning)
        frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
        # A name may be stored as a code with a value label. An amount's labels are only notes.
        if names := [name for name in frame if key(name) in expected.texts]:
            frame[names] = pd.read_stata(io.BytesIO(data), columns=names)
    return _from_frame(label, frame, expected)


def _from_parquet(label: str, data: bytes, expected: Expected) -> Grid:
    from pyarrow import parquet

    pd.io.parquet.get_engine("pyarrow")  # This teaches Arrow the periods that pandas saves.
    file = parquet.ParquetFile(pa.BufferReader(data))
    about = file.metadata
    limits.check_shape(label, about.num_rows, about.num_columns)
    size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
    limits.check(label, size, limits.FILE_BYTES, "bytes when unpacked")
    # Repeated text stays in a dictionary until its full size is known.
    table = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=file.schema.names).read()
    for cells in table.columns:
        if pa.types.is_dictionary(cells.type):
            size += sum(_spelt_size(chunk) for chunk in cells.chunks)
    limits.check(label, size, limits.FILE_BYTES, "bytes when unpacked")
    return _from_frame(label, table.to_pandas(), expected)


def _spelt_size(chunk: pa.DictionaryArray) -> int:
    lengths = np.array([len(spell(value)) for value in chunk.dictionary.to_pylist()], dtype=int)
    return int(lengths[chunk.indices.drop_null().to_numpy()].sum())


def _from_frame(label: str, frame: pd.DataFrame, expected: Expected) -> Grid:
    limits.check_shape(label, *frame.shape)
    if frame.columns.nlevels > 1:
        raise InputError(f"{label}: the header has several levels. Give each column one name.")
    columns = [_column(spell(name), values) for name, values in frame.items()]
    headings = {key(column.name) for column in columns}
    index = [
        _column(spell(name), frame.index.get_level_values(level).to_series())
        for level, name in enumerate(frame.index.names)
        if name is None or key(spell(name)) not in headings
    ]
    # An unnamed index matters only if it could hold the names or dates that no column does.
    if headings & expected.labels or len(index) > 1:
        index = [column for column in index if column.name]
    remarks = "" if frame.columns.name is None else f"columns: {spell(frame.columns.name)}"
    return Grid(label, index + columns, 1 + np.arange(len(frame)), remarks=remarks)


def _column(name: str, values: pd.Series) -> Column:
    if values.dtype.kind in "iuf" and not isinstance(values.dtype, pd.SparseDtype):
        cells = pa.array(values, from_pandas=True)
        if pa.types.is_float32(cells.type):  # by way of its digits, so that 0.1 stays 0.1
            cells = cells.cast(pa.string()).cast(pa.float64())
    elif values.dtype == object:
        return Column.of_values(name, values.tolist())
    else:
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        return Column.of_values(name, list(distinct)).take(codes)
    return Column(name, cells if isinstance(cells, pa.ChunkedArray) else pa.chunked_array([cells]))
