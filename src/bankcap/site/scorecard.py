"""Ledger rows counted by verdict, as bars whose counts lead to the rows."""

from collections.abc import Sequence
from html import escape

import pandas as pd

from bankcap.report.ledger import scorecard
from bankcap.report.notebook import anchor
from bankcap.site.markup import badge
from bankcap.site.papers import Essay

_MEANINGS = {
    "exact": "ours rounds to the printed digits",
    "close": "within a stated tolerance",
    "holds": "a claim in words, checked and true",
    "differs": "outside the tolerance, or a claim that fails",
    "needs-data": "the inputs were not in this run",
}


def _bar(label: str, counts: pd.Series, link: str) -> str:
    """`link` is where a count leads, with a place for its verdict."""
    found = list(counts[counts > 0].items())
    bar = "".join(f'<i class="{verdict}" style="flex:{count}"></i>' for verdict, count in found)
    links = " ".join(
        f'<a class="verdict {verdict}" href="{link.format(verdict)}" title="{_MEANINGS[verdict]}">'
        f"{count} {verdict}</a>"
        for verdict, count in found
    )
    return f'<span>{label}</span><div><div class="bar">{bar}</div>{links}</div>'


def _bars(paper: Essay, as_printed: pd.DataFrame, top: str = "") -> str:
    bars = []
    for basis, counts in scorecard(paper.ledger).droplevel("paper").iterrows():
        link = f"{top}ledger.html?paper={paper.name}&amp;basis={basis}&amp;verdict={{}}"
        bars.append(_bar(str(basis).capitalize(), counts, link))
    if len(own := as_printed[as_printed["paper"] == paper.name]):
        link = f"{top}notebooks/{paper.name}.html#{anchor('As printed')}"
        bars.append(_bar("Its tables, as printed", scorecard(own).iloc[0], link))
    return "".join(bars)


def of_papers(papers: Sequence[Essay], as_printed: pd.DataFrame) -> str:
    parts = (
        f'<a class="name" href="notebooks/{paper.name}.html">{escape(paper.title)}</a>'
        + _bars(paper, as_printed)
        for paper in papers
    )
    key = "".join(f"<li>{badge(verdict)} {meaning}</li>" for verdict, meaning in _MEANINGS.items())
    return f'<div class="scorecard">{"".join(parts)}</div>\n<ul class="key">{key}</ul>'


def of_one(paper: Essay, as_printed: pd.DataFrame) -> str:
    """For the top of the paper's own page."""
    return (
        "<p>Its published numbers and statements, by "
        '<a href="../docs/ledger.html#verdicts">verdict and basis</a>:</p>'
        f'<div class="scorecard">{_bars(paper, as_printed, "../")}</div>'
    )
