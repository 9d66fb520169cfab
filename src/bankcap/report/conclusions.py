"""A paper's conclusions, each judged by the ledger rows that it rests on."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from bankcap.report.ledger import Ledger, LedgerError, read_table, sentences
from bankcap.report.published import Key, describe
from bankcap.report.reruns import FLIPS, Outcome, account
from bankcap.report.retests import Retest

COLUMNS = ["paper", "claim", "exhibit", "verdict", "robust", "note"]
LEADS = ("Its retests", "Fails at:", FLIPS, "Unchanged with", "Not varied:", "Rests on:")
_RETESTS = "Its retests, on data that is not the paper's,"


@dataclass(frozen=True)
class Conclusion:
    """One claim of a paper's abstract or conclusion. It holds if all of its rows do."""

    claim: str  # in our words
    rows: Sequence[tuple[str, ...]]  # each an exhibit and a row, and a column if it has one
    note: str = ""
    unvaried: str = ""  # a choice of ours that might matter and is not rerun

    @property
    def keys(self) -> list[Key]:
        return [(row[0], row[1], "".join(row[2:])) for row in self.rows]


def _retests(keys: Sequence[Key], retests: Sequence[Retest]) -> str:
    """What other data says of these rows. It decides nothing."""
    found = [one for one in retests if (one.exhibit, one.row, one.column) in keys]
    if not found:
        return ""
    verdicts = {one.verdict for one in found}
    said = "are mixed" if len(verdicts) > 1 else verdicts.pop().removesuffix("s")
    each = (f"'{one.row}' {one.verdict} on {one.sample} ({one.computed})" for one in found)
    return f"{_RETESTS} {said}: {'; '.join(each)}"


def _row(
    one: Conclusion, ledger: Ledger, retests: Sequence[Retest], outcomes: Sequence[Outcome]
) -> tuple[str, str, str]:
    """The verdict, whether it is robust, and the note."""
    entries = {key: ledger.entry(key) for key in one.keys}
    if not entries or any(entry.basis == "input" for entry in entries.values()):
        raise LedgerError(f"The claim '{one.claim}' must rest on rows that are not inputs.")
    lacking = [key for key, entry in entries.items() if entry.verdict == "needs-data"]
    passes = {key: entry.verdict != "differs" for key, entry in entries.items()}
    rests = f"Rests on: {'; '.join(map(describe, entries))}"
    if lacking and all(passes.values()):
        note = sentences(one.note, _retests(lacking, retests), entries[lacking[0]].note, rests)
        return "needs-data", "untested", note
    tried = [each for each in outcomes if each.passes.keys() & entries.keys()]
    holds = all(passes.values())
    flipping, keeping = list[Outcome](), list[Outcome]()
    for each in tried:
        again = all(each.passes.get(key, passed) for key, passed in passes.items())
        (keeping if again == holds else flipping).append(each)
    robust = "no" if flipping else "yes" if keeping and not one.unvaried else "untested"
    failing = "; ".join(describe(key) for key, passed in passes.items() if not passed)
    note = sentences(
        one.note,
        f"Fails at: {failing}" if failing else "",
        *account(flipping, keeping),
        f"Not varied: {one.unvaried}" if one.unvaried else "",
        rests,
    )
    return "holds" if holds else "differs", robust, note


def conclude(
    conclusions: Sequence[Conclusion],
    ledger: Ledger,
    retests: Sequence[Retest],
    outcomes: Sequence[Outcome],
) -> pd.DataFrame:
    """One paper's part of `claims.csv`. `exhibit` is that of a claim's first row."""
    rows = []
    for one in conclusions:
        judged = _row(one, ledger, retests, outcomes)
        rows.append((ledger.paper, one.claim, one.keys[0][0], *judged))
    return pd.DataFrame(rows, columns=COLUMNS)


def with_retests(claims: pd.DataFrame, retests: pd.DataFrame, paper: str) -> pd.DataFrame:
    """The claims, with what another notebook's retests say of those of `paper` that need data."""
    found = [Retest(*row) for row in retests[retests["paper"] == paper].to_numpy()]
    keys = [(one.exhibit, one.row, one.column) for one in found]

    def noted(note: str) -> str:
        before, lead, rests = note.rpartition("Rests on: ")
        named = rests.removesuffix(".").split("; ")
        said = _retests([key for key in keys if describe(key) in named], found)
        return sentences(before.partition(_RETESTS)[0].strip(), said, lead + rests)

    open_ = (claims["paper"] == paper) & (claims["verdict"] == "needs-data")
    notes = [noted(note) if yes else note for note, yes in zip(claims["note"], open_, strict=True)]
    return claims.assign(note=notes)


def read_claims(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A file of the papers' conclusions, with their verdicts.

    Parameters
    ----------
    path
        A file such as `results/claims.csv`.
    """
    return read_table(path, COLUMNS, "a table of claims")


def retested(note: str) -> str:
    """What a claim's note says of its retests, such as 'retests differ', or nothing."""
    found = re.search(rf"{_RETESTS} ([a-z ]+):", note)
    return f"retests {found[1]}" if found else ""


def flipped_by(note: str) -> list[str]:
    """The choices that a claim's note names as flipping its verdict, without their values."""
    found = re.search(rf"{FLIPS} (.*?\))\. (?:Unchanged with|Not varied:|Rests on:)", note)
    return [part.partition(" (")[0] for part in found[1].split("); ")] if found else []
