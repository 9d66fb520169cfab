"""The benchmarks' results beside their targets, and each benchmark's account of its method."""

import ast
import csv
import operator
import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from bankcap.report.tables import cell_text
from bankcap.site.markup import page, table

Measured = Mapping[str, Mapping[str, float]]  # by the row's name, then by what was measured

_RULE = re.compile(r"(\w+) (>=|<=|<) (\S+)(?: (\w+))?")
_TESTS = {
    ">=": (operator.ge, "at least"),
    "<=": (operator.le, "at most"),
    "<": (operator.lt, "under"),
}
_NAMES = {"ratio": "ratio", "seconds": "time", "peak_mb": "memory", "gap": "gap"}
_HEADER = ["Benchmark", "Target", "Result", "Seconds", "Baseline", "Ratio", "Peak MB"]
_FIGURES = ("seconds", "baseline_seconds", "ratio", "peak_mb")


def _records(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def _measured(folder: Path) -> Measured:
    """The rows of `results.csv`, each with the widest of its proven gaps."""
    rows = {
        row.pop("name"): {measure: float(text) for measure, text in row.items() if text}
        for row in _records(folder / "results.csv")
    }
    for run in _records(folder / "capital_gaps.csv"):
        name = run.get("name") or f"capital_default_costs_{run['banks']}"
        if name in rows:
            rows[name]["gap"] = max(rows[name].get("gap", 0), float(run["gap"]))
    return rows


def _shown(measure: str, value: float) -> str:
    if measure == "gap":
        return f"{100 * value:.3g}%" if value >= 1e-4 else f"{value:.2g}"
    return cell_text(value) + {"seconds": " s", "peak_mb": " MB"}.get(measure, "")


def _judge(rule: str, name: str, measured: Measured) -> tuple[str, bool | None, str]:
    """A rule in words, whether it is met (None without the figures), and our own figure.

    A rule is such as `ratio >= 20`. Its limit may be a multiple of the baseline or of another row.
    """
    if not (parts := _RULE.fullmatch(rule)) or parts[1] not in _NAMES:
        raise ValueError(f"The target '{rule}' of the benchmark {name} cannot be read.")
    measure, (test, words), limit, other = parts[1], _TESTS[parts[2]], float(parts[3]), parts[4]
    own = measured.get(name, {})
    bound, unit = _shown(measure, limit), 1.0
    if other == "baseline":
        bound, unit = f"{limit:g} times the baseline's", own.get("baseline_seconds", 0)
    elif other:
        bound, unit = f"{limit:g} times that of `{other}`", measured.get(other, {}).get(measure, 0)
    said = f"{_NAMES[measure]} {words} {bound}"
    if measure not in own or not unit:
        return said, None, ""
    ours = f"{own[measure] / unit:.3g} times" if other else _shown(measure, own[measure])
    return said, test(own[measure], limit * unit), f"{_NAMES[measure]} {ours}"


def _verdict(name: str, target: str, measured: Measured) -> tuple[str, str]:
    """The target in words, and what came of it. A part with no < or > is a remark."""
    parts = [part for part in target.split("; ") if part]
    judged = {part: _judge(part, name, measured) for part in parts if re.search("[<>]", part)}
    words = "; ".join(judged[part][0] if part in judged else part for part in parts)
    gap = measured.get(name, {}).get("gap")
    proven = [] if gap is None else [f"gap {_shown('gap', gap)}"]
    if missed := [ours for _, met, ours in judged.values() if met is False]:
        return words, f"**missed**: {', '.join(dict.fromkeys(missed + proven))}"
    if name not in measured or any(met is None for _, met, _ in judged.values()):
        return words, "not measured"
    return words, ", ".join(["met"] * bool(judged) + proven)


def results(folder: Path) -> str:
    """A line that counts the misses, then a table for each group of `targets.csv`."""
    measured, targets = _measured(folder), _records(folder / "targets.csv")
    unlisted = sorted(measured.keys() - {row["name"] for row in targets})
    targets += [defaultdict(str, group="Others", name=name) for name in unlisted]
    groups, outcomes = defaultdict(list), defaultdict(list)
    for row in targets:
        name, against = row["name"], row["baseline"] and f", against {row['baseline']}"
        target, result = _verdict(name, row["target"], measured)
        figures = (cell_text(measured.get(name, {}).get(measure)) for measure in _FIGURES)
        label = f"`{name}`<br>{row['what']}{against}".removesuffix("<br>")
        groups[row["group"]].append([label, target, result, *figures])
        outcomes[re.split("[,:]", result)[0]].append(f"`{name}`")
    lines = [f"Rows that meet their target: {len(outcomes['met'])}."]
    for outcome, lead in (("**missed**", "**Missed:**"), ("not measured", "Not measured:")):
        lines += [f"{lead} {', '.join(outcomes[outcome])}."] if outcomes[outcome] else []
    tables = (
        f"### {name}\n\n{table(_HEADER, rows, right_from=3)}" for name, rows in groups.items()
    )
    return "\n\n".join([" ".join(lines), *tables])


def methods(folder: Path) -> str:
    blocks = ["## Method"]
    for file in sorted(folder.glob("bench_*.py")):
        blocks += [f"### `{file.name}`", ast.get_docstring(ast.parse(file.read_bytes())) or ""]
    return page(*blocks)
