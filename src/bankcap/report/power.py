"""Power: would a wrong model have matched the paper too?"""

import os
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from bankcap.report.answers import Answers, by_key
from bankcap.report.ledger import MATCHES, Ledger, LedgerError, read_table

COLUMNS = ["paper", "exhibit", "mutation", "matches", "survive"]


class Mutant(NamedTuple):
    """A model that is wrong on purpose, and what it gives for some exhibits."""

    mutation: str
    answers: Answers


def measure(ledger: Ledger, mutants: Sequence[Mutant]) -> pd.DataFrame:
    """Count each exhibit's scored matches, and those that a mutant passes by the same standard.

    A cell that the mutant leaves empty has not caught it out, so it survives.
    """
    matched = [
        key
        for key, entry in ledger.entries.items()
        if entry.verdict in MATCHES and entry.basis != "input"
    ]
    rows = []
    for mutation, answers in mutants:
        wrong = by_key(answers)
        for exhibit in answers:
            if not any(key[0] == exhibit and key in ledger.published for key in wrong):
                raise LedgerError(f"The mutant '{mutation}' answers no row of {exhibit}.")
            if keys := [key for key in matched if key[0] == exhibit]:
                survive = sum(key not in wrong or ledger.passes(key, wrong[key]) for key in keys)
                rows.append((ledger.paper, exhibit, mutation, len(keys), survive))
    order = list(dict.fromkeys(key[0] for key in ledger.published))
    return pd.DataFrame(sorted(rows, key=lambda row: order.index(row[1])), columns=COLUMNS)


def read_power(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A file of mutation checks.

    Parameters
    ----------
    path
        A file such as `results/power.csv`.
    """
    return read_table(path, COLUMNS, "a table of power").astype({"matches": int, "survive": int})


def weak_tables(power: pd.DataFrame) -> list[tuple[str, str]]:
    """Each paper and exhibit in which some wrong model keeps more than half of the matches."""
    weak = power[2 * power["survive"] > power["matches"]]
    return list(dict.fromkeys(zip(weak["paper"], weak["exhibit"], strict=True)))


def strength(ledger: pd.DataFrame, power: pd.DataFrame, as_printed: pd.DataFrame) -> pd.DataFrame:
    """What each paper's matching numbers are worth.

    Tables repeat some cells, so `distinct numbers` counts each of our values once.
    `matches as printed` is empty for a paper none of whose readings departs from its print.
    """
    matches, printed = (
        table[table["verdict"].isin(MATCHES) & (table["basis"] != "input")]
        for table in (ledger, as_printed)
    )
    weak = set(weak_tables(power))
    rows = {}
    for paper, found in matches.groupby("paper", sort=False):
        departs = (as_printed["paper"] == paper).any()
        rows[paper] = {
            "matches": len(found),
            "distinct numbers": found["computed"].nunique(),
            "in weak tables": sum((paper, exhibit) in weak for exhibit in found["exhibit"]),
            "matches as printed": (printed["paper"] == paper).sum() if departs else pd.NA,
        }
    return pd.DataFrame.from_dict(rows, orient="index").astype("Int64").rename_axis("paper")
