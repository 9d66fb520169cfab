"""Read the wanted items of one table, in any layout in which filings are published."""

import codecs
import csv
import io
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from operator import itemgetter
from typing import IO

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bankcap import inputs
from bankcap.errors import InputError
from bankcap.filings.bulk import MAX_LINE, read_regular
from bankcap.filings.sources import check_size
from bankcap.inputs.archives import Member
from bankcap.inputs.encoding import wide_encoding

BANK, DATE, ASSETS, NAME = "RSSD9001", "RSSD9999", "BHCK2170", "RSSD9017"
TEXT_ITEMS = {BANK: "bank", NAME: "name", "RSSD9364": "high_holder", "RSSD9346": "entity_type"}
TEXT_ITEMS["RSSD9198"] = "savings_and_loan"  # "1", or empty
_BLANK = frozenset({"", "NA", "N/A", "NAN", "NULL", "."})
_ITEM_ROWS = {"ID_RSSD": BANK, "REPORT DATE": DATE, "INSTITUTION NAME": NAME}

Notice = Callable[[str], None]
Row = tuple[int, Sequence[str]]


@dataclass(frozen=True)
class Filing:
    """The FR Y-9C rows of one file. A blank is NaN, and a code that the file lacks is absent."""

    label: str
    filers: pd.DataFrame  # date, and the values of TEXT_ITEMS
    codes: list[str]
    values: NDArray[np.float64]
    omits_blanks: bool = False  # so an absent code does not show that the item is lacking


class _NotPlain(InputError):
    """A number is not written as the Federal Reserve writes them."""


def _lines(stream: IO[bytes], head: bytes, label: str) -> Iterator[str]:
    """Lines with any ending. Codes and figures are ASCII, so only names need real decoding."""
    encoding = wide_encoding(head) or "latin-1"
    if head.startswith(codecs.BOM_UTF8):
        stream.read(len(codecs.BOM_UTF8))
    size = 0
    with io.TextIOWrapper(stream, encoding, errors="replace") as text:
        while line := text.readline(MAX_LINE):
            size += len(line)
            check_size(label, size)
            if len(line) == MAX_LINE:
                raise InputError(f"{label} has a line of more than {MAX_LINE:,} characters.")
            yield line if encoding == "latin-1" else line.encode().decode("latin-1")


def _decode(text: str) -> str:
    return text if text.isascii() else inputs.decode(text.encode("latin-1"))


def _too_few(label: str, line: int, found: int, width: int) -> InputError:
    return InputError(
        f"{label}, row {line}: the file is truncated or damaged. The row has {found:,} fields "
        f"and the header has {width:,}. Download it again."
    )


def _too_many(label: str, line: int, found: int, width: int) -> str:
    return f"{label}, row {line}: too many fields, {found:,} where the header has {width:,}."


def _figures_in_place(fields: Sequence[str], header: Sequence[str]) -> bool:
    """Whether a row's extra fields all come after its figures, as carets in free text do."""
    if NAME not in header:
        return False
    name = header.index(NAME)
    last_figure = max(i for i, code in enumerate(header) if code.startswith(("BHCK", "BHCA")))
    return last_figure < name and any(letter.isalpha() for letter in fields[name])


def _caret_rows(
    lines: Iterator[str], header: list[str], first: int, label: str, notice: Notice
) -> Iterator[Row]:
    """The bulk file has no quoting, so free text may hold carets and line breaks."""
    width, assets = len(header), header.index(ASSETS)
    free_text = next((i for i, code in enumerate(header) if code.startswith("TEXT")), width)
    numbered = enumerate(lines, first)
    for number, line in numbered:
        if not line.strip("\x1a \t\n") or line.startswith("--"):
            continue
        found = line.count("^") + 1
        if found == 1 and header[-1].startswith("TEXT") and re.search("[A-Za-z]", line):
            continue  # the rest of the last cell of the row above
        while free_text < found < width and (following := next(numbered, None)):
            if found + following[1].count("^") > width:
                break
            line += following[1]
            found = line.count("^") + 1
        if found < width:
            raise _too_few(label, number, found, width)
        fields = line.rstrip("\n").split("^")
        if found > width and (fields[assets] or not _figures_in_place(fields, header)):
            cause = _too_many(label, number, found, width)
            if not _figures_in_place(fields, header):
                raise InputError(f"{cause} Its figures may be in the wrong columns. Mend the row.")
            notice(
                f"{cause} The extra ones are in free text, after the figures, so bank "
                f"{fields[header.index(BANK)]} is kept."
            )
        yield number, fields


