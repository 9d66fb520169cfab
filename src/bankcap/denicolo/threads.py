"""Spread compiled kernels over the cores. Results never depend on how many there are."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numba

Job = TypeVar("Job")
Answer = TypeVar("Answer")

CORES: int = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]


def spread(work: Callable[[Job], Answer], jobs: Sequence[Job]) -> list[Answer]:
    """Each job's answer, in order."""
    if min(CORES, len(jobs)) == 1:
        return [work(job) for job in jobs]
    with ThreadPoolExecutor(CORES) as pool:
        return list(pool.map(work, jobs))
