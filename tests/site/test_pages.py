"""The text of pages, which needs no built site."""

from dataclasses import dataclass
from pathlib import Path

import pytest

from bankcap import rosen
from bankcap.site import benchmarks, docstrings, errata, readme
from bankcap.site.manual import Links

ROOT = Path(__file__).parents[2]


def test_the_benchmarks_page_is_true_to_the_results():
    page = (ROOT / readme.BENCHMARKS).read_text(encoding="utf-8")
    assert readme.with_benchmarks(ROOT) == page, "run `make scorecard`"


def drawn(folder, target):
    files = {
        "targets.csv": f"group,name,what,baseline,target\nAll,ours,,,{target}",
        "results.csv": "name,seconds,baseline_seconds,ratio,peak_mb\nours,2,6,3,300\nother,1,,,100",
        "capital_gaps.csv": "name,gap\nours,0.03\nours,0.01",
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return benchmarks.results(folder)


@pytest.mark.parametrize(
    ("target", "result"),
    [
        ("ratio >= 3", "met, gap 3%"),
        ("ratio >= 3; seconds < 2", "**missed**: time 2 s, gap 3%"),
        ("gap <= 0.02", "**missed**: gap 3%"),
        ("seconds <= 0.5 baseline", "met, gap 3%"),
        ("peak_mb <= 2 other", "**missed**: memory 3 times, gap 3%"),
        ("peak_mb <= 2 absent", "not measured"),
    ],
)
def test_a_benchmark_is_judged_by_its_target(tmp_path, target, result):
    page = drawn(tmp_path, target)
    assert f" | {result} | 2 | 6 | 3 | 300 |" in page
    assert ("**Missed:** `ours`." in page) == ("missed" in result)
    assert "| `other` |" in page  # a row with no target is shown all the same


def test_a_target_that_cannot_be_read_is_refused(tmp_path):
    with pytest.raises(ValueError, match="speed > 3"):
        drawn(tmp_path, "speed > 3")


def test_two_papers_may_have_errata_of_one_title():
    page = errata.with_targets("## Slips\n\n### A\n\n| Eq. 3 | x |\n\n### B\n\n#### Eq. 3\n")
    assert '| <span id="erratum-a-eq-3"></span>Eq. 3 | x |' in page
    assert "(erratum-b-eq-3)=\n#### Eq. 3" in page
    assert "(erratum-b-slips)=\n### B" in page


def test_a_linked_file_comes_along_and_a_link_to_a_folder_becomes_text(tmp_path):
    text = "[a](../LICENSE) [b](../notebooks/) [c](../README.md#limits) [d](absent.csv)"
    followed = Links(ROOT, tmp_path, ()).follow("docs/page.md", text)
    assert followed == "[a](../LICENSE) b [c](/index.md) [d](absent.csv)"
    assert [file.name for file in tmp_path.iterdir()] == ["LICENSE"]


def test_the_reference_gives_the_meaning_of_each_parameter():
    entry = docstrings.entry("bankcap.rosen.Parameters", rosen.Parameters, {})
    assert all(f"<code>{name}</code>" in entry for name in rosen.Parameters().to_dict())
    assert "capital requirement of bank 1" in entry


@dataclass
class Answer:
    """An answer.

    Attributes
    ----------
    value
        What was found.
    """

    value: float
    rounds: int  # how many it took


def find(table: str, *, tail: float = 0.1) -> Answer:
    """Find it.

    Parameters
    ----------
    tail
        The share of the worst cases.
    """


def test_an_entry_is_made_from_the_docstring_and_links_to_its_result():
    homes = {id(Answer): "package.Answer", id(find): "package.find"}
    function = docstrings.entry("package.find", find, homes)
    assert "find(table, *, tail=0.1) -> ~package.Answer" in function
    assert "**tail**: The share of the worst cases." in function
    result = docstrings.entry("package.Answer", Answer, homes)
    assert "**value**: What was found." in result
    assert "how many it took" in result
    assert "The same as :py:obj:`package.find`" in docstrings.entry("other.find", find, homes)
