"""`make scorecard`: put the ledger's scorecard and the count of retests in the README."""

import re
from pathlib import Path

from bankcap.report.ledger import VERDICTS, read_ledger, scorecard
from bankcap.report.retests import read_retests
from bankcap.site.markup import table
from bankcap.site.papers import read_title
from bankcap.site.retests import retest_counts


def _replace(text: str, drawn: str) -> str:
    """Put a table in the place of the one that has the same first two headings."""
    start = re.escape("|".join(drawn.split("|")[:3]))
    before, after = re.split(rf"^{start}\|.*(?:\n\|.*)*", text, flags=re.MULTILINE)
    return before + drawn + after


def with_scorecard(root: Path) -> str:
    """The README's text, with its scorecard and its retests drawn from the results."""

    def link(name: str) -> str:
        return f"[{read_title(root, name)}](notebooks/{name}.ipynb)"

    scores = scorecard(read_ledger(root / "results" / "ledger.csv")).reset_index()
    rows = ([link(name), *counts] for name, *counts in scores.itertuples(index=False, name=None))
    text = (root / "README.md").read_text(encoding="utf-8")
    text = _replace(text, table(["Paper", "Basis", *VERDICTS], rows, right_from=2))
    return _replace(text, retest_counts(read_retests(root / "results" / "retests.csv"), link))


if __name__ == "__main__":
    Path("README.md").write_text(with_scorecard(Path.cwd()), encoding="utf-8", newline="\n")
