"""A file as people really save it gives the same table as a clean one."""

import gzip
import io
import zipfile
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bankcap import inputs

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

ROWS = pd.DataFrame(
    {
        "date": ["2008Q4"] * 3,
        "bank": ["007", "NA", "1e3"],
        "name": ["Société Exemple", "Example, N.A.", "Œuvre – Exemple"],
        "equity": [1234.5, -20.25, 30.0],
        "loans": [1234567.75, 400.5, 0.0],
        "bonds": [10.0, 2000.0, 512.125],
    }
)
EXPECTED = ROWS.assign(date=pd.PeriodIndex(ROWS["date"], freq="Q"))
CLEAN = ROWS.to_csv(index=False, lineterminator="\n")
AMOUNTS = ["equity", "loans", "bonds"]


def written(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def zipped(**files):
    def write(buffer):
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)

    return written(write)


def spelt(spell, sep=","):
    return ROWS.assign(**{c: ROWS[c].map(spell) for c in AMOUNTS}).to_csv(index=False, sep=sep)


def workbook(buffer):
    with pd.ExcelWriter(buffer) as book:
        ROWS.assign(date=datetime(2008, 12, 31)).to_excel(book, index=False, startrow=3, startcol=1)
        book.sheets["Sheet1"]["A1"] = "Holdings at year end"


FILES = {
    "tsv": ROWS.to_csv(index=False, sep="\t"),
    "xlsx": written(lambda to: ROWS.to_excel(to, index=False)),
    "xlsx with a title and real dates": written(workbook),
    "parquet": written(ROWS.to_parquet),
    "stata": written(lambda to: ROWS.to_stata(to, version=118)),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip from a Mac": zipped(**{"h.csv": CLEAN, "__MACOSX/._h.csv": "x", "README.txt": "Hello"}),
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": ROWS.to_csv(index=False, sep="\t").encode("utf-16"),
    "utf-16 big-endian, no mark": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "decimal commas": ROWS.to_csv(index=False, sep=";", decimal=","),
    "thousands": spelt("{:,}".format),
    "continental": spelt(lambda x: f"{x:,}".translate(str.maketrans(",.", ".,")), ";"),
    "thin spaces": spelt(lambda x: f"{x:,}".replace(",", "\u202f").replace(".", ","), ";"),
    "brackets": spelt(lambda x: f"({-x:,})" if x < 0 else f"{x:,}"),
    "spaces": ROWS.map(lambda cell: f" {cell}  ").to_csv(index=False),
    "headers": ROWS.iloc[:, [4, 3, 2, 5, 1, 0]].rename(columns=str.upper).to_csv(index=False),
    "title": "Holdings, by bank\nIn thousands\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,\n"),
    "pandas' row numbers": ROWS.to_csv(),
    "R's row numbers": ROWS.set_axis([1, 2, 3]).to_csv(quoting=1),
    "remarks": ROWS.assign(Remarks=["checked", "", "ask again"]).to_csv(index=False),
    "pasted spaces": CLEAN.replace("Société E", "Société\xa0E"),
    "a footnote": CLEAN + "\nSource: made up\n",
    "an exact repeat": CLEAN + CLEAN.splitlines()[-1],
}
DATES = ["2008:Q4", "Q4 2008", "2008-12-31", "20081231", "12/31/2008", "31.12.2008", "39813"]
FILES |= {date: CLEAN.replace("2008Q4", date) for date in DATES}


@pytest.mark.parametrize("kind", FILES)
def test_a_saved_file_gives_the_clean_table(kind, tmp_path):
    content = FILES[kind]
    (path := tmp_path / "holdings").write_bytes(
        content if isinstance(content, bytes) else content.encode()
    )
    pd.testing.assert_frame_equal(inputs.read_holdings(path), EXPECTED, check_dtype=False)


@pytest.mark.parametrize("frame", [ROWS, EXPECTED, ROWS.set_index(["date", "bank"])])
def test_a_dataframe_gives_the_clean_table_and_is_left_alone(frame):
    before = frame.copy()
    pd.testing.assert_frame_equal(inputs.read_holdings(frame), EXPECTED, check_dtype=False)
    pd.testing.assert_frame_equal(frame, before)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.integers(-(10**13), 10**13), min_size=1, max_size=6),
    st.sampled_from([",.", ".,", " ,", "'."]),
    st.booleans(),
)
def test_any_amount_survives_any_convention(cents, marks, brackets):
    def spell(amount):
        digits = f"{abs(amount):,.2f}".translate(str.maketrans(",.", marks))
        return digits if amount >= 0 else f"({digits})" if brackets else f"-{digits}"

    amounts = np.array(cents) / 100
    text = "bank;equity\n" + "".join(f"b{i};{spell(x)}\n" for i, x in enumerate(amounts))
    assert inputs.read_table(("t.csv", text.encode())).numbers("equity").tolist() == list(amounts)


def test_a_list_of_debts_equals_the_square_table():
    banks = pd.DataFrame({"bank": ["007", "NA"], "outside_debt": [5, 6], "outside_assets": [7, 8]})
    listed = ("list.csv", b"Amount,Creditor,Debtor\n3.5,NA,007\n")
    square = ("square.csv", b",NA,007\n007,3.5,\nNA,0,0\n")
    for debts in (listed, square):
        assert inputs.read_network(banks, debts)[1].to_numpy().tolist() == [[0, 3.5], [0, 0]]


def test_a_daily_series_is_averaged_over_its_days_with_figures():
    text = b"DATE,X\n2008-01-02,1\n2008-02-01,.\n2008-03-03,\n2008-03-04,2\n2008-04-01,7\n"
    assert inputs.read_series(("x.csv", text)).rename(str).to_dict() == {"2008Q1": 1.5, "2008Q2": 7}


def test_every_real_fred_download_reads_as_pandas_reads_it(real_data):
    files = [file for file in (real_data / "macro").rglob("*.csv") if "z1_" not in file.name]
    assert {file.parent.name for file in files} >= {"macro", "old_header", "vintage_2017"}
    for file in files:
        raw = pd.read_csv(file, index_col=0, parse_dates=True, na_values=".").iloc[:, 0].dropna()
        expected = raw.groupby(raw.index.to_period("Q")).mean()
        assert inputs.read_series(file).to_dict() == pytest.approx(expected.to_dict())


def test_the_three_real_financial_accounts_tables_agree_within_their_vintages(real_data):
    files = sorted((real_data / "macro").glob("z1_*"))
    levels = [inputs.read_series(file, "FL794090005")["2008Q4"] for file in files]
    assert len(levels) == 3
    assert 6e7 < min(levels) <= max(levels) < 1.07 * min(levels)
