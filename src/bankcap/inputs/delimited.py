"""CSV and its relatives. Arrow reads a regular file; the csv module reads, or faults, the rest."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import compress, islice
from operator import not_

import numpy as np
import pyarrow as pa

from bankcap.errors import InputError, notify
from bankcap.inputs import limits, regular
from bankcap.inputs.encoding import decode_and_name, wide_encoding
from bankcap.inputs.grid import (
    HEADER_ROWS,
    Column,
    Expected,
    Grid,
    find_header,
    key,
    remarks_in,
    tidy,
)

_SAMPLE_BYTES = 2**20
_BATCH_CELLS = 500_000


@dataclass(frozen=True)
class _Layout:
    delimiter: str
    header: list[str]
    header_row: int  # counted from 1
    offset: int  # of the first byte after the header
    usual_width: int  # of the rows below the header
    score: tuple[int, float, int, int]
    above: list[list[str]]
    below: list[list[str]]  # the first few rows


def read_delimited(label: str, data: bytes, expected: Expected) -> Grid:
    """The table in a text file."""
    data = _as_utf8(label, data)
    sample = _sample(label, data)
    declared = re.match(r'"?sep=(.)"?\r?\n', sample[0], re.IGNORECASE)
    layouts = [
        layout
        for delimiter in (declared[1] if declared and declared[1].isascii() else ",;\t|")
        if (delimiter == "," or declared or any(delimiter in line for line in sample))
        and (layout := _layout(sample, delimiter, expected))
    ]
    if not layouts:
        raise InputError(f"{label}: no header was found in the first {HEADER_ROWS} rows.")
    layout = max(layouts, key=lambda layout: layout.score)
    blocks = regular.split(data, layout.offset, len(layout.header))
    limits.check_shape(label, sum(block.rows for block in blocks), len(layout.header))
    columns = _read_regular(data, blocks, layout, expected) or _read_irregular(label, data, layout)
    rows = np.arange(layout.header_row + 1, layout.header_row + 1 + len(columns[0].cells))
    return Grid(label, columns, rows, layout.delimiter, remarks_in(layout.above))


def _is_utf8(data: bytes) -> bool:
    """Checked where it lies, without a copy."""
    if data.isascii():
        return True
    ends = pa.py_buffer(np.array([0, len(data)], np.int64))
    try:
        pa.LargeStringArray.from_buffers(1, ends, pa.py_buffer(data)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _has_lone_return(data: bytes) -> bool:
    """Whether some line ends are neither LF nor CR LF."""
    codes = np.frombuffer(data, np.uint8)
    parts = (codes[start : start + 2**18 + 1] for start in range(0, len(data), 2**18))
    return b"\r" in data and (
        data.endswith(b"\r") or any(((part[:-1] == 13) & (part[1:] != 10)).any() for part in parts)
    )


def _as_utf8(label: str, data: bytes) -> bytes:
    if wide_encoding(data) or not _is_utf8(data):
        text, encoding = decode_and_name(data)
        data = text.encode()
        if encoding == "windows-1252" and b"\0" not in data:
            notify(f"{label}: not UTF-8, so read as Windows-1252. Check any accented names.")
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    if b"\0" in data:
        raise InputError(
            f"{label}: not a table, or damaged. CSV, TSV, xlsx, Parquet and Stata files are read."
        )
    if _has_lone_return(data):
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")  # the end-of-file mark of DOS


def _sample(label: str, data: bytes) -> list[str]:
    """The first lines, whole."""
    stream = io.BytesIO(data)
    lines: list[str] = []
    while len(lines) < 2 * HEADER_ROWS and (stream.tell() < _SAMPLE_BYTES or len(lines) < 3):
        if not (line := stream.readline(4 * _SAMPLE_BYTES + 1)):
            break
        limits.check(label, len(line), 4 * _SAMPLE_BYTES, "bytes in one row")
        lines.append(line.decode())
    start = "".join(lines).lstrip()[:100].lower()
    if not start and stream.tell() == len(data):
        raise InputError(f"{label}: the file is empty.")
    if start.startswith(("<!doctype", "<html", "<?xml", "<table", "%pdf", '{"', '[{"', "{\n")):
        raise InputError(f"{label}: a web page or document, not a table. Save it as CSV or xlsx.")
    return lines


def _layout(sample: list[str], delimiter: str, expected: Expected) -> _Layout | None:
    """Where the header is if this is the delimiter, and how well that fits."""
    reader = csv.reader(sample, delimiter=delimiter, skipinitialspace=True)
    rows, ends = [], []
    try:
        for row in islice(reader, HEADER_ROWS):
            rows.append(row[: limits.COLUMNS + 1])
            ends.append(reader.line_num)
    except csv.Error:
        pass  # An overlong field: the wrong delimiter, or a fault that the full read will name.
    if not any(tidy(cell) for row in rows for cell in row):
        return None
    at = find_header(rows, expected)
    header, body = rows[at], [row for row in rows[at + 1 :] if any(map(tidy, row))]
    if _has_row_names(header, body, expected):
        header = ["", *header]
    widths = Counter(map(len, body)) or Counter([len(header)])
    usual = widths.most_common(1)[0][0]
    fit = widths[len(header)] / widths.total() + (len(header) > 1 and usual > 1)
    offset = len("".join(sample[: ends[at]]).encode())
    # Under the wrong delimiter a row of decimal commas can pass for a header, but it comes later.
    score = expected.hits(header), fit, -at, len(header)
    return _Layout(delimiter, header, at + 1, offset, usual, score, rows[:at], body)


def _has_row_names(header: list[str], body: list[list[str]], expected: Expected) -> bool:
    """R's write.table gives the column of row names no heading, not even an empty one."""
    if len(header) < 2 or len(body) < 2:
        return False
    if not all(len(row) == len(header) + 1 and tidy(row[-1]) for row in body):
        return False
    first = [key(row[0]) for row in body]
    if first == [str(number + 1) for number in range(len(body))]:
        return key(header[0]) not in expected.labels or not body[0][1].strip().isdigit()
    return set(first) <= {key(name) for name in header}


