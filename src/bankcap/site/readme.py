"""`make scorecard`: draw the README's tables of results, and those of the benchmarks' page."""

import re
from collections.abc import Callable
from pathlib import Path

from bankcap.report.ledger import VERDICTS, scorecard
from bankcap.site import benchmarks
from bankcap.site.claims import claims_in_markdown
from bankcap.site.markup import between_marks, table
from bankcap.site.papers import Tables, read_tables, read_title
from bankcap.site.power import strength_table
from bankcap.site.retests import retest_counts

BENCHMARKS = "docs/benchmarks.md"


def _replace(text: str, drawn: str) -> str:
    """Put a table in the place of the one that has the same first two headings."""
    start = re.escape("|".join(drawn.split("|")[:3]))
    before, after = re.split(rf"^{start}\|.*(?:\n\|.*)*", text, flags=re.MULTILINE)
    return before + drawn + after


def _scorecard(tables: Tables, link: Callable[[str], str]) -> str:
    rows: list[list[object]] = []
    for paper, own in tables.ledger.groupby("paper", sort=False):
        lines = dict(scorecard(own).droplevel("paper").iterrows())
        if len(printed := tables.as_printed[tables.as_printed["paper"] == paper]):
            lines["its tables, as printed"] = scorecard(printed).iloc[0]
        for place, (basis, counts) in enumerate(lines.items()):
            rows.append(["" if place else link(str(paper)), basis, *counts])
    return table(["Paper", "Basis", *VERDICTS], rows, right_from=2)


def with_scorecard(root: Path) -> str:
    """The README's text, with each of its tables of results drawn afresh."""

    def title(name: str) -> str:
        return read_title(root, name)

    tables = read_tables(root / "results")
    text = (root / "README.md").read_text(encoding="utf-8")
    for drawn in (
        claims_in_markdown(tables.claims, lambda name: f"[{title(name)}](notebooks/{name}.ipynb)"),
        _scorecard(tables, title),
        strength_table(tables, title),
        retest_counts(tables.retests, title),
    ):
        text = _replace(text, drawn)
    return text


def with_benchmarks(root: Path) -> str:
    """The text of the benchmarks' page, with its results drawn afresh."""
    page = (root / BENCHMARKS).read_text(encoding="utf-8")
    return between_marks(page, lambda _: benchmarks.results(root / "benchmarks"))


if __name__ == "__main__":
    for name, draw in {"README.md": with_scorecard, BENCHMARKS: with_benchmarks}.items():
        Path(name).write_text(draw(Path.cwd()), encoding="utf-8", newline="\n")
