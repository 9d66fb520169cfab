"""Links from a note to the entry of the errata that it cites."""

import re
from html import escape, unescape

from bankcap.report.views import with_code
from bankcap.site.papers import Essay

READINGS = "Inferred readings"
_CITATION = re.compile(r'errata: (?:"|&quot;)(.*?)(?:"|&quot;)\)')


def _target(authors: str, title: str) -> str:
    return "erratum-" + re.sub(r"[^a-z0-9]+", "-", f"{authors} {title}".lower()).strip("-")


def with_targets(page: str) -> str:
    """The errata, with a target at each entry: a heading, or the first cell of a row.

    A paper's part of a section is an entry too, which has the section's title.
    """
    section = authors = ""
    lines, marked = [], set()
    for line in page.splitlines():
        heading, row = re.match(r"(#{2,4}) (.*)", line), re.match(r"\| ([^|]+?) \|", line)
        title = heading[2] if heading else row[1] if row else ""
        if heading and heading[1] == "##":
            section, authors = title, ""
        elif heading and heading[1] == "###":
            authors, title = title, section
        if authors and title and (target := _target(authors, title)) not in marked:
            marked.add(target)
            line = f"({target})=\n{line}" if heading else f'| <span id="{target}"></span>{line[2:]}'
        lines.append(line)
    return "\n".join(lines) + "\n"


def address(paper: Essay, title: str) -> str:
    """Where an entry on this paper is, from the top of the site."""
    return f"docs/errata.html#{_target(paper.title.partition(' (')[0], title)}"


def linked(markup: str, paper: Essay, top: str = "") -> str:
    """Escaped text, with each citation of the errata as a link. `top` leads to the site's top."""

    def link(cited: re.Match[str]) -> str:
        return f'errata: <a href="{top}{address(paper, unescape(cited[1]))}">{cited[1]}</a>)'

    return _CITATION.sub(link, markup)


def as_html(note: str, paper: Essay) -> str:
    """A note of the ledger, with its code set as code and its citations as links."""
    return linked(with_code(escape(note, quote=False)), paper)
