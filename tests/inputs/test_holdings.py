"""A table of holdings is read as it is meant, or refused, and the reading can be overruled."""

import io
import re
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bankcap import inputs
from bankcap.errors import DataWarning, InputError
from bankcap.inputs import Choices, regular
from bankcap.inputs.reading import readings

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

FIGURES = ["equity", "cash", "home_loans", "firm_loans", "bonds"]


def banks(seed=0, count=5, dates=("2008Q3", "2008Q4")):
    index = pd.MultiIndex.from_product([dates, [f"B{n}" for n in range(count)]])
    figures = np.random.default_rng(seed).integers(500, 9000, (len(index), len(FIGURES)))
    return pd.DataFrame(figures * 1.0, index, FIGURES).reset_index(names=["date", "bank"])


CLEAN = banks()
LONG = CLEAN.melt(["date", "bank"], var_name="asset", value_name="amount")


def read(table, **choices):
    text = table if isinstance(table, str) else table.to_csv(index=False)
    return inputs.read_holdings(("mine.csv", text.encode()), choices=Choices(**choices))


def assert_clean(found, clean=CLEAN):
    pd.testing.assert_frame_equal(found, read(clean), check_like=True)


def with_row(name, kind, place="last", table=CLEAN, digits=6):
    def add(own):
        row = pd.DataFrame([{**own.iloc[0], "bank": name, **own[FIGURES].agg(kind).round(digits)}])
        cut = {"first": 0, "middle": 2, "last": len(own)}[place]
        return pd.concat([own[:cut], row, own[cut:]])

    return pd.concat(add(own) for _, own in table.groupby("date"))


LOANS = CLEAN["home_loans"] + CLEAN["firm_loans"]


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("total_loans", LOANS),
        ("Kredite", LOANS),
        ("credit", LOANS + np.tile([1, 0, -1, 0, 0], 2)),
        ("balance_sheet", LOANS + CLEAN["cash"] + CLEAN["bonds"]),
        ("of which subprime", CLEAN["home_loans"] // 7),
        *((name, CLEAN["equity"] // 3) for name in ("Employees", "Number of branches", "FTE")),
        *((name, CLEAN["equity"] // 9) for name in ("NetIncome (USD m)", "loan_growth", "cert")),
        ("Tier 1 (%)", CLEAN["equity"] / 1000),
    ],
)
def test_a_column_that_is_no_holding_is_left_out_with_a_notice(heading, values):
    with pytest.warns(DataWarning, match="left out"):
        assert_clean(read(CLEAN.assign(**{heading: values})))


def test_subtotals_and_their_total_are_all_left_out():
    assert_clean(read(CLEAN.assign(loans=LOANS, total_assets=CLEAN[FIGURES[1:]].sum(axis=1))))


@pytest.mark.parametrize(
    "heading",
    [
        *("fixed_income", "deposits_with_banks", "sovereign_debt", "private_equity"),
        *("total_securities", "loans_to_customers", "fixed_rate_loans", "equity_securities"),
        *("high_yield", "loans_customers", "no_doc_loans", "accrued_income", "gilts_2%"),
    ],
)
def test_an_asset_with_a_misleading_word_stays_an_asset(heading):
    assert heading in read(CLEAN.rename(columns={"bonds": heading}))


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Customer deposits", LOANS // 2),
        ("RWA", LOANS // 2),
        ("Total assets ($m)", 9 * LOANS),
        ("stamp", 20081231),
        ("Fremdkapital", CLEAN[FIGURES[1:]].sum(axis=1) - CLEAN["equity"]),
        ("total_loans", 2 * LOANS),
    ],
)
def test_a_doubtful_column_is_refused_until_the_user_decides(heading, values):
    table = CLEAN.assign(**{heading: values})
    with pytest.raises(InputError, match=f"{re.escape(heading)}.*--ignore"):
        read(table)
    assert_clean(read(table, ignore=heading))
    assert_clean(read(table, assets=FIGURES[2:]))
    assert len(read(table, assets=[*FIGURES[2:], heading]).columns) == len(read(CLEAN).columns) + 1


@pytest.mark.parametrize(
    "heading", ["Cash and due from banks", "cash_equivalents", "Central bank reserves", "Kasse"]
)
def test_cash_under_another_name_is_cash(heading):
    assert_clean(read(CLEAN.rename(columns={"cash": heading})))


def test_cash_in_two_columns_is_added_and_a_mixed_column_is_asked_about():
    parts = CLEAN.assign(vault_cash=100.0, cash_at_central_banks=CLEAN["cash"] - 100)
    assert_clean(read(parts.drop(columns="cash")))
    mixed = CLEAN.rename(columns={"cash": "cash and bills"})
    with pytest.raises(InputError, match="is this cash"):
        read(mixed)
    assert_clean(read(mixed, columns={"cash": "cash and bills"}))


@pytest.mark.parametrize(
    ("kind", "place", "digits"),
    [
        *(("mean", place, 6) for place in ("first", "middle", "last")),
        *(("sum", "middle", 6), ("mean", "last", 0), ("median", "last", 6)),
    ],
)
def test_a_summary_row_is_found_by_its_figures(kind, place, digits):
    table = with_row("Zeta", kind, place, digits=digits)
    with pytest.raises(InputError, match=f"'Zeta' is the {kind}"):
        read(table)
    assert_clean(read(table, ignore="zeta"))
    assert "Zeta" in set(read(table, keep="Zeta")["bank"])


def test_a_sum_beside_a_mean_and_a_regional_subtotal_are_found():
    both = pd.concat([with_row("Y", "sum"), with_row("Z", "mean")]).drop_duplicates()
    region = pd.concat([with_row("Y", "sum", table=CLEAN[:3]), CLEAN[3:5]])
    for table in (both, region):
        with pytest.raises(InputError, match="totals row"):
            read(table)


@pytest.mark.parametrize(
    "rows",
    [
        "A,1,10,20,30\nB,2,20,40,60\nC,3,30,60,90",
        "A,11,107,213,5\nB,12,207,313,6\nC,13,307,413,7\nD,14,407,513,8\nE,15,507,613,9",
        "A,5,50,50,100\nB,5,50,50,100\nC,5,50,50,100\nD,5,50,50,100",
        "A,10,60,40,100\nB,10,30,50,80\nC,20,70,20,90",
    ],
)
def test_a_textbooks_round_figures_are_all_kept(rows):
    found = read(f"bank,equity,a,b,c\n{rows}\n")
    assert found.shape == (rows.count("\n") + 1, 6)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 10**6), st.integers(2, 12))
