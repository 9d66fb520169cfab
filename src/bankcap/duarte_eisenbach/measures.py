"""The measures of Section 2 for every quarter of a sample."""

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach.market import Market
from bankcap.duarte_eisenbach.model import Array, System, factors
from bankcap.duarte_eisenbach.parameters import LEVERAGE_CAP, Parameters
from bankcap.duarte_eisenbach.results import Vulnerability
from bankcap.duarte_eisenbach.sample import Rows, Sample
from bankcap.duarte_eisenbach.solver import fire_sale
from bankcap.progress import progress

FACTORS = ["relative_size", "leverage", "speed", "illiquidity_concentration"]


def system_at(sample: Sample, rows: Rows, market: Market) -> System:
    """The system of one quarter's rows."""
    banks, wealth, omega = sample.banks, market.wealth, market.risk_weights
    return System(
        holdings=sample.holdings(rows),
        equity=banks["equity"].to_numpy(float)[rows],
        target=banks["target"].to_numpy(float)[rows],
        speed=float(banks["speed"].iloc[rows[0]]),
        impacts=market.impacts.to_numpy(float),
        wealth=wealth[banks["date"].iloc[rows[0]]] if isinstance(wealth, pd.Series) else wealth,
        risk_weights=None if omega is None else omega.to_numpy(float),
    )


def _quarter(
    system: System, shock: Array, parameters: Parameters
) -> tuple[dict[str, float], dict[str, Array], dict[str, Array]]:
    """One quarter's results for the system, its banks and its asset classes."""
    sale, parts = fire_sale(system, shock, parameters), factors(system)
    assets, equity = system.assets.sum(), system.equity.sum()
    leverage = system.assets / system.equity - 1
    whole = {
        "banks": len(leverage),
        "aggregate_vulnerability": sale.aggregate,
        "assets": assets,
        "equity": equity,
        "assets_to_equity": assets / equity,
        "mean_target": system.target.mean(),
        "wealth": system.wealth,
        **{name: getattr(parts, name) for name in (*FACTORS, "homogeneous_concentration")},
        "direct_loss": sale.direct_loss.sum(),
        "direct_loss_to_equity": sale.direct_loss.sum() / equity,
        "sales": sale.sales.sum(),
        "spillover_loss": sale.aggregate * equity,
        "rounds": sale.rounds,
        "sales_capped": sale.sales_capped,
        "forced_sales": sale.forced_sales,
        "leverage_capped": int((leverage > LEVERAGE_CAP).sum()),
        "leverage_floored": int((leverage < 0).sum()),
    }
    by_bank = {
        "systemicness": sale.systemicness,
        "vulnerability": sale.vulnerability,
        "size": parts.size,
        "relative_target": parts.relative_target,
        "illiquidity_linkage": parts.illiquidity_linkage,
        "direct_loss": sale.direct_loss,
        "sales": sale.sales,
    }
    by_class = {
        "systemicness": sale.asset_systemicness,
        "holdings": system.totals,
        "shock": shock,
        "price_impact": system.impacts,
        "sales": sale.asset_sales,
        "price_fall": sale.price_fall,
    }
    return whole, by_bank, by_class


def _stack(parts: tuple[dict[str, Array], ...]) -> dict[str, Array]:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def measure(
    sample: Sample, market: Market, shock: pd.Series, parameters: Parameters
) -> Vulnerability:
    """Apply the same shock to the banks of every quarter."""
    f = shock.to_numpy(float)
    results = [
        _quarter(system_at(sample, rows, market), f, parameters)
        for rows in progress(sample.quarters, "Quarters")
    ]
    wholes, by_bank, by_class = zip(*results, strict=True)
    dates = sample.dates

    quarters = pd.DataFrame(list(wholes))
    av = quarters["aggregate_vulnerability"]
    quarters.insert(0, "date", dates)
    quarters.insert(1, "filers", sample.filers.reindex(dates).to_numpy())
    quarters.insert(3, "index", 100 * (av / av[0]) if av[0] > 0 else None)
    left_out = sample.left_out["date"].value_counts(dropna=False)
    quarters["left_out"] = left_out.reindex(dates, fill_value=0).to_numpy()

    ranks = [np.argsort(-part["systemicness"], kind="stable") for part in by_bank]
    order = np.concatenate([rows[rank] for rows, rank in zip(sample.quarters, ranks, strict=True)])
    ranked = tuple(
        {name: values[rank] for name, values in part.items()}
        for part, rank in zip(by_bank, ranks, strict=True)
    )
    kept = ["date", "bank", "name", "total_assets", "equity", "target"]
    banks = sample.banks[kept].take(order).reset_index(drop=True).assign(**_stack(ranked))

    labels = {"date": dates.repeat(len(f)), "asset": sample.classes * len(dates)}
    assets = pd.DataFrame(labels | _stack(by_class))
    listed = sample.left_out.sort_values(["date", "bank"], ignore_index=True)
    return Vulnerability(quarters, banks, assets, listed, parameters.to_dict())


def variance_shares(quarters: pd.DataFrame) -> pd.Series:
    """Each factor's contribution to the variance of log AV (eq. 27). They sum to one."""
    covariance = np.log(quarters[FACTORS]).cov()
    return covariance.sum() / covariance.sum().sum()


def growth_shares(quarters: pd.DataFrame) -> pd.Series:
    """Each factor's share of the change in log AV from the first quarter to the last."""
    logs = np.log(quarters[FACTORS])
    change = logs.iloc[-1] - logs.iloc[0]
    return change / change.sum()
