"""`make scorecard`: put the claims, the scorecard and the other counts in the README."""

import re
from collections.abc import Callable
from pathlib import Path

from bankcap.report.ledger import VERDICTS, scorecard
from bankcap.site.claims import claims_in_markdown
from bankcap.site.markup import table
from bankcap.site.papers import Tables, read_tables, read_title
from bankcap.site.power import strength_table
from bankcap.site.retests import retest_counts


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


if __name__ == "__main__":
    Path("README.md").write_text(with_scorecard(Path.cwd()), encoding="utf-8", newline="\n")
