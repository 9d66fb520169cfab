"""Verdicts: each published result beside ours."""

import math
import os
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields, replace
from numbers import Real
from pathlib import Path

import pandas as pd

from bankcap.errors import BankcapError, InputError, suggest
from bankcap.files import atomic_path
from bankcap.report.published import AT_RUN_TIME, Key, Published, describe

VERDICTS = ("exact", "close", "holds", "differs", "needs-data")
MATCHES = ("exact", "close")


class LedgerError(BankcapError):
    """A notebook's answers and its paper's published rows do not pair off."""


@dataclass(frozen=True)
class Claim:
    """Whether something that a paper says in words is true here, and the numbers that show it."""

    holds: bool
    evidence: str


@dataclass(frozen=True)
class Entry:
    """One row of the ledger."""

    paper: str
    exhibit: str
    row: str
    column: str
    published: str
    computed: str
    tolerance: str
    verdict: str
    basis: str
    note: str


COLUMNS = [field.name for field in fields(Entry)]


def _digits(value: float) -> str:
    return f"{round(value, 12) + 0.0:.9g}"


def judge(item: Published, ours: object, tolerance: float | None) -> tuple[str, str]:
    """The verdict on one answer, and the answer as the ledger shows it."""
    printed = item.number
    if isinstance(ours, Claim):
        if printed is not None:
            raise LedgerError(f"{describe(item.key)} is a number, but its answer is a claim.")
        return "holds" if ours.holds else "differs", ours.evidence
    if isinstance(ours, str):
        same = printed is None and ours.casefold() == item.published.casefold()
        return "exact" if same else "differs", ours
    if printed is None or not isinstance(ours, Real) or not math.isfinite(ours):
        raise LedgerError(f"{describe(item.key)} is '{item.published}', but its answer is {ours}.")
    gap = abs(float(ours) - float(printed))
    half_digit = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    slack = 1 + 1e-9  # a value on the boundary is inside it, whatever binary fractions say
    if gap <= half_digit * slack:
        verdict = "exact"
    else:
        verdict = "close" if tolerance is not None and gap <= tolerance * slack else "differs"
    return verdict, _digits(float(ours))


def sentences(*parts: str) -> str:
    return " ".join(part if part[-1] in ".?" else f"{part}." for part in parts if part)


class Ledger:
    """One paper's published rows, each to be answered exactly once."""

    def __init__(self, paper: str, published: dict[Key, Published]) -> None:
        self.paper = paper
        self.published = published
        self.entries: dict[Key, Entry] = {}
        self.remarks: dict[Key, str] = {}  # what later reruns add to a note

    def answer(
        self, key: Key, ours: object, tolerance: float | None = None, note: str = ""
    ) -> Entry:
        item = self.item(key)
        if (item.tolerance == AT_RUN_TIME) != (tolerance is not None):
            raise LedgerError(
                f"{describe(key)}: the run gives a tolerance if, and only if, "
                f"the published file says '{AT_RUN_TIME}'."
            )
        if tolerance is None and item.tolerance:
            tolerance = float(item.tolerance)
        verdict, computed = judge(item, ours, tolerance)
        why = (item.why or "No cause is known") if verdict == "differs" else ""
        reason = f"Tolerance: {item.reason}" if item.reason and verdict != "exact" else ""
        shown = "" if tolerance is None else _digits(tolerance)
        return self._enter(item, computed, shown, verdict, sentences(why, note, item.note, reason))

    def lacks_data(self, key: Key, data: str) -> Entry:
        item = self.item(key)
        tolerance = "" if item.tolerance == AT_RUN_TIME else item.tolerance
        return self._enter(item, "", tolerance, "needs-data", sentences(data, item.note))

    def entry(self, key: Key) -> Entry:
        if key not in self.entries:
            raise LedgerError(f"{describe(self.item(key).key)} has not been answered yet.")
        return self.entries[key]

    def other(self, key: Key, ours: object) -> Entry:
        """The row that another model's answer would get, by the standard that ours met."""
        entry = self.entry(key)
        if isinstance(ours, Real) and not math.isfinite(ours):
            return replace(entry, computed=str(ours), verdict="differs", note="")
        tolerance = float(entry.tolerance) if entry.tolerance else None
        verdict, computed = judge(self.item(key), ours, tolerance)
        return replace(entry, computed=computed, verdict=verdict, note="")

    def passes(self, key: Key, ours: object) -> bool:
        return self.other(key, ours).verdict != "differs"

    def unanswered(self) -> list[Key]:
        return [key for key in self.published if key not in self.entries]

    def to_frame(self) -> pd.DataFrame:
        """The finished ledger, in the published file's order."""
        if missing := self.unanswered():
            listed = "; ".join(describe(key) for key in missing[:10])
            raise LedgerError(f"No code answers {len(missing)} of {self.paper}'s rows: {listed}.")
        entries = ((self.entries[key], self.remarks.get(key, "")) for key in self.published)
        return to_frame([replace(one, note=sentences(one.note, more)) for one, more in entries])

    def item(self, key: Key) -> Published:
        if key not in self.published:
            hint = suggest(describe(key), map(describe, self.published))
            raise LedgerError(f"{self.paper} has no published row '{describe(key)}'.{hint}")
        return self.published[key]

    def _enter(self, item: Published, ours: str, tolerance: str, verdict: str, note: str) -> Entry:
        entry = Entry(
            self.paper, *item.key, item.published, ours, tolerance, verdict, item.basis, note
        )
        # Running a cell again repeats its answers, which is harmless. Changing one is not.
        if self.entries.setdefault(item.key, entry) != entry:
            raise LedgerError(f"{describe(item.key)} was given two different answers.")
        return entry


def to_frame(entries: Sequence[Entry]) -> pd.DataFrame:
    return pd.DataFrame(map(astuple, entries), columns=COLUMNS)


def read_table(path: str | os.PathLike[str], columns: Sequence[str], kind: str) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8-sig")
    if missing := [name for name in columns if name not in table]:
        raise InputError(f"{path} is not {kind}: it has no column '{missing[0]}'.")
    return table


def read_ledger(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A ledger file, with every cell as text so that printed digits are kept.

    Parameters
    ----------
    path
        A file such as `results/ledger.csv`.
    """
    return read_table(path, COLUMNS, "a ledger")


def write_ledger(ledger: pd.DataFrame, path: Path) -> None:
    with atomic_path(path) as partial:
        ledger.to_csv(partial, index=False, lineterminator="\n", encoding="utf-8")


def write_rows_of(paper: str, table: pd.DataFrame, path: Path) -> None:
    """Write one paper's rows, and keep those of any other that the file has."""
    if path.exists():
        earlier = read_table(path, table.columns.tolist(), "a table that this would add to")
        if len(others := earlier[earlier["paper"] != paper]):
            table = pd.concat([others, table]).sort_values("paper", kind="stable")
    write_ledger(table, path)


def scorecard(ledger: pd.DataFrame) -> pd.DataFrame:
    """Verdicts counted by paper and basis. Inputs match by construction, so they do not count.

    Parameters
    ----------
    ledger
        From `read_ledger` or `bankcap.ledger`.
    """
    scored = ledger[ledger["basis"] != "input"]
    counts = pd.crosstab([scored["paper"], scored["basis"]], scored["verdict"])
    order = [
        (paper, basis) for paper in ledger["paper"].unique() for basis in ("printed", "inferred")
    ]
    counts = counts.reindex(columns=list(VERDICTS), fill_value=0).rename_axis(columns=None)
    return counts.loc[[pair for pair in order if pair in counts.index]]
