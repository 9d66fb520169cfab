"""Tell FR Y-9C filings from other files by their headers.

A bulk file has over 2,000 columns, of which few are used. It is never held in memory whole.
"""

import io
import os
import zipfile

import pandas as pd

from bankcap.errors import InputError
from bankcap.inputs import limits
from bankcap.inputs.archives import Member, is_zip, walk

PathLike = str | os.PathLike[str]

_HEADER_BYTES = 256 * 1024


def check_size(label: str, size: int) -> None:
    """Refuse a file that is far beyond any real filing."""
    limits.check(label, size, limits.FILE_BYTES, "bytes")


def _names_items(text: bytes) -> bool:
    text = text.replace(b"\0", b"").upper()  # UTF-16 has a zero beside each letter
    return b"BHCK" in text and (b"RSSD9001" in text or b"ID_RSSD" in text)


def holds_filings(source: Member) -> bool:
    """Whether the header names the filer's id and at least one FR Y-9C item."""
    head = source.head(_HEADER_BYTES)
    if head.startswith(b"PAR1"):  # its column names are at the end
        with source.stream() as stream:
            stream.seek(max(0, stream.seek(0, io.SEEK_END) - 8))
            footer = int.from_bytes(stream.read(4), "little")
            stream.seek(max(0, stream.tell() - 4 - footer))
            return _names_items(stream.read(_HEADER_BYTES))
    if is_zip(head):
        with source.stream() as stream, zipfile.ZipFile(stream) as book:
            parts = ("xl/sharedStrings.xml", "xl/worksheets/sheet1.xml")
            found = [part for part in parts if part in book.namelist()]
            return any(_names_items(book.open(part).read(_HEADER_BYTES)) for part in found)
    return _names_items(head)


def is_filing(source: PathLike | pd.DataFrame) -> bool:
    """Whether a source holds FR Y-9C filings. Only headers are read.

    Parameters
    ----------
    source
        A file, archive, folder or DataFrame. A path that is missing or unreadable holds none.
    """
    if isinstance(source, pd.DataFrame):
        first = source.iloc[:, :1].to_numpy().ravel()[:50] if source.shape[1] <= 4 else []
        return _names_items(" ".join(map(str, [*source.columns, *first])).encode())
    path = os.path.expanduser(source)  # noqa: PTH111
    if not (os.path.isfile(path) or os.path.isdir(path)):  # noqa: PTH112, PTH113
        return False  # A pipe can be read only once.
    try:
        return any(holds_filings(found) for found in walk(path))
    except InputError:
        return False
