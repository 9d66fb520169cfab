"""No command loses a file or a guarantee, and each ends cleanly."""

import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bankcap import hong
from bankcap.cli import stopping

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = ["banks.csv", "debts.csv", "scenarios.csv"]
GOAL = ["--tail", "0.1", "--risk-price", "2", "--default-cost", "0.1"]
on_posix = pytest.mark.skipif(os.name != "posix", reason="needs links, signals and ulimit")


@pytest.fixture
def here(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@on_posix
@pytest.mark.parametrize(
    ("link", "source", "target", "words"),
    [
        (None, "", "", ["capital", *FILES, *GOAL, "--out", "."]),
        (os.symlink, "real", "linked", ["clear", "real/banks.csv", "debts.csv", "--out", "linked"]),
        (os.symlink, "real/banks.csv", "b.csv", ["clear", "b.csv", "debts.csv", "--out", "real"]),
        (os.link, "real/banks.csv", "b.csv", ["clear", "b.csv", "debts.csv", "--out", "real"]),
        (
            shutil.copy,
            "debts.csv",
            "real/network.png",
            ["clear", "banks.csv", "real/network.png", "--out", "real"],
        ),
        (
            shutil.copy,
            "price_impacts.csv",
            "real/assets.csv",
            [
                "vulnerability",
                "holdings.csv",
                "--price-impacts",
                "real/assets.csv",
                "--out",
                "real",
            ],
        ),
    ],
)
def test_no_command_replaces_a_file_that_it_read(run_cli, here, link, source, target, words):
    (here / "real").mkdir()
    shutil.copy("banks.csv", "real")
    if link:
        link(here / source, here / target)
    before = contents(here)
    run = run_cli(*words)
    assert (run.code, "would replace the input" in run.err) == (2, True)
    assert contents(here) == before


def test_results_may_go_beside_inputs_of_other_names(run_cli, here):
    Path("banks.csv").rename("mine.csv")
    for _ in range(2):
        assert run_cli("clear", "mine.csv", "debts.csv", "--out", ".").code == 0
    assert "payment" in Path("banks.csv").read_text()


@pytest.mark.parametrize("unit", [1, 1e-6, 1e9])
def test_capital_keeps_its_guarantee_as_it_is_read(run_cli, here, unit):
    for name in FILES[:2]:
        table = pd.read_csv(name)
        table[table.select_dtypes("number").columns] *= unit
        table.to_csv(name, index=False)
    screen = run_cli("capital", *FILES, *GOAL, "--out", "out").out
    found = hong.capital(*FILES, tail=0.1, risk_price=2, default_cost=0.1)
    files = (Path("out", f"banks.{kind}").read_text() for kind in ("csv", "tex", "html"))
    frame = found.to_frame()
    on_screen = (screen, repr(found), found._repr_html_(), repr(frame), frame._repr_html_())
    for text in (*on_screen, *files):
        ungrouped = re.sub(r"(?<=\d),(?=\d{3})", "", text) if text[0] != '"' else text
        cells = re.findall(r"Example [A-Z][a-z]+\D+([\d.]+(?:E-\d+)?)", ungrouped)
        assert found.problem.risk(np.array(cells, float)) == 0, text
    assert "confirmed by clearing: 0." in screen
    assert found.problem.risk(found.capital * (1 - 1e-6)) > 0  # so rounding down would fail


def test_each_command_says_how_it_read_its_tables(run_cli, here):
    Path("h.csv").write_text(Path("holdings.csv").read_text().replace("bank,", "Wer,", 1))
    options = ["--column", "bank=Wer", "--assets", "treasuries,home_loans", "--ignore", "001"]
    run = run_cli("vulnerability", "h.csv", *options, "--json")
    (reading,) = run.json["inputs"]
    assert set(reading["left_out"]) == {"001", "mortgage_bonds", "business_loans"}
    assert f"{reading['banks']} banks, {len(reading['dates'])} dates" in run.err
    assert "bank = Wer" in run.err and "assets = treasuries, home_loans" in run.err
    run = run_cli("capital", *FILES, *GOAL, "--json")
    assert [each["table"] for each in run.json["inputs"]] == ["banks", "debts", "scenarios"]
    assert "direction: debtor owes creditor" in run.err


def test_letters_that_no_font_has_get_a_notice_for_each_figure(run_cli, here):
    for name in FILES[:2]:  # an unassigned character, so that no installed font has it
        Path(name).write_text(Path(name).read_text().replace("Alpha", "銀行\u0378"), "utf-8")
    run = run_cli("clear", *FILES[:2], "--out", "out")
    assert run.code == 0
    assert run.err.count("shows boxes") == len(list(Path("out").glob("*.png")))
    assert "Glyph" not in run.err


@pytest.mark.parametrize(
    "error",
    [MemoryError(), RuntimeError("can't start new thread"), ImportError("failed to map segment")],
)
def test_running_out_of_memory_is_a_short_message(run_cli, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(hong, "clear", fail)
    run = run_cli("clear", "a", "b")
    assert (run.code, run.err.count("\n"), "out of memory" in run.err) == (2, 1, True)
    assert not stopping.is_out_of_memory(RuntimeError("a fault of ours"))


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_a_grid_beyond_the_cap_on_memory_is_refused_with_its_size():
    command = f"ulimit -v 3000000; '{sys.executable}' -m bankcap solve denicolo --set n_L=17820"
    done = subprocess.run(["bash", "-c", command], capture_output=True, text=True)
    assert (done.returncode, "GB of memory" in done.stderr) == (2, True), done.stderr


BUSY = """
import signal, sys
from pathlib import Path
from bankcap import hong
from bankcap.cli import main
from bankcap.files import atomic_files

def deaf(*_, **__):
    signal.signal(signal.SIGINT, lambda *_: None)  # as a solver in compiled code is
    with atomic_files(Path("out")):
        print("busy", file=sys.__stdout__, flush=True)
        while True:
            signal.pause()

hong.clear, sys.argv[1:] = deaf, ["clear", "a", "b"]
main()
"""


@on_posix
def test_ctrl_c_ends_a_solver_that_does_not_listen_and_leaves_no_half_file(here):
    with subprocess.Popen([sys.executable, "-c", BUSY], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"busy\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    assert list((here / "out").iterdir()) == []


@on_posix
def test_ctrl_c_in_python_stops_highs_itself(request):
    import cvxpy as cp
    from bankcap.hong.programs.backend import solve_program

    # A market-split problem, which branch and bound would take days to finish.
    weights = np.random.default_rng(0).integers(0, 100, (7, 60))
    x, miss = cp.Variable(60, boolean=True), cp.Variable(7)
    rows = [weights @ x + miss == weights.sum(axis=1) // 2]
    before = set(threading.enumerate())
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job has none.
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, earlier))

    def interrupt():
        while len(set(threading.enumerate()) - before) < 2:  # this thread and the solver's
            time.sleep(0.01)
        time.sleep(0.1)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        solve_program(cp.Problem(cp.Minimize(cp.norm1(miss)), rows), seconds=120)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


def test_an_optimal_policy_keeps_its_guarantee_as_it_is_read(run_cli):
    screen = run_cli("solve", "rosen", "--set", "surcharge=both", "--optimal").out
    policy = dict(re.findall(r"^(kappa[12]|phi) +(\S+) ", screen, re.MULTILINE))
    again = run_cli("solve", "rosen", *(f"--set={n}={x}" for n, x in policy.items()), "--json")
    assert (len(policy), again.json["results"]["SR"]) == (3, 0)
