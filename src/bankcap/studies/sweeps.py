"""One model over a grid."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import closing
from pathlib import Path

import pandas as pd

from bankcap import __version__
from bankcap.errors import DataWarning, InputError
from bankcap.files import atomic_path
from bankcap.progress import progress
from bankcap.report.tables import write_csv
from bankcap.studies import workers
from bankcap.studies.grid import Point, points
from bankcap.studies.journal import Journal, Row
from bankcap.studies.single import defaults


def _table(grid: list[Point], rows: list[Row]) -> pd.DataFrame:
    """The swept values, then the status, the results and the reason for any failure."""
    swept, results = pd.DataFrame(grid), pd.DataFrame(rows)
    message = results.pop("message").fillna("") if "message" in results else ""
    for name in swept.columns.intersection(results.columns):
        if (results.pop(name).dropna() != swept[name][results["status"] == "ok"]).any():
            results[f"{name}_result"] = [row.get(name) for row in rows]
    return pd.concat([swept, results], axis="columns").assign(message=message)


def sweep(
    paper: str,
    grid: Mapping[str, str | Iterable[object]],
    parameters: Mapping[str, object] | None = None,
    *,
    optimal: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Solve a model at every combination of `grid`, with `parameters` held fixed.

    Each axis is a list of values or the text `FROM:TO:STEP`. The points run on `jobs` cores (all
    by default), or on the Dask cluster at `scheduler`. With `out`, the table is saved as CSV, and
    the same call resumes an interrupted sweep.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}.")
    if out is not None and (out := Path(out).expanduser()).is_dir():
        raise InputError(f"{out} is a folder. A sweep writes one CSV file.")
    fixed = dict(parameters or {})
    swept = points(grid, fixed, defaults(paper))
    settings = [fixed | point for point in swept]
    job = [__version__, paper.lower(), optimal]
    keys = [json.dumps([*job, point], sort_keys=True, default=str) for point in settings]
    journal = Journal(None if out is None else Path(f"{out}.resume"))
    tasks = {
        key: point for key, point in zip(keys, settings, strict=True) if key not in journal.rows
    }
    if done := sum(key in journal.rows for key in keys):
        warnings.warn(
            f"Resuming: {done} of {len(keys)} points are done.", DataWarning, stacklevel=2
        )
    if tasks:
        solved = (
            workers.on_cluster(tasks, paper, optimal, scheduler)
            if scheduler
            else workers.locally(tasks, paper, optimal, jobs)
        )
        with closing(solved):
            for key, row in progress(solved, "Points", len(tasks)):
                journal.add(key, row)
    table = _table(swept, [journal.rows[key] for key in keys])
    if out is not None:
        with atomic_path(out) as partial:
            write_csv(table, partial)
    journal.discard()
    return table
