"""What the study reports of one optimum: a table of banks, and figures for the whole system."""

import math

import numpy as np
import pandas as pd

from bankcap.filings.large_banks import announced_requirements
from bankcap.hong.model import Problem
from bankcap.hong.solver import Found
from bankcap.us_banks.matrices import Array
from bankcap.us_banks.parameters import BASES
from bankcap.us_banks.yardsticks import in_proportion


def proven(gap: float) -> float:
    """A gap rounded up to a millionth, below which it is the machine's noise."""
    return max(1, math.ceil(gap * 1e6)) / 1e6


def by_bank(banks: pd.DataFrame, capital: Array) -> pd.DataFrame:
    """Capital as the model sets it, as the banks hold it and as it is required, in money."""
    weighted, announced = banks["risk_weighted_assets"], announced_requirements()
    table = {
        "name": banks["name"],
        "assets": banks["assets"],
        "risk_weighted_assets": weighted,
        "capital": capital,
        "held": banks["common_equity"],
        "held_at_market": banks["common_equity"] - banks["unrecognised_loss"],
        "required": banks["requirement"] / 100 * weighted,
        "surcharge": banks["surcharge"] / 100 * weighted,
        "required_2025": announced["requirement"] / 100 * weighted,
    }
    return pd.DataFrame(table, banks.index)


def totals(found: Found, table: pd.DataFrame) -> dict[str, float]:
    figures = {"risk": found.risk, "objective": found.objective, "gap": proven(found.gap)}
    return {**table[["assets", "capital", "held", "required"]].sum(), **figures}


def debts_add(found: Found, apart: Found) -> dict[str, float]:
    """The range that the proven bounds leave for what unpaid claims add to the objective.

    `apart` has every claim paid in full, which can only lower the objective.
    """
    least, most = found.lower_bound / apart.objective, found.objective / apart.lower_bound
    return {"debts_add_least": round(max(least - 1, 0), 6), "debts_add_most": round(most - 1, 6)}


def against_simpler_rules(fresh: Problem, table: pd.DataFrame) -> dict[str, float]:
    """What each rule costs beyond the optimum, on scenarios that neither was fitted to.

    A uniform ratio's waste is the extra capital that it needs for the same risk.
    """
    capital, alone = table["capital"].to_numpy(), table["alone"].to_numpy()
    risk, total = fresh.risk(capital), capital.sum()
    ignoring = fresh.objective(alone, fresh.risk(alone))
    found = {"fresh_risk": risk, "alone_costs": ignoring / fresh.objective(capital, risk) - 1}
    for base in BASES:
        uniform = in_proportion(fresh, table[base].to_numpy(), risk, total)
        found[f"waste_{base}"] = uniform.sum() / total - 1 if total else np.nan
    return found


def rank_correlation(x: pd.Series, y: pd.Series, given: pd.Series | None = None) -> float:
    """Spearman's, among the banks that have both, and with the ranks of `given` held fixed."""
    ranks = pd.concat([x, y, given], axis=1).dropna().round(9).rank().corr().to_numpy()
    if given is None:
        return float(ranks[0, 1])
    xz, yz = ranks[0, 2], ranks[1, 2]
    return float((ranks[0, 1] - xz * yz) / np.sqrt((1 - xz**2) * (1 - yz**2)))


def with_actual(table: pd.DataFrame) -> dict[str, float]:
    """Rank correlations of optimal capital with actual capital, both over the same base."""
    weighted = table[["capital", "surcharge"]].div(table["risk_weighted_assets"], axis=0)
    at_size = rank_correlation(weighted["capital"], weighted["surcharge"], table["assets"])
    return {"with_surcharge_at_size": at_size} | {
        f"with_{other}_over_{base}": rank_correlation(
            table["capital"] / table[base], table[other] / table[base]
        )
        for base in BASES
        for other in ("required", "required_2025", "held", "surcharge")
    }


def added_with_surcharge(table: pd.DataFrame) -> dict[str, float]:
    """The same of the G-SIB surcharge with what the system adds to a bank standing alone."""
    weighted = table["risk_weighted_assets"]
    added, surcharge = (table["capital"] - table["alone"]) / weighted, table["surcharge"] / weighted
    return {
        "added_with_surcharge": rank_correlation(added, surcharge),
        "added_with_surcharge_at_size": rank_correlation(added, surcharge, table["assets"]),
    }
