"""Which pages the site has, and their order in its menu."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from bankcap.report.power import weak_tables
from bankcap.site import benchmarks, errata, gallery, overview
from bankcap.site.claims import claims_page
from bankcap.site.ledger import ledger_page
from bankcap.site.manual import Links, copy, manual_pages
from bankcap.site.notebooks import notebook_page
from bankcap.site.papers import Essay, read_essays, read_tables
from bankcap.site.power import power_page
from bankcap.site.retests import retests_page

_RESULTS = [
    *("claims.md", "comparison.md", "ledger.md", "power.md", "retests.md"),
    *("docs/real_results.md", "docs/errata.md", "gallery.md", "exhibits.md"),
]


def _menu(essays: Sequence[Essay], manual: Sequence[str]) -> str:
    tours_first = sorted(essays, key=lambda essay: bool(essay.exhibits))
    first, *rest = (name for name in manual if name not in _RESULTS)
    sections = {
        "Results": _RESULTS,
        "Notebooks": [f"{essay.title} <notebooks/{essay.name}>" for essay in tours_first],
        "Manual": [first, "api", *rest],
    }
    return "\n\n".join(
        "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *entries, "```"])
        for caption, entries in sections.items()
    )


def lay_out(root: Path, source: Path) -> dict[str, str]:
    """The text of each page but the API reference. The files that they need go into `source`."""
    tables, manual = read_tables(root / "results"), manual_pages(root)
    essays = read_essays(root, tables.ledger)
    papers = [essay for essay in essays if len(essay.ledger)]
    others = [essay for essay in essays if essay.ledger.empty]
    with_exhibits = [essay for essay in essays if essay.exhibits]
    for essay in with_exhibits:
        copy(root / "results" / essay.name, source / "extra" / essay.name)

    pages = {name: (root / name).read_text(encoding="utf-8") for name in manual}
    pages["docs/errata.md"] = errata.with_targets(pages["docs/errata.md"])
    pages["docs/benchmarks.md"] += f"\n{benchmarks.methods(root / 'benchmarks')}"
    pages |= {
        "index.md": overview.front_page(papers, others, tables, _menu(essays, manual)),
        "comparison.md": overview.comparison_page(papers),
        "ledger.md": ledger_page(papers, weak_tables(tables.power)),
        "claims.md": claims_page(papers, tables.claims),
        "power.md": power_page(papers, tables),
        "retests.md": retests_page(essays, tables.retests),
        "gallery.md": gallery.gallery_page(with_exhibits),
        "exhibits.md": gallery.exhibits_page(with_exhibits),
    }
    notebooks = {f"notebooks/{essay.name}.ipynb": essay for essay in essays}
    links = Links(root, source, {*pages, *notebooks})
    return {name: links.follow(name, text) for name, text in pages.items()} | {
        name: notebook_page(essay, tables.as_printed, partial(links.follow, name))
        for name, essay in notebooks.items()
    }
