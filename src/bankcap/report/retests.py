"""Retests: a published result judged on real data that is not the paper's own."""

import os
from dataclasses import astuple, dataclass, fields
from typing import NamedTuple

import pandas as pd

from bankcap.report.ledger import Ledger, LedgerError, judge, read_table, sentences
from bankcap.report.published import AT_RUN_TIME, describe

VERDICTS = ("holds", "differs")


class Answer(NamedTuple):
    """What one sample gives for one published row: a number or a `Claim`."""

    sample: str
    row: str
    ours: object
    note: str = ""  # how this test falls short of the paper's
    column: str = ""


@dataclass(frozen=True)
class Retest:
    """One row of `retests.csv`."""

    paper: str
    exhibit: str
    row: str
    column: str
    sample: str
    published: str
    computed: str
    verdict: str
    note: str


COLUMNS = [field.name for field in fields(Retest)]


def retest(ledger: Ledger, exhibit: str, answer: Answer) -> Retest:
    """Judge an answer as the ledger would, with the same tolerance, and leave the ledger alone."""
    item = ledger.item((exhibit, answer.row, answer.column))
    if item.basis == "input" or item.tolerance == AT_RUN_TIME:
        raise LedgerError(f"{describe(item.key)} has no fixed standard for a retest.")
    verdict, computed = judge(item, answer.ours, float(item.tolerance) if item.tolerance else None)
    standard = f"a tolerance of {item.tolerance}" if item.tolerance else "the printed digit"
    note = sentences(answer.note, item.note, "" if item.number is None else f"Judged by {standard}")
    verdict = "differs" if verdict == "differs" else "holds"
    return Retest(ledger.paper, *item.key, answer.sample, item.published, computed, verdict, note)


def to_frame(retests: list[Retest]) -> pd.DataFrame:
    return pd.DataFrame(map(astuple, retests), columns=COLUMNS)


def read_retests(path: str | os.PathLike[str]) -> pd.DataFrame:
    """A file of retests, with every cell as text so that printed digits are kept.

    Parameters
    ----------
    path
        A file such as `results/retests.csv`.
    """
    return read_table(path, COLUMNS, "a table of retests")


def tally(retests: pd.DataFrame) -> pd.DataFrame:
    """Verdicts counted by paper and sample. They are never added to the scorecard."""
    marks = {verdict: retests["verdict"] == verdict for verdict in VERDICTS}
    return retests.assign(**marks).groupby(["paper", "sample"], sort=False)[list(VERDICTS)].sum()