def test_unrelated_figures_raise_no_doubt(seed, count):
    with warnings.catch_warnings(action="error"):
        assert read(banks(seed, count)).shape == (2 * count, 8)


@pytest.mark.parametrize(
    "table",
    [
        LONG,
        LONG.set_axis(["Period", "LEI", "Item", "Value"], axis=1).assign(country="DE"),
        LONG.rename(columns={"asset": "name", "amount": "value"}),
        CLEAN.melt(["date", "bank", "equity"], var_name="Asset class", value_name="Exposure"),
        pd.concat([LONG, LONG[:10].assign(asset="Total loans", amount=LOANS)]),
        CLEAN.assign(year=2008, quarter=CLEAN["date"].str[-1]).drop(columns="date"),
        CLEAN.assign(date=CLEAN["date"].str.replace("Q", "")),
        CLEAN.assign(date=CLEAN["date"].map({"2008Q3": 200809.0, "2008Q4": 200812.0})),
        CLEAN.rename(columns={"bank": "RSSD", "equity": "Total equity"}),
    ],
)
def test_another_layout_gives_the_clean_table(table):
    assert_clean(read(table))
    assert_clean(inputs.read_holdings(table))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (pd.concat([LONG.assign(country=c) for c in ("DE", "FR")]), "several rows.*'DE', 'FR'"),
        (LONG.assign(currency=["EUR", "USD"] * 25), "'EUR', 'USD'"),
        (LONG.assign(side=np.where(LONG["asset"] == "bonds", "Liabilities", "")), "ies: bonds"),
        (LONG[1:], "'B0' has no equity"),
        (CLEAN.replace("B4", "Banking system"), "'Banking system' is a totals row"),
        (LONG[LONG["asset"] != "equity"], "no column 'equity'"),
        (CLEAN.assign(date=np.repeat([200803, 200804], 5)), "month or a quarter"),
        (CLEAN.assign(date=np.repeat([20084, 20085], 5)), "'20085'"),
        (CLEAN.assign(date=np.repeat([17805, 17897], 5)), "Stata"),
        (CLEAN.rename(columns={"bank": "Wer"}), "'date', 'Wer', 'equity'.*--column bank="),
    ],
)
def test_what_is_in_doubt_is_refused(table, words):
    with pytest.raises(InputError, match=words):
        read(table)


