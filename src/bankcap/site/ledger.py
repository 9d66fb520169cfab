"""The ledger as a page that a reader can filter."""

from collections.abc import Collection, Mapping, Sequence
from html import escape

from bankcap.report.ledger import MATCHES, VERDICTS, Entry
from bankcap.report.notebook import anchor
from bankcap.report.published import BASES
from bankcap.report.views import shortened
from bankcap.site.markup import badge, page, raw
from bankcap.site.papers import Paper


def _choice(name: str, options: Mapping[str, str]) -> str:
    listed = "".join(
        f'<option value="{key}">{escape(text)}</option>' for key, text in options.items()
    )
    select = f'<select name="{name}"><option value="">all</option>{listed}</select>'
    return f"<label>{name.capitalize()} {select}</label>"


def result_cells(paper: Paper, exhibit: str, row: str, column: str) -> dict[str, str]:
    """The first cell of a row, which links to the exhibit."""
    link = f"notebooks/{paper.name}.html#{anchor(exhibit)}"
    place = escape(", ".join(filter(None, (row, column))))
    return {"Result": f'<a href="{link}">{escape(paper.title)}, {escape(exhibit)}</a><br>{place}'}


def result_row(cells: Mapping[str, str], **filters: str) -> str:
    keys = " ".join(f'data-{name}="{value}"' for name, value in filters.items())
    body = "".join(f'<td data-label="{label}">{cell}</td>' for label, cell in cells.items())
    return f"<tr {keys}>{body}</tr>"


def result_table(rows: Sequence[str], choices: Mapping[str, Mapping[str, str]]) -> str:
    """The rows, under a form that filters them by each of `choices` and by their text."""
    form = "".join(_choice(name, options) for name, options in choices.items())
    form += '<label>Text <input name="text" type="search"></label><output></output>'
    header = "".join(
        f"<th>{name}</th>" for name in ("Result", "Published", "Ours", "Verdict", "Note")
    )
    body = "\n".join(rows)
    return (
        f'<form id="ledger-filter">{form}</form>\n'
        f'<table id="ledger"><thead><tr>{header}</tr></thead>'
        f"<tbody>\n{body}\n</tbody></table>\n"
        '<script src="_static/ledger.js"></script>'
    )


def _row(paper: Paper, entry: Entry, weak: Collection[tuple[str, str]]) -> str:
    scored = entry.verdict in MATCHES and entry.basis != "input"
    mark = ", weak table" if scored and (paper.name, entry.exhibit) in weak else ""
    cells = result_cells(paper, entry.exhibit, entry.row, entry.column) | {
        "Published": escape(entry.published),
        "Ours": escape(shortened(entry.published, entry.computed)),
        "Verdict": f"{badge(entry.verdict)} {entry.basis}{mark}",
        "Note": escape(f"±{float(entry.tolerance):.3g}. " if entry.tolerance else "")
        + escape(entry.note),
    }
    return result_row(cells, paper=paper.name, verdict=entry.verdict, basis=entry.basis)


def ledger_page(papers: Sequence[Paper], weak: Collection[tuple[str, str]]) -> str:
    choices = {
        "paper": {paper.name: paper.title for paper in papers},
        "verdict": {verdict: verdict for verdict in VERDICTS},
        "basis": {basis: basis for basis in BASES},
    }
    rows = [
        _row(paper, Entry(*values), weak)
        for paper in papers
        for values in paper.ledger.itertuples(index=False, name=None)
    ]
    return page(
        "---\nhide-toc: true\n---",
        "# The ledger",
        "One row for each published number or claim, linked to its place in the notebook. "
        "[The terms](docs/ledger.md) are explained in the manual, and "
        "[ledger.csv](results/ledger.csv) has more digits.",
        raw(result_table(rows, choices)),
    )
