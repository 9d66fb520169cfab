"""Securities sold, inferred from their cost and fair value in FR Y-9C filings (section C.4).

Cost moves only when securities are bought or sold, so its fall is the share sold. Whatever else
happens to fair value is the change in price. The trading book reports no cost, so it is taken to
share the price change of all banks' securities books.
"""

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

import pandas as pd

from bankcap.errors import DataWarning, InputError, suggest
from bankcap.rosen.sample import size_groups

if TYPE_CHECKING:
    from bankcap.filings.panel import Panel

RISKY = ("abs", "equities", "private_mbs", "other_debt", "municipal")
SAFE = ("government_mbs", "agency", "treasury")
TYPES = RISKY + SAFE
SUBTOTALS = {"risky": RISKY, "safe": SAFE, "total": TYPES}

_BOOK = ["cost_before", "fair_value_before", "cost", "fair_value"]
_TRADING = ["trading_before", "trading"]


def share_sold(cost_before: pd.Series, cost: pd.Series) -> pd.Series:
    """Of the securities book. A purchase is a negative sale (eq. C.3)."""
    return 1 - cost / _positive(cost_before)


def price_decline(fair_before: pd.Series, fair: pd.Series, sold: pd.Series) -> pd.Series:
    """The fall in fair value that sales do not explain (eq. C.4)."""
    return 1 - fair / _positive((1 - sold) * fair_before)


def unrealised_loss(fair: pd.Series, decline: pd.Series) -> pd.Series:
    """On what is still held (eq. C.5)."""
    return fair * decline / _positive(1 - decline)


def trading_share_sold(fair_before: pd.Series, fair: pd.Series, decline: pd.Series) -> pd.Series:
    """Of the trading book, given the aggregate fall in price (eq. C.6)."""
    return 1 - fair / _positive(fair_before * (1 - decline))


def securities_sold(
    panel: "Panel",
    date: str | pd.Period = "2008Q4",
    *,
    since: str | pd.Period | None = None,
    by: str | None = None,
    exclude: Iterable[str | int] = (),
    net_trading_abs: bool = False,
) -> pd.DataFrame:
    """How much of each type of security banks sold in a quarter (eqs. C.3-C.8).

    Parameters
    ----------
    panel
        From `bankcap.filings`. Only banks that file at both dates count.
    date
        Sales run to the end of this quarter.
    since
        They run from the end of this one. By default, the quarter before `date`.
    by
        "bank", "size" or None for all banks together.
    exclude
        RSSD identifiers of banks to leave out: a merger looks like a purchase.
    net_trading_abs
        Take traded asset-backed securities out of other debt, where Table C.1 counts them as well.

    Returns
    -------
    pandas.DataFrame
        A row for each of eight types and for "risky", "safe" and "total". The columns are `held`
        (fair value at the start, in thousands of dollars), `portfolio_share`, `sold` (the share of
        both books; negative for a purchase), `book_sold`, `trading_sold`, and the securities book's
        `price_decline` and `unrealised_loss`. A share of nothing is missing.
    """
    from bankcap.inputs import parse_quarter  # solving the model needs no file readers

    if by not in (None, "bank", "size"):
        raise InputError(
            f"by must be 'bank', 'size' or None, not {by!r}.{suggest(by, ('bank', 'size'))}"
        )
    end = parse_quarter(date)
    start = end - 1 if since is None else parse_quarter(since)
    pairs = _pairs(panel, start, end, exclude, net_trading_abs)
    if by is None:
        return _measure(pairs.assign(group="")).droplevel("group")
    group = pairs["bank"].map(size_groups(panel.banks, start)) if by == "size" else pairs["bank"]
    return _measure(pairs.assign(group=group)).rename_axis([by, "security"])


