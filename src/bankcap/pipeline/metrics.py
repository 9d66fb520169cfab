"""What DVC compares between runs: each notebook's scorecard, headline results and one series."""

import json
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from bankcap.files import atomic_path
from bankcap.report.ledger import scorecard

Headlines = dict[str, Any]
_DIGITS = "%.6g"  # Later ones differ between machines.


def _table(folder: Path, name: str, labels: int | list[int] | None = 0) -> pd.DataFrame:
    return pd.read_csv(folder / f"{name}.csv", index_col=labels, encoding="utf-8-sig")


def _denicolo(folder: Path) -> tuple[Headlines, pd.DataFrame]:
    means = _table(folder, "table_5")
    regimes = {"unregulated": "Unregulated", "capital": "k=4%", "liquidity": "k=4%, ℓ=20%"}
    rows = {"loans": "Loans (book)", "social_value": "Social value"}
    found = {
        name: {regime: means.loc[row, column] for regime, column in regimes.items()}
        for name, row in rows.items()
    }
    series = _table(folder, "means_by_requirement").loc["k"].query("Percent != 'No rule'")
    loans = series.filter(like="Loans").iloc[:, 0]  # on the paper's grid
    return found, pd.DataFrame({"requirement": series["Percent"], "loans": loans})


def _duarte_eisenbach(folder: Path) -> tuple[Headlines, pd.DataFrame]:
    """The first sample is the commercial banks, with their actual leverage."""
    peaks = _table(folder, "peaks", [0, 1])
    peaks = peaks.loc[peaks.index[0][0]]
    index = {"peak": peaks.loc["Benchmark", "Peak"], "last": peaks.loc["Benchmark", "Last"]}
    series = pd.DataFrame({"variation": peaks.index, "peak": peaks["Peak"]})
    return {"index_of_commercial_banks": index}, series


def _hong(folder: Path) -> tuple[Headlines, pd.DataFrame]:
    """The first reading is the text's. The series varies only its risk limit."""
    readings = _table(folder, "readings_of_the_parameters", None).rename(columns=str.lower)
    others = readings[["assets", "θ", "α", "interbank share"]]
    series = readings[(others == others.iloc[0]).all(axis=1)].rename(columns={"γ": "risk_limit"})
    ratios = _table(folder, "figure_5.5").iloc[:, 0].rename(index=str.lower)
    found = {"capital_percent_of_debt": ratios.to_dict()}
    return found, series[["risk_limit", "core", "periphery"]].sort_values("risk_limit")


def _occhino(folder: Path) -> tuple[Headlines, pd.DataFrame]:
    changes = _table(folder, "table_5")["% difference"].dropna()
    found = {
        "optimal_requirement": _table(folder, "section_4.1").loc["Optimal requirement (κ)"].iloc[0],
        "spillover": _table(folder, "spillover").loc["benchmark σ_ξ", "derivative"],
        "percent_change_in_lending": changes["Period-1 lending (l1)"],
    }
    return found, pd.DataFrame({"variable": changes.index, "percent_change": changes})


def _rosen(folder: Path) -> tuple[Headlines, pd.DataFrame]:
    rows = {
        "Requirement, bank 1": "kappa1",
        "Requirement, bank 2": "kappa2",
        "Systemic risk, aggregate": "systemic_risk",
        "Value, average": "value",
    }
    policies = _table(folder, "table_3.4").loc[list(rows)].rename(index=rows).astype(float)
    found = policies[["Initial", "Optimal"]].rename(columns=str.lower).to_dict()
    return found, pd.DataFrame({"policy": policies.columns, "value": policies.loc["value"]})


def _us_banks(folder: Path) -> tuple[Headlines, pd.DataFrame]:
    cases = _table(folder, "capital", None).groupby(["model", "network"], sort=False)
    percent = 100 * cases["capital"].sum() / cases["assets"].sum()
    found = {model: percent[model].to_dict() for model in percent.index.unique("model")}
    series = pd.DataFrame({"case": percent.index.map(", ".join), "capital": percent.to_numpy()})
    return {"capital_percent_of_assets": found}, series


READERS: dict[str, Callable[[Path], tuple[Headlines, pd.DataFrame]]] = {
    "denicolo": _denicolo,
    "duarte_eisenbach": _duarte_eisenbach,
    "hong": _hong,
    "occhino": _occhino,
    "rosen": _rosen,
    "us_banks": _us_banks,
}


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _rounded(inner) for name, inner in value.items() if not pd.isna(inner)}
    return float(_DIGITS % value) + 0.0


def _counts(tables: Mapping[str, pd.DataFrame]) -> dict[str, Any]:
    """Verdicts by basis, as in the scorecard. Claims and retests stand apart from it."""
    counts: dict[str, Any] = {}
    if len(tables["ledger.csv"]):
        counts["scorecard"] = scorecard(tables["ledger.csv"]).droplevel("paper").to_dict("index")
    for name in ("claims", "retests"):
        if len(verdicts := tables[f"{name}.csv"]["verdict"]):
            counts[name] = {one: int((verdicts == one).sum()) for one in ("holds", "differs")}
    return counts


def _read(paper: str, folder: Path) -> tuple[Headlines, pd.DataFrame]:
    """Other settings can give other exhibits. That is no reason to lose the run."""
    try:
        if paper in READERS:
            return READERS[paper](folder)
    except (LookupError, FileNotFoundError) as error:
        print(f"bankcap: warning: {paper}'s metrics have no headlines ({error}).", file=sys.stderr)
    return {}, pd.DataFrame(columns=["none"])


def write(paper: str, tables: Mapping[str, pd.DataFrame], results: Path) -> None:
    """Write `metrics/<paper>.json` and `plots/<paper>.csv`, from what a notebook has just left."""
    headlines, series = _read(paper, results / paper)
    text = json.dumps(_counts(tables) | _rounded(headlines), indent=1)
    with atomic_path(results / "metrics" / f"{paper}.json") as path:
        path.write_bytes(f"{text}\n".encode())
    with atomic_path(results / "plots" / f"{paper}.csv") as path:
        series.to_csv(path, index=False, float_format=_DIGITS, lineterminator="\n")
