"""Which holding companies the paper keeps (section C.1), and their size groups (Appendix D)."""

import dataclasses
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from bankcap.errors import InputError

if TYPE_CHECKING:
    from bankcap.filings.panel import Panel

BEFORE, CRISIS = pd.Period("2008Q3"), pd.Period("2008Q4")
MERGED = ("1120754", "1073551")  # Wells Fargo bought Wachovia on the last day of 2008Q4

# Each group's least assets, in thousands of dollars. The paper's text gives only the first.
SIZES = {"Over $250bn": 250e6, "$50–250bn": 50e6, "$10–50bn": 10e6, "Under $10bn": -np.inf}
LARGEST = next(iter(SIZES))

# Appendix D's list of the largest group, by RSSD id, and the main commercial bank of each.
LISTED = {
    "1039502": "852218",  # JPMorgan Chase
    "1068294": "173333",  # Bank One
    "1073551": "484422",  # Wachovia
    "1073757": "480228",  # Bank of America
    "1111435": "35301",  # State Street
    "1120754": "451965",  # Wells Fargo
    "1951350": "476810",  # Citigroup
}

# American Express, Discover, Goldman Sachs and Morgan Stanley, then the two insurers.
_ATYPICAL_IDS = ("1275216", "3846375", "2380443", "2162966")
_ATYPICAL_NAMES = ("AMERICAN INTERNATIONAL GROUP", "METLIFE")
_THRESHOLD_RISE, _THRESHOLD = pd.Period("2006Q1"), 500e3


def exclusions(banks: pd.DataFrame) -> pd.Series:
    """The first reason that section C.1 gives for dropping each bank that it drops."""
    last = banks.groupby("bank")["date"].transform("max")
    left = (banks["date"] == last) & (last == _THRESHOLD_RISE - 1)
    reasons = {
        "not a typical bank": banks["bank"].isin(_ATYPICAL_IDS)
        | banks["name"].str.upper().str.startswith(_ATYPICAL_NAMES),
        "savings and loan holding company": banks["entity_type"] == "SLHC",
        # Foreign banks' intermediate holding companies give no high holder (docs/errata.md).
        "foreign-owned": (banks["high_holder"] != "") | (banks["entity_type"] == "IHC"),
        "too small to file from 2006": left
        & (banks["assets"] < _THRESHOLD)
        & (banks["date"] == _THRESHOLD_RISE).any(),
    }
    found: dict[str, str] = {}
    for reason, applies in reasons.items():
        found = dict.fromkeys(banks.loc[applies, "bank"], reason) | found
    return pd.Series(found, dtype=str, name="reason").rename_axis("bank").sort_index()


def paper_sample(panel: "Panel") -> "Panel":
    """A panel without the holding companies that the paper drops (section C.1).

    They are six large firms that are not typical banks, savings and loan holding companies,
    foreign-owned ones, and those that became too small to file in 2006. A bank that any of its
    filings marks so is dropped at every date. Filings from 2020Q3 on do not mark foreign
    ownership, so a panel needs an earlier quarter for that rule to act.

    Parameters
    ----------
    panel
        From `bankcap.filings`.
    """
    dropped = exclusions(panel.banks).index

    def kept(table: pd.DataFrame) -> pd.DataFrame:
        return table[~table["bank"].isin(dropped)].reset_index(drop=True)

    if (banks := kept(panel.banks)).empty:
        raise InputError("The paper's sample (section C.1) leaves out every bank in this panel.")
    return dataclasses.replace(
        panel, banks=banks, holdings=kept(panel.holdings), securities=kept(panel.securities)
    )


def size_groups(banks: pd.DataFrame, date: pd.Period = BEFORE) -> pd.Series:
    """Each bank's size group, by its assets in the filing nearest to `date`.

    In the paper's quarter the largest group is Appendix D's list, if the table has any of it.
    Other banks above the cut, such as BNY Mellon, are then in the next group.
    """
    distance = np.abs(pd.PeriodIndex(banks["date"]).asi8 - date.ordinal)
    nearest = banks.iloc[np.argsort(distance, kind="stable")].drop_duplicates("bank")
    edges, names = [np.inf, *SIZES.values()][::-1], list(SIZES)[::-1]
    groups = pd.cut(nearest.set_index("bank")["assets"], edges, labels=names)
    listed = groups.index.isin([*LISTED, *LISTED.values()])
    if date == BEFORE and listed.any():
        groups = groups.mask(groups == LARGEST, names[-2]).mask(listed, LARGEST)
    return groups.cat.reorder_categories(list(SIZES)).sort_index().rename("size")
