"""The tables in `data/derived/` and `results/retests.csv`, as they are committed."""

from pathlib import Path

import pytest

from bankcap.filings import real_data
from bankcap.pipeline import derive
from bankcap.pipeline.settings import read_settings
from bankcap.report import read_ledger, read_retests

ROOT = Path(__file__).parents[2]
DERIVED = ROOT / "data" / "derived"
PAPERS = read_settings(ROOT / "params.yaml").papers
KEY = ["paper", "exhibit", "row", "column"]


@pytest.fixture(scope="module")
def retests():
    return read_retests(ROOT / "results" / "retests.csv")


def test_every_set_is_committed_and_fresh():
    sets = {f"{paper}/{recipe.name}" for paper in PAPERS for recipe in derive.recipes(paper)}
    assert {path.relative_to(DERIVED).as_posix() for path in DERIVED.glob("*/*")} == sets
    assert derive.stale_sets(PAPERS, DERIVED) == []


def test_the_tables_are_small():
    assert sum(file.stat().st_size for file in DERIVED.rglob("*.*")) < 3e6


def test_make_data_gets_exactly_the_sources_of_the_sets():
    needed = {name for paper in PAPERS for one in derive.recipes(paper) for name in one.sources}
    assert needed == set(real_data.file_names())


def test_each_retest_is_of_a_ledger_row_that_still_needs_data(retests):
    both = retests.merge(read_ledger(ROOT / "results/ledger.csv"), on=[*KEY, "published"])
    assert len(both) == len(retests) and not retests.duplicated([*KEY, "sample"]).any()
    assert set(both["verdict_y"]) == {"needs-data"}
    assert set(both["verdict_x"]) == {"holds", "differs"}
    assert not both["computed_x"].str.contains(r"^$|\bnan\b").any()


def test_at_least_forty_of_duarte_and_eisenbachs_claims_are_retested(retests):
    rows = retests.query("paper == 'duarte_eisenbach'").drop_duplicates(KEY)
    assert rows["exhibit"].str.startswith("Figure").sum() >= 40
