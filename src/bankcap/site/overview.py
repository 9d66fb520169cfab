"""The front page, and the page that sets the papers side by side."""

from collections.abc import Sequence

from bankcap.site import claims, power, retests, scorecard
from bankcap.site.markup import page, raw, table
from bankcap.site.papers import Essay, Tables


def _findings(essay: Essay) -> str:
    return "\n".join(f"- {sentence}" for sentence in essay.findings.get("main", ()))


def _ways_in(others: Sequence[Essay]) -> str:
    places = {
        "Check a published number": "[the ledger](ledger.md)",
        "Use the models": ", ".join(
            [
                *(essay.link for essay in others if not essay.findings),
                "[how to](docs/howto.md)",
                "[the API](api.rst)",
            ]
        ),
        "Go beyond the papers": ", ".join(essay.link for essay in others if essay.findings),
    }
    return "\n".join(f"- **{aim}:** {links}" for aim, links in places.items() if links)


def front_page(papers: Sequence[Essay], others: Sequence[Essay], tables: Tables, menu: str) -> str:
    """`others` are the notebooks that replicate no paper. They enter no score."""
    links = {paper.name: paper.link for paper in papers}
    rows, inputs = len(tables.ledger), (tables.ledger["basis"] == "input").sum()
    lacking = (tables.ledger["verdict"] == "needs-data").sum()
    retested = tables.retests[tables.retests["paper"].isin(links)]
    return page(
        "# bankcap",
        "Studies of bank capital and fire sales, rebuilt from their papers.",
        _ways_in(others),
        "## Do the papers' claims stand?",
        claims.MEANING,
        claims.claims_in_html(papers, tables.claims),
        "[What the papers say about capital](comparison.md) puts their conclusions side by side.",
        *(
            f"## {essay.title}\n\nThis replicates no paper, and enters no score. "
            f"[Its notebook](notebooks/{essay.name}.ipynb) gives the assumptions."
            f"\n\n{_findings(essay)}"
            for essay in others
            if essay.findings
        ),
        "## Scorecard",
        f"The [ledger](ledger.md) lists {rows:,} published numbers and statements. It sets ours "
        f"beside {rows - lacking:,} of them, and the rest need data that this run did not have.",
        raw(scorecard.of_papers(papers, tables.as_printed)),
        "An *inferred* result rests on [a reading of ours](docs/errata.md#inferred-readings), and "
        "is weaker evidence than one as printed. Where a reading contradicts the print, the last "
        f"line scores the same tables without it. Inputs ({inputs} rows) match by construction and "
        "are not scored. "
        "Every verdict has [these limits](docs/ledger.md#what-a-verdict-rests-on).",
        "## Could a match have failed?",
        f"{power.MEANING} [The checks](power.md) give each count.",
        power.strength_table(tables, links.__getitem__),
        "## Retests on real banks",
        f"{retests.MEANING} [The list](retests.md) gives each one.",
        retests.retest_counts(retested, links.__getitem__),
        "## Main findings",
        *(f"### {paper.link}\n\n{_findings(paper)}" for paper in papers),
        menu,
    )


def comparison_page(papers: Sequence[Essay]) -> str:
    questions = {
        "level": "How much capital?",
        "holder": "Who holds it?",
        "outcome": "Did it hold up?",
    }
    rows = (
        [paper.link]
        + [" ".join(paper.findings.get(key, "").replace("|", r"\|").split()) for key in questions]
        for paper in papers
    )
    return page(
        "# The papers side by side",
        "The models differ, so their capital ratios are not on one scale. Each paper's notebook "
        "writes its row from its own results.",
        f":::{{container}} comparison\n{table(['Paper', *questions.values()], rows)}\n:::",
    )
