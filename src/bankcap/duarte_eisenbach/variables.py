"""The variables of the leverage regressions (Table 1), and passive leverage."""

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach.parameters import LEVERAGE_CAP
from bankcap.duarte_eisenbach.sample import Sample, bounded
from bankcap.errors import notify
from bankcap.filings.panel import KEYS, Panel

BANK_VARIABLES = {
    "regulatory_max": "Regulatory max",
    "ccar": "CCAR",
    "size": "Size",
    "profitability": "Profitability",
    "risk": "Risk",
    "loan_share": "Loan share",
    "retail_deposits": "Retail deposits",
    "public": "Public",
    "public_mtb": "Public × MTB",
}
AGGREGATES = {"gdp_growth": "dGDP", "term_spread": "Term spread", "recession": "Recession"}
REGRESSORS = BANK_VARIABLES | AGGREGATES

_FLOWS = ("net_income", "dividends", "net_issuance")
MEMORY = 8  # quarters behind profitability, risk and smoothed dividends
# Table 1's mean and 95th percentile imply a ratio that is scaled by 1,000 (docs/errata.md).
MARKET_TO_BOOK_SCALE = 1000


def _by_calendar(table: pd.DataFrame, columns: list[str]) -> dict[str, pd.DataFrame]:
    """Each column as quarters by banks, with no quarter skipped, so no lag crosses a gap."""
    quarters = pd.period_range(table["date"].min(), table["date"].max(), name="date")
    wide = table.set_index(["date", "bank"])[columns].astype(float).unstack().reindex(quarters)
    return {column: wide[column] for column in columns}


def _stacked(wide: dict[str, pd.DataFrame]) -> pd.DataFrame:
    long = pd.DataFrame({name: table.unstack() for name, table in wide.items()})
    return long.replace([np.inf, -np.inf], np.nan).dropna(subset="leverage")


def passive_leverage(debt: pd.DataFrame, equity: pd.DataFrame) -> pd.DataFrame:
    """Last quarter's debt over the equity that a passive bank would have now."""
    return bounded(debt / equity).mask((equity <= 0) & debt.notna(), LEVERAGE_CAP)


def from_balance_sheets(sample: Sample) -> pd.DataFrame:
    """With no income statement, passive leverage is last quarter's and size is the regressor."""
    x = _by_calendar(sample.banks, ["leverage", "total_assets"])
    leverage = bounded(x["leverage"])
    size = np.log(x["total_assets"])
    return _stacked({"leverage": leverage, "passive_leverage": leverage.shift(), "size": size})


def _flow(x: dict[str, pd.DataFrame], name: str) -> pd.DataFrame:
    """A part of passive equity. An extract of the filings may lack it altogether."""
    if x[name].notna().any(axis=None):
        return x[name]
    notify(f"The filings give no {name.replace('_', ' ')}, so passive leverage leaves that out.")
    return x[name].fillna(0)


def _or_typical(values: pd.DataFrame, assets: pd.DataFrame) -> pd.DataFrame:
    """A filer with too short a history gets its quarter's median (docs/errata.md)."""
    medians = values.stack().groupby(level="date").median().reindex(values.index)
    return values.mask(values.isna() & assets.notna(), medians, axis=0)


def from_filings(panel: Panel, sample: Sample) -> pd.DataFrame:
    """The sample's variables, by bank and quarter. Those whose data is absent have no column."""
    filed = panel.banks[
        panel.banks["bank"].isin(sample.banks["bank"].unique())
        & (panel.banks["date"] <= sample.banks["date"].max())
    ]
    filed = filed.drop(columns="cash").merge(panel.holdings[[*KEYS, "cash"]], on=KEYS, how="left")
    columns = ["assets", "equity", "cash", "liabilities", "risk_weighted_assets", "loans", "ccar"]
    columns += ["retail_deposits", *_FLOWS, "book_equity"]
    if panel.market is not None:
        market = panel.market[["date", "bank", "market_equity"]]
        filed = filed.merge(market, on=["date", "bank"], how="left")
        columns.append("market_equity")
    x = _by_calendar(filed, [*columns, "minimum_tier1_ratio"])
    assets, equity = x["assets"], x["equity"].where(x["equity"] > 0)
    macro = panel.macro.reindex(assets.index)

    debt = assets - equity - x["cash"]
    income, dividends, issues = (_flow(x, name) for name in _FLOWS)
    # A first filing after March gives no quarter's flows, so the second has no earlier dividend.
    usual = dividends.rolling(MEMORY, min_periods=1).mean().shift().fillna(dividends)
    retained = income - usual + issues
    returns = (4 * x["net_income"] / assets).rolling(MEMORY, min_periods=1)
    wide = {
        "leverage": bounded(debt / equity),
        "passive_leverage": passive_leverage(debt.shift(), equity.shift() + retained),
        "regulatory_max": debt / (x["minimum_tier1_ratio"] * x["risk_weighted_assets"]),
        "ccar": x["ccar"],
        "size": np.log(1000 * assets.where(assets > 0).div(macro.get("deflator", 1), axis=0)),
        "profitability": _or_typical(returns.mean(), assets),
        "risk": _or_typical(returns.std(), assets),
        "loan_share": x["loans"] / assets,
        "retail_deposits": x["retail_deposits"] / x["liabilities"],
    }
    if panel.market is not None:
        listed = x["market_equity"].notna()
        ratio = MARKET_TO_BOOK_SCALE * x["market_equity"] / x["book_equity"]
        wide["public"] = listed.astype(float)
        wide["public_mtb"] = np.log(ratio.where(ratio > 0)).where(listed, 0.0)
    aggregates = macro[[name for name in AGGREGATES if name in macro]].astype(float)
    return _stacked(wide).join(aggregates, on="date").dropna(axis="columns", how="all")
