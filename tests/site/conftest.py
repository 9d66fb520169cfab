from pathlib import Path

import pytest

SITE = Path(__file__).parents[2] / "results" / "site"


@pytest.fixture(scope="session")
def site():
    if not (SITE / "index.html").exists():
        pytest.skip("needs the site: run `make repro` first")
    return SITE


@pytest.fixture(scope="session")
def browser(site, chromium):
    return chromium


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 800}, offline=True)
    yield page
    page.close()
