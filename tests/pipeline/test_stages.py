"""`dvc.yaml` against what the code really imports."""

import ast
import re
import shutil
import subprocess
from copy import deepcopy
from importlib.util import resolve_name
from pathlib import Path

import grimp
import pytest
import yaml
from dvc.config import Config

from bankcap.derived.fingerprint import of_code
from bankcap.pipeline.derive import recipes
from bankcap.pipeline.extras import extras
from bankcap.pipeline.settings import read_settings

ROOT = Path(__file__).parents[2]
STAGES = yaml.safe_load((ROOT / "dvc.yaml").read_text())["stages"]
PARAMS = yaml.safe_load((ROOT / "params.yaml").read_text())
GROUPS = {"papers": "paper", "papers_on_filings": "paper_on_filings"}
PAPERS = {paper: stage for group, stage in GROUPS.items() for paper in PARAMS[group]}


@pytest.fixture(scope="module")
def graph():
    """grimp reads no stubs, and a lazy package names its imports only there."""
    graph = grimp.build_graph("bankcap", cache_dir=None)
    for stub in (ROOT / "src/bankcap").glob("*/**/__init__.pyi"):
        package = ".".join(stub.parent.relative_to(ROOT / "src").parts)
        for module in imports(stub, package).values():
            graph.add_import(importer=package, imported=module_of(graph, module))
    return graph


def imports(file, package=""):
    """The full name of each thing that a file imports, by the name that it has there."""
    found = {}
    for line in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(line, ast.ImportFrom):
            home = resolve_name("." * line.level + (line.module or ""), package)
            found |= {name.asname or name.name: f"{home}.{name.name}" for name in line.names}
        elif isinstance(line, ast.Import):
            found |= {name.asname or name.name: name.name for name in line.names}
    return {name: full for name, full in found.items() if full.startswith("bankcap.")}


def module_of(graph, name):
    return name if name in graph.modules else module_of(graph, name.rpartition(".")[0])


def declared(stage, key=""):
    paths = (Path(path.replace("${key}", key)) for path in stage["deps"])
    return {path.stem for path in paths if path.parts[:2] == ("src", "bankcap")}


def with_extras(paper):
    deps = STAGES[PAPERS[paper]]["do"]["deps"]
    return {"deps": deps + extras(paper) * ("build/extras/${key}.txt" in deps)}


def used(graph, packages):
    names = {f"bankcap.{package}" for package in packages}
    for name in list(names):
        names |= graph.find_upstream_modules(name, as_package=True)
    return {name.split(".")[1] for name in names if "." in name}


def imported_by_notebook(paper):
    """The top package loads nothing by itself, so only the names that are taken from it count."""
    script, stub = ROOT / "notebooks" / f"{paper}.py", ROOT / "src/bankcap/__init__.pyi"
    names = {full.split(".")[1] for full in imports(script).values()}
    names |= set(re.findall(r"^[^#\n]*\bbc\.(\w+)", script.read_text("utf-8"), re.MULTILINE))
    lazy = imports(stub, "bankcap") if stub.exists() else {}
    return {lazy[name].split(".")[1] if name in lazy else name for name in names}


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_depends_on_all_the_code_it_uses_and_on_no_other_paper(graph, paper):
    dependencies = declared(with_extras(paper), paper)
    assert used(graph, imported_by_notebook(paper)) <= dependencies
    joined = {"duarte_eisenbach", "hong"} if paper == "us_banks" else set()
    assert dependencies & set(PAPERS) == {paper, *joined}


@pytest.mark.parametrize("paper", PARAMS["papers"])
def test_the_checksums_of_a_papers_extras_are_renewed_when_any_changes(paper):
    for path in (Path(path) for path in extras(paper) if (ROOT / path).exists()):
        assert any(path.is_relative_to(folder) for folder in STAGES["extras"]["deps"])


def test_the_tour_depends_on_all_the_code_it_uses(graph):
    assert used(graph, imported_by_notebook("tour")) <= declared(STAGES["tour"])


def test_a_change_to_any_notebook_wakes_the_stage_that_runs_ahead():
    assert list(STAGES)[:2] == ["params", "ahead"]
    scripts = {f"notebooks/{name}.py" for name in (*PAPERS, "tour")}
    assert scripts <= set(STAGES["ahead"]["deps"])


def test_the_panel_depends_on_all_the_code_it_uses(graph):
    assert used(graph, ["filings"]) <= declared(STAGES["panel"])


def test_the_params_file_shows_every_setting_of_every_notebook():
    settings = read_settings(ROOT / "params.yaml")
    shown = {paper: set(values) for group in GROUPS for paper, values in PARAMS[group].items()}
    assert shown == {paper: set(values) for paper, values in settings.papers.items()}
    assert set(shown) == {file.stem for file in (ROOT / "notebooks").glob("*.py")} - {"tour"}


@pytest.mark.parametrize("paper", [paper for paper in PAPERS if recipes(paper)])
def test_derived_tables_depend_on_their_code_and_their_paper_on_them(paper):
    stage = STAGES.get(f"derive_{paper}") or STAGES["derive"]["do"]
    code = {Path(file.split("/")[0]).stem for file in of_code(f"bankcap.{paper}.derive")}
    assert code <= declared(stage, paper)
    needs = [path.replace("${key}", paper) for path in with_extras(paper)["deps"]]
    assert f"data/derived/{paper}" in needs


@pytest.mark.parametrize("paper", [paper for paper in PAPERS if recipes(paper)])
def test_the_fingerprint_covers_every_import_but_those_that_print_or_draw(graph, paper):
    files, graph = of_code(f"bankcap.{paper}.derive"), deepcopy(graph)
    showing = r"bankcap\.(progress|results|solved|report\.tables|\w+\.(plots|meanings))"
    for module in [module for module in graph.modules if re.fullmatch(showing, module)]:
        graph.remove_module(module)
    covered = {f"bankcap/{file}".removesuffix(".py").removesuffix("/__init__") for file in files}
    imported = graph.find_upstream_modules(f"bankcap.{paper}.derive")
    assert {name.replace(".", "/") for name in imported} <= covered


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs git")
def test_dvc_is_told_that_an_archive_has_no_git(tmp_path):
    command = ["git", "archive", "--format=zip", "-o", tmp_path / "a.zip", "HEAD", ".dvc/config"]
    subprocess.run(command, cwd=ROOT, check=True)
    shutil.unpack_archive(tmp_path / "a.zip", tmp_path)
    assert Config(str(tmp_path / ".dvc"))["core"]["no_scm"]
    assert "\n    no_scm" not in (ROOT / ".dvc/config").read_text()
