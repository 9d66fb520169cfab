"""Spread compiled kernels over the cores. Results never depend on how many there are."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from itertools import pairwise

import numba
from threadpoolctl import ThreadpoolController

CORES: int = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
WORK_PER_THREAD = 40_000  # below about this many bank-scenario visits a hand-over costs more


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(CORES)


def pool() -> ThreadPoolExecutor:
    return _pool(os.getpid())


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[object]:
    """Idle BLAS threads would spin against ours, and their number would change the rounding."""
    return _blas().limit(limits=1, user_api="blas")


def over_scenarios(kernel: Callable[..., None], count: int, work: int, *arguments: object) -> None:
    """Call `kernel(start, stop, *arguments)` on slices of `count` scenarios of `work` each."""
    parts = max(1, min(CORES, count, count * work // WORK_PER_THREAD))
    first, *rest = pairwise(count * part // parts for part in range(parts + 1))
    others = [pool().submit(kernel, *span, *arguments) for span in rest]
    kernel(*first, *arguments)
    for other in others:
        other.result()
