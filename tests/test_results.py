"""The committed tables of results agree with each other, and with the errata that they cite."""

import re
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from bankcap.report.conclusions import flipped_by
from bankcap.report.ledger import MATCHES
from bankcap.report.published import describe, read_published
from bankcap.site.papers import read_tables, read_title

ROOT = Path(__file__).parents[1]
TABLES = read_tables(ROOT / "results")
PAPERS = list(TABLES.ledger["paper"].unique())
ERRATA = (ROOT / "docs/errata.md").read_text(encoding="utf-8")


def entries(text):
    """The titles under each paper's name: headings, and the first cells of rows."""
    found = defaultdict(set)
    for authors, body in re.findall(r"^### (.*)\n((?:(?!##?#? ).*\n)*)", text, re.MULTILINE):
        found[authors].update(re.findall(r"^#### (.*)", body, re.MULTILINE))
        found[authors].update(re.findall(r"^\| (.*?) \|.*\n(?!\|-)", body, re.MULTILINE))
    return found


def bad_citations(text, titles):
    """Each mention of the errata that does not name one of these entries."""
    cited = re.findall(r'(?i)errat(?:a|um)(?:: "(.*?)"\))?', text)
    return [title or text for title in cited if title not in titles]


def test_a_citation_of_an_absent_entry_or_of_none_is_found():
    page = (
        "### A\n\n| Place | Note |\n|---|---|\n| Eq. 1 | x |\n\n#### Two\n\n### B\n\n#### Three\n"
    )
    titles = entries(page)["A"]
    assert titles == {"Eq. 1", "Two"}
    assert bad_citations('(errata: "Two") and (errata: "Three")', titles) == ["Three"]
    assert bad_citations("See docs/errata.md", titles)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_note_that_cites_the_errata_names_an_entry_on_its_paper(paper):
    titles = entries(ERRATA)[read_title(ROOT, paper).partition(" (")[0]]
    published = read_published(ROOT / f"data/published/{paper}.csv").values()
    texts = {text for item in published for text in (item.note, item.why, item.reason)}
    for table in vars(TABLES).values():
        own = table[table["paper"] == paper]
        texts.update(own.filter(["computed", "note"]).to_numpy().ravel())
    assert titles
    assert [bad for text in sorted(texts) for bad in bad_citations(text, titles)] == []


def test_every_link_into_the_errata_leads_to_one_heading():
    headings = re.findall(r"^#+ (.*)", ERRATA, re.MULTILINE)
    anchors = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/*.py")]
    links = re.findall(r"\]\(#([^)]+)\)", ERRATA)
    for page in pages:
        links += re.findall(r"errata\.md#([^)]+)\)", page.read_text(encoding="utf-8"))
    assert links
    assert [link for link in links if anchors[link] != 1] == []


@pytest.mark.parametrize("claim", list(TABLES.claims.itertuples()), ids=lambda claim: claim.claim)
def test_a_claims_verdict_follows_from_the_rows_that_it_names(claim):
    named = claim.note.rpartition("Rests on: ")[2].removesuffix(".").split("; ")
    own = TABLES.ledger[TABLES.ledger["paper"] == claim.paper].itertuples()
    verdicts = {describe((row.exhibit, row.row, row.column)): row.verdict for row in own}
    found = {verdicts[name] for name in named}
    assert claim.verdict == next(
        each for each in ("differs", "needs-data", "holds") if each in found | {"holds"}
    )
    assert bool(flipped_by(claim.note)) == (claim.robust == "no")


def test_every_paper_has_its_claims():
    assert list(TABLES.claims["paper"].unique()) == PAPERS


def test_every_table_with_a_scored_match_has_met_wrong_models():
    ledger = TABLES.ledger
    matches = ledger[ledger["verdict"].isin(MATCHES) & (ledger["basis"] != "input")]
    checked = TABLES.power.groupby(["paper", "exhibit"])["matches"].agg(set)
    counts = matches.groupby(["paper", "exhibit"]).size()
    assert checked.to_dict() == {table: {count} for table, count in counts.items()}