def _measure(pairs: pd.DataFrame) -> pd.DataFrame:
    """Eqs. C.3-C.8 on the summed holdings of each `group`, by type and subtotal."""
    market = _securities_book(pairs.groupby("security")[_BOOK].sum())["price_decline"]
    sums = pairs.groupby(["group", "security"], observed=True)[_BOOK + _TRADING].sum()
    decline = pd.Series(sums.index.get_level_values("security").map(market), sums.index)
    traded = trading_share_sold(sums["trading_before"], sums["trading"], decline)
    if unpriced := sorted(set(sums[traded.isna() & (sums["trading_before"] > 0)].index.unique(1))):
        warnings.warn(
            f"No securities book gives a price for {', '.join(unpriced)}, so sales of that type "
            "from the trading book are left out of every share sold.",
            DataWarning,
            stacklevel=3,
        )
    sums = sums.assign(
        priced=sums["trading_before"].where(traded.notna(), 0),
        traded=(traded * sums["trading_before"]).fillna(0),
        loss=_securities_book(sums)["unrealised_loss"],
    )
    kinds = {kind: (kind,) for kind in TYPES} | SUBTOTALS
    types, groups = sums.index.get_level_values("security"), sums.index.unique("group")
    parts = {
        name: sums[types.isin(members)].groupby("group", observed=True).sum(min_count=1)
        for name, members in kinds.items()
    }
    order = pd.MultiIndex.from_product([groups, kinds], names=["group", "security"])
    table = _both_books(pd.concat(parts, names=["security"]).swaplevel().reindex(order))
    total = (sums["fair_value_before"] + sums["trading_before"]).groupby("group", observed=True)
    table.insert(1, "portfolio_share", table["held"].div(_positive(total.sum()), level="group"))
    return table


def _securities_book(sums: pd.DataFrame) -> pd.DataFrame:
    sold = share_sold(sums["cost_before"], sums["cost"])
    decline = price_decline(sums["fair_value_before"], sums["fair_value"], sold)
    loss = unrealised_loss(sums["fair_value"], decline)
    return pd.DataFrame({"sold": sold, "price_decline": decline, "unrealised_loss": loss})


def _both_books(sums: pd.DataFrame) -> pd.DataFrame:
    book = _securities_book(sums)
    weight = sums["fair_value_before"].where(book["sold"].notna(), 0)
    sold = (book["sold"] * weight).fillna(0) + sums["traded"]
    columns = {
        "held": sums["fair_value_before"] + sums["trading_before"],
        "sold": sold / _positive(weight + sums["priced"]),  # eq. C.7
        "book_sold": book["sold"],
        "trading_sold": sums["traded"] / _positive(sums["priced"]),  # eq. C.8
        "price_decline": book["price_decline"],
        "unrealised_loss": sums["loss"],
    }
    return pd.DataFrame(columns)


def _pairs(
    panel: "Panel",
    start: pd.Period,
    end: pd.Period,
    exclude: Iterable[str | int],
    net_trading_abs: bool,
) -> pd.DataFrame:
    """Each bank's holdings at both dates. A book that it leaves blank at either is left out."""
    if start >= end:
        raise InputError(f"since ({start}) must be a quarter before date ({end}).")
    left_out = {str(bank) for bank in ([exclude] if isinstance(exclude, str | int) else exclude)}
    if unknown := sorted(left_out - set(panel.banks["bank"].unique())):
        raise InputError(f"exclude names {', '.join(unknown)}, but no bank has that identifier.")
    before, after = (_holdings(panel, date, net_trading_abs) for date in (start, end))
    pairs = before.merge(after, on=["bank", "security"], suffixes=("_before", ""))
    pairs = pairs[~pairs["bank"].isin(left_out)]
    books = [pairs[book].dropna() for book in (_BOOK, _TRADING)]
    if books[0].empty:
        raise InputError(f"No bank reports its securities by type in both {start} and {end}.")
    return pairs[["bank", "security"]].join(books).fillna(0)


def _holdings(panel: "Panel", date: pd.Period, net_trading_abs: bool) -> pd.DataFrame:
    every = panel.securities
    rows = every[every["date"] == date]
    if rows.empty:
        dates = sorted(every["date"].unique(), key=lambda known: abs(known.ordinal - date.ordinal))
        nearest = " and ".join(map(str, sorted(dates[:2])))
        hint = f"Its nearest quarters are {nearest}." if dates else "They start in 2001Q1."
        raise InputError(f"The panel has no securities for {date}. {hint}")
    rows = rows[rows["security"].isin(TYPES)].drop(columns="date")
    if not net_trading_abs:
        return rows
    traded = rows["bank"].map(rows[rows["security"] == "abs"].set_index("bank")["trading"])
    twice = traded.where(rows["security"] == "other_debt").fillna(0)
    return rows.assign(trading=(rows["trading"] - twice).clip(lower=0))


def _positive(denominator: pd.Series) -> pd.Series:
    return denominator.where(denominator > 0)
