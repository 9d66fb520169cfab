"""What the matching numbers are worth: a summary, and the page of mutation checks."""

from collections.abc import Callable, Sequence

from bankcap.report import views
from bankcap.report.power import strength, weak_tables
from bankcap.site.markup import heading, literal, page, raw, table
from bankcap.site.papers import Essay, Tables

MEANING = (
    "We gave each table wrong models, such as another regime's column or a key parameter 10 to 25% "
    "off. A table is *weak* if one of them keeps more than half of its matches."
)


def strength_table(tables: Tables, link: Callable[[str], str]) -> str:
    """`link` gives a paper's title in Markdown."""
    weak = weak_tables(tables.power)
    rows = (
        [
            link(str(paper)),
            literal(", ".join(exhibit for own, exhibit in weak if own == paper) or "none"),
            *found[["matches", "distinct numbers", "in weak tables"]],
        ]
        for paper, found in strength(tables.ledger, tables.power, tables.as_printed).iterrows()
    )
    header = ["Paper", "Weak tables", "Matches", "Distinct numbers", "Matches in weak tables"]
    return table(header, rows, right_from=2)


def power_page(papers: Sequence[Essay], tables: Tables) -> str:
    blocks = [
        "# Could a match have failed?",
        f"{MEANING} The counts are also in [power.csv](results/power.csv).",
    ]
    for paper in papers:
        if len(own := tables.power[tables.power["paper"] == paper.name]):
            blocks += [heading(paper.title, paper.name), raw(views.as_power(own, fold=False))]
    return page(*blocks)
