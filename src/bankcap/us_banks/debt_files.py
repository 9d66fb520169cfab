"""Write a matrix of debts as a list, which for 5,000 banks has 25 million rows."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv, parquet

from bankcap.errors import InputError, notify
from bankcap.files import atomic_path
from bankcap.inputs import limits
from bankcap.progress import progress
from bankcap.us_banks.matrices import Array

_CELLS = 500_000  # in one block
_THREADS = 4
_NAME = pa.dictionary(pa.int32(), pa.string())
_SCHEMA = pa.schema({"debtor": _NAME, "creditor": _NAME, "amount": pa.float64()})


def check_target(path: Path) -> None:
    """Refuse a place that cannot take the list, before any work is done."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file, such as {path / 'debts.csv'}.")
    if path.suffix.lower() not in (".csv", ".parquet", ".txt", ""):
        raise InputError(f"{path}: debts are written as .csv or .parquet, not {path.suffix}.")


def write_debts(matrix: pd.DataFrame, path: Path, inert: Callable[[str], object]) -> None:
    """Write `debtor, creditor, amount` with every digit, as Parquet if the name says so, or CSV.

    `inert` respells a name that a spreadsheet would run as a formula.
    """
    with atomic_path(path) as partial:
        if path.suffix.lower() == ".parquet":
            _write_parquet(matrix.to_numpy(), matrix.index, partial)
        else:
            names = matrix.index.map(inert)
            if len(changed := matrix.index[names != matrix.index]):
                notify(
                    f"{path}: {changed[0]!r} is written after an apostrophe, so that a spreadsheet "
                    "does not run it. A .parquet file keeps every name as it is."
                )
            _write_csv(matrix.to_numpy(), names, partial)
    if path.stat().st_size > limits.FILE_BYTES:
        notify(f"{path} is too large for the other commands to read. Write a .parquet file.")


def _blocks(owed: Array, banks: pd.Index) -> Iterator[pa.Table]:
    names = pa.array(list(banks), pa.string())
    step = max(1, _CELLS // len(owed))
    for start in progress(range(0, len(owed), step), "Writing debts"):
        block = owed[start : start + step]
        debtors, creditors = np.nonzero(present := block > 0)
        codes = (debtors + start).astype(np.int32), creditors.astype(np.int32)
        pair = [pa.DictionaryArray.from_arrays(code, names) for code in codes]
        yield pa.table([*pair, block[present]], schema=_SCHEMA)


def _write_parquet(owed: Array, banks: pd.Index, path: Path) -> None:
    with parquet.ParquetWriter(path, _SCHEMA, use_dictionary=_SCHEMA.names[:2]) as file:
        for block in _blocks(owed, banks):
            file.write_table(block)


def _write_csv(owed: Array, banks: pd.Index, path: Path) -> None:
    quoting = "needed" if banks.str.contains('[,"\r\n;\t|#]').any() else "none"
    options = csv.WriteOptions(include_header=False, batch_size=8192, quoting_style=quoting)

    def text(block: pa.Table) -> pa.Buffer:
        csv.write_csv(block, sink := pa.BufferOutputStream(), options)
        return sink.getvalue()

    blocks = _blocks(owed, banks)
    with path.open("wb") as file, ThreadPoolExecutor(_THREADS) as pool:
        encoding = "ascii" if "".join(banks).isascii() else "utf-8-sig"  # for Excel's sake
        file.write("debtor,creditor,amount\n".encode(encoding))
        while some := list(islice(blocks, _THREADS)):
            file.writelines(pool.map(text, some))
