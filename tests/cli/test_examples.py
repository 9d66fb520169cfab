import bankcap as bc


def test_the_examples_are_written_and_then_work(run_cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written = run_cli("examples", "--json").json["files"]
    assert sorted(file.name for file in (tmp_path / "examples").iterdir()) == sorted(written)
    assert {"holdings.csv", "totals.csv", "params.yaml"} <= set(written)
    assert run_cli("clear", "examples/banks.csv", "examples/debts.csv").code == 0
    assert run_cli("examples").code == 0


def test_a_file_of_the_users_is_never_replaced(run_cli, tmp_path):
    (tmp_path / "debts.csv").write_text("mine")
    run = run_cli("examples", tmp_path)
    assert run.code == 2 and "debts.csv exists" in run.err
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"debts.csv": "mine"}


def test_a_file_is_no_folder(run_cli):
    assert "is a file" in run_cli("examples", bc.examples() / "banks.csv").err
