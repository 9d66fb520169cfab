"""What the pipeline left for each paper."""

import json
import re
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Paper:
    name: str
    title: str
    notebook: NotebookNode
    script: str  # the notebook's `.py`
    ledger: pd.DataFrame
    exhibits: list[dict[str, Any]]
    findings: dict[str, Any]

    def line_of(self, exhibit: str) -> int | None:
        """Where in the `.py` the cell that shows an exhibit begins."""
        starts = [n for n, line in enumerate(self.script.splitlines(), 1) if re.match("# %%", line)]
        for start, cell in zip(starts, self.notebook.cells, strict=True):
            shown = (output.get("data", {}) for output in cell.get("outputs", ()))
            if any(data.get("text/plain") == exhibit for data in shown):
                return start
        return None


def read_title(root: Path, name: str) -> str:
    """The notebook's heading up to its colon, such as 'Occhino (2017)'."""
    script = (root / "notebooks" / f"{name}.py").read_text(encoding="utf-8")
    heading = re.search(r"^# # ([^:\n]+)", script, re.MULTILINE)
    return heading[1] if heading else name


def read_papers(root: Path) -> list[Paper]:
    papers = []
    for key, ledger in read_ledger(root / "results" / "ledger.csv").groupby("paper", sort=False):
        name = str(key)
        contents = json.loads((root / "results" / name / "contents.json").read_bytes())
        notebook = nbformat.read(root / "notebooks" / f"{name}.ipynb", 4)
        script = (root / "notebooks" / f"{name}.py").read_text(encoding="utf-8")
        exhibits, findings = contents["exhibits"], contents["findings"]
        papers.append(
            Paper(name, read_title(root, name), notebook, script, ledger, exhibits, findings)
        )
    return papers
