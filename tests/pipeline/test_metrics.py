"""The committed metrics and series."""

import json
from pathlib import Path

import pandas as pd
import pytest
import yaml

from bankcap.pipeline import metrics
from bankcap.report import read_ledger, scorecard

ROOT = Path(__file__).parents[2]
PLOTS = [plot.popitem() for plot in yaml.safe_load((ROOT / "dvc.yaml").read_bytes())["plots"]]


@pytest.mark.parametrize("paper", metrics.READERS)
def test_metrics_hold_the_ledgers_scorecard_and_some_headlines(paper):
    found = json.loads((ROOT / f"results/metrics/{paper}.json").read_bytes())
    scores = scorecard(read_ledger(ROOT / "results/ledger.csv")).to_dict("index")
    assert found.get("scorecard", {}) == {b: row for (p, b), row in scores.items() if p == paper}
    assert found.keys() - {"scorecard", "claims", "retests"}


@pytest.mark.parametrize(("file", "plot"), PLOTS, ids=[file for file, _ in PLOTS])
def test_each_plot_has_its_columns(file, plot):
    columns = [plot["x"], *([plot["y"]] if isinstance(plot["y"], str) else plot["y"])]
    assert len(pd.read_csv(ROOT / file)[columns].dropna()) > 1


def test_a_missing_exhibit_costs_only_the_headlines(tmp_path, capsys):
    tables = {f"{name}.csv": pd.DataFrame({"verdict": []}) for name in ("ledger", "retests")}
    metrics.write("rosen", tables | {"claims.csv": pd.DataFrame({"verdict": ["holds"]})}, tmp_path)
    found = json.loads((tmp_path / "metrics/rosen.json").read_bytes())
    assert found == {"claims": {"holds": 1, "differs": 0}}
    assert "table_3.4.csv" in capsys.readouterr().err
