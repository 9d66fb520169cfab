"""Where a sweep's points are solved: on this machine's cores, or on a Dask cluster."""

import os
import threading
from collections.abc import Generator, Mapping

from bankcap.errors import BankcapError, ConvergenceError, InputError, NoEquilibriumError
from bankcap.studies.grid import Point
from bankcap.studies.journal import Row
from bankcap.studies.single import solved as solve

Solved = Generator[tuple[str, Row], None, None]

CONNECT_SECONDS = 10

_STATUS = {
    NoEquilibriumError: "no equilibrium",
    ConvergenceError: "not converged",
    InputError: "invalid parameters",
}
# numba's default thread pool aborts if two threads enter it, and a Dask worker may have several.
_ONE_AT_A_TIME = threading.Lock()


def evaluate(task: tuple[str, Point], paper: str, optimal: bool) -> tuple[str, Row]:
    """One point's row. A point with no solution is a row that says why."""
    key, point = task
    try:
        with _ONE_AT_A_TIME:
            return key, {"status": "ok", **solve(paper, point, optimal=optimal).results}
    except tuple(_STATUS) as error:
        status = next(word for kind, word in _STATUS.items() if isinstance(error, kind))
        return key, {"status": status, "message": str(error)}


def _quieten() -> None:
    """The sweep has the one progress bar."""
    os.environ["BANKCAP_QUIET"] = "1"


def locally(tasks: Mapping[str, Point], paper: str, optimal: bool, jobs: int | None) -> Solved:
    from joblib import Parallel, cpu_count, delayed
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    jobs = min(jobs or cpu_count(), len(tasks))
    pool = Parallel(jobs, return_as="generator_unordered", batch_size=1, initializer=_quieten)
    try:
        yield from pool(delayed(evaluate)(task, paper, optimal) for task in tasks.items())
    except TerminatedWorkerError:
        raise BankcapError(
            "A worker was killed, perhaps for lack of memory. Run the sweep again with fewer jobs."
        ) from None


def on_cluster(tasks: Mapping[str, Point], paper: str, optimal: bool, scheduler: str) -> Solved:
    """The scheduler gives a lost worker's points to the others."""
    try:
        from distributed import Client, KilledWorker, as_completed
        from distributed.client import FutureCancelledError
    except ImportError:
        raise InputError(
            "A scheduler needs the `distributed` package, which bankcap's `cluster` extra installs."
        ) from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at '{scheduler}': {error}") from None
    with client:
        futures = client.map(
            evaluate, list(tasks.items()), paper=paper, optimal=optimal, pure=False
        )
        try:
            for future in as_completed(futures, loop=client.loop):
                yield future.result()
        except (KilledWorker, FutureCancelledError, ImportError) as error:
            raise BankcapError(
                f"The cluster could not finish the sweep: {error} "
                "Check that its workers run and have bankcap installed, then run the sweep again."
            ) from None
