"""Regression tables as journals set them."""

import numpy as np
import pandas as pd
import pytest

from bankcap.report import Report, regressions

TABLE = pd.DataFrame(
    {
        "(1)": [1.1793186, 0.16257249, np.nan, np.nan, 96],
        "(2)": [-0.06767, 0.0385, 0.85, 50.84, 96],
    },
    index=["Size", "Size, s.e.", "R&D", "R&D, t", "Observations"],
)


@pytest.mark.parametrize(
    ("number", "text"),
    [
        *((0.85442867, "0.854"), (-0.0000417908, "−0.0000418"), (2.5, "2.50"), (9.996, "10.0")),
        *((0.0, "0"), (8289.0, "8289"), (123456.7, "123,457"), (np.nan, "")),
    ],
)
def test_a_number_has_three_digits(number, text):
    assert regressions.three_digits(number) == text


def test_latex_has_each_t_statistic_under_its_coefficient():
    lines = regressions.to_latex(TABLE).splitlines()
    assert lines[0] == r"\begin{tabular}{lcc}"
    assert lines[4:9] == [
        r"Size & 1.18 & $-$0.0677 \\",
        r" & (7.25) & ($-$1.76) \\",
        r"R\&D &  & 0.850 \\",
        r" &  & (50.8) \\",
        r"Observations & 96 & 96 \\",
    ]


def test_html_has_them_in_one_cell_and_keeps_text_as_text():
    html = regressions.to_html(TABLE)
    assert "1.18<br><small>(7.25)</small>" in html
    assert "R&amp;D" in html and "s.e." not in html


def test_a_wide_table_goes_on_in_blocks_and_loses_no_column():
    wide = pd.DataFrame([np.arange(11) + 0.5], ["Size"], [f"c{n}" for n in range(11)])
    blocks = regressions.to_html(wide).split("</table>")[:-1]
    assert [block.count("<th ") - 1 for block in blocks] == [6, 5]


def test_t_statistics_follow_their_own_rows():
    estimates, t = pd.DataFrame({"x": [1, 2, 3]}, list("abc")), pd.DataFrame({"x": [9]}, ["b"])
    assert regressions.with_t(estimates, t)["x"].to_dict() == {"a": 1, "b": 2, "b, t": 9, "c": 3}


def test_the_csv_keeps_every_digit_and_both_files_name_the_source(tmp_path):
    Report("duarte_eisenbach", tmp_path).estimates("Fits", TABLE, source="Made up")
    saved = pd.read_csv(tmp_path / "fits.csv", index_col=0)
    assert set(saved.pop("data source")) == {"Made up"}
    pd.testing.assert_frame_equal(saved, TABLE)
    latex = (tmp_path / "fits.tex").read_text("utf-8")
    assert "Made up" in latex and regressions.KEY in latex and "1.1793" not in latex
