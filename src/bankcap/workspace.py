"""Where the compendium's sources, data and results are."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from bankcap.errors import InputError

__all__: list[str] = []

PANEL, SERIES = "build/panel", "data/raw/series"
_PACKAGE = Path(__file__).resolve().parent
_SERIES: ContextVar[Path | None] = ContextVar("series", default=None)


def sources() -> Path:
    """The folder with `notebooks/`, `data/published/` and `params.yaml`.

    That is the checkout, or the copy that a wheel carries.
    """
    packed = _PACKAGE / "_compendium"
    return packed if packed.is_dir() else _PACKAGE.parents[1]


def params_file() -> Path:
    """The `params.yaml` that came with the code."""
    return sources() / "params.yaml"


def home() -> Path:
    """Where a notebook opened by hand finds data and writes: the checkout, or else here."""
    return sources() if (sources() / "dvc.yaml").exists() else Path.cwd()


def _folder(variable: str, default: str) -> Path:
    """The pipeline names each folder."""
    return Path(os.environ[variable]) if variable in os.environ else home() / default


def results_folder(paper: str) -> Path:
    """Where a notebook writes. A run by hand does not disturb the pipeline's results."""
    return _folder("BANKCAP_RESULTS", f"results/scratch/{paper}")


def panel_folder() -> Path:
    """The built panel of filings."""
    return _folder("BANKCAP_PANEL", PANEL)


def derived_folder() -> Path:
    """The tables computed from real data."""
    return Path(os.environ.get("BANKCAP_DERIVED", sources() / "data" / "derived"))


def files_named(folder: Path, name: str) -> list[Path]:
    """The tables in a folder that are called `name`, in any case and any format."""
    files = sorted(folder.iterdir()) if folder.is_dir() else []
    return [file for file in files if file.name.casefold().startswith(f"{name.casefold()}.")]


@contextmanager
def series_in(folder: Path) -> Iterator[None]:
    """Within this block, outside tables are looked for in `folder`."""
    token = _SERIES.set(folder)
    try:
        yield
    finally:
        _SERIES.reset(token)


def series_file(name: str) -> Path | None:
    """The outside table called `name`, or None if it was not supplied."""
    folder = _SERIES.get() or _folder("BANKCAP_SERIES", SERIES)
    found = files_named(folder, name)
    if len(found) > 1:
        names = " and ".join(file.name for file in found)
        raise InputError(f"{folder} has more than one file for {name}: {names}. Keep one.")
    return found[0] if found else None
