"""What one notebook reads and the others in its group do not.

DVC gives every stage of a `foreach` the same list of dependencies, and each must exist. So a stage
under `papers` depends on a file of checksums, which changes only when that notebook's extras do.
"""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from bankcap.files import atomic_folder

BORROWED = {
    "us_banks": (
        "data/published/hong.csv",
        "src/bankcap/duarte_eisenbach",
        "src/bankcap/econometrics",
        "src/bankcap/filings",
        "src/bankcap/hong",
    )
}


def extras(paper: str) -> list[str]:
    return [f"data/published/{paper}.csv", f"data/derived/{paper}", *BORROWED.get(paper, ())]


def files_in(path: Path) -> Iterator[Path]:
    """The file itself, or those in the folder, less caches and hidden files."""
    if path.is_file():
        yield path
    elif path.is_dir():
        for inner in sorted(path.iterdir()):
            if not inner.name.startswith((".", "__pycache__")):
                yield from files_in(inner)


def write_checksums(papers: Iterable[str], folder: Path) -> None:
    with atomic_folder(folder) as new:
        for paper in papers:
            files = (file for path in extras(paper) for file in files_in(Path(path)))
            lines = (
                f"{hashlib.sha256(f.read_bytes()).hexdigest()} {f.as_posix()}\n" for f in files
            )
            (new / f"{paper}.txt").write_bytes("".join(lines).encode())
