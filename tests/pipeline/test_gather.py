import pandas as pd
import pytest

from bankcap.pipeline import stages
from bankcap.report import read_retests
from bankcap.report.ledger import write_ledger
from bankcap.workspace import sources

ROWS = {"hong": [], "rosen": ["rosen"], "us_banks": ["hong", "hong"]}


@pytest.mark.parametrize("again", [["hong"], ["us_banks"], ["rosen"], ["hong", "us_banks"]])
def test_a_rerun_of_some_notebooks_neither_loses_nor_doubles_hongs_retests(tmp_path, again):
    folders = stages.Folders(results=tmp_path / "out", ledgers=tmp_path / "ledgers")
    for table in (sources() / "results").glob("*.csv"):
        empty = pd.read_csv(table, nrows=0)
        for notebook, papers in ROWS.items():
            rows = empty.assign(paper=papers) if table.name == "retests.csv" else empty
            write_ledger(rows, folders.ledgers / notebook / table.name)
    stages.gather(list(ROWS), folders)
    stages.gather(again, folders, earlier=folders.results)
    assert list(read_retests(folders.results / "retests.csv")["paper"]) == ["hong", "hong", "rosen"]
