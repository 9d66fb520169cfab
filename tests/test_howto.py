"""The manual's examples run as they are printed."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


COMMANDS = "".join(blocks(ROOT / "docs/howto.md", "sh")).replace("\\\n", "").splitlines()
PAGES = [page for page in sorted(ROOT.glob("docs/*.md")) if blocks(page, "python")]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "results").mkdir()
    for table in ROOT.glob("results/*.csv"):
        shutil.copy(table, tmp_path / "results")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_of_the_how_to(run_cli, command):
    program, *words = shlex.split(command)
    run = run_cli(*words)
    assert (program, run.code) == ("bankcap", 0), run.err
    assert run.out.strip()
    assert "warning" not in run.err
    if "--out" in words:
        assert Path(words[words.index("--out") + 1]).exists()


@pytest.mark.filterwarnings("error::bankcap.errors.DataWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_python_of_a_page_runs_without_a_notice(page):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    assert len(names) > 2
