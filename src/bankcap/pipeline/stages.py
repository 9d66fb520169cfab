"""Each stage writes to a hidden folder and moves its results into place when they are whole."""

import os
import shutil
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from bankcap import workspace
from bankcap.errors import BankcapError, InputError, suggest
from bankcap.files import atomic_files, atomic_folder, keeping_inputs
from bankcap.pipeline import metrics
from bankcap.pipeline.crew import Crew, Job, longest_first
from bankcap.pipeline.derive import RAW, derive, stale_sets
from bankcap.pipeline.settings import (
    TOUR,
    Settings,
    check_values,
    read_notebook,
    read_settings,
    reads_panel,
)
from bankcap.report.conclusions import read_claims, with_retests
from bankcap.report.ledger import read_ledger, write_ledger
from bankcap.report.power import read_power
from bankcap.report.retests import read_retests

_TABLES = {
    "ledger.csv": read_ledger,
    "claims.csv": read_claims,
    "retests.csv": read_retests,
    "power.csv": read_power,
    "as_printed.csv": read_ledger,
}
RETESTED_BY = {"hong": "us_banks"}  # papers whose retests all come from another notebook


@dataclass(frozen=True)
class Folders:
    """Where a run writes. The defaults are those of a checkout."""

    results: Path = Path("results")
    notebooks: Path = Path("notebooks")
    panel: Path = Path(workspace.PANEL)
    ledgers: Path = Path("build/ledgers")  # each paper's rows of each table, until they are joined
    derived: Path = Path("data/derived")


def build_panel(settings: Settings, folders: Folders) -> None:
    from bankcap import filings

    with workspace.series_in(settings.series), atomic_folder(folders.panel) as new:
        filings.build_panel(filings.Settings(**settings.filings), new)


def _take_tables(paper: str, folder: Path) -> dict[str, pd.DataFrame]:
    """Read and remove the tables that a notebook's report left beside its exhibits."""
    if not (folder / "ledger.csv").exists():
        raise BankcapError(f"The {paper} notebook must end with `report.finish()`.")
    found = {name: read(folder / name) for name, read in _TABLES.items()}
    for name, table in found.items():
        if strays := set(_notebooks(name, table)) - {paper}:
            raise BankcapError(
                f"The {paper} notebook wrote rows of {name} that belong to {strays.pop()}."
            )
        (folder / name).unlink()
    return found


def run_paper(paper: str, settings: Settings, folders: Folders, job: Job | None = None) -> None:
    """Execute a paper's notebook, and keep it, its exhibits, its metrics and its rows."""
    from bankcap.pipeline.notebooks import execute, write

    with atomic_folder(folders.results / paper) as new:
        variables = {
            "BANKCAP_RESULTS": str(new),
            "BANKCAP_PANEL": str(folders.panel),
            "BANKCAP_SERIES": str(settings.series),
            "BANKCAP_DERIVED": str(folders.derived),
        }
        notebook = execute(paper, read_notebook(paper), settings.papers[paper], variables, job)
        found = _take_tables(paper, new)
    write(notebook, folders.notebooks / f"{paper}.ipynb")
    metrics.write(paper, found, folders.results)
    for name, table in found.items():
        write_ledger(table, folders.ledgers / paper / name)


def run_tour(folders: Folders, job: Job) -> None:
    """Execute the tour in its own folder, as JupyterLab would."""
    from bankcap.pipeline.notebooks import execute, write

    notebook = execute(TOUR, read_notebook(TOUR), {}, {}, job, folders.notebooks)
    write(notebook, folders.notebooks / f"{TOUR}.ipynb")


def _notebooks(name: str, table: pd.DataFrame) -> pd.Series:
    """The notebook that wrote each row."""
    return table["paper"].replace(RETESTED_BY) if name == "retests.csv" else table["paper"]


def gather(papers: Sequence[str], folders: Folders, earlier: Path | None = None) -> pd.DataFrame:
    """Join the papers' rows of each table, with other papers' rows from an `earlier` folder."""
    joined = {}
    for name, read in _TABLES.items():
        kept = [read(earlier / name)] if earlier and (earlier / name).exists() else []
        tables = [table[~_notebooks(name, table).isin(papers)] for table in kept]
        tables += [read(folders.ledgers / paper / name) for paper in papers]
        joined[name] = pd.concat(tables).sort_values("paper", kind="stable")
    for paper in RETESTED_BY:
        joined["claims.csv"] = with_retests(joined["claims.csv"], joined["retests.csv"], paper)
    for name, table in joined.items():
        write_ledger(table, folders.results / name)
    return read_ledger(folders.results / "ledger.csv")


def _fresh_copy(papers: Sequence[str], settings: Settings, copy: Path) -> None:
    """The derived tables that came with the code. Stale ones are recomputed if they can be."""
    if workspace.derived_folder().is_dir():
        shutil.copytree(workspace.derived_folder(), copy)
    for paper in papers:
        if stale_sets({paper: settings.papers[paper]}, copy):
            derive(paper, settings.papers[paper], RAW, copy)


def _chosen(papers: Sequence[str], settings: Settings) -> list[str]:
    papers = [papers] if isinstance(papers, str) else papers
    for paper in papers:
        if paper not in settings.papers:
            raise InputError(
                f"There is no paper '{paper}'.{suggest(paper, settings.papers)} "
                f"The papers are {', '.join(settings.papers)}."
            )
    if not settings.papers:
        raise InputError("The params file names no papers.")
    return [paper for paper in settings.papers if paper in papers or not papers]


@keeping_inputs()
def replicate(
    out: str | os.PathLike[str],
    papers: Sequence[str] = (),
    *,
    params: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """Run the papers' notebooks, all by default, and return the ledger.

    Notebooks run side by side, one to a core. Nothing in `out` changes unless every one finishes,
    and other papers' results are kept.

    Parameters
    ----------
    out
        The folder for `ledger.csv`, the tables beside it, the executed `notebooks/`, the
        `metrics/` and `plots/`, and a folder of exhibits for each paper.
    papers
        The notebooks to run, by their names in the params file.
    params
        A `params.yaml` of your own, in place of the one that comes with the package.
    """
    settings = read_settings(Path(params) if params else workspace.params_file())
    papers, out = _chosen(papers, settings), Path(out).expanduser()
    check_values(settings, papers)
    for name, read in _TABLES.items():
        if (out / name).exists():
            read(out / name)  # a file that is not ours is refused before anything long starts
    with atomic_files(out) as new, tempfile.TemporaryDirectory() as scratch:
        own = (Path(scratch, name) for name in ("panel", "ledgers", "derived"))
        folders = Folders(new, new / "notebooks", *own)
        _fresh_copy(papers, settings, folders.derived)
        with Crew(len(papers)) as crew:
            for paper in longest_first(papers):
                if reads_panel(settings, paper) and not folders.panel.exists():
                    print("Building the panel of filings", file=sys.stderr)
                    build_panel(settings, folders)
                crew.start(paper, partial(run_paper, paper, settings, folders))
        return gather(papers, folders, earlier=out)