def _comma_rows(lines: Iterable[str], width: int, first: int, label: str) -> Iterator[Row]:
    reader = csv.reader(lines, skipinitialspace=True, strict=True)
    try:
        for fields in reader:
            number = first + reader.line_num - 1
            if not any(field.strip() for field in fields) or fields[0].startswith("--"):
                continue
            if len(fields) < width:
                raise _too_few(label, number, len(fields), width)
            if len(fields) > width:
                raise InputError(_too_many(label, number, len(fields), width))
            yield number, fields
    except csv.Error as error:
        number = first + reader.line_num - 1
        raise InputError(f"{label}, row {number}: truncated or damaged ({error}).") from None


def _numbers(cells: Sequence[str], codes: Sequence[str], where: str) -> list[float]:
    try:
        numbers = [float(cell) if cell else math.nan for cell in cells]
        if math.inf not in numbers and -math.inf not in numbers:
            return numbers
    except ValueError:
        pass
    numbers = []
    for code, cell in zip(codes, cells, strict=True):
        try:
            numbers.append(math.nan if cell.strip().upper() in _BLANK else float(cell))
        except ValueError:
            numbers.append(math.inf)
        if math.isinf(numbers[-1]):
            raise _NotPlain(f"{where}, column {code}: '{cell[:40]}' is not a number.")
    return numbers


_quarter = cache(inputs.parse_quarter)


def _tidy(code: str, text: str, where: str) -> object:
    """The date or one of the `TEXT_ITEMS`, as the panel has it."""
    text = text.strip()
    if text.upper() in _BLANK:
        text = ""
    if code in (BANK, DATE, "RSSD9364", "RSSD9198") and "." in text:
        text = re.sub(r"\.0+$", "", text)
    if code == BANK and not text:
        raise InputError(f"{where}, column {BANK}: the bank's id is empty.")
    if code == DATE:
        try:
            return _quarter(text).ordinal
        except InputError as error:
            raise InputError(f"{where}, column {DATE}: {error}") from None
    return text.lstrip("0") if code in ("RSSD9364", "RSSD9198") else text


def _filing(
    label: str,
    texts: Mapping[str, Sequence[object]],
    codes: list[str],
    values: Sequence[object] | NDArray[np.float64],
    omits_blanks: bool = False,
) -> Filing:
    """`texts` has a column of tidy cells for each code that the file gives."""
    if not (size := len(texts[BANK])):
        raise InputError(f"{label} has no FR Y-9C rows: none gives total assets ({ASSETS}).")
    columns = {name: texts.get(code, [""] * size) for code, name in TEXT_ITEMS.items()}
    columns["name"] = [a or b for a, b in zip(columns["name"], columns["bank"], strict=True)]
    dates = pd.PeriodIndex.from_ordinals(np.array(texts[DATE]), freq="Q")
    frame = pd.DataFrame({"date": dates, **columns})
    return Filing(label, frame, codes, np.asarray(values, float), omits_blanks)


def _columns(header: Sequence[str], wanted: Collection[str], label: str) -> list[str]:
    """The wanted codes that the header has."""
    for code, meaning in ((BANK, "the bank's id"), (DATE, "the date"), (ASSETS, "total assets")):
        if code not in header:
            raise InputError(f"{label} has no column {code} ({meaning}).")
    used = [code for code in header if code in wanted or code == ASSETS]
    if len(set(used)) < len(used):
        twice = next(code for code in used if used.count(code) > 1)
        raise InputError(f"{label} has the column {twice} twice.")
    return used


def _gather(rows: Iterable[Row], header: list[str], codes: list[str], label: str) -> Filing:
    place = {code: i for i, code in enumerate(header)}
    pick = itemgetter(*(place[code] for code in codes), 0)  # the 0 makes it always a tuple
    texts = {code: place[code] for code in (DATE, *TEXT_ITEMS) if code in place}
    filers, values = {code: list[object]() for code in texts}, []
    for number, fields in rows:
        if fields[place[ASSETS]].strip().upper() in _BLANK:
            continue  # a small parent's FR Y-9SP or FR Y-9LP
        where = f"{label}, row {number}"
        values.append(np.array(_numbers(pick(fields)[:-1], codes, where)))
        for code, i in texts.items():
            filers[code].append(_tidy(code, _decode(fields[i]), where))
    return _filing(label, filers, codes, values)


