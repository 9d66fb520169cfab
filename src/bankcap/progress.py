"""Progress on long runs, on standard error.

Setting BANKCAP_QUIET hides it. The pipeline does, as it would put timings in a notebook.
"""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

__all__: list[str] = []

T = TypeVar("T")

DELAY = 2.0  # seconds before anything shows
BETWEEN_LINES = 5.0  # seconds, where a line cannot be redrawn


def _quiet() -> bool:
    return bool(os.environ.get("BANKCAP_QUIET"))


def say(message: str) -> None:
    if not _quiet():
        print(message, file=sys.stderr, flush=True)


class _Lines:
    """For a pipe or a log, whose reader waits for the end of a line."""

    def write(self, text: str) -> None:
        if text.strip():
            say(text.strip())


def _bar(description: str, **options: Any) -> Any:
    from tqdm import tqdm

    redrawn = sys.stderr.isatty() or "ipykernel" in sys.modules
    return tqdm(
        desc=description,
        file=sys.stderr if redrawn else _Lines(),
        delay=DELAY,
        leave=False,
        mininterval=0.2 if redrawn else BETWEEN_LINES,
        ncols=None if redrawn else 0,
        disable=_quiet(),
        **options,
    )


def progress(items: Iterable[T], description: str, total: int | None = None) -> Iterable[T]:
    """The items, with a bar that counts them."""
    return items if _quiet() else _bar(description, iterable=items, total=total)


def byte_progress(description: str, done: int, total: int | None) -> Any:
    """A context whose `update` counts bytes."""
    return _bar(description, initial=done, total=total, unit="B", unit_scale=True)


@contextmanager
def reporting(state: Callable[[], str]) -> Iterator[None]:
    """While a block with no steps to count runs, say its `state` from time to time."""
    done = threading.Event()

    def report() -> None:
        while not done.wait(BETWEEN_LINES):
            say(state())

    if not _quiet():
        threading.Thread(target=report, daemon=True).start()
    try:
        yield
    finally:
        done.set()
