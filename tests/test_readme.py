import re
from pathlib import Path

import pytest
import yaml

import bankcap
from bankcap.site.readme import with_scorecard

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_scorecard_is_true_to_the_ledger():
    assert with_scorecard(ROOT) == README, "run `make scorecard`"


def test_every_page_of_the_manual_is_listed():
    listed = set(re.findall(r"^\| \[[^]]+\]\((\S+\.md)\)", README, re.MULTILINE))
    assert listed == {page.relative_to(ROOT).as_posix() for page in PAGES[1:]}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_linked_file_exists(page):
    links = re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_citation_file_names_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())
    assert citation["version"] == bankcap.__version__


def test_the_python_example_runs():
    (code,) = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    *steps, last = code.splitlines()
    exec("\n".join(steps), names := {})
    assert eval(last, names).to_frame()["capital"].sum() > 0
