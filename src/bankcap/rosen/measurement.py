"""What Appendix D and Figure 3.2 measure in the filings, besides sales of securities.

Each takes a panel's `banks` or `securities` table. `groups` gives each bank's group.
"""

import pandas as pd

from bankcap.rosen.securities import RISKY, SAFE

CALM = (2002, 2006)  # the years of the calibration
LOSSES = (2008, 2010)  # the years whose charge-offs make the shock
START, END = pd.Period("2006Q4"), pd.Period("2016Q4")  # the dates that Appendix D.3 compares
DISTRESS = 0.06  # the ratio of market value to risk-weighted assets in Figure 3.2

_ASSET = {"loans": 1} | dict.fromkeys(SAFE, 2) | dict.fromkeys(RISKY, 3)


def in_years(table: pd.DataFrame, years: tuple[int, int]) -> pd.DataFrame:
    return table[table["date"].dt.year.between(*years)]


def ratio(table: pd.DataFrame, top: str, bottom: str, by: list[str]) -> pd.Series:
    """A ratio of sums, over the banks that report both."""
    sums = table.dropna(subset=[top, bottom]).groupby(by, observed=True)[[top, bottom]].sum()
    return sums[top] / sums[bottom].where(sums[bottom] > 0)


def charge_off_rates(banks: pd.DataFrame) -> pd.Series:
    """Net charge-offs as a share of loans, in each year that has all four quarters."""
    rates = ratio(banks, "net_charge_offs", "loans", ["date"])
    return rates.groupby(pd.PeriodIndex(rates.index).year).sum(min_count=4).dropna()


def usual_charge_offs(rates: pd.Series) -> float:
    return float(rates.loc[CALM[0] : CALM[1]].mean())


def loan_shock(rates: pd.Series) -> float:
    """Xi: the charge-offs of 2008-2010 above their usual rate."""
    return float((rates.loc[LOSSES[0] : LOSSES[1]] - usual_charge_offs(rates)).sum())


def cost_of_debt(banks: pd.DataFrame) -> float:
    """R_D - 1: a quarter's interest over the mean of opening and closing funding, on average."""
    opening = banks[["date", "bank", "funding"]].assign(date=banks["date"] + 1)
    both = in_years(banks, CALM).merge(opening, on=["date", "bank"], suffixes=("", "_before"))
    both["average"] = (both["funding"] + both["funding_before"]) / 2
    return float(ratio(both, "funding_cost", "average", ["date"]).mean())


def portfolio_shares(securities: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    """Each group's shares in assets 1-3 (rows), averaged over the calm years (Table D.1)."""
    rows = _grouped(in_years(securities, CALM), groups)
    book = rows["cost"].where(rows["security"] == "loans", rows["fair_value"])
    rows = rows.assign(
        held=book.add(rows["trading"], fill_value=0), asset=rows["security"].map(_ASSET)
    )
    held = rows.groupby(["group", "date", "asset"], observed=True)["held"].sum(min_count=1)
    held = held.unstack("asset").dropna()
    return held.div(held.sum(axis=1), axis=0).groupby("group", observed=True).mean().T


def traded_share(securities: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    """The share of each group's risky securities that is in the trading book, by quarter."""
    rows = _grouped(securities[securities["security"].isin(RISKY)], groups)
    traded = rows["trading"].fillna(0)
    rows = rows.assign(traded=traded, held=rows["fair_value"] + traded)
    return ratio(rows, "traded", "held", ["date", "group"]).unstack()


def capital_ratios(banks: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    """Each group's tier 1 ratio, by quarter (Figure D.2a)."""
    rows = _grouped(banks, groups)
    return ratio(rows, "equity", "risk_weighted_assets", ["date", "group"]).unstack()


def capital_growth(
    banks: pd.DataFrame, groups: pd.Series, start: pd.Period, end: pd.Period
) -> pd.DataFrame:
    """The factors by which equity and risk-weighted assets grew, and their ratio (Figure D.2b)."""
    items = ["equity", "risk_weighted_assets"]
    rows = _grouped(banks.dropna(subset=items), groups)
    before, after = (
        rows[rows["date"] == date].groupby("group", observed=True)[items].sum()
        for date in (start, end)
    )
    growth = (after / before).where((before > 0) & (after > 0)).dropna()
    return growth.assign(ratio=growth["equity"] / growth["risk_weighted_assets"])


def group_shares(banks: pd.DataFrame, groups: pd.Series, item: str) -> pd.DataFrame:
    """Each group's share of `equity` or of `tangible_assets`, by quarter (Figure D.3)."""
    rows = _grouped(banks.assign(tangible_assets=banks["assets"] - banks["intangibles"]), groups)
    sums = rows.dropna(subset=item).groupby(["date", "group"], observed=True)[item].sum().unstack()
    return sums.div(sums.sum(axis=1), axis=0)


def market_distress(
    banks: pd.DataFrame, market: pd.DataFrame, groups: pd.Series, date: pd.Period
) -> pd.DataFrame:
    """Listed banks at their lowest market value in a quarter (Figure 3.2, Table 3.3).

    For each group: that value over risk-weighted assets, and the shares of banks and of assets
    for which the ratio is below 6%.
    """
    rows = _grouped(banks[banks["date"] == date].merge(market, on=["date", "bank"]), groups)
    rows = rows.dropna(subset=["minimum_market_equity", "risk_weighted_assets"])
    low = rows["minimum_market_equity"] < DISTRESS * rows["risk_weighted_assets"]
    rows = rows.assign(low=low * 1.0, every=1.0, low_assets=low * rows["assets"])
    parts = {
        "ratio": ("minimum_market_equity", "risk_weighted_assets"),
        "banks": ("low", "every"),
        "assets": ("low_assets", "assets"),
    }
    return pd.DataFrame({name: ratio(rows, *items, ["group"]) for name, items in parts.items()})


def _grouped(table: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    return table.assign(group=groups.reindex(table["bank"]).array)
