"""A set of derived tables on disk: CSV files beside a `record.json`."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from bankcap import workspace
from bankcap.derived import fingerprint
from bankcap.errors import InputError
from bankcap.files import atomic_folder

Tables = dict[str, pd.DataFrame]

FORMAT = 1
REMEDY = "Run `make data`, and then `make repro`."
_NAMED = 3  # changed files in one message


@dataclass(frozen=True)
class Recipe:
    """How to compute one set. `compute` takes the raw folder, and each of `settings` by name."""

    name: str
    compute: Callable[..., Tables]
    sources: tuple[str, ...]  # paths in the raw folder
    settings: tuple[str, ...] = ()  # of the paper's notebook


@dataclass(frozen=True)
class Derived:
    """A stored set. `stale` says what has changed since it was computed, if anything has."""

    tables: Tables
    settings: dict[str, Any]
    stale: str

    def label(self, sample: str) -> str:
        """What a figure or table of this set must say on its face."""
        return f"STALE, as {self.stale} Run make data. {sample}" if self.stale else sample


def save(recipe: Recipe, raw: Path, settings: Mapping[str, Any], folder: Path) -> None:
    """Compute a set and replace `folder` with it, whole or not at all.

    Each table's index is its first column. Figures keep eight significant digits.
    """
    used = {name: settings[name] for name in recipe.settings}
    tables = recipe.compute(raw, **used)
    with atomic_folder(folder) as new:
        for name, table in tables.items():
            table.to_csv(new / f"{name}.csv", float_format="%.8g", lineterminator="\n")
        record = {
            "format": FORMAT,
            "sources": {name: fingerprint.of_source(raw / name) for name in recipe.sources},
            "settings": used,
            "tables": {name: fingerprint.of_text(new / f"{name}.csv") for name in tables},
            "code": fingerprint.of_code(recipe.compute.__module__),
        }
        (new / "record.json").write_bytes((json.dumps(record, indent=1) + "\n").encode())


def _changed(kind: str, names: list[str]) -> list[str]:
    more = f" and {len(names) - _NAMED} more" * (len(names) > _NAMED)
    return [f"the {kind} changed ({', '.join(names[:_NAMED])}{more})"] if names else []


def _stale(record: dict[str, Any], settings: Mapping[str, Any], folder: Path) -> str:
    """The sources' checksums play no part: they only say which vintage was used."""
    causes = [
        f"{name} is {settings[name]} but the tables were computed with {value}"
        for name, value in record["settings"].items()
        if settings[name] != value
    ]
    code = {name: (fingerprint.PACKAGE / name, was) for name, was in record["code"].items()}
    tables = {f"{n}.csv": (folder / f"{n}.csv", was) for n, was in record["tables"].items()}
    for kind, files in (("code", code), ("tables", tables)):
        differ = [name for name, (path, was) in files.items() if fingerprint.of_text(path) != was]
        causes += _changed(kind, differ)
    return "; ".join(causes) + "." if causes else ""


def _read(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, index_col=0, dtype={"bank": str, "name": str})
    if table.index.name == "date":
        table.index = pd.PeriodIndex(table.index, freq="Q")
    return table


def load(paper: str, name: str, settings: Mapping[str, Any], root: Path | None = None) -> Derived:
    """A paper's stored set, judged against this run's `settings` and code."""
    folder = (root or workspace.derived_folder()) / paper / name
    try:
        record = json.loads((folder / "record.json").read_bytes())
        if record["format"] != FORMAT:
            raise ValueError(f"they have format {record['format']}, and not {FORMAT}")
        tables = {table: _read(folder / f"{table}.csv") for table in record["tables"]}
        return Derived(tables, record["settings"], _stale(record, settings, folder))
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"The tables in {folder} cannot be read ({error}). {REMEDY}") from None
