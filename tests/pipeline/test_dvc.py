"""The real `dvc.yaml`, run by DVC on two toy papers. Each test starts where the last one ended."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
import yaml

pytestmark = pytest.mark.skipif(
    os.name != "posix" or not shutil.which("git"), reason="needs git and process groups"
)

ROOT = Path(__file__).parents[2]
NOTEBOOK = """\
# %% tags=["parameters"]
value = 2.0

# %%
import os, time
from pathlib import Path

from bankcap.report import Report

# The tests steer a run through files that are no dependency.
signs = Path("../signs")
(signs / f"{name}-{{os.getpid()}}").touch()
while (signs / "meet").exists() and not list(signs.glob("{other}-*")):
    time.sleep(0.05)
while (signs / "hold_{name}").exists():
    time.sleep(0.05)
if (signs / "fail_{name}").exists():
    raise ValueError("asked to fail")

report = Report("{name}")
report.compare("Table 1", {{"two": value}})
report.finish()
"""
PUBLISHED = (
    "exhibit,row,column,published,tolerance,reason,basis,note,why\nTable 1,two,,2.0,,,printed,,"
)


class Checkout:
    def __init__(self, root):
        self.root, self.signs = root, root.parent / "signs"
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.environment = os.environ | {"PATH": path, "PYTHONPATH": str(root / "src")}
        self.environment |= {"BANKCAP_JOBS": "2", "DVC_SITE_CACHE_DIR": str(root.parent / "dvc")}

    def start(self, *words, signs=()):
        shutil.rmtree(self.signs, ignore_errors=True)
        self.signs.mkdir()
        for sign in signs:
            (self.signs / sign).touch()
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(
            words, cwd=self.root, env=self.environment, start_new_session=True, **pipes
        )

    def run(self, *words, signs=(), fails=False):
        process = self.start(*words, signs=signs)
        try:
            said = process.communicate(timeout=240)[0]
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGINT)
            raise
        assert bool(process.returncode) == fails, said
        return said

    def ran(self):
        """The notebooks that the last command started, once for each start."""
        return sorted(sign.name.split("-")[0] for sign in self.signs.glob("*-*"))

    def kernels_alive(self):
        pids = (int(sign.name.split("-")[1]) for sign in self.signs.glob("*-*"))
        return [pid for pid in pids if psutil.pid_exists(pid)]

    def set(self, **values):
        papers = {name: {"value": value} for name, value in values.items()}
        document = {"series": "data/raw", "filings": {"folder": "data/raw"}, "papers": papers}
        (self.root / "params.yaml").write_text(yaml.safe_dump(document | {"papers_on_filings": {}}))

    def results(self):
        files = (file for file in (self.root / "results").rglob("*") if file.is_file())
        return {file: file.read_bytes() for file in files}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    root = tmp_path_factory.mktemp("essai") / "à part"
    for name in ("src/bankcap", "data/derived"):
        shutil.copytree(ROOT / name, root / name, ignore=shutil.ignore_patterns("*.nb?"))
    for folder in (".dvc", "data/raw", "data/published", "data/derived/us_banks", "notebooks"):
        (root / folder).mkdir(exist_ok=True)
    for name in (".dvc/config", ".dvc/.gitignore", ".dvcignore", ".gitignore", "requirements.txt"):
        shutil.copy(ROOT / name, root / name)
    for name, other in (("ant", "bee"), ("bee", "ant")):
        (root / f"src/bankcap/{name}").mkdir()
        (root / f"src/bankcap/{name}/__init__.py").touch()
        (root / f"notebooks/{name}.py").write_text(NOTEBOOK.format(name=name, other=other))
        (root / f"data/published/{name}.csv").write_text(PUBLISHED)
    found = Checkout(root)
    found.set(ant=2.0, bee=2.0)
    stages = yaml.safe_load((ROOT / "dvc.yaml").read_bytes())["stages"]
    stages = {
        name: stages[name] for name in stages if name in ("ahead", "extras", "paper", "ledger")
    }
    stages["ahead"]["deps"] = [path for path in stages["ahead"]["deps"] if (root / path).exists()]
    (root / "dvc.yaml").write_text(yaml.safe_dump({"stages": stages}, sort_keys=False))
    found.run("git", "init")
    found.run("git", "config", "user.name", "Toy")
    found.run("git", "config", "user.email", "toy@example.org")
    found.first = found.run("dvc", "repro", signs=["meet"]), found.ran()
    found.run("git", "add", ".")
    found.run("git", "commit", "-m", "Toys")
    return found


def test_notebooks_that_wait_for_each_other_finish_and_each_runs_once(checkout):
    said, ran = checkout.first
    assert ran == ["ant", "bee"]
    assert "Finished ant" in said and "Running stage 'paper@ant'" in said


def test_a_second_run_does_nothing(checkout):
    assert "Running stage" not in checkout.run("dvc", "repro")


def test_a_forced_run_reruns_each_notebook_and_gives_the_same_bytes(checkout):
    before = checkout.results()
    checkout.run("dvc", "repro", "-f", signs=["meet"])
    assert checkout.ran() == ["ant", "bee"]
    assert checkout.results() == before


def test_an_experiment_reruns_one_paper_and_its_metrics_show_the_change(checkout):
    checkout.run("dvc", "exp", "run", "-S", "papers.bee.value=3")
    assert checkout.ran() == ["bee"]
    changes = json.loads(checkout.run("dvc", "metrics", "diff", "--json"))
    assert list(changes) == ["results/metrics/bee.json"]
    moved = {name: change["diff"] for name, change in changes["results/metrics/bee.json"].items()}
    assert moved == {"scorecard.printed.exact": -1, "scorecard.printed.differs": 1}


def test_one_stage_runs_no_other_notebook(checkout):
    checkout.set(ant=4.0, bee=4.0)
    checkout.run("dvc", "repro", "paper@ant")
    assert checkout.ran() == ["ant"]


def test_a_failure_stops_the_other_notebook(checkout):
    checkout.set(ant=5.0, bee=5.0)
    before = checkout.results()
    said = checkout.run("dvc", "repro", signs=["meet", "fail_ant", "hold_bee"], fails=True)
    assert "asked to fail" in said and "Traceback" not in said
    assert (checkout.kernels_alive(), checkout.results()) == ([], before)


def test_ctrl_c_leaves_no_kernel_and_the_next_run_does_only_what_is_left(checkout):
    checkout.set(ant=6.0, bee=6.0)
    process = checkout.start("dvc", "repro", signs=["meet", "hold_bee"])
    assert any("Finished ant" in line for line in process.stdout)
    time.sleep(0.2)
    os.killpg(process.pid, signal.SIGINT)
    said = process.communicate(timeout=120)[0]
    assert process.returncode and "interrupted" in said and "Traceback" not in said
    assert checkout.kernels_alive() == list(checkout.root.rglob(".partial-*")) == []
    checkout.run("dvc", "repro")
    assert checkout.ran() == ["bee"]
    assert (checkout.root / "results/ledger.csv").read_text().count(",6,") == 2
