"""End a command promptly and plainly, on Ctrl-C or when memory runs out."""

import errno
import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from typing import NoReturn

from bankcap.errors import InputError
from bankcap.files import discard_unfinished
from bankcap.memory import address_cap

GRACE_SECONDS = 1.0
_LEAST_BYTES = 800 * 2**20
_SAID = threading.Event()
_NO_MEMORY = (
    *("bad_alloc", "failed to map segment", "cannot allocate memory", "out of memory"),
    *("can't start new thread", "failed to launch worker thread", "allocation failed"),
)


def is_out_of_memory(error: BaseException | None) -> bool:
    """Libraries report it in many ways, and some wrap it in an error of their own."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if any(words in str(error).lower() for words in _NO_MEMORY):
            return True
        error = error.__cause__ or error.__context__
    return False


def spare_address_space() -> None:
    """Under a cap such as `ulimit -v`, keep libraries from reserving what they will not use."""
    if (cap := address_cap()) is None:
        return
    if cap < _LEAST_BYTES:  # OpenBLAS would then retry for ever as it loads.
        raise InputError(
            f"Memory is capped at {cap >> 20} MB, and at least {_LEAST_BYTES >> 20} are needed."
        )
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if cap < 2**31:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def interrupted(own_process: bool) -> int:
    """Say so once, and give the status. A solver that has yet to stop is not waited for."""
    if own_process and any(thread.name == "solver" for thread in threading.enumerate()):
        end_now()
    _SAID.set()
    print("bankcap: interrupted.", file=sys.stderr, flush=True)
    return 130


def end_now() -> NoReturn:
    """End the process without waiting for a solver that is busy in compiled code."""
    import psutil

    discard_unfinished()
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if "resource_tracker" not in " ".join(child.cmdline()):  # it cleans up after us
                child.kill()
    if not _SAID.is_set():
        os.write(sys.stderr.fileno(), b"bankcap: interrupted.\n")
    os._exit(130)


def watch_for_interrupts() -> None:
    """Python sees Ctrl-C only between its own steps. If it has not ended in time, end it."""
    if threading.current_thread() is not threading.main_thread():
        return
    heard, told = socket.socketpair()
    told.setblocking(False)
    signal.set_wakeup_fd(told.fileno())

    def watch() -> None:
        with heard, told:
            while heard.recv(1)[0] != signal.SIGINT:
                pass
            time.sleep(GRACE_SECONDS)
            end_now()

    def unraisable(lost: "sys.UnraisableHookArgs") -> None:
        """A callback from compiled code can swallow the interrupt. The watcher still acts on it."""
        if lost.exc_type is not KeyboardInterrupt:
            sys.__unraisablehook__(lost)

    sys.unraisablehook = unraisable
    threading.Thread(target=watch, daemon=True).start()
