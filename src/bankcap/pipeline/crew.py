"""Run notebooks side by side, say how far they are, and stop them all if one fails."""

import os
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from threading import Event
from typing import Self

import psutil

from bankcap.errors import InputError

# The tour and us_banks come after the notebooks that compile their kernels.
LONGEST_FIRST = ("hong", "denicolo", "duarte_eisenbach", "rosen", "occhino", "us_banks", "tour")
_BYTES_EACH = 2**30
_SECONDS_BETWEEN_REPORTS = 10


def longest_first(names: Iterable[str]) -> list[str]:
    """A notebook of unknown length goes before the others."""
    return sorted(names, key=lambda n: LONGEST_FIRST.index(n) if n in LONGEST_FIRST else -1)


def _say(text: str) -> None:
    sys.stderr.write(f"{text}\n")  # in one piece, as several threads speak
    sys.stderr.flush()


def _workers(cores: int) -> int:
    if not (asked := os.environ.get("BANKCAP_JOBS")):
        return max(1, min(cores, psutil.virtual_memory().available // _BYTES_EACH))
    if not asked.isdecimal() or int(asked) < 1:
        raise InputError(f"BANKCAP_JOBS must be a whole number of at least 1, not {asked!r}.")
    return int(asked)


@dataclass
class Job:
    """What passes between one running notebook and its crew."""

    threads: int | None = None  # for its compiled kernels; None leaves it all the cores
    stop: Event = field(default_factory=Event)
    place: str = "starting"
    kernel: psutil.Process | None = None

    def kill_if_stopped(self) -> None:
        """A kernel has a session of its own, so Ctrl-C does not reach it."""
        if self.stop.is_set() and self.kernel:
            with suppress(psutil.Error):
                for process in (*self.kernel.children(recursive=True), self.kernel):
                    with suppress(psutil.Error):
                        process.kill()


class Crew:
    """Threads that each drive one kernel. The block ends when all have, with the first failure."""

    def __init__(self, notebooks: int) -> None:
        from joblib import cpu_count  # It knows a container's limit.

        workers = max(1, min(notebooks, _workers(cpu_count())))
        self._threads = max(1, cpu_count() // workers) if workers > 1 else None
        self._pool = ThreadPoolExecutor(workers)
        self._stop = Event()
        self._futures: list[Future[None]] = []
        self._running: dict[str, Job] = {}
        self._failures: list[BaseException] = []

    def start(self, name: str, work: Callable[[Job], None]) -> None:
        """Run `work` as soon as a core is free."""
        self._futures.append(self._pool.submit(copy_context().run, self._run, name, work))

    def _run(self, name: str, work: Callable[[Job], None]) -> None:
        if self._stop.is_set():
            return
        job = self._running[name] = Job(self._threads, self._stop)
        began = time.monotonic()
        _say(f"Running {name}")
        try:
            work(job)
            _say(f"Finished {name} in {time.monotonic() - began:.0f} s")
        except BaseException as error:
            self._failures.append(error)
            self._halt()
        finally:
            del self._running[name]

    def _halt(self) -> None:
        self._stop.set()
        for job in self._running.copy().values():
            job.kill_if_stopped()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        try:
            while kind is None and wait(self._futures, _SECONDS_BETWEEN_REPORTS).not_done:
                running = self._running.copy()
                _say("  " + "; ".join(f"{name}: {job.place}" for name, job in running.items()))
        finally:
            self._halt()
            self._pool.shutdown()
        if kind is None and self._failures:
            raise self._failures[0]
