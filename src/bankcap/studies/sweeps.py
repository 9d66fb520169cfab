"""One model over a grid."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import closing
from pathlib import Path
from types import ModuleType

import pandas as pd

from bankcap import __version__
from bankcap.errors import DataWarning, InputError
from bankcap.files import atomic_path
from bankcap.progress import progress
from bankcap.report.tables import write_csv
from bankcap.studies import workers
from bankcap.studies.grid import Point, points
from bankcap.studies.journal import Journal, Row
from bankcap.studies.single import Changes, changes, model


def _table(grid: list[Point], rows: list[Row]) -> pd.DataFrame:
    """The swept values, then the status, the results and the reason for any failure."""
    swept, results = pd.DataFrame(grid), pd.DataFrame(rows)
    message = results.pop("message").fillna("") if "message" in results else ""
    for name in swept.columns.intersection(results.columns):
        if (results.pop(name).dropna() != swept[name][results["status"] == "ok"]).any():
            results[f"{name}_result"] = [row.get(name) for row in rows]
    return pd.concat([swept, results], axis="columns").assign(message=message)


def sweep(
    paper: str | ModuleType,
    grid: Mapping[str, str | Iterable[object]],
    parameters: Changes = None,
    *,
    optimal: bool = False,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Solve a model at every combination of a grid.

    Parameters
    ----------
    paper
        "rosen", "occhino" or "denicolo", or the package of that name.
    grid
        The values of each swept parameter: a list, or the text `FROM:TO:STEP`.
    parameters
        What is held fixed: the paper's `Parameters`, or a mapping of the values to change.
    optimal
        Choose the optimal policy at each point.
    out
        A CSV file for the table. With one, the same call resumes an interrupted sweep.
    jobs
        How many cores to use. By default, all.
    scheduler
        The address of a Dask cluster to run on.

    Returns
    -------
    pandas.DataFrame
        A row for each point: the swept values, `status`, the results, and a `message` that says
        why if there are none.

    Examples
    --------
    >>> import bankcap as bc
    >>> table = bc.sweep("occhino", {"kappa": "0.08:0.12:0.02"}, jobs=1)
    >>> table["status"].tolist()
    ['ok', 'ok', 'ok']
    >>> ax = table.plot(x="kappa", y="Xb")
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}.")
    if out is not None and (out := Path(out).expanduser()).is_dir():
        raise InputError(f"{out} is a folder. A sweep writes one CSV file.")
    package = model(paper)
    paper = package.__name__.removeprefix("bankcap.")
    fixed = changes(paper, parameters)
    if not isinstance(parameters, Mapping):  # A parameter set has a value for every axis too.
        fixed = {name: value for name, value in fixed.items() if name not in grid}
    swept = points(grid, fixed, package.Parameters())
    settings = [fixed | point for point in swept]
    job = [__version__, paper, optimal]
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
