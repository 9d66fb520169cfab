"""The fast way through a text file in which every line is one row of the header's width."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
from pyarrow import csv

from bankcap.inputs.grid import Column

_BLOCK = 2**22  # bytes that one core parses at a time
_THREADS = 4

Item = TypeVar("Item")
Result = TypeVar("Result")


class Block(NamedTuple):
    """Some whole lines of the file."""

    content: memoryview
    first_row: int
    rows: int


def in_threads(work: Callable[[Item], Result], items: Iterable[Item], large: bool) -> list[Result]:
    """`work` on each item, on several cores if the job is `large`. It should release the GIL."""
    if not large:
        return list(map(work, items))
    pool = ThreadPoolExecutor(min(_THREADS, os.cpu_count() or 1))
    try:
        return list(pool.map(work, items))
    finally:
        pool.shutdown(cancel_futures=True)


def split(data: bytes, start: int, width: int) -> list[Block]:
    """The lines from byte `start` on."""
    size = max(_BLOCK, 2**12 * width)  # Each block costs a little for each column.
    cuts = [start]
    while cuts[-1] < len(data):
        cuts.append(data.find(b"\n", cuts[-1] + size) + 1 or len(data))
    parts = [memoryview(data)[begin:end] for begin, end in pairwise(cuts)]

    def count(part: memoryview) -> int:
        return int(np.count_nonzero(np.frombuffer(part, np.uint8)[:-1] == ord("\n"))) + 1

    rows = in_threads(count, parts, large=len(parts) > 4)
    return list(map(Block, parts, np.cumsum([0, *rows]).tolist(), rows))


class _NotRegularError(Exception):
    """A cell spans lines."""


def read(
    blocks: Sequence[Block],
    header: Sequence[str],
    delimiter: str,
    types: Sequence[pa.DataType],
    mark: str = ".",
) -> list[Column] | None:
    """The columns, or None if a row has another width or a cell is not of its column's type."""
    names = [str(place) for place in range(len(header))]
    rows = sum(block.rows for block in blocks)
    figures = {i: np.empty(rows) for i, kind in enumerate(types) if kind != pa.large_string()}
    parse = csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False)
    convert = csv.ConvertOptions(
        column_types=dict(zip(names, types, strict=True)),
        null_values=[""],
        check_utf8=False,
        decimal_point=mark,
    )

    def take(block: Block) -> dict[int, pa.Array]:
        """Copy the figures into place. Return the text, and marks of the empty figures."""
        whole = csv.ReadOptions(
            use_threads=False, block_size=len(block.content) + 1, column_names=names
        )
        table = csv.read_csv(pa.BufferReader(block.content), whole, parse, convert)
        if table.num_rows != block.rows:
            raise _NotRegularError
        kept = {}
        for place, cells in enumerate(table.combine_chunks().to_batches()[0].columns):
            if place not in figures:
                kept[place] = cells
                continue
            span = slice(block.first_row, block.first_row + block.rows)
            figures[place][span] = cells.to_numpy(zero_copy_only=False)
            if cells.null_count:
                kept[place] = cells.is_null()
        return kept

    try:
        parts = in_threads(take, blocks, large=len(blocks) > 1)
    except (pa.ArrowInvalid, _NotRegularError):
        return None

    def column(place: int) -> Column:
        if place not in figures:
            text = pa.chunked_array([part[place] for part in parts], pa.large_string())
            return Column(header[place], text)
        empty = np.zeros(rows, bool) if any(place in part for part in parts) else None
        for block, part in zip(blocks, parts, strict=True):
            if empty is not None and place in part:
                empty[block.first_row :][: block.rows] = part[place]
        cells = pa.chunked_array([pa.array(figures[place], mask=empty)])
        return Column(header[place], cells, figures[place])

    return [column(place) for place in range(len(header))]
