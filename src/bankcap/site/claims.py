"""The papers' claims: in brief, for the front page and the README, and on their own page."""

from collections.abc import Callable, Sequence
from html import escape

import pandas as pd

from bankcap.report import views
from bankcap.report.conclusions import flipped_by, retested
from bankcap.report.notebook import anchor
from bankcap.site import errata
from bankcap.site.markup import badge, literal, page, raw, table
from bankcap.site.papers import Essay

MEANING = (
    "Code computes each verdict from rows of the [ledger](ledger.md). It is *robust* if it "
    "survives every value that we tried of each choice that the paper leaves to us. A *retest* "
    "uses other banks than the paper's, so it is evidence and decides nothing."
)


def _robust(robust: str, note: str) -> str:
    choices = flipped_by(note)
    named = choices if len(choices) < 4 else [choices[0], f"{len(choices) - 1} other choices"]
    return f"no: {'; '.join(named)}" if robust == "no" else robust


def _retests(note: str) -> str:
    return f"; {said}" if (said := retested(note)) else ""


def claims_in_markdown(claims: pd.DataFrame, link: Callable[[str], str]) -> str:
    """`link` gives a paper's title in Markdown. It stands beside the paper's first claim."""
    rows = (
        [
            "" if repeated else link(paper),
            literal(claim),
            (f"**{verdict}**" if verdict == "differs" else verdict) + _retests(note),
            literal(_robust(robust, note)),
        ]
        for repeated, (paper, claim, _, verdict, robust, note) in zip(
            claims["paper"].duplicated(), claims.to_numpy(), strict=True
        )
    )
    return table(["Paper", "Claim", "Verdict", "Robust"], rows)


def _rows(paper: Essay, claims: pd.DataFrame, notes: bool) -> list[str]:
    link = f"notebooks/{paper.name}.html"
    rows = [f'<tr><th colspan="3"><a href="{link}">{escape(paper.title)}</a></th></tr>']
    own = claims[claims["paper"] == paper.name].to_numpy()
    for number, (_, claim, exhibit, verdict, robust, note) in enumerate(own, start=1):
        name = f"{paper.name}-{number}"
        said = f'<a href="claims.html#{name}">{escape(claim)}</a>'
        stands = robust if notes else _robust(robust, note)
        if notes:
            place = f'<a href="{link}#{anchor(exhibit)}">{escape(exhibit)}</a>'
            said = (
                f"<b>{escape(claim)}</b><br>{place}. {errata.linked(views.in_lines(note), paper)}"
            )
        rows.append(
            f'<tr id="{name}"><td>{said}</td><td>{badge(verdict)} {retested(note)}</td>'
            f'<td data-label="Robust">{escape(stands)}</td></tr>'
        )
    return rows if len(own) else []


def claims_in_html(papers: Sequence[Essay], claims: pd.DataFrame, notes: bool = False) -> str:
    header = "".join(f"<th>{name}</th>" for name in ("Claim", "Verdict", "Robust"))
    body = "\n".join(row for paper in papers for row in _rows(paper, claims, notes))
    kind = "claims noted" if notes else "claims"
    return raw(f'<table class="{kind}"><thead><tr>{header}</tr></thead>\n{body}\n</table>')


def claims_page(papers: Sequence[Essay], claims: pd.DataFrame) -> str:
    return page(
        "---\nhide-toc: true\n---",
        "# The claims",
        f"What each paper's abstract and conclusion say, in our words. {MEANING} "
        "The table is also in [claims.csv](results/claims.csv).",
        claims_in_html(papers, claims, notes=True),
    )
