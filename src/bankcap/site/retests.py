"""The retests: their counts, for the front page and the README, and their own page."""

from collections.abc import Callable, Sequence
from html import escape

import pandas as pd

from bankcap.report.retests import VERDICTS, Retest, tally
from bankcap.report.views import shortened
from bankcap.site.ledger import result_cells, result_row, result_table
from bankcap.site.markup import badge, literal, page, raw, table
from bankcap.site.papers import Paper

MEANING = (
    "A *retest* puts a published result to the same check on real data that is not the paper's. "
    "It is evidence, and no replication, so it never enters the scorecard. "
    "A number with no tolerance holds only to the printed digit, which other banks seldom meet."
)


def retest_counts(retests: pd.DataFrame, link: Callable[[str], str]) -> str:
    """`link` gives a paper's title in Markdown."""
    rows = (
        [link(paper), literal(sample), *found]
        for paper, sample, *found in tally(retests).reset_index().itertuples(index=False)
    )
    return table(["Paper", "Retested on", *VERDICTS], rows, right_from=2)


def _row(paper: Paper, one: Retest) -> str:
    cells = result_cells(paper, one.exhibit, one.row, one.column) | {
        "Published": escape(one.published),
        "Ours": escape(shortened(one.published, one.computed)),
        "Verdict": badge(one.verdict),
        "Note": f"<b>{escape(one.sample)}.</b> {escape(one.note)}",
    }
    return result_row(cells, paper=paper.name, verdict=one.verdict)


def retests_page(papers: Sequence[Paper], retests: pd.DataFrame) -> str:
    named = {paper.name: paper for paper in papers}
    rows = [_row(named[row[0]], Retest(*row)) for row in retests.itertuples(index=False)]
    choices = {
        "paper": {name: named[name].title for name in retests["paper"].unique()},
        "verdict": {verdict: verdict for verdict in VERDICTS},
    }
    return page(
        "---\nhide-toc: true\n---",
        "# Retests",
        f"{MEANING} Each note names the sample, and says how it falls short of the paper's. "
        "[retests.csv](results/retests.csv) has more digits.",
        raw(result_table(rows, choices)),
    )
