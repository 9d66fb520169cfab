"""The stage that turns raw data into `data/derived/`, or keeps what is there and says so."""

import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bankcap import derived
from bankcap.derived import Recipe
from bankcap.errors import DataWarning, InputError
from bankcap.pipeline.hooks import own_module

RAW = Path("data/raw")


def recipes(paper: str) -> tuple[Recipe, ...]:
    """A paper has derived tables if its package has a module `derive`."""
    found = own_module(paper, "derive")
    return found.RECIPES if found else ()


def _recompute(recipe: Recipe, raw: Path, settings: Mapping[str, Any], folder: Path) -> None:
    # The sources are known files. What is left out of them is in the tables and the manual.
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        derived.save(recipe, raw, settings, folder)


def derive(paper: str, settings: Mapping[str, Any], raw: Path, root: Path) -> list[str]:
    """Recompute each of a paper's sets whose sources are all in `raw`. Say what became of each."""
    said, faults = [], []
    (root / paper).mkdir(parents=True, exist_ok=True)
    for recipe in recipes(paper):
        name = f"{paper}/{recipe.name}"
        absent = [source for source in recipe.sources if not (raw / source).is_file()]
        try:
            if not absent:
                _recompute(recipe, raw, settings, root / name)
                said.append(f"{name}: recomputed from {raw.as_posix()}.")
                continue
            stale = derived.load(paper, recipe.name, settings, root).stale
        except InputError as error:
            faults.append(f"{name}: {error}")
            continue
        kept = f"{name}: kept the committed tables, as there is no {(raw / absent[0]).as_posix()}."
        said.append(f"{kept} They are STALE, as {stale} {derived.REMEDY}" if stale else kept)
    print(*said, sep="\n", file=sys.stderr)
    if faults:
        raise InputError("\n".join(faults))
    return said


def stale_sets(papers: Mapping[str, Mapping[str, Any]], root: Path) -> list[str]:
    """A warning for each set that this run's settings or code would not give."""
    found = {
        f"{paper}/{record.parent.name}": derived.load(paper, record.parent.name, settings, root)
        for paper, settings in papers.items()
        for record in sorted((root / paper).glob("*/record.json"))
    }
    return [
        f"data/derived/{name} is STALE, as {data.stale} {derived.REMEDY}"
        for name, data in found.items()
        if data.stale
    ]
