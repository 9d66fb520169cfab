from dataclasses import fields
from importlib import import_module
from pathlib import Path

import pytest

from bankcap.pipeline.settings import read_settings, reads_panel


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("papers: {denicolo: {lam: -1}}", "papers.denicolo, lam"),
        ("papers: {denicolo: {economies: 50}}", "at least 500"),
        ("papers: {hong: {scenarios: 1005}}", "multiple of 10"),
        ("papers: {hong: {gap: 0}}", "papers.hong, gap"),
        ("papers: {occhino: {growth_quarters: 5}}", "at most 4"),
        ("papers_on_filings: {rosen: {phi_max: 0.01}}", "above phi_max"),
        ("papers_on_filings: {duarte_eisenbach: {kappa: 6}}", "duarte_eisenbach, kappa"),
        ("series: [a]", "path of a folder"),
    ],
)
def test_a_bad_value_is_refused_before_any_stage_runs(tmp_path, run_cli, text, message):
    (tmp_path / "mine.yaml").write_text(text)
    run = run_cli("replicate", "--params", tmp_path / "mine.yaml", "--out", tmp_path / "out")
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert "mine.yaml" in run.err and message in run.err
    assert not (tmp_path / "out").exists()


def test_every_number_in_the_params_file_has_a_domain():
    for paper, values in read_settings(Path(__file__).parents[2] / "params.yaml").papers.items():
        kinds = import_module(f"bankcap.{paper}.settings").CHECKS
        checked = {field.name for kind in kinds for field in fields(kind)}
        assert {name for name, x in values.items() if not isinstance(x, bool)} <= checked


def test_a_paper_that_needs_the_panel_gets_it_in_either_group(tmp_path):
    (tmp_path / "mine.yaml").write_text("papers: {rosen: {}, hong: {}}")
    settings = read_settings(tmp_path / "mine.yaml")
    assert [reads_panel(settings, paper) for paper in ("rosen", "hong")] == [True, False]
