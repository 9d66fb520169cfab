"""numba's `njit`, with a cache that is never stale and never in the way."""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from numba import njit
from numba.core import event
from numba.core.caching import FunctionCache

from bankcap.progress import say

__all__: list[str] = []

Function = TypeVar("Function", bound=Callable[..., Any])

_IMPORT = re.compile(r"^from (\w\S*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _imported(file: Path, root: Path) -> frozenset[Path]:
    """The modules under `root` that a file imports from."""
    lines = _IMPORT.findall(file.read_text(encoding="utf-8"))  # Parsing would slow every start.
    names = [f"{module}.{name}" for module, found in lines for name in re.findall(r"\w+", found)]
    names += [module for module, _ in lines]
    files = (root.joinpath(*name.split(".")).with_suffix(".py") for name in names)
    return frozenset(file for file in files if file.is_file())


@cache
def _digest(file: Path, root: Path) -> str:
    """Of all the code that this file's kernels could call, or take a constant from."""
    files = {file}
    while more := {other for one in files for other in _imported(one, root)} - files:
        files |= more
    return hashlib.sha256(b"".join(one.read_bytes() for one in sorted(files))).hexdigest()


class _Cache(FunctionCache):
    """numba's own looks only at the kernel's file, though it compiles in what that imports."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        file = Path(function.__code__.co_filename)
        digest = _digest(file, file.parents[function.__module__.count(".")])
        self._cache_file._source_stamp = (self._cache_file._source_stamp, digest)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(
            Exception
        ):  # A damaged file can raise anything. The kernel is compiled again.
            return super().load_overload(sig, target_context)
        with suppress(OSError):
            self.flush()
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # a full disk, or a folder that has become read-only
            super().save_overload(sig, data)


class _Notice(event.Listener):
    """Says once why a first run is slow. numba raises no event when it loads from its cache."""

    said = False

    def on_start(self, event: event.Event) -> None:
        ours = event.data["dispatcher"].py_func.__module__.startswith("bankcap.")
        if ours and not self.said:
            self.said = True
            say("Compiling the solver. Later runs load it from a cache.")

    def on_end(self, event: event.Event) -> None:
        pass


event.register("numba:compile", _Notice())


def kernel(**options: Any) -> Callable[[Function], Function]:
    """Compile a function, which releases the GIL. With no folder to write in, it is not cached."""

    def compile_later(function: Function) -> Any:
        dispatcher = njit(nogil=True, **options)(function)
        with suppress(RuntimeError, OSError):
            dispatcher._cache = _Cache(function)
        return dispatcher

    return compile_later


# Compiling is much of a first run, so each kernel is given no more than it needs.
#
#                          makes arrays    makes none, and so counts no references
#   Python calls it        entry           lean
#   only kernels call it   inner           leaf
entry = kernel(error_model="numpy", no_cfunc_wrapper=True)
inner = kernel(error_model="numpy", no_cfunc_wrapper=True, no_cpython_wrapper=True)
LEAN = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
lean = kernel(**LEAN)
leaf = kernel(**LEAN, no_cpython_wrapper=True)
