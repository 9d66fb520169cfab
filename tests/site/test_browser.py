"""The site in headless Chromium, opened from disk."""

import pytest

from bankcap.report import read_ledger, read_retests

PHONE = {"width": 375, "height": 720}
INSPECT = """async () => {
  await window.MathJax?.startup?.promise;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const prose = document.querySelector("article").cloneNode(true);
  prose.querySelectorAll("pre, code, .math, script").forEach((node) => node.remove());
  return {
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    brokenImages: all("img").filter((image) => !image.naturalWidth).map((image) => image.src),
    equations: all(".math").length,
    unrendered: all(".math")
      .filter((math) => !math.querySelector("svg") || math.querySelector("[data-mjx-error]"))
      .map((math) => math.textContent),
    strayTeX: prose.textContent.match(/\\$\\$|\\\\[a-z]{3,}/g) ?? [],
  };
}"""


@pytest.fixture(scope="module")
def visits(site, browser):
    """What each page looks like on a phone. A request for anything but a file is stopped."""
    found = {}
    for path in sorted(site.rglob("*.html")):
        page, faults = browser.new_page(viewport=PHONE, offline=True), []
        page.on("pageerror", lambda error, faults=faults: faults.append(error.message))
        page.on("requestfailed", lambda request, faults=faults: faults.append(request.url))
        page.goto(path.as_uri())
        found[path.relative_to(site).as_posix()] = page.evaluate(INSPECT) | {"faults": faults}
        page.close()
    return found


def having(visits, fault):
    return {name: visit[fault] for name, visit in visits.items() if visit[fault]}


def test_no_page_asks_the_network_or_fails_a_script(visits):
    assert having(visits, "faults") == {}


def test_every_image_loads(visits):
    assert having(visits, "brokenImages") == {}


def test_every_equation_renders(visits):
    assert all(visits[name]["equations"] for name in visits if name.startswith("notebooks/"))
    assert having(visits, "unrendered") == {}
    assert having(visits, "strayTeX") == {}


def test_no_page_is_wider_than_a_phone(visits):
    assert having(visits, "overflow") == {}


@pytest.fixture
def page(browser):
    page = browser.new_page(offline=True)
    yield page
    page.close()


def test_the_ledger_filters_by_paper_and_verdict(site, page):
    ledger, rows = read_ledger(site.parent / "ledger.csv"), page.locator("#ledger tbody tr:visible")
    page.goto((site / "ledger.html").as_uri())
    page.select_option("[name=paper]", "denicolo")
    assert rows.count() == len(ledger.query("paper == 'denicolo'"))
    page.select_option("[name=verdict]", "differs")
    assert rows.count() == len(ledger.query("paper == 'denicolo' and verdict == 'differs'")) > 0


def test_a_count_on_the_scorecard_leads_to_that_many_rows(site, page):
    page.goto((site / "index.html").as_uri())
    link = page.locator(".scorecard a.verdict").first
    count = int(link.inner_text().split()[0])
    link.click()
    page.wait_for_selector("#ledger-filter output:not(:empty)")
    assert page.locator("#ledger tbody tr:visible").count() == count


def test_code_is_folded_until_asked_for(site, page):
    page.goto((site / "notebooks/occhino.html").as_uri())
    assert page.locator(".cell_input:visible").count() == 0
    page.locator("details.hide summary").first.click()
    assert page.locator(".cell_input:visible").count() == 1


def test_the_retests_have_a_page_of_their_own_that_filters(site, page):
    retests = read_retests(site.parent / "retests.csv")
    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="The list", exact=True).click()
    page.select_option("[name=verdict]", "holds")
    assert page.locator("#ledger tbody tr:visible").count() == (retests["verdict"] == "holds").sum()
