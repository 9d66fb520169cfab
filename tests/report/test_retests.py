import pytest

from bankcap.report import Claim, Report, read_ledger, read_retests
from bankcap.report.ledger import LedgerError
from bankcap.report.retests import Answer, tally

PUBLISHED = """exhibit,row,column,published,tolerance,reason,basis,note,why
Table 1,rounded,,0.30,,,printed,,
Table 1,tolerant,,0.30,0.05,revisions,printed,,
Table 1,claim,,It rises,,,inferred,Any rise counts,
Table 1,given,,7,,,input,,
"""


@pytest.fixture
def report(tmp_path):
    (tmp_path / "toy.csv").write_text(PUBLISHED)
    return Report("toy", tmp_path / "out", tmp_path / "toy.csv")


@pytest.mark.parametrize(
    ("row", "ours", "verdict"),
    [
        ("rounded", 0.304, "holds"),
        ("rounded", 0.306, "differs"),
        ("tolerant", 0.35, "holds"),
        ("tolerant", 0.351, "differs"),
        ("claim", Claim(True, "up"), "holds"),
        ("claim", Claim(False, "down"), "differs"),
    ],
)
def test_a_retest_has_the_ledgers_standard(report, row, ours, verdict):
    report.retest("Table 1", [Answer("Other banks", row, ours)])
    assert report.retests["verdict"].tolist() == [verdict]


def test_retests_are_written_beside_a_ledger_that_they_do_not_change(report):
    for _ in range(2):  # as when a cell is run again
        report.retest("Table 1", [Answer("Other banks", "claim", Claim(True, "up"), "Later years")])
    report.needs_data("Table 1", "Needs the paper's banks.")
    report.finish()
    found = read_retests(report.folder / "retests.csv")
    assert found.iloc[0].to_dict() == {
        **{"paper": "toy", "exhibit": "Table 1", "row": "claim", "column": ""},
        **{"sample": "Other banks", "published": "It rises", "computed": "up", "verdict": "holds"},
        "note": "Later years. Any rise counts.",
    }
    assert tally(found).to_numpy().tolist() == [[1, 0]]
    assert set(read_ledger(report.folder / "ledger.csv")["verdict"]) == {"needs-data"}


@pytest.mark.parametrize("row", ["given", "unknown"])
def test_an_input_or_an_unpublished_row_cannot_be_retested(report, row):
    with pytest.raises(LedgerError, match=row):
        report.retest("Table 1", [Answer("Other banks", row, 7)])
