"""The front page, and the page that sets the papers side by side."""

from collections.abc import Sequence
from html import escape

import pandas as pd

from bankcap.report.ledger import scorecard
from bankcap.report.notebook import anchor
from bankcap.site import claims, power, retests
from bankcap.site.markup import badge, page, raw, table
from bankcap.site.papers import Paper, Tables

_MEANINGS = {
    "exact": "ours rounds to the printed digits",
    "close": "within a stated tolerance",
    "holds": "a claim in words, checked and true",
    "differs": "outside the tolerance, or a claim that fails",
    "needs-data": "the inputs were not in this run",
}


def _score_row(label: str, counts: pd.Series, link: str) -> str:
    """`link` is where a count leads, with a place for its verdict."""
    found = list(counts[counts > 0].items())
    bar = "".join(f'<i class="{verdict}" style="flex:{count}"></i>' for verdict, count in found)
    links = " ".join(
        f'<a class="verdict {verdict}" href="{link.format(verdict)}">{count} {verdict}</a>'
        for verdict, count in found
    )
    return f'<span>{label}</span><div><div class="bar">{bar}</div>{links}</div>'


def _scorecard(papers: Sequence[Paper], as_printed: pd.DataFrame) -> str:
    parts = []
    for paper in papers:
        notebook = f"notebooks/{paper.name}.html"
        parts.append(f'<a class="name" href="{notebook}">{escape(paper.title)}</a>')
        for basis, counts in scorecard(paper.ledger).droplevel("paper").iterrows():
            link = f"ledger.html?paper={paper.name}&amp;basis={basis}&amp;verdict={{}}"
            parts.append(_score_row(str(basis).capitalize(), counts, link))
        if len(own := as_printed[as_printed["paper"] == paper.name]):
            link = f"{notebook}#{anchor('As printed')}"
            parts.append(_score_row("Its tables, as printed", scorecard(own).iloc[0], link))
    key = "".join(f"<li>{badge(verdict)} {meaning}</li>" for verdict, meaning in _MEANINGS.items())
    return raw(f'<div class="scorecard">{"".join(parts)}</div>\n<ul class="key">{key}</ul>')


def front_page(papers: Sequence[Paper], tables: Tables, menu: str) -> str:
    links = {paper.name: f"[{paper.title}](notebooks/{paper.name}.ipynb)" for paper in papers}
    rows, inputs = len(tables.ledger), (tables.ledger["basis"] == "input").sum()
    lacking = (tables.ledger["verdict"] == "needs-data").sum()
    findings = [
        f"### {links[paper.name]}\n\n"
        + "\n".join(f"- {sentence}" for sentence in paper.findings.get("main", ()))
        for paper in papers
    ]
    return page(
        "# bankcap",
        "Studies of bank capital and fire sales, rebuilt from their papers. Do their claims stand? "
        f"{claims.MEANING}",
        claims.claims_in_html(papers, tables.claims),
        "[What the papers say about capital](comparison.md) puts their conclusions side by side.",
        "## Scorecard",
        f"The [ledger](ledger.md) lists {rows:,} published numbers and statements. It sets ours "
        f"beside {rows - lacking:,} of them, and the rest need data that this run did not have.",
        _scorecard(papers, tables.as_printed),
        "An *inferred* result rests on a reading of ours. Those readings and "
        "the tolerances were chosen after seeing the published numbers, so such a match is weaker "
        "evidence than one as printed. Where a reading contradicts the print, the last line scores "
        "the same tables without it. The [errata](docs/errata.md) give each reading. "
        f"Inputs ({inputs} rows) match by construction and are not scored. Simulated and stand-in "
        "data earn no verdict.",
        "## Could a match have failed?",
        f"{power.MEANING} [The checks](power.md) give each count.",
        power.strength_table(tables, links.__getitem__),
        "## Retests on real banks",
        f"{retests.MEANING} [The list](retests.md) gives each one.",
        retests.retest_counts(tables.retests, links.__getitem__),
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