def _in_bulk(source: Member, above: int, header: list[str], codes: list[str]) -> Filing | None:
    """What `_gather` would give for a file of carets with no faults, several times faster."""
    texts = [code for code in (DATE, *TEXT_ITEMS) if code in header]
    place = {code: i for i, code in enumerate(header)}
    if set(texts) & set(codes):
        return None
    with source.stream() as stream:
        lines = [stream.readline(MAX_LINE) for _ in range(above)]
        if lines[-1].count(b"^") != len(header) - 1 or b"\0" in lines[-1]:
            return None  # other line ends, or UTF-16
        figures, words = ([place[code] for code in part] for part in (codes, texts))
        found = read_regular(stream, source.label, len(header), figures, words, place[ASSETS])
    if found is None:
        return None
    try:
        columns = {}
        for code, cells in zip(texts, found[1], strict=True):
            read = {cell: _tidy(code, _decode(cell.decode("latin-1")), "") for cell in set(cells)}
            columns[code] = [read[cell] for cell in cells]
    except InputError:
        return None
    return _filing(source.label, columns, codes, found[0])


def _item_rows(pairs: Iterable[tuple[str, str]], wanted: Collection[str], label: str) -> Filing:
    """One bank, with an item in each row, as the National Information Center gives it."""
    items: dict[str, str] = {}
    for item, value in pairs:
        code = _ITEM_ROWS.get(item.strip().upper(), item.strip().upper())
        # The date comes twice, once in words.
        if items.setdefault(code, value) != value and (code in wanted or code == BANK):
            raise InputError(f"{label} gives {item} twice, with different figures.")
    codes = _columns(list(items), wanted, label)
    numbers = _numbers([items[code] for code in codes], codes, label)
    reported = not math.isnan(numbers[codes.index(ASSETS)])
    filer = {c: [_tidy(c, items[c], label)] * reported for c in (DATE, *TEXT_ITEMS) if c in items}
    return _filing(label, filer, codes, [numbers], omits_blanks=True)


def read_any_table(source: inputs.Source, wanted: Collection[str], label: str) -> Filing:
    """Filings that have been through a spreadsheet or a statistics package."""
    table = inputs.read_table(source)
    header = [column.upper() for column in table.columns]
    if "ITEMNAME" in header and "VALUE" in header:
        pairs = zip(table.text("itemname"), table.text("value"), strict=True)
        return _item_rows(pairs, wanted, label)
    codes = _columns(header, wanted, label)
    values = np.column_stack([table.numbers(code.lower(), empty=math.nan) for code in codes])
    texts = {c: list(table.text(c.lower())) for c in (DATE, *TEXT_ITEMS) if c in header}
    kept = np.flatnonzero(~np.isnan(values[:, codes.index(ASSETS)]))
    filers = {code: [_tidy(code, cells[i], label) for i in kept] for code, cells in texts.items()}
    return _filing(label, filers, codes, values[kept])


def _read_text(source: Member, wanted: Collection[str], notice: Notice) -> Filing | None:
    """Stream the layouts that the Federal Reserve publishes. None if it is another."""
    label, head = source.label, source.head()
    if head.startswith((b"PK", b"PAR1", b"<stata")) or head[1:3] in (b"\1\1", b"\2\1"):
        return None
    with source.stream() as stream:
        lines = _lines(stream, head, label)
        number, line = next(
            ((n, text) for n, text in enumerate(lines, 1) if re.search("(?i)RSSD9|ItemName", text)),
            (0, ""),
        )
        separator = max("^,;\t", key=line.count)
        if separator not in "^," or not line:
            return None
        fields = line.split("^") if separator == "^" else next(csv.reader([line]))
        header = [field.strip().upper() for field in fields]
        if separator == "^":
            codes = _columns(header, wanted, label)
            rows = _caret_rows(lines, header, number + 1, label, notice)
            return _in_bulk(source, number, header, codes) or _gather(rows, header, codes, label)
        rows = _comma_rows(lines, len(header), number + 1, label)
        if "ITEMNAME" in header and "VALUE" in header:
            item, value = header.index("ITEMNAME"), header.index("VALUE")
            return _item_rows(((row[item], _decode(row[value])) for _, row in rows), wanted, label)
        try:
            return _gather(rows, header, _columns(header, wanted, label), label)
        except _NotPlain:
            return None


def read_source(source: Member, wanted: Collection[str], notice: Notice) -> Filing:
    """The FR Y-9C rows of one file, with those of the `wanted` codes that it has."""
    filing = _read_text(source, wanted, notice)
    if filing is not None:
        return filing
    return read_any_table((source.label, source.read()), wanted, source.label)
