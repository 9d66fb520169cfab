"""The tables in `data/derived/rosen/`: what public data on real banks has of Appendices C and D.

The Call Reports give one carrying amount for each type of security, and no cost. So a sale here
is a fall in that amount, which a fall in price also causes. They do not split MBS by issuer.
"""

from pathlib import Path

import pandas as pd

from bankcap import inputs
from bankcap.derived import Recipe, Tables
from bankcap.errors import InputError
from bankcap.filings import call_reports, raw
from bankcap.filings.panel import read_panel
from bankcap.rosen import measurement
from bankcap.rosen.measurement import END, START
from bankcap.rosen.sample import BEFORE, CRISIS, LARGEST, LISTED, MERGED, SIZES, size_groups

# Table 3.1's types, in the Call Reports' classes.
TYPES = {
    "abs": ["abs"],
    "equities": ["residual_securities"],
    "other_debt": ["other_domestic_debt", "foreign_debt"],
    "municipal": ["municipal_securities"],
    "mbs": ["mbs"],
    "agency": ["agency_securities"],
    "treasury": ["treasuries"],
}
CAPITAL_ONE = "2277860"  # the one bank of the ten that starts to file after 2002
LOANS = [name for name in call_reports.CLASSES if "loans" in name]


def by_type(holdings: pd.DataFrame) -> pd.DataFrame:
    """Each bank's assets, loans and securities by type."""
    parts = TYPES | {"loans": LOANS, "assets": list(call_reports.CLASSES)}
    table = holdings[["date", "bank"]].assign(
        **{k: holdings[v].sum(axis=1) for k, v in parts.items()}
    )
    return table.assign(total=table[list(TYPES)].sum(axis=1))


def crisis_sales(banks: pd.DataFrame, groups: pd.Series) -> Tables:
    """Table 3.1 and Figure 3.2, on the banks that file at both dates and did not merge."""
    banks = banks[~banks["bank"].isin([LISTED[bank] for bank in MERGED])].set_index("bank")
    before, after = (banks.loc[banks["date"] == d, [*TYPES, "total"]] for d in (BEFORE, CRISIS))
    before, after = before.align(after, join="inner")
    held, fall = before.sum(), before - after
    each = pd.DataFrame({"held": before["abs"], "fall": fall["abs"], "group": groups}).dropna()
    sellers = each.groupby("group", observed=True)["fall"].idxmax()
    by_size = {
        "sold": measurement.ratio(each, "fall", "held", ["group"]),
        "sold_by_the_rest": measurement.ratio(each.drop(sellers), "fall", "held", ["group"]),
        "bank": sellers,
    }
    return {
        "securities": pd.DataFrame(
            {"portfolio_share": held / held["total"], "sold": fall.sum() / held}
        ).rename_axis("security"),
        "abs_by_size": pd.DataFrame(by_size).reindex(list(SIZES)).rename_axis("group"),
    }


def loan_shares(banks: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    """Table D.1's asset 1: loans over loans and securities, as a mean over the calm years."""
    calm = measurement.in_years(banks, measurement.CALM)
    calm = calm.assign(
        largest=calm["bank"].map(groups == LARGEST), both=calm["loans"] + calm["total"]
    )
    shares = measurement.ratio(calm, "loans", "both", ["largest", "date"]).groupby("largest").mean()
    return shares.rename({True: "largest", False: "others"}).rename_axis("group").to_frame("share")


def commercial_banks(folder: Path) -> Tables:
    banks = by_type(call_reports.read_whole(folder / raw.CALL_REPORTS))
    groups = size_groups(banks)
    return crisis_sales(banks, groups) | {"loan_shares": loan_shares(banks, groups)}


def _capital(banks: pd.DataFrame, file: Path) -> Tables:
    order = list(SIZES)[:2]
    groups = (size_groups(banks) == LARGEST).map({True: order[0], False: order[1]})
    ratios = measurement.capital_ratios(banks, groups).reindex(raw.TEN_BANKS_QUARTERS)
    if (absent := ratios.count(axis=1) < 2).any():
        raise InputError(f"{file} lacks a group's capital in {absent.idxmax()}.")
    growth = measurement.capital_growth(banks, groups, START, END)
    return {"ratios": ratios[order].rename_axis("date"), "growth": growth.loc[order]}


def ten_banks(folder: Path) -> Tables:
    """Five of Appendix D's largest banks and five others, with and without the newcomer."""
    file = folder / raw.TEN_BANKS
    banks = read_panel(file).banks
    banks = banks[banks["date"].isin(raw.TEN_BANKS_QUARTERS)]
    nine = _capital(banks[banks["bank"] != CAPITAL_ONE], file)
    return _capital(banks, file) | {f"{name}_of_nine": table for name, table in nine.items()}


def charge_offs(folder: Path) -> Tables:
    """The series is in percent a year, by quarter."""
    rates = inputs.read_series(folder / raw.BUSINESS_CHARGE_OFFS) / 100
    rates = rates.reindex(pd.period_range("2001Q1", END, freq="Q"))
    if rates.isna().any():
        raise InputError(f"{folder / raw.BUSINESS_CHARGE_OFFS} has no {rates.isna().idxmax()}.")
    return {"rates": rates.groupby(rates.index.year).mean().rename_axis("year").to_frame("rate")}


RECIPES = (
    Recipe("commercial_banks", commercial_banks, (raw.CALL_REPORTS,)),
    Recipe("ten_banks", ten_banks, (raw.TEN_BANKS,)),
    Recipe("charge_offs", charge_offs, (raw.BUSINESS_CHARGE_OFFS,)),
)
