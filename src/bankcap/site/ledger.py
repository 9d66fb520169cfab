"""The ledger as a page that a reader can search and filter."""

from collections.abc import Collection, Mapping, Sequence
from html import escape

from bankcap.report import views
from bankcap.report.ledger import MATCHES, VERDICTS, Entry
from bankcap.report.notebook import anchor
from bankcap.report.published import BASES
from bankcap.report.retests import Retest
from bankcap.site import errata
from bankcap.site.markup import badge, page, raw
from bankcap.site.papers import Essay

# These pages have a search of their own, and need the room.
WIDE = "---\nhide-toc: true\nno-search: true\n---"


def _choice(name: str, options: Mapping[str, str]) -> str:
    listed = "".join(
        f'<option value="{key}">{escape(text)}</option>' for key, text in options.items()
    )
    select = f'<select name="{name}"><option value="">all</option>{listed}</select>'
    return f"<label>{name.capitalize()} {select}</label>"


def result_cells(result: Entry | Retest, paper: Essay, shown_in: Essay) -> dict[str, str]:
    """The first cells of a row. One links to the result's own cell, or else to its exhibit."""
    places = (views.place(result), anchor(result.exhibit))
    place = next((f"#{place}" for place in places if place in shown_in.ids), "")
    name = escape(", ".join(filter(None, (result.row, result.column))))
    link = f'<a href="notebooks/{shown_in.name}.html{place}">{escape(result.exhibit)}</a>'
    return {
        "Result": f"{link} {name} <small>{escape(paper.title)}</small>",
        "Published": escape(result.published),
        "Ours": escape(views.shortened(result.published, result.computed)),
    }


def result_row(result: Entry | Retest, cells: Mapping[str, str], **filters: str) -> str:
    filters |= {"paper": result.paper, "exhibit": result.exhibit, "verdict": result.verdict}
    keys = " ".join(f'data-{name}="{escape(value)}"' for name, value in filters.items())
    body = "".join(f'<td data-label="{label}">{cell}</td> ' for label, cell in cells.items())
    return f"<tr {keys}>{body}</tr>"


def result_table(
    columns: Sequence[str], rows: Sequence[str], choices: Mapping[str, Mapping[str, str]], hint: str
) -> str:
    """The rows, under a form that filters them by their text and by each of `choices`."""
    search = f'<label>Search <input name="text" type="search" placeholder="{hint}"></label>'
    form = search + "".join(_choice(name, options) for name, options in choices.items())
    header = "".join(f'<th class="{name.lower()}">{name}</th>' for name in columns)
    body = "\n".join(rows)
    return (
        f'<form id="ledger-filter">{form}<output></output></form>\n'
        f'<table id="ledger"><thead><tr>{header}</tr></thead>'
        f"<tbody hidden>\n{body}\n</tbody></table>\n"
        '<nav id="ledger-pages" hidden><button name="previous">Previous</button><span></span>'
        '<button name="next">Next</button><button name="all">Show all</button></nav>\n'
        "<noscript><style>#ledger tbody { display: table-row-group !important; }</style></noscript>"
        '<script src="_static/search.js"></script><script src="_static/ledger.js"></script>'
    )


def _basis(paper: Essay, entry: Entry, weak: Collection[tuple[str, str]]) -> str:
    if entry.basis == "input":
        return "input, not scored"
    basis = entry.basis
    if basis == "inferred":
        basis = f'<a href="{errata.address(paper, errata.READINGS)}">{basis}</a>'
    if entry.verdict in MATCHES and (paper.name, entry.exhibit) in weak:
        basis += f', <a href="power.html#{paper.name}">weak table</a>'
    return basis


def _row(paper: Essay, entry: Entry, weak: Collection[tuple[str, str]]) -> str:
    cells = result_cells(entry, paper, paper) | {
        "Tolerance": f"±{float(entry.tolerance):g}" if entry.tolerance else "",
        "Verdict": f"{badge(entry.verdict)} <small>{_basis(paper, entry, weak)}</small>",
        "Note": errata.as_html(entry.note, paper),
    }
    return result_row(entry, cells, basis=entry.basis)


def ledger_page(papers: Sequence[Essay], weak: Collection[tuple[str, str]]) -> str:
    named = {paper.name: paper for paper in papers}
    choices = {
        "paper": {paper.name: paper.title for paper in papers},
        "verdict": {verdict: verdict for verdict in VERDICTS},
        "basis": {basis: basis for basis in BASES},
    }
    entries = [Entry(*row) for paper in papers for row in paper.ledger.to_numpy()]
    entries.sort(key=lambda entry: (entry.basis == "input", entry.verdict == "needs-data"))
    rows = [_row(named[entry.paper], entry, weak) for entry in entries]
    columns = ["Result", "Published", "Ours", "Tolerance", "Verdict", "Note"]
    return page(
        WIDE,
        "# The ledger",
        "One row for each published number or claim, linked to its place in the notebook. Scored "
        "rows come first, then those that need data, then inputs. The manual explains "
        "[the terms](docs/ledger.md), and [ledger.csv](results/ledger.csv) has more digits.",
        raw(result_table(columns, rows, choices, "Such as: Table 5 equity")),
    )
