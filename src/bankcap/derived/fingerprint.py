"""Checksums of files, and of all the package's code that a module can reach."""

import ast
import hashlib
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
_DIGITS = 16
_SHOWING = ("progress.py", "report/tables.py", "results.py", "solved.py")


def of_source(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def of_text(path: Path) -> str | None:
    """The same for any line ends. None if there is no such file."""
    if not path.is_file():
        return None
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:_DIGITS]


def _file(module: str) -> Path | None:
    top, *parts = module.split(".")
    place = PACKAGE.joinpath(*parts)
    found = (file for file in (place / "__init__.py", place.with_suffix(".py")) if file.is_file())
    # Where the disk ignores case, the class `Panel` would pass for the module `panel`.
    return next(found, None) if top == PACKAGE.name and module.islower() else None


def _home(package: str, name: str) -> Path | None:
    """The file that `from package import name` loads. A lazy package names it in its stub."""
    if found := _file(f"{package}.{name}"):
        return found
    if (file := _file(package)) and (stub := file.with_suffix(".pyi")).is_file():
        for node in ast.parse(stub.read_bytes()).body:
            if isinstance(node, ast.ImportFrom) and name in [n.name for n in node.names]:
                return _file(f"{package}.{node.module}")
    return file


def _imports(file: Path) -> Iterator[Path | None]:
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (_file(name.name) for name in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield from (_home(node.module, name.name) for name in node.names)


def _only_shows(file: Path) -> bool:
    """Code that prints or draws cannot change a table."""
    place = file.relative_to(PACKAGE)
    return place.name in ("plots.py", "meanings.py") or place.as_posix() in _SHOWING


def of_code(module: str) -> dict[str, str | None]:
    """Each file that `module` imports, however indirectly, and each mapping that those name."""
    files: set[Path] = set()
    waiting = [_file(module)]
    while waiting:
        if (file := waiting.pop()) and file not in files and not _only_shows(file):
            files.add(file)
            waiting += _imports(file)
    for file in list(files):
        code = file.read_text(encoding="utf-8")
        files |= {m for m in file.parent.glob("mappings/*.csv") if f'"{m.stem}' in code}
    return dict(sorted((file.relative_to(PACKAGE).as_posix(), of_text(file)) for file in files))
