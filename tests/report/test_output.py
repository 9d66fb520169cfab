"""A bank's name stays text in every kind of output."""

import csv
import re
from decimal import Decimal
from html import unescape

import numpy as np
import pandas as pd
import pytest

from bankcap.report import style, tables, views
from bankcap.report.ledger import Entry

NAMES = ["=1+1", "+44 Bank", "-Bank", "@home", "<b>M&T</b>", r"50% $x^2$ \bad_{#}~", "Crédit, 'A'"]


@pytest.fixture
def table():
    return pd.DataFrame({"bank": NAMES, "=loss": -1.5})


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_no_csv_cell_is_a_formula_and_numbers_stay_numbers(table, tmp_path):
    tables.write_csv(table, tmp_path / "t.csv")
    header, *rows = read_csv(tmp_path / "t.csv")
    assert header == ["bank", "'=loss"]
    assert [row[0] for row in rows] == [f"'{name}" for name in NAMES[:4]] + NAMES[4:]
    assert {row[1] for row in rows} == {"-1.5"}


def test_a_name_in_the_index_is_no_formula_either(table, tmp_path):
    tables.write_csv(table.set_index("bank"), tmp_path / "t.csv")
    assert read_csv(tmp_path / "t.csv")[1][0] == "'=1+1"


def test_html_shows_each_name_as_typed(table):
    cells = re.findall(r'<td style="text-align:left">([^<]*)</td>', tables.to_html(table))
    assert [unescape(cell) for cell in cells] == NAMES


def test_latex_has_no_live_special_character(table):
    rows = tables.to_latex(table).splitlines()[4:-2]
    assert rows[4].startswith(r"\textless{}b\textgreater{}M\&T")
    assert rows[5].startswith(
        r"50\% \$x\textasciicircum{}2\$ \textbackslash{}bad\_\{\#\}\textasciitilde{} &"
    )


def test_a_terminal_gets_no_control_characters():
    assert tables.to_text(pd.DataFrame({"bank": ["a\x1b[2J\nb"]})) == "bank\na [2J b"


def test_a_figure_shows_a_name_that_looks_like_bad_maths(tmp_path):
    figure, ax = style.subplots()
    for name in (r"$\nosuch{$", "_hidden", r"a\$b$c$"):
        ax.plot([0, 1], label=style.plain(name))
    assert len(ax.legend().get_texts()) == 3
    assert style.save(figure, tmp_path / "figure").stat().st_size > 0


def test_a_source_is_named_in_both_files_of_a_table(table, tmp_path):
    tables.write_table(table, tmp_path / "table_3.4", "simulated filings")
    for name in ("table_3.4.csv", "table_3.4.tex"):
        assert "simulated filings" in (tmp_path / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (111818.2, "111,818"),
        (64052.0, "64,052"),
        (np.int64(64052), "64,052"),
        (Decimal("64052"), "64,052"),
        (-23649.55274, "-23,650"),
        (Decimal("23649.552740"), "23,649.552740"),
        (Decimal("1E-7"), "0.0000001"),
        (99999.7, "100,000"),
        (9999.97, "10,000"),
        (1433.42, "1433.4"),
        (2008, "2008"),
        (2008.0, "2008"),
        (10**30 + 1, "1" + ",000" * 9 + ",001"),
        (1e-7, "1e-07"),
        (-0.0, "0"),
        (float("inf"), "inf"),
        (float("nan"), ""),
        (Decimal("NaN"), ""),
        ("1039502", "1039502"),
    ],
)
def test_every_kind_of_number_is_grouped_by_one_rule(value, text):
    assert tables.cell_text(value) == text


def test_numbers_mixed_with_gaps_and_booleans_are_set_to_the_right():
    mixed = pd.DataFrame({"amount": [1.5, None, True, Decimal(12)], "a text": ["a", None, 1, 2]})
    lines = ["amount  a text", "   1.5  a", "", "   yes  1", "    12  2"]
    assert tables.to_text(mixed).splitlines() == lines


def test_a_csv_file_keeps_plain_numbers(tmp_path):
    table = pd.DataFrame({"float": [64052.25], "int": [111818], "exact": [Decimal("23649.55")]})
    tables.write_csv(table, tmp_path / "t.csv")
    assert read_csv(tmp_path / "t.csv")[1] == ["64052.25", "111818", "23649.55"]


def entries(*verdicts, basis="printed"):
    return [
        Entry("p", "Table 1", f"{basis} {row}", "", "1.0", "1.2", "", verdict, basis, "")
        for row, verdict in enumerate(verdicts)
    ]


def summary(markup):
    return re.sub("<[^>]*>", "", re.search("<summary.*</summary>", markup)[0])


@pytest.mark.parametrize("view", [views.as_list, views.as_grid])
def test_a_long_table_folds_behind_its_tally_and_a_short_one_stays_open(view):
    long = entries(*["exact"] * 20, "differs") + entries("exact", "exact", basis="input")
    assert summary(view(long)) == "Show the table: 20 exact, 1 differs; 2 inputs, not scored"
    assert all(f'id="{views.place(entry)}"' in view(long) for entry in long)
    assert "<details" not in view(long[:3])


def test_a_plain_table_folds_only_if_asked_to():
    table = pd.DataFrame({"x": range(30)})
    assert summary(tables.to_html(table, fold=True)) == "Show the table: 30 rows"
    assert "<details" not in tables.to_html(table)


def test_the_opening_verdicts_never_fold_and_their_evidence_does():
    claims = pd.DataFrame({"claim": ["A"] * 30, "verdict": "holds", "robust": "yes", "note": ""})
    assert "<details" not in views.as_claims(claims, link="#claims")
    assert summary(views.as_claims(claims)) == "Show the table: 30 holds"
