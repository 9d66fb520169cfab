"""Share the study's runs between the cores. Each run is seeded, so the order does not matter."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from joblib import Parallel, cpu_count, delayed

from bankcap.progress import progress

Case = TypeVar("Case")
Found = TypeVar("Found")

_MOST_WORKERS = 4  # each holds its own copy of the solvers


def each(work: Callable[[Case], Found], cases: Sequence[Case], description: str) -> list[Found]:
    """What `work` gives for each case, in their order."""
    pool = Parallel(min(cpu_count(), _MOST_WORKERS), return_as="generator", batch_size=1)
    return list(progress(pool(delayed(work)(case) for case in cases), description, len(cases)))
