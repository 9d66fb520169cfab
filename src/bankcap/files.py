"""Writing that either finishes or leaves what was there, and never replaces what was read."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from bankcap.errors import InputError

__all__: list[str] = []

_Identity = tuple[int, int]


@dataclass
class _Command:
    planned: list[Path] = field(default_factory=list)
    read: dict[_Identity, Path] = field(default_factory=dict)


_COMMAND: ContextVar[_Command | None] = ContextVar("command", default=None)
_UNFINISHED: set[str] = set()


def _identity(path: Path) -> _Identity | None:
    """The same for every path and link that leads to one file."""
    with suppress(OSError):
        found = path.stat()
        return found.st_dev, found.st_ino or hash(path.resolve())
    return None


@contextmanager
def keeping_inputs(planned: Iterable[Path] = ()) -> Iterator[None]:
    """Within this block, no file that was read is replaced.

    Reading one of the `planned` outputs fails at once, before any long work.
    """
    command = _COMMAND.get() or _Command()
    command.planned += planned
    token = _COMMAND.set(command)
    try:
        yield
    finally:
        _COMMAND.reset(token)


def mark_read(path: Path) -> None:
    """Say that a file is one of the user's inputs."""
    if (command := _COMMAND.get()) and (identity := _identity(path)):
        command.read.setdefault(identity, path)
        _refuse_inputs(command.planned)


def _refuse_inputs(targets: Iterable[Path]) -> None:
    if not (command := _COMMAND.get()) or not command.read:
        return
    for target in targets:
        if (identity := _identity(target)) and identity in command.read:
            raise InputError(
                f"Writing {target} would replace the input {command.read[identity]}. "
                "Nothing was written. Choose another place for the results."
            )


@contextmanager
def _staging(parent: Path) -> Iterator[Path]:
    """A hidden folder on the same disk as its destination, so that a move is one rename."""
    parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".partial-", dir=parent) as folder:
        _UNFINISHED.add(folder)
        try:
            yield Path(folder).resolve()
        finally:
            _UNFINISHED.discard(folder)


def discard_unfinished() -> None:
    """Remove half-written files, for a process that must end without unwinding."""
    for folder in list(_UNFINISHED):
        if not Path(folder, "old").exists():  # mid-swap, it holds the only copy
            shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def atomic_path(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A temporary path that takes the place of `path` if the block succeeds."""
    path = Path(path)
    with _staging(path.parent) as folder:
        yield folder / path.name
        _refuse_inputs([path])
        (folder / path.name).replace(path)


@contextmanager
def atomic_folder(path: Path) -> Iterator[Path]:
    """An empty folder that takes the place of `path`, whole, if the block succeeds."""
    with _staging(path.parent) as folder:
        (folder / "new").mkdir()
        yield folder / "new"
        _refuse_inputs(path.rglob("*"))
        if path.exists():
            path.rename(folder / "old")
        try:
            (folder / "new").rename(path)
        except BaseException:
            if (folder / "old").exists():
                (folder / "old").rename(path)
            raise


@contextmanager
def atomic_files(path: Path) -> Iterator[Path]:
    """An empty folder whose files join those in `path` once all of them are written."""
    if path.exists() and not path.is_dir():
        raise InputError(f"{path} is a file, but a folder is needed.")
    with _staging(path) as folder:
        yield folder
        files = [file for file in sorted(folder.rglob("*")) if file.is_file()]
        moves = {file: path / file.relative_to(folder) for file in files}
        _refuse_inputs(moves.values())
        for target in moves.values():
            target.parent.mkdir(parents=True, exist_ok=True)
            if target.is_dir():
                raise InputError(f"{target} is a folder, so it cannot be written.")
        for file, target in moves.items():
            file.replace(target)
