"""The gallery of figures, and the list of every exhibit."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from bankcap.report import views
from bankcap.report.notebook import anchor
from bankcap.site.markup import literal, page, raw, table, with_code
from bankcap.site.papers import Essay

Exhibit = dict[str, Any]


def _numbered(exhibit: Exhibit) -> bool:
    return bool(re.match(r"(Table|Figure|Section) [A-Z]?\.?\d", exhibit["name"]))


def _in_order(exhibits: Sequence[Exhibit]) -> list[Exhibit]:
    """The paper's own exhibits by number, then ours as the notebook shows them."""

    def number(exhibit: Exhibit) -> str:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(3), exhibit["name"])

    added = [exhibit for exhibit in exhibits if not _numbered(exhibit)]
    return sorted(filter(_numbered, exhibits), key=number) + added


def _place(paper: Essay, exhibit: Exhibit) -> str:
    return f"notebooks/{paper.name}.html#{anchor(exhibit['name'])}"


def _picture(paper: Essay, exhibit: Exhibit) -> str:
    name, caption = escape(exhibit["name"]), escape(exhibit["caption"])
    image = f"{paper.name}/{exhibit['files'][0]}"
    return (
        f'<figure><a href="{image}"><img src="{image}" alt="{name}. {caption}"></a>'
        f'<figcaption><a href="{_place(paper, exhibit)}">{name}</a>. {views.with_code(caption)}'
        "</figcaption></figure>"
    )


def gallery_page(papers: Sequence[Essay]) -> str:
    blocks = []
    for paper in papers:
        figures = [exhibit for exhibit in _in_order(paper.exhibits) if exhibit["kind"] == "figure"]
        pictures = "\n".join(_picture(paper, figure) for figure in figures)
        blocks += [f"## {paper.title}", raw(f'<div class="gallery">{pictures}</div>')]
    return page(
        "# Gallery",
        "Every figure here is ours. A numbered one rebuilds the paper's figure from "
        "[its text alone](docs/ledger.md#what-a-verdict-rests-on). One named in words is an "
        "addition.",
        *blocks,
    )


def _listing(paper: Essay, exhibit: Exhibit) -> list[object]:
    name, caption = literal(exhibit["name"]), with_code(exhibit["caption"])
    if not exhibit["files"]:
        return [name, f"**No file.** {caption}", "", ""]
    source = f" **Data: {literal(exhibit['source'])}**" if exhibit["source"] else ""
    files = " ".join(
        f'<a href="{paper.name}/{file}">{file.rsplit(".", 1)[1]}</a>' for file in exhibit["files"]
    )
    link = f'<a href="{_place(paper, exhibit)}">{name}</a>'
    return [link, caption + source, files, paper.line_of(exhibit["name"]) or ""]


def exhibits_page(papers: Sequence[Essay]) -> str:
    blocks = []
    for paper in papers:
        rows = (_listing(paper, exhibit) for exhibit in _in_order(paper.exhibits))
        blocks += [
            f"## {paper.title}",
            f"The program is `notebooks/{paper.name}.py`. It writes to `results/{paper.name}/`.",
            table(["Exhibit", "Shows", "Files", "Line"], rows, right_from=3),
        ]
    return page(
        "# List of exhibits",
        "Each table and figure of the papers, with its files and the line of the program that "
        "makes it, or the reason that it has none. Exhibits named in words are additions.",
        *blocks,
    )
