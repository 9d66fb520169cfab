"""How each table was understood, so that a user can check it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

_SHOWN = 24  # names in one list


@dataclass(frozen=True)
class Reading:
    """What was taken from one table.

    `columns` gives the role of each heading, and `left_out` the reason for each column or row
    that was not used. `direction` says who owes whom in a table of debts.
    """

    table: str
    source: str
    rows: int
    banks: int | None = None
    dates: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)
    direction: str | None = None

    def __str__(self) -> str:
        counts = [_count(self.rows, "row")]
        if self.banks is not None:
            counts.append(_count(self.banks, "bank"))
        if self.dates:
            span = " to ".join(dict.fromkeys((self.dates[0], self.dates[-1])))
            counts.append(f"{_count(len(self.dates), 'date')} ({span})")
        headings: dict[str, list[str]] = {}
        for heading, role in self.columns.items():
            headings.setdefault(role, []).append(heading)
        roles = (
            role if names == [role] else f"{role} = {_some(names)}"
            for role, names in headings.items()
        )
        parts = {
            "columns": "; ".join(roles),
            "direction": self.direction,
            "left out": _some([f"{name} ({why})" for name, why in self.left_out.items()]),
        }
        lines = [f"{self.source}, as {self.table}: {', '.join(counts)}"]
        lines += [f"  {name}: {text}" for name, text in parts.items() if text]
        return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _SHOWN:,} more" if len(names) > _SHOWN else ""
    return ", ".join(names[:_SHOWN]) + more


_LISTENERS: ContextVar[tuple[Callable[[Reading], object], ...]] = ContextVar("heard", default=())


def announce(reading: Reading) -> None:
    for listener in _LISTENERS.get():
        listener(reading)


@contextmanager
def readings(listener: Callable[[Reading], object] | None = None) -> Iterator[list[Reading]]:
    """A list that gains a `Reading` for each table read in this block, as `listener` hears it."""
    heard: list[Reading] = []
    token = _LISTENERS.set((*_LISTENERS.get(), heard.append, *filter(None, [listener])))
    try:
        yield heard
    finally:
        _LISTENERS.reset(token)