def _read_regular(
    data: bytes, blocks: list[regular.Block], layout: _Layout, expected: Expected
) -> list[Column] | None:
    """The columns, if every line is one row of the header's width."""
    sample = data[:_SAMPLE_BYTES]
    if b' "' in sample and re.search(rb'[,;\t|\n] +"', sample):
        return None  # Arrow does not see a quote that follows a space.
    text = pa.large_string()
    read = partial(regular.read, blocks, layout.header, layout.delimiter)
    if expected.rest_are_numbers:
        firsts = [
            [row[i] for row in layout.below if i < len(row)] for i in range(len(layout.header))
        ]
        is_text = [
            key(name) in expected.texts or not key(name) or _are_words(cells)
            for name, cells in zip(layout.header, firsts, strict=True)
        ]
        figures = [cell for cells in compress(firsts, map(not_, is_text)) for cell in cells]
        mark = "." if layout.delimiter == "," else _proven_mark(figures)
        # Whole numbers are the quickest. With no proof of the mark, only they are beyond doubt.
        kinds = [pa.int64()] * all(re.fullmatch(r"-?\d*", cell) for cell in figures)
        kinds += [pa.float64()] * bool(mark and expected.decimal in (None, mark))
        for number in kinds:
            if found := read([text if words else number for words in is_text], mark or "."):
                return found
    return read([text] * len(layout.header))


def _are_words(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.lower() not in ("", "inf", "infinity", "nan")]
    return bool(filled) and all(
        cell.replace(" ", "").isalpha() and len(cell) > 1 for cell in filled
    )


def _proven_mark(cells: list[str]) -> str | None:
    """The decimal mark, if a cell has one that cannot mark thousands."""
    proofs = (re.fullmatch(r"-?\d+([.,])(\d\d?|\d{4,})", cell) for cell in cells)
    return next((proof[1] for proof in proofs if proof), None)


def _read_irregular(label: str, data: bytes, layout: _Layout) -> list[Column]:
    chunks: list[list[pa.Array]] = [[] for _ in layout.header]
    rows = _rows(label, data, layout)
    while batch := list(islice(rows, _BATCH_CELLS // len(chunks))):
        for chunk, cells in zip(chunks, zip(*batch, strict=True), strict=True):
            chunk.append(pa.array(cells, pa.string()))
    return [
        Column(name, pa.chunked_array(chunk, pa.string()))
        for name, chunk in zip(layout.header, chunks, strict=True)
    ]


def _rows(label: str, data: bytes, layout: _Layout) -> Iterator[list[str]]:
    """Each row below the header, at the header's width."""
    stream = io.BytesIO(data)
    stream.seek(layout.offset)
    reader = csv.reader(
        map(bytes.decode, stream), delimiter=layout.delimiter, skipinitialspace=True
    )
    width = len(layout.header)
    number, line = layout.header_row, 0
    unclosed = "a quotation mark opens a cell and is not closed."
    try:
        for number, row in enumerate(reader, layout.header_row + 1):
            spans, line = reader.line_num > line + 1, reader.line_num
            if spans and any(_holds_rows(cell, layout) for cell in row):
                raise InputError(f"{label}, row {number}: {unclosed}")
            yield row if len(row) == width else _fit(f"{label}, row {number}", row, layout)
    except csv.Error:
        raise InputError(f"{label}, row {number + 1}: a cell is too long, or {unclosed}") from None


def _holds_rows(cell: str, layout: _Layout) -> bool:
    """Whether a cell of several lines has swallowed the rows after it."""
    return "\n" in cell and cell.count(layout.delimiter) >= len(layout.header) - 1


def _fit(place: str, row: list[str], layout: _Layout) -> list[str]:
    """Pad or cut a row where that moves and loses nothing."""
    width = len(layout.header)
    if not any(map(tidy, row[1:])) and len(row) != width - 1:
        fits = True  # An empty row or a note. The table's reader judges it.
    elif len(row) > width:
        fits = len(row) == layout.usual_width and not any(map(tidy, row[width:]))
    else:
        fits = len(row) < 2 or not any(map(tidy, layout.header[len(row) :]))
    if fits or not any(map(tidy, row)):
        return (row + [""] * width)[:width]
    advice = (
        f"Put quotes around any name or number that contains {layout.delimiter!r}."
        if len(row) > width
        else "A cell is missing, or the file is truncated."
    )
    raise InputError(f"{place}: {len(row)} fields, but the header has {width}. {advice}")
