"""Reruns: the same published rows, answered again with one of our own choices changed."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from bankcap.report.answers import Answers, by_key
from bankcap.report.ledger import Ledger, LedgerError
from bankcap.report.published import Key, describe

FLIPS = "Flips with"


class Rerun(NamedTuple):
    """What the model gives at another value of a choice that the paper leaves to us.

    It need answer only the rows that the choice can touch.
    """

    choice: str  # such as "the cap on the penalty"
    value: str  # such as "5.4"
    answers: Answers


class Outcome(NamedTuple):
    """Whether each row that a rerun answers passes."""

    choice: str
    value: str
    passes: dict[Key, bool]


def outcome(ledger: Ledger, rerun: Rerun) -> Outcome:
    answers = by_key(rerun.answers)
    for key in answers:
        ledger.item(key)
        if key not in ledger.entries or ledger.entries[key].verdict == "needs-data":
            raise LedgerError(f"{describe(key)} is rerun, but it has no verdict to compare with.")
    passes = {key: ledger.passes(key, ours) for key, ours in answers.items()}
    return Outcome(rerun.choice, rerun.value, passes)


def to_frame(ledger: Ledger, reruns: Sequence[Rerun]) -> pd.DataFrame:
    """Every answer of every rerun."""
    rows = [
        (choice, value, *key, entry.computed, entry.verdict)
        for choice, value, answers in reruns
        for key, ours in by_key(answers).items()
        for entry in [ledger.other(key, ours)]
    ]
    names = ["choice", "value", "exhibit", "row", "column", "computed", "verdict"]
    return pd.DataFrame(rows, columns=names).set_index("choice")


def _listed(tried: Iterable[Outcome]) -> str:
    values: dict[str, list[str]] = {}
    for one in tried:
        values.setdefault(one.choice, []).append(one.value)
    return "; ".join(f"{choice} ({', '.join(each)})" for choice, each in values.items())


def account(flipping: Sequence[Outcome], keeping: Sequence[Outcome]) -> list[str]:
    """Sentences that name each value that flips a verdict, and each that leaves it."""
    parts = ((FLIPS, flipping), ("Unchanged with", keeping))
    return [f"{lead} {_listed(tried)}." for lead, tried in parts if tried]


def annotate(ledger: Ledger, outcomes: Sequence[Outcome]) -> None:
    """Say in the note of each row that was rerun whether its verdict depends on our choices."""
    ledger.remarks.clear()
    for key, entry in ledger.entries.items():
        tried = [one for one in outcomes if key in one.passes]
        flipping = [one for one in tried if one.passes[key] == (entry.verdict == "differs")]
        keeping = [one for one in tried if one.passes[key] != (entry.verdict == "differs")]
        ledger.remarks[key] = " ".join(account(flipping, keeping))
