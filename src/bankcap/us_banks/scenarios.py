"""Modelled losses over the stress tests' nine quarters, from two factors and each bank's luck."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from bankcap.filings.large_banks import LOANS
from bankcap.us_banks.matrices import Array
from bankcap.us_banks.parameters import Assumptions
from bankcap.us_banks.sources import Sources

HORIZON = 9  # quarters


@dataclass(frozen=True, eq=False)
class Calibration:
    """What the scenarios take from the data."""

    loss_rates: pd.Series  # severely adverse, by class
    cycle: pd.Series  # charge-offs in each run of nine quarters, over those of the worst
    yield_changes: pd.Series  # over each such run, less their mean
    correlation: float  # of the two, by rank
    dispersion: float  # of the log of a bank's loan losses, over those at the common rates


def calibrate(sources: Sources, yields_since: int) -> Calibration:
    tested, together = sources.stress_test.drop(""), sources.stress_test.loc[""]
    rates = pd.Series({loan: together[f"{loan}_rate"] for loan in LOANS})
    losses, own_rates = tested[list(LOANS)], tested[[f"{loan}_rate" for loan in LOANS]].to_numpy()
    balances = (losses / np.where(own_rates > 0, own_rates, np.inf)).fillna(0)
    luck = (losses.sum(axis=1) / (balances @ rates)).dropna()
    traders = tested.index[tested["trading"] > 0].intersection(sources.banks.index)
    rates["trading_assets"] = (
        tested.loc[traders, "trading"].sum() / sources.banks.loc[traders, "trading_assets"].sum()
    )
    cycle = sources.charge_offs.rolling(HORIZON).sum().dropna()
    changes = sources.yields.loc[pd.Period(f"{yields_since}Q1") :].diff(HORIZON).dropna() / 100
    correlation = float(cycle.round(9).corr(changes.round(9), method="spearman"))
    spread = float(np.log(luck[luck > 0]).std())
    return Calibration(rates, cycle / cycle.max(), changes - changes.mean(), correlation, spread)


def exposures(banks: pd.DataFrame, facts: Calibration, given: Assumptions) -> tuple[Array, Array]:
    """Each bank's loss at the worst of the cycle, and its loss for each unit of yield."""
    durations = pd.Series(
        {
            "short_securities": given.short_duration,
            "medium_securities": given.medium_duration,
            "long_securities": given.long_duration,
            "first_mortgages": given.mortgage_duration,
        }
    )
    credit = given.severity * banks[facts.loss_rates.index] @ facts.loss_rates
    return credit.to_numpy(), given.marked * (banks[durations.index] @ durations).to_numpy()


def draw_losses(
    banks: pd.DataFrame,
    facts: Calibration,
    given: Assumptions,
    count: int,
    rng: np.random.Generator,
) -> Array:
    """Money lost, scenarios by banks. Margins are taken to cover the cycle's average loss.

    Each factor has its historical distribution, and a normal copula joins the two. The draws are
    a Latin hypercube, which has less sampling error than independent ones.
    """
    strata = rng.random((count, 2 + len(banks))).argsort(axis=0)
    normal = ndtri((strata + 0.5) / count)
    rho = given.comovement * 2 * np.sin(np.pi * facts.correlation / 6)
    cycle = np.quantile(facts.cycle, ndtr(normal[:, :1]))
    mixed = rho * normal[:, :1] + np.sqrt(1 - rho**2) * normal[:, 1:2]
    change = np.quantile(facts.yield_changes, ndtr(mixed))
    sigma = given.dispersion * facts.dispersion
    luck = np.exp(sigma * normal[:, 2:] - sigma**2 / 2)
    credit, rate = exposures(banks, facts, given)
    earned = credit * facts.cycle.mean() + given.income * banks["assets"].to_numpy()
    return credit * cycle * luck + rate * change - earned
