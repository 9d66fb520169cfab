"""The files behind a path: itself, or what a gzip, a zip or a folder holds."""

import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any

from bankcap.errors import InputError, suggest
from bankcap.files import mark_read
from bankcap.inputs import limits

_GZIP = b"\x1f\x8b"
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, gzip.BadGzipFile)
_CLUTTER = {"__macosx", "thumbs.db", "desktop.ini"}
_HEAD_BYTES = 256 * 1024


@dataclass
class _Budget:
    """What one archive, with the archives inside it, unpacks to."""

    label: str
    size: int = 0
    files: int = 0

    def spend(self, size: int, files: int = 0) -> None:
        self.size += size
        self.files += files
        limits.check(self.label, self.size, limits.ARCHIVE_BYTES, "bytes when unpacked")
        limits.check(self.label, self.files, limits.FILES, "files")


@dataclass(frozen=True)
class Member:
    """One file, which is unpacked as it is read.

    `listed` is true if the user named it, and not just its folder or archive.
    """

    label: str
    open: Callable[[], AbstractContextManager[Any]]
    listed: bool
    budget: _Budget
    size: int | None = None  # a gzip does not declare it

    @contextmanager
    def stream(self) -> Iterator[IO[bytes]]:
        """The bytes, with any failure to read them explained."""
        try:
            with self.open() as stream:
                yield stream
        except _DAMAGE as error:
            raise _damaged(self.label, error) from None
        except OSError as error:
            raise InputError(f"{self.label}: cannot be read ({error.strerror or error}).") from None

    def head(self, size: int = _HEAD_BYTES) -> bytes:
        """The first bytes, which by default are enough to hold any header."""
        with self.stream() as stream:
            return stream.read(size)

    def read(self) -> bytes:
        with self.stream() as stream:
            if self.size is not None:
                return stream.read()
            content = _drain(self.label, stream)
        self.budget.spend(len(content))
        return content


def _damaged(label: str, error: Exception) -> InputError:
    return InputError(
        f"{label}: the file is truncated or damaged ({error}). Copy or download it again."
    )


def walk(path: str | os.PathLike[str]) -> Iterator[Member]:
    """Each file at `path`, in order of name.

    Formats are told by content, not by name. A workbook counts as one file. Hidden files and
    those that an operating system leaves behind are passed over. Nothing is written to disk.
    """
    path = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's raises on an unknown ~name)
    folder = os.path.isdir(path)  # noqa: PTH112 (never raises)
    for file in _files(path) if folder else [path]:
        yield from _unpack(_on_disk(file, listed=not folder), depth=0)


def members(path: str | os.PathLike[str]) -> Iterator[tuple[str, bytes]]:
    """Each file at `path`, unpacked, as (label for messages, content), in order of name.

    Parameters
    ----------
    path
        A file, an archive or a folder.
    """
    count = 0
    for member in walk(path):
        count += 1
        yield member.label, member.read()
    if not count:
        raise InputError(f"{path}: holds no files.")


def is_zip(data: bytes) -> bool:
    """Whether the content is a zip archive, as workbooks also are."""
    return data.startswith(_ZIP_STARTS)


def _is_clutter(parts: tuple[str, ...]) -> bool:
    return any(
        (part.startswith((".", "~$")) and part != "..") or part.lower() in _CLUTTER
        for part in parts
    )


def _files(folder: Path) -> list[Path]:
    found = (
        file
        for file in folder.rglob("*")
        if not _is_clutter(file.relative_to(folder).parts) and file.is_file()
    )
    files = sorted(islice(found, limits.FILES + 1))
    limits.check(str(folder), len(files), limits.FILES, "files")
    return files


def _on_disk(path: Path, listed: bool) -> Member:
    member = Member(str(path), partial(path.open, "rb"), listed, _Budget(str(path)))
    try:
        size = path.stat().st_size
    except FileNotFoundError:
        nearby = [file.name for file in islice(path.parent.glob("*"), limits.FILES)]
        raise InputError(f"{path}: no such file.{suggest(path.name, nearby)}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    limits.check(str(path), size, limits.FILE_BYTES, "bytes")
    mark_read(path)
    return replace(member, size=size) if path.is_file() else _in_memory(member)  # a pipe


def _in_memory(member: Member) -> Member:
    content = member.read()
    return replace(member, open=partial(io.BytesIO, content), size=len(content))


def _drain(label: str, stream: IO[bytes]) -> bytes:
    """Read a stream whose length is not known."""
    content = io.BytesIO()
    while block := stream.read(2**20):
        content.write(block)
        limits.check(label, content.tell(), limits.FILE_BYTES, "bytes when unpacked")
    return content.getvalue()


def _unpack(member: Member, depth: int) -> Iterator[Member]:
    start = member.head(4)
    if not (start.startswith(_GZIP) or is_zip(start)):
        yield member
        return
    limits.check(member.label, depth + 1, limits.NESTING, "archives inside one another")
    if start.startswith(_GZIP):
        yield from _unpack(replace(member, open=partial(_gunzipped, member), size=None), depth + 1)
    else:  # A zip is read from its end, which a stream that is being unpacked cannot reach.
        yield from _unzip(_in_memory(member) if depth else member, depth)


@contextmanager
def _gunzipped(member: Member) -> Iterator[gzip.GzipFile]:
    with member.open() as packed, gzip.GzipFile(fileobj=packed) as stream:
        yield stream


@contextmanager
def _entry(whole: Member, entry: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    label = f"{whole.label}/{entry.filename}"
    if entry.flag_bits & 1:
        raise InputError(f"{label}: locked with a password. Unpack the archive first.")
    with whole.open() as packed, zipfile.ZipFile(packed) as archive:
        try:
            stream = archive.open(entry)
        except NotImplementedError as error:
            raise InputError(f"{label}: cannot be unpacked ({error}). Unpack it first.") from None
        except ValueError as error:
            raise _damaged(label, error) from None
        with stream:
            yield stream


def _unzip(whole: Member, depth: int) -> Iterator[Member]:
    with whole.stream() as stream:
        try:
            entries = sorted(zipfile.ZipFile(stream).infolist(), key=lambda entry: entry.filename)
        except (ValueError, NotImplementedError) as error:
            raise _damaged(whole.label, error) from None
    # zipfile never gives more than an entry declares, so the declared sizes are a true bound.
    sizes = [entry.file_size for entry in entries]
    limits.check(whole.label, max(sizes, default=0), limits.FILE_BYTES, "bytes when unpacked")
    whole.budget.spend(sum(sizes), len(entries))
    if any(entry.filename in ("[Content_Types].xml", "mimetype") for entry in entries):
        limits.check(whole.label, sum(sizes), limits.FILE_BYTES, "bytes when unpacked")
        yield whole
        return
    entries = [
        entry
        for entry in entries
        if not entry.is_dir() and not _is_clutter(PurePosixPath(entry.filename).parts)
    ]
    for entry in entries:
        label, opener = f"{whole.label}/{entry.filename}", partial(_entry, whole, entry)
        yield from _unpack(Member(label, opener, False, whole.budget, entry.file_size), depth + 1)
