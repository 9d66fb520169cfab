import matplotlib as mpl
import pytest

from bankcap.report import Report, read_ledger

HEADER = "exhibit,row,column,published,tolerance,reason,basis,note,why\n"


@pytest.fixture
def published(tmp_path):
    (tmp_path / "toy.csv").write_text(f"{HEADER}Table 1,a,,1,,,printed,,\nTable 1,b,,2,,,printed,,")
    return tmp_path / "toy.csv"


def run(paper, folder, published):
    report = Report(paper, folder, published)
    for row in ("a", "a", "b", "a", "b"):  # two cells, each run more than once
        report.compare("Table 1", {row: 1})
    report.finish()


def test_building_a_report_changes_no_file_and_no_setting(tmp_path, published):
    (tmp_path / "ledger.csv").write_text("mine")
    with mpl.rc_context({"font.size": 31}):
        before = dict(mpl.rcParams)
        Report("toy", tmp_path, published), Report("toy", tmp_path / "new", published)
        assert dict(mpl.rcParams) == before
    assert (tmp_path / "ledger.csv").read_text() == "mine"
    assert not (tmp_path / "new").exists()


def test_a_cell_that_is_run_again_replaces_its_own_files(tmp_path, published):
    run("toy", tmp_path / "out", published)
    names = sorted(file.name for file in tmp_path.glob("out/table*.csv"))
    assert names == ["table_1.csv", "table_1_part_2.csv"]


def test_finishing_keeps_the_rows_of_other_papers(tmp_path, published):
    for paper in ("one", "two", "one"):
        run(paper, tmp_path, published)
    assert read_ledger(tmp_path / "ledger.csv")["paper"].tolist() == ["one", "one", "two", "two"]
