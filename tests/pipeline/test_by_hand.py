"""What a notebook needs when no stage has run, and what it leaves when one has."""

import os
import shutil
from pathlib import Path

import jupytext
import nbformat
import pytest

from bankcap import filings, workspace
from bankcap.errors import InputError
from bankcap.pipeline.notebooks import execute

ROOT = Path(__file__).parents[2]


@pytest.fixture
def clone(tmp_path, monkeypatch):
    (tmp_path / "dvc.yaml").touch()
    (tmp_path / "notebooks").mkdir()
    monkeypatch.setattr(workspace, "sources", lambda: tmp_path)
    monkeypatch.chdir(tmp_path / "notebooks")
    return tmp_path


def test_the_panel_is_built_on_first_use_from_the_params_file(clone, monkeypatch):
    small, seeds = filings.simulate_panel(0, banks=20, first="2015Q1", last="2015Q4"), []
    monkeypatch.setattr("bankcap.filings.build.simulate_panel", lambda s: seeds.append(s) or small)
    (clone / "params.yaml").write_text("filings: {source: auto, seed: 7}")
    for _ in range(2):
        assert filings.load_panel(workspace.panel_folder()).banks.equals(small.banks)
    assert seeds == [7]


def test_a_folder_of_filings_is_looked_for_from_the_checkouts_root(clone):
    (clone / "params.yaml").write_text("filings: {source: real, folder: mine}")
    with pytest.raises(InputError, match="does not exist") as error:
        filings.load_panel(workspace.panel_folder())
    assert str(clone / "mine") in str(error.value)


def test_no_other_folder_gets_a_panel_unasked(clone):
    with pytest.raises(InputError, match="holds no panel"):
        filings.load_panel(clone / "misspelt")


def test_a_notebook_with_widgets_gives_the_same_bytes_twice():
    script = "# %%\nimport ipywidgets\n\nipywidgets.IntSlider()\n"
    runs = (execute("toy", jupytext.reads(script, "py:percent"), {}, {}) for _ in range(2))
    first, second = map(nbformat.writes, runs)
    assert first == second
    assert "A widget appears here" in first


@pytest.mark.parametrize("name", [file.stem for file in sorted(ROOT.glob("notebooks/*.ipynb"))])
def test_jupyterlab_keeps_a_committed_pair_in_step(tmp_path, name):
    """The contents manager is what JupyterLab calls to open and to save."""
    (tmp_path / "notebooks").mkdir()
    for file in ("pyproject.toml", f"notebooks/{name}.py", f"notebooks/{name}.ipynb"):
        shutil.copy(ROOT / file, tmp_path / file)
    script, path = tmp_path / f"notebooks/{name}.py", f"notebooks/{name}.ipynb"
    before = script.read_bytes()
    os.utime(script, (0, 0))  # The pipeline writes a notebook long after its script.
    manager = jupytext.TextFileContentsManager(root_dir=str(tmp_path))
    opened = manager.get(path)
    assert any(cell.get("outputs") for cell in opened["content"].cells)
    manager.save(opened, path)
    assert script.read_bytes() == before
    opened["content"].cells.append(nbformat.v4.new_code_cell("1 + 1"))
    manager.save(opened, path)
    assert script.read_bytes() == before + b"\n# %%\n1 + 1\n"
