"""What the study reports of one optimum: a table of banks, and figures for the whole system."""

import math

import numpy as np
import pandas as pd

from bankcap.filings.large_banks import announced_requirements
from bankcap.hong.model import Problem
from bankcap.hong.solver import Found
from bankcap.us_banks.matrices import Array
from bankcap.us_banks.yardsticks import in_proportion


def proven(gap: float) -> float:
    """A gap rounded up to a millionth, below which it is the machine's noise."""
    return max(1, math.ceil(gap * 1e6)) / 1e6


def by_bank(banks: pd.DataFrame, capital: Array, alone: Array) -> pd.DataFrame:
    """Capital as the model sets it, as the banks hold it and as it is required, in money."""
    weighted, announced = banks["risk_weighted_assets"], announced_requirements()
    table = {
        "name": banks["name"],
        "assets": banks["assets"],
        "risk_weighted_assets": weighted,
        "capital": capital,
        "alone": alone,
        "held": banks["common_equity"],
        "held_at_market": banks["common_equity"] - banks["unrecognised_loss"],
        "required": banks["requirement"] / 100 * weighted,
        "surcharge": banks["surcharge"] / 100 * weighted,
        "required_2025": announced["requirement"] / 100 * weighted,
    }
    return pd.DataFrame(table, banks.index)


def bases(table: pd.DataFrame) -> dict[str, Array]:
    """What a uniform rule may be in proportion to."""
    return {name: table[name].to_numpy() for name in ("assets", "risk_weighted_assets", "required")}


def waste(fresh: Problem, table: pd.DataFrame) -> dict[str, float]:
    """The extra capital that each uniform rule needs for the same risk, on scenarios not fitted to.

    The optimum's gap plays no part: better capital could only be further ahead.
    """
    capital = table["capital"].to_numpy()
    risk, total = fresh.risk(capital), capital.sum()
    extra = {
        f"waste_{name}": in_proportion(fresh, base, risk).sum() / total - 1 if total else np.nan
        for name, base in bases(table).items()
    }
    held = np.maximum(table["held"].to_numpy(), fresh.least)
    return {"fresh_risk": risk, "risk_as_held": fresh.risk(held)} | extra


def network_effects(
    problem: Problem, found: Found, apart: Found, alone: Array
) -> dict[str, float]:
    """What the debts between banks add to the optimum, and what it costs to ignore the system.

    Each is a share of capital plus priced risk, and has the range that the proven bounds leave.
    """
    ignoring = problem.objective(alone, problem.risk(alone))
    ranges = {
        "debts_add_least": found.lower_bound / apart.objective,
        "debts_add_most": found.objective / apart.lower_bound,
        "alone_costs_least": max(ignoring / found.objective, 1),
        "alone_costs_most": ignoring / found.lower_bound,
    }
    return {name: round(ratio - 1, 6) for name, ratio in ranges.items()}


def rank_correlation(x: pd.Series, y: pd.Series, given: pd.Series | None = None) -> float:
    """Spearman's, among the banks that have both, and with the ranks of `given` held fixed."""
    ranks = pd.concat([x, y, given], axis=1).dropna().round(9).rank().corr().to_numpy()
    if given is None:
        return float(ranks[0, 1])
    xz, yz = ranks[0, 2], ranks[1, 2]
    return float((ranks[0, 1] - xz * yz) / np.sqrt((1 - xz**2) * (1 - yz**2)))


def agreement(table: pd.DataFrame) -> dict[str, float]:
    """Rank correlations of optimal capital with actual capital, both over the same base."""
    found, money = {}, table.drop(columns=["name", "failure"])
    for base, suffix in (("assets", ""), ("risk_weighted_assets", "_weighted")):
        ratios = money.div(money[base], axis=0)
        found[f"alone_with_required{suffix}"] = rank_correlation(ratios["alone"], ratios["required"])
        for other in ("required", "required_2025", "held"):
            found[f"with_{other}{suffix}"] = rank_correlation(ratios["capital"], ratios[other])
    added, surcharge = ratios["capital"] - ratios["alone"], ratios["surcharge"]
    return found | {
        "with_surcharge": rank_correlation(ratios["capital"], surcharge),
        "added_with_surcharge": rank_correlation(added, surcharge),
        "added_with_surcharge_at_size": rank_correlation(added, surcharge, table["assets"]),
    }
