"""The front page, and the page that sets the papers side by side."""

from collections.abc import Sequence
from html import escape

import pandas as pd

from bankcap.report.ledger import scorecard
from bankcap.site.markup import page, raw, table
from bankcap.site.papers import Paper
from bankcap.site.retests import MEANING, retest_counts

_MEANINGS = {
    "exact": "ours rounds to the printed digits",
    "close": "within a stated tolerance",
    "holds": "a claim in words, checked and true",
    "differs": "outside the tolerance, or a claim that fails",
    "needs-data": "the inputs were not in this run",
}


def _score_row(paper: Paper, basis: str, counts: pd.Series) -> str:
    found = counts[counts > 0].items()
    parts = [(verdict, count, f"paper={paper.name}&amp;basis={basis}") for verdict, count in found]
    bar = "".join(f'<i class="{verdict}" style="flex:{count}"></i>' for verdict, count, _ in parts)
    links = " ".join(
        f'<a class="verdict {verdict}" href="ledger.html?{query}&amp;verdict={verdict}">'
        f"{count} {verdict}</a>"
        for verdict, count, query in parts
    )
    label = "As printed" if basis == "printed" else "Inferred"
    return f'<span>{label}</span><div><div class="bar">{bar}</div>{links}</div>'


def _scorecard(papers: Sequence[Paper]) -> str:
    parts = []
    for paper in papers:
        parts.append(
            f'<a class="name" href="notebooks/{paper.name}.html">{escape(paper.title)}</a>'
        )
        scores = scorecard(paper.ledger).droplevel("paper")
        parts += [_score_row(paper, str(basis), counts) for basis, counts in scores.iterrows()]
    key = "".join(
        f'<li><span class="verdict {verdict}">{verdict}</span> {meaning}</li>'
        for verdict, meaning in _MEANINGS.items()
    )
    return raw(f'<div class="scorecard">{"".join(parts)}</div>\n<ul class="key">{key}</ul>')


def front_page(papers: Sequence[Paper], retests: pd.DataFrame, menu: str) -> str:
    links = {paper.name: f"[{paper.title}](notebooks/{paper.name}.ipynb)" for paper in papers}
    rows = sum(len(paper.ledger) for paper in papers)
    inputs = sum((paper.ledger["basis"] == "input").sum() for paper in papers)
    lacking = sum((paper.ledger["verdict"] == "needs-data").sum() for paper in papers)
    findings = [
        f"### {links[paper.name]}\n\n"
        + "\n".join(f"- {sentence}" for sentence in paper.findings.get("main", ()))
        for paper in papers
    ]
    return page(
        "# bankcap",
        "Studies of bank capital and fire sales, rebuilt from their papers. "
        f"The [ledger](ledger.md) lists {rows:,} published numbers and claims. It sets ours beside "
        f"{rows - lacking:,} of them, and the rest need data that this run did not have. "
        "[What the papers say about capital](comparison.md) puts their conclusions side by side.",
        "## Scorecard",
        _scorecard(papers),
        "An *inferred* result rests on a reading that the paper does not state. Those readings and "
        "the tolerances were chosen after seeing the published numbers, so such a match is weaker "
        "evidence than one as printed. The [errata](docs/errata.md) give each reading. "
        f"Parameters and calibration targets ({inputs} rows) match by construction and are not "
        "scored. Simulated and stand-in data earn no verdict.",
        "## Retests on real banks",
        f"{MEANING} [The list](retests.md) gives each one.",
        retest_counts(retests, links.__getitem__),
        "## Main findings",
        *findings,
        menu,
    )


def comparison_page(papers: Sequence[Paper]) -> str:
    questions = {
        "level": "How much capital?",
        "holder": "Who holds it?",
        "outcome": "Did it hold up?",
    }
    rows = (
        [f"[{paper.title}](notebooks/{paper.name}.ipynb)"]
        + [" ".join(paper.findings.get(key, "").replace("|", r"\|").split()) for key in questions]
        for paper in papers
    )
    return page(
        "# The papers side by side",
        "The models differ, so their capital ratios are not on one scale. Each paper's notebook "
        "writes its row from its own results.",
        f":::{{container}} comparison\n{table(['Paper', *questions.values()], rows)}\n:::",
    )