def test_yearly_holdings_are_at_the_years_end_and_monthly_ones_at_the_quarters():
    with pytest.warns(DataWarning, match="yearly"):
        assert_clean(read(banks(dates=(2007, 2008))), banks(dates=("2007Q4", "2008Q4")))
    monthly = banks(dates=("2008-08-31", "2008-09-30", "2008-10-31", "2008-12-31"))
    ends = monthly[monthly["date"].isin(["2008-09-30", "2008-12-31"])]
    with pytest.warns(DataWarning, match="monthly"):
        assert_clean(read(monthly), ends)


def test_a_bare_year_is_no_quarter():
    with pytest.raises(InputError, match="not a date"):
        inputs.parse_quarter("2008")


def test_ids_lose_an_added_point_but_not_one_of_their_own():
    text = "bank,equity,a\n{},1,5\n{},2,7\n"
    assert read(text.format("1039502.0", "007"))["bank"].tolist() == ["1039502", "007"]
    assert read(text.format("1.0", "1.1"))["bank"].tolist() == ["1.0", "1.1"]


def workbook(rows, *merges):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(row))
    for cells in merges:
        book.active.merge_cells(cells)
    book.save(buffer := io.BytesIO())
    return "mine.xlsx", buffer.getvalue()


def test_merged_labels_and_headings_are_spread_over_their_cells():
    top = [["Holdings"], ["date", "bank", "equity", "cash", "Loans", None, "bonds"]]
    rows = [*top, [None] * 4 + FIGURES[2:4], *CLEAN.itertuples(index=False)]
    tall = [f"{letter}2:{letter}3" for letter in "ABCDG"]
    assert_clean(inputs.read_holdings(workbook(rows, "A1:G1", "E2:F2", *tall, "A4:A8", "A9:A13")))


@pytest.mark.parametrize("cells", ["E2:F2", "G2:G3"])
def test_a_merged_amount_is_refused(cells):
    with pytest.raises(InputError, match=f"{cells}.*merged"):
        inputs.read_holdings(workbook([CLEAN.columns, *CLEAN.itertuples(index=False)], cells))


def test_the_reading_gives_each_columns_role_and_what_was_left_out():
    table = CLEAN.rename(columns={"bank": "Wer", "cash": "Vault cash"}).assign(staff=7, x=3)
    with readings() as heard:
        read(table, columns={"bank": "Wer"}, ignore=["x", "B4"])
    (reading,) = heard
    assert (reading.banks, reading.dates) == (4, ["2008Q3", "2008Q4"])
    assert reading.columns == {
        **{"date": "date", "Wer": "bank", "equity": "equity", "Vault cash": "cash"},
        **dict.fromkeys(FIGURES[2:], "assets"),
    }
    assert set(reading.left_out) == {"staff", "x", "B4"}


@pytest.mark.parametrize(
    "write",
    [
        {},
        {"lineterminator": "\r\n"},
        {"sep": "\t"},
        {"sep": ";", "decimal": ","},
    ],
)
def test_a_file_of_many_blocks_reads_as_one(write, monkeypatch):
    table = banks(count=6000)
    table[FIGURES] /= 4
    table.loc[[5, 9000], "bonds"] = np.nan
    table.insert(2, "name", 'Société, "' + table["bank"] + '"')
    monkeypatch.setattr(regular, "_BLOCK", 1)
    found = read(pd.concat([table[:7000], table[6999:]]).to_csv(index=False, **write))
    expected = table.fillna(0).assign(date=pd.PeriodIndex(table["date"], freq="Q"))
    pd.testing.assert_frame_equal(found, expected, check_dtype=False)
