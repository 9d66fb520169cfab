"""The site in headless Chromium, opened from disk."""

import pytest
from playwright.sync_api import expect

PAPERS = ["denicolo", "duarte_eisenbach", "hong", "occhino", "rosen"]
PHONE, DESKTOP = {"width": 375, "height": 720}, {"width": 1280, "height": 800}
MEASURE = """() => {
  document.querySelectorAll("details.fold").forEach((fold) => (fold.open = true));
  const tables = [...document.querySelectorAll("article table")];
  const edge = document.querySelector("article").getBoundingClientRect().right + 1;
  const cut = (table) =>
    table.getBoundingClientRect().right > edge ||
    (getComputedStyle(table.parentElement).overflowX !== "visible" &&
      table.parentElement.scrollWidth > table.parentElement.clientWidth + 1);
  const cutOff = tables.filter(cut).map((table) => table.rows[0].innerText);
  return { tables: tables.length, cutOff };
}"""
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
    backticks: prose.textContent.match(/.{0,30}`.{0,30}/g) ?? [],
    strayTeX: prose.textContent.match(/\\$\\$|\\\\[a-z]{3,}/g) ?? [],
  };
}"""


@pytest.fixture(scope="module")
def visits(site, browser):
    """Each page on a phone, then on a desktop. A request for anything but a file is stopped."""
    found = {}
    for path in sorted(site.rglob("*.html")):
        page, faults = browser.new_page(viewport=PHONE, offline=True), []
        page.on("pageerror", lambda error, faults=faults: faults.append(error.message))
        page.on("requestfailed", lambda request, faults=faults: faults.append(request.url))
        page.goto(path.as_uri())
        visit = page.evaluate(INSPECT) | {"faults": faults}
        page.set_viewport_size(DESKTOP)
        found[path.relative_to(site).as_posix()] = visit | page.evaluate(MEASURE)
        page.close()
    return found


def having(visits, fault):
    return {name: visit[fault] for name, visit in visits.items() if visit[fault]}


def test_no_page_asks_the_network_or_fails_a_script(visits):
    assert having(visits, "faults") == {}


def test_every_image_loads(visits):
    assert having(visits, "brokenImages") == {}


def test_every_equation_renders(visits):
    assert all(visits[f"notebooks/{paper}.html"]["equations"] for paper in PAPERS)
    assert having(visits, "unrendered") == {}
    assert having(visits, "strayTeX") == {}


def test_no_page_is_wider_than_a_phone(visits):
    assert having(visits, "overflow") == {}


def test_no_table_is_cut_off_on_a_desktop(visits):
    assert sum(visit["tables"] for visit in visits.values()) > 100
    assert having(visits, "cutOff") == {}


def test_no_page_shows_a_backtick(visits):
    assert having(visits, "backticks") == {}


def test_code_is_folded_until_asked_for(site, page):
    page.goto((site / "notebooks/occhino.html").as_uri())
    assert page.locator(".cell_input:visible").count() == 0
    page.locator("details.hide summary").first.click()
    assert page.locator(".cell_input:visible").count() == 1


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_opens_with_its_verdicts_and_folds_its_other_long_tables(site, page, paper):
    page.goto((site / f"notebooks/{paper}.html").as_uri())
    shown = page.locator(".exhibit-table:visible")
    assert "Verdict" in shown.first.locator("thead").inner_text()
    assert shown.first.bounding_box()["y"] < DESKTOP["height"]
    lengths = shown.evaluate_all("tables => tables.map((t) => t.querySelectorAll('tr').length)")
    assert max(lengths[1:]) <= 10
    page.get_by_role("button", name="Show all tables").click()
    assert shown.count() == page.locator(".exhibit-table").count() > len(lengths)


def test_a_link_to_a_folded_exhibit_opens_it(site, page):
    page.goto((site / "notebooks/denicolo.html").as_uri() + "#exhibit-table-7")
    table = page.locator("#exhibit-table-7 ~ details table")
    expect(table).to_be_in_viewport()
    page.get_by_role("link", name="The evidence", exact=True).click()
    expect(page.locator("#exhibit-claims ~ details table")).to_be_in_viewport()


def test_a_link_arrives_at_once_so_that_no_glide_can_carry_the_page_past_it(site, page):
    page.goto((site / "notebooks/denicolo.html").as_uri())
    jump = """() => {
      const section = [...document.querySelectorAll("article section")].at(-2);
      const before = section.getBoundingClientRect().top;
      location.hash = section.id;
      return [before, section.getBoundingClientRect().top];
    }"""
    before, after = page.evaluate(jump)
    assert -100 < after < DESKTOP["height"] < before


def test_figures_from_one_cell_each_have_their_own_alternative_text(site, page):
    page.goto((site / "notebooks/duarte_eisenbach.html").as_uri())
    names = page.locator(".cell_output img").evaluate_all("images => images.map((i) => i.alt)")
    assert "Figure 5, holding companies" in names
    assert len(set(names)) == len(names)
