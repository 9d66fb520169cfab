"""The retests: their counts, for the front page and the README, and their own page."""

from collections.abc import Callable, Mapping, Sequence
from html import escape

import pandas as pd

from bankcap.report.retests import VERDICTS, Retest, tally
from bankcap.report.views import place
from bankcap.site import errata
from bankcap.site.ledger import WIDE, result_cells, result_row, result_table
from bankcap.site.markup import badge, literal, page, raw, table
from bankcap.site.papers import Essay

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


def _row(one: Retest, essays: Mapping[str, Essay]) -> str:
    """The notebook that made a retest need not be its paper's."""
    paper = essays[one.paper]
    shown_in = next((essay for essay in essays.values() if place(one) in essay.ids), paper)
    cells = result_cells(one, paper, shown_in) | {
        "Verdict": badge(one.verdict),
        "Note": f"<b>{escape(one.sample)}.</b> {errata.as_html(one.note, paper)}",
    }
    return result_row(one, cells)


def retests_page(essays: Sequence[Essay], retests: pd.DataFrame) -> str:
    named = {essay.name: essay for essay in essays}
    found = [Retest(*row) for row in retests.itertuples(index=False) if row.paper in named]
    choices = {
        "paper": {one.paper: named[one.paper].title for one in found},
        "verdict": {verdict: verdict for verdict in VERDICTS},
    }
    columns = ["Result", "Published", "Ours", "Verdict", "Note"]
    rows = [_row(one, named) for one in found]
    return page(
        WIDE,
        "# Retests",
        f"{MEANING} Each note names the sample, and says how it falls short of the paper's. "
        "[retests.csv](results/retests.csv) has more digits.",
        raw(result_table(columns, rows, choices, "Such as: Figure 5 Call Reports")),
    )
