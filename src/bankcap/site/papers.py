"""What the pipeline left for each notebook."""

import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd
from nbformat import NotebookNode

from bankcap.report import read_claims, read_ledger, read_power, read_retests


@dataclass(frozen=True)
class Tables:
    """The ledger of all papers, and the tables that stand beside it."""

    ledger: pd.DataFrame
    claims: pd.DataFrame
    retests: pd.DataFrame
    power: pd.DataFrame
    as_printed: pd.DataFrame


def read_tables(results: Path) -> Tables:
    return Tables(
        read_ledger(results / "ledger.csv"),
        read_claims(results / "claims.csv"),
        read_retests(results / "retests.csv"),
        read_power(results / "power.csv"),
        read_ledger(results / "as_printed.csv"),
    )


def outputs(cell: NotebookNode) -> list[dict[str, Any]]:
    """What a cell displayed, each by its media types."""
    return [output["data"] for output in cell.get("outputs", ()) if "data" in output]


@dataclass(frozen=True)
class Essay:
    """An executed notebook. Only a paper's has ledger rows, and the tour has no exhibits."""

    name: str
    title: str
    notebook: NotebookNode
    script: str  # the notebook's `.py`
    ledger: pd.DataFrame
    exhibits: list[dict[str, Any]]
    findings: dict[str, Any]

    @property
    def link(self) -> str:
        """Its title in Markdown, as a link from the top of the site or of the checkout."""
        return f"[{self.title}](notebooks/{self.name}.ipynb)"

    @cached_property
    def ids(self) -> set[str]:
        """The places among its outputs that a link can lead to."""
        shown = (
            data.get("text/html", "") for cell in self.notebook.cells for data in outputs(cell)
        )
        return set(re.findall(r' id="([^"]+)"', "".join(shown)))

    def line_of(self, exhibit: str) -> int | None:
        """Where in the `.py` the cell that shows an exhibit begins."""
        starts = [n for n, line in enumerate(self.script.splitlines(), 1) if re.match("# %%", line)]
        for start, cell in zip(starts, self.notebook.cells, strict=True):
            if any(data.get("text/plain") == exhibit for data in outputs(cell)):
                return start
        return None


def read_title(root: Path, name: str) -> str:
    """The notebook's heading up to its colon, such as 'Occhino (2017)'."""
    script = (root / "notebooks" / f"{name}.py").read_text(encoding="utf-8")
    heading = re.search(r"^# # ([^:\n]+)", script, re.MULTILINE)
    return heading[1] if heading else name


def _read_essay(root: Path, name: str, ledger: pd.DataFrame) -> Essay:
    listing = root / "results" / name / "contents.json"
    contents = json.loads(listing.read_bytes()) if len(ledger) or listing.exists() else {}
    return Essay(
        name,
        read_title(root, name),
        nbformat.v4.reads((root / "notebooks" / f"{name}.ipynb").read_text(encoding="utf-8")),
        (root / "notebooks" / f"{name}.py").read_text(encoding="utf-8"),
        ledger,
        contents.get("exhibits", []),
        contents.get("findings", {}),
    )


def read_essays(root: Path, ledger: pd.DataFrame) -> list[Essay]:
    """The papers in the ledger's order, then the notebooks that replicate no paper."""
    others = [
        script.stem
        for script in sorted((root / "notebooks").glob("*.py"))
        if script.with_suffix(".ipynb").exists()
        and not (root / "data" / "published" / f"{script.stem}.csv").exists()
    ]
    names = dict.fromkeys([*ledger["paper"], *others])
    return [_read_essay(root, name, ledger[ledger["paper"] == name]) for name in names]
