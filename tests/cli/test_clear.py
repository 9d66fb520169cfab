import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
BANKS, DEBTS = EXAMPLES / "banks.csv", EXAMPLES / "debts.csv"


@pytest.fixture
def chain(tmp_path):
    """A owes B 10 but has only 4. B owes outsiders 10 and has 1."""

    def write(debts="A,B,10", a="A"):
        (tmp_path / "b.csv").write_text(f"bank,outside_debt,outside_assets\n{a},0,4\nB,10,1\n")
        (tmp_path / "d.csv").write_text(f"debtor,creditor,amount\n{debts}\n")
        return tmp_path / "b.csv", tmp_path / "d.csv"

    return write


@pytest.mark.parametrize(
    ("options", "payments"),
    [
        ([], [4, 5]),
        (["--default-cost", "50%"], [2, 1.5]),
        (["--cross-default", "0.5"], [2, 1.5]),
        (["--price-impact", "0.04"], [3.2, 4]),
    ],
)
def test_the_json_has_each_banks_payment(run_cli, chain, options, payments):
    banks = run_cli("clear", *chain(), *options, "--json").json["banks"]
    assert [(each["bank"], each["defaulted"]) for each in banks] == [("A", True), ("B", True)]
    assert [each["payment"] for each in banks] == pytest.approx(payments)


def test_the_text_counts_the_defaults(run_cli, chain):
    assert (
        "Defaults: 2 of 2 banks, 1 by contagion. Unpaid debt: 11" in run_cli("clear", *chain()).out
    )


def test_a_square_table_gives_the_same_answer_as_a_list(run_cli):
    square = run_cli("clear", BANKS, EXAMPLES / "debts_square.csv", "--json").json
    listed = run_cli("clear", BANKS, DEBTS, "--json").json
    assert square.pop("inputs") != listed.pop("inputs")
    assert square == listed


def test_price_impacts_may_come_from_a_file(run_cli, chain, tmp_path):
    (tmp_path / "i.csv").write_text("asset,price_impact\nloans,0.04\n")
    found = run_cli("clear", *chain(), "--price-impacts", tmp_path / "i.csv", "--json").json
    assert found["prices"] == [{"asset": "loans", "price": pytest.approx(0.8)}]


@pytest.mark.parametrize(
    ("debts", "options", "words"),
    [
        ("A,B,-10", [], ["d.csv", "'A'", "negative"]),
        ("A,A,10", [], ["'A' owes itself"]),
        ("A,Z,10", [], ["'Z' is not a bank"]),
        ("A,B,10", ["--default-cost", "10"], ["default cost", "not 10"]),
        ("A,B,10", ["--default-cost", "lots"], ["'lots' is not a number"]),
        ("A,B,10", ["--price-impact", "0.2"], ["could fall too far", "below 0.1"]),
        ("A,B,10", ["--price-impact", "absent.csv"], ["absent.csv"]),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(run_cli, chain, debts, options, words):
    run = run_cli("clear", *chain(debts), *options)
    assert (run.code, run.out) == (2, "")
    assert all(word in run.err for word in words), run.err


def test_out_writes_tables_and_figures_in_which_a_name_stays_text(run_cli, chain, tmp_path):
    name = "=$\\x$<b>"
    assert run_cli("clear", *chain(f"{name},B,10", name), "--out", tmp_path / "out").code == 0
    written = {file.name for file in (tmp_path / "out").iterdir()}
    assert {"banks.csv", "banks.tex", "network.png", "shortfalls.pdf"} <= written
    assert f"'{name}" in (tmp_path / "out" / "banks.csv").read_text()


def test_clearing_loads_no_modelling_or_plotting_library():
    code = (
        "import sys; from bankcap.cli import main;"
        f"main(['clear', {str(BANKS)!r}, {str(DEBTS)!r}]);"
        "sys.exit(bool({'cvxpy', 'matplotlib', 'networkx'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0 and "Defaults" in done.stdout, done.stderr
