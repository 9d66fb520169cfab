"""What comes with the package: the ledger, and example files."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from bankcap import workspace
from bankcap.errors import InputError, suggest
from bankcap.files import atomic_files

if TYPE_CHECKING:
    import pandas as pd

__all__: list[str] = []


def ledger(paper: str | None = None) -> "pd.DataFrame":
    """Read the ledger: each published result beside ours, with its verdict.

    It is that of the checkout's last `make repro`, or else the one that came with the package.
    Every cell is text, so printed digits are kept. `bankcap.report.read_ledger` reads any other.

    Parameters
    ----------
    paper
        The name of one paper's package, to keep only its rows.

    Examples
    --------
    >>> import bankcap as bc
    >>> rows = bc.ledger("rosen")
    >>> differing = rows[rows["verdict"] == "differs"]
    """
    from bankcap.report.ledger import read_ledger

    rows = read_ledger(workspace.sources() / "results" / "ledger.csv")
    if paper is None:
        return rows
    if paper not in (papers := list(rows["paper"].unique())):
        hint = suggest(paper, papers) or f" The papers are {', '.join(papers)}."
        raise InputError(f"The ledger has no paper '{paper}'.{hint}")
    return rows[rows["paper"] == paper].reset_index(drop=True)


def examples(folder: str | os.PathLike[str] | None = None) -> Path:
    """Give the folder of example files, whose banks are made up.

    Parameters
    ----------
    folder
        Where to write a copy of them, and of `params.yaml`. A file of yours is never replaced.
        By default nothing is written, and the package's own folder is given, to read from.

    Examples
    --------
    >>> import bankcap as bc
    >>> (bc.examples() / "holdings.csv").is_file()
    True
    """
    own = workspace.sources() / "examples"
    if folder is None:
        return own
    if (folder := Path(folder).expanduser()).exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the examples.")
    files = {
        file.name: file.read_bytes()
        for file in (*sorted(own.glob("*.csv")), own.parent / "params.yaml")
    }
    present = [name for name in files if os.path.lexists(folder / name)]
    for name in present:
        if not (folder / name).is_file() or (folder / name).read_bytes() != files[name]:
            raise InputError(
                f"{folder / name} exists and is not the example, so nothing was written. Move it, "
                "or name another folder."
            )
    with atomic_files(folder) as partial:
        for name in files.keys() - present:
            (partial / name).write_bytes(files[name])
    return folder
