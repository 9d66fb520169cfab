from pathlib import Path

import pytest

from bankcap.pipeline.parking import Run, Ticket, collect, park

TICKET = Ticket("paper@toy", ["code"], ["papers.toy"], ["exhibits"], ["toy.ipynb"])
FIRST = Run("first", forced=True)


@pytest.fixture(autouse=True)
def parked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("code/model.py", "exhibits/table.csv", "toy.ipynb"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("1")
    Path("params.yaml").write_text("papers: {toy: {x: 1}, other: {x: 1}}")
    park(TICKET, TICKET.inputs(), FIRST)


def test_outputs_are_out_of_sight_until_collected_and_are_collected_once():
    assert not Path("exhibits").exists()
    assert collect(TICKET.stage, FIRST)
    assert Path("exhibits/table.csv").read_text() == "1"
    assert not collect(TICKET.stage, FIRST)


@pytest.mark.parametrize(
    ("file", "text", "still_good"),
    [
        ("code/model.py", "22", False),
        ("code/new.py", "", False),
        ("toy.ipynb", "22", False),
        ("params.yaml", "papers: {toy: {x: 2}, other: {x: 1}}", False),
        ("params.yaml", "papers: {toy: {x: 1}, other: {x: 2}}", True),
        ("params.yaml", "papers: {", False),
        ("build/ahead/paper@toy/receipt.json", "{", False),
    ],
)
def test_outputs_are_taken_only_if_nothing_behind_them_has_changed(file, text, still_good):
    Path(file).write_text(text)
    assert collect(TICKET.stage, Run("later", forced=False)) == still_good
    assert Path("exhibits").exists() == still_good


def test_a_forced_run_takes_nothing_from_an_earlier_one():
    assert not collect(TICKET.stage, Run("later", forced=True))
