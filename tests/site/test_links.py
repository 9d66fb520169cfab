import re
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest

from bankcap.report import read_ledger, read_retests
from bankcap.site.reference import public_names


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links, self.repeated = {""}, [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        if name := attributes.get("id"):
            self.repeated += [name] * (name in self.ids)
            self.ids.add(name)
        self.links += [attributes[name] for name in ("href", "src") if attributes.get(name)]


@pytest.fixture(scope="module")
def pages(site):
    return {path.resolve(): Page(path) for path in site.rglob("*.html")}


def test_every_link_and_image_inside_the_site_leads_somewhere(site, pages):
    broken = []
    for path, page in pages.items():
        for link in (link for link in map(urlsplit, set(page.links)) if not link.scheme):
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            inside = target.is_file() and target.is_relative_to(site.resolve())
            if not inside or (target in pages and link.fragment not in pages[target].ids):
                broken.append((path.name, link.geturl()))
    assert broken == []


def test_every_ledger_row_links_to_its_exhibit(site, pages):
    """A row that has an answer links to the very cell that shows it."""
    ledger, links = (
        read_ledger(site.parent / "ledger.csv"),
        pages[site.resolve() / "ledger.html"].links,
    )
    to_cells = [link for link in links if "#result-" in link]
    assert len(to_cells) + sum("#exhibit-" in link for link in links) == len(ledger)
    assert len(set(to_cells)) == (ledger["verdict"] != "needs-data").sum()


def test_every_retest_links_to_its_cell(site, pages):
    links = {link for link in pages[site.resolve() / "retests.html"].links if "#result-" in link}
    assert len(links) == len(read_retests(site.parent / "retests.csv"))


def test_every_citation_of_an_erratum_and_every_inferred_basis_is_a_link(site, pages):
    ledger, links = (
        read_ledger(site.parent / "ledger.csv"),
        pages[site.resolve() / "ledger.html"].links,
    )
    cited = ledger["note"].str.count("errata: ").sum()
    assert cited > 0
    assert sum("#erratum-" in link for link in links) == cited + sum(ledger["basis"] == "inferred")


def test_no_id_stands_twice_on_a_page(pages):
    assert {path.name: page.repeated for path, page in pages.items() if page.repeated} == {}


def test_the_reference_has_every_public_name(site, pages):
    for module, members in public_names().items():
        page = pages[site.resolve() / ("api.html" if module == "bankcap" else f"api/{module}.html")]
        assert {f"{module}.{name}" for name in members} <= page.ids


def test_a_notebook_that_is_no_paper_has_a_page_and_no_score(site, pages):
    papers = set(read_ledger(site.parent / "ledger.csv")["paper"])
    notebooks = {file.stem for file in site.parents[1].glob("notebooks/*.ipynb")}
    links = pages[site.resolve() / "index.html"].links
    assert {f"notebooks/{name}.html" for name in notebooks} <= set(links)
    assert {name for link in links for name in re.findall(r"\?paper=(\w+)", link)} == papers


def test_the_gallery_has_every_figure(site, pages):
    figures = {file.relative_to(site.parent).as_posix() for file in site.parent.glob("*/*.png")}
    shown = {link for link in pages[site.resolve() / "gallery.html"].links if link.endswith(".png")}
    assert shown == figures
