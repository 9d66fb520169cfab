"""Searching the ledger and the retests, and following their links."""

import pytest
from playwright.sync_api import expect

from bankcap.report import read_ledger, read_retests


@pytest.fixture(scope="module")
def ledger(site):
    return read_ledger(site.parent / "ledger.csv")


@pytest.fixture
def opened(site, page):
    page.goto((site / "ledger.html").as_uri())
    return page


def rows(page):
    """The paper, exhibit and name of every row that the filter lets through."""
    if (everything := page.get_by_role("button", name="Show all")).is_visible():
        everything.click()
    read = "rows => rows.map((r) => [r.dataset.paper, r.dataset.exhibit, r.cells[0].innerText])"
    return page.locator("#ledger tbody tr").evaluate_all(read)


def search(page, words):
    page.fill("[name=text][type=search]", words)
    return rows(page)


def test_the_ledger_filters_by_paper_and_verdict(ledger, opened):
    opened.select_option("[name=paper]", "denicolo")
    assert len(rows(opened)) == len(ledger.query("paper == 'denicolo'"))
    opened.select_option("[name=verdict]", "differs")
    assert (
        len(rows(opened)) == len(ledger.query("paper == 'denicolo' and verdict == 'differs'")) > 0
    )


def test_search_ignores_accents_and_case(ledger, opened):
    assert len(search(opened, "NICOLO")) == len(ledger.query("paper == 'denicolo'"))


def test_the_name_of_an_exhibit_finds_that_exhibit_alone(ledger, opened):
    expected = ledger["exhibit"].str.fullmatch("Table 5( differences)?").sum()
    assert len(search(opened, "Table 5")) == expected > 0
    assert {exhibit for _, exhibit, _ in search(opened, "fig. 3.3b")} == {"Figure 3.3"}
    assert {exhibit for _, exhibit, _ in search(opened, "hong table 5")} == {"Table 5.1"}


def test_words_may_come_in_any_order_and_rows_named_by_them_come_first(opened):
    found = search(opened, "Table 5 equity")
    assert found == search(opened, "equity 5 table")
    assert all(exhibit.startswith("Table 5") for _, exhibit, _ in found)
    named = ["equity" in name.lower() for *_, name in found]
    assert named == sorted(named, reverse=True)
    assert {paper for (paper, *_), own in zip(found, named, strict=True) if own} >= {
        "denicolo",
        "occhino",
    }


def test_a_greek_letter_is_found_by_its_name(opened):
    assert search(opened, "occhino table 5 kappa") == search(opened, "occhino table 5 κ") != []


@pytest.mark.parametrize("words", ["no such words", "zz[*+\\", "<b>table 99</b>"])
def test_a_search_that_finds_nothing_says_what_to_try(opened, words):
    assert search(opened, words) == []
    assert "fewer words" in opened.inner_text("output")


def test_the_page_is_short_opens_on_scored_rows_and_keeps_its_header_in_view(opened):
    assert opened.evaluate("document.documentElement.scrollHeight") < 10_000
    assert opened.locator("tr[data-basis=input], tr[data-verdict=needs-data]").count() == 0
    opened.locator("#ledger tbody tr").last.scroll_into_view_if_needed()
    expect(opened.get_by_role("columnheader", name="Tolerance")).to_be_in_viewport()


def test_the_pages_hold_each_row_once_and_the_address_keeps_the_view(opened):
    opened.select_option("[name=paper]", "hong")
    names = opened.locator("#ledger tbody td:first-child")
    first = names.all_inner_texts()
    opened.get_by_role("button", name="Next").click()
    opened.reload()
    assert first + names.all_inner_texts() == [name for *_, name in rows(opened)]


def test_a_row_leads_to_its_number_in_a_folded_table_and_to_its_erratum(opened):
    search(opened, "nicolo table 7 equity")
    row = opened.locator("#ledger tbody tr").last
    ours = row.locator("[data-label=Ours]").inner_text()
    row.get_by_role("link", name="Table 7").click()
    expect(opened.locator(":target")).to_be_in_viewport()
    assert opened.inner_text(":target").startswith(ours)
    opened.go_back()
    title = "Published equity is higher than the model gives"
    opened.get_by_role("link", name=title).first.click()
    expect(opened.get_by_role("heading", name=title)).to_be_in_viewport()


def test_a_count_on_the_scorecard_leads_to_that_many_rows(site, page):
    page.goto((site / "index.html").as_uri())
    link = page.locator(".scorecard a.verdict").first
    count = int(link.inner_text().split()[0])
    link.click()
    page.wait_for_selector("#ledger-filter output:not(:empty)")
    assert len(rows(page)) == count


def test_the_retests_have_a_page_of_their_own_that_filters(site, page):
    retests = read_retests(site.parent / "retests.csv")
    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="The list", exact=True).click()
    page.select_option("[name=verdict]", "holds")
    assert len(rows(page)) == (retests["verdict"] == "holds").sum()
