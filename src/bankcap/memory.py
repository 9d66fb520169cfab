"""Refuse work that would not fit in memory, before any of it is allocated."""

from contextlib import suppress
from pathlib import Path

from bankcap.errors import InputError

__all__: list[str] = []

CONTAINER_LIMIT = Path("/sys/fs/cgroup/memory.max")


def address_cap() -> int | None:
    """This process's cap on its address space, as `ulimit -v` sets it."""
    with suppress(ImportError):  # Windows has no such cap.
        import resource

        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        return None if cap == resource.RLIM_INFINITY else cap
    return None


def available_bytes() -> int:
    """Free memory, or the limit of the container or the process if that is lower."""
    import psutil  # here, since every command asks for the cap as it starts

    limits = [int(psutil.virtual_memory().available)]
    if cap := address_cap():
        limits.append(max(0, cap - int(psutil.Process().memory_info().vms)))
    with suppress(OSError, ValueError):
        limits.append(int(CONTAINER_LIMIT.read_text()))
    return min(limits)


def require(needed: int, what: str, advice: str) -> None:
    """Raise an error that gives the size, unless `needed` bytes are free."""
    free = available_bytes()
    if needed > free:
        raise InputError(
            f"{what} would need about {needed / 10**9:,.1f} GB of memory, and "
            f"{free / 10**9:,.1f} GB is free. {advice}"
        )
