"""Other readings of the paper: as printed where we depart from it, and others of its silences."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from bankcap.denicolo.averages import distribution
from bankcap.denicolo.chain import Chain, Nodes
from bankcap.denicolo.cycle import by_cycle
from bankcap.denicolo.exhibits.layout import CAPITAL, CYCLE, FREE, less
from bankcap.denicolo.exhibits.policies import against
from bankcap.denicolo.exhibits.regimes import reported
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.shocks import Array
from bankcap.denicolo.statistics import (
    Statistics,
    bankruptcy_cost,
    government_value,
    ratios,
    with_exits,
)

WELFARE = ("social", "issuance", "liquidation")  # each includes the government's value
DEPARTURES = (
    "Collateral is valued at m⁻, no bond node is moved, equations 22 and 24 are as printed, and "
    "Table 2 holds the ratio in its caption."
)


class RestartAbove(Bank):
    """A new bank takes the first bond node above D_u, so that its capital is never negative."""

    @property
    def restart(self) -> int:
        return min(int(np.searchsorted(self.bonds, self.shocks.D.max())), len(self.bonds) - 1)


class LoanSale(Bank):
    """A bank that PCA closes in debt sells only the loans that pay its creditors (after eq. 28).

    The new bank keeps the rest, L*, and holds the injection D_u - D' in bonds. Each goes to the
    nearest node. The old shareholders get nothing either way, so no decision changes.
    """

    def loans_left(self, L: Array, B: Array, D: Array) -> Array:
        """L*. The shortfall is L - V - D', so L* and the cost of reaching it add up to V + D'."""
        funds = np.maximum(self.ex_post_capital(L, B, D, self.shocks.Z) + self.shocks.D, 0)
        unpaid = (1 - self.p.delta) * L
        gap = funds - unpaid  # I + m(I), a quadratic in the investment I
        cost = np.where(gap > 0, self.p.m_pos, self.p.m_neg)
        return np.maximum(unpaid + 2 * gap / (1 + np.sqrt(np.maximum(1 + 4 * cost * gap, 0))), 0)

    def new_bonds(self, loans: Array) -> Array:
        return np.broadcast_to(self.shocks.D.max() - self.shocks.D, loans.shape)

    def replacement(self, L: Array, B: Array, D: Array) -> Nodes:
        left = self.loans_left(L, B, D)
        i, j = _nearest(self.loans, left), _nearest(self.bonds, self.new_bonds(left))
        sells = self.p.pca & (B < 0) & (self.ex_post_capital(L, B, D, self.shocks.Z) <= 0)
        return np.where(sells, i * len(self.bonds) + j, self.restart)


class LoanSaleToppedUp(LoanSale):
    """The injection covers the old bank's losses too, so that the new one's capital is D_u - D'."""

    def new_bonds(self, loans: Array) -> Array:
        return self.shocks.D.max() - loans


def _nearest(nodes: Array, x: Array) -> Nodes:
    return np.searchsorted((nodes[1:] + nodes[:-1]) / 2, x)


def annualised(p: Parameters) -> Parameters:
    """The process for u over four quarters, as Section 4.1 describes it."""
    sigma_u = p.sigma_u * np.sqrt(sum(p.kappa_u ** (2 * quarter) for quarter in range(4)))
    return p.replace(kappa_u=p.kappa_u**4, sigma_u=sigma_u)


def next_years_tax(regime: str, chain: Chain) -> Statistics:
    """Eqs. 24 and 28 as printed: a solvent bank's value to the government starts with T(y')."""
    bank, statistics = chain.bank, reported(regime, chain)
    tax = bank.tax(bank.earnings(*chain.incoming, bank.shocks.Z))
    expected = (bank.shocks.Q[chain.last_shock] * tax).sum(axis=1)[chain.successor]
    change = chain.present_value((expected - tax) * chain.solvent)
    moved = [name for name in ("government", *WELFARE) if name in statistics]
    return statistics | {name: statistics[name] + change for name in moved}


def as_printed(regime: str, chain: Chain) -> Statistics:
    """With next year's tax, deposits undiscounted (eq. 22) and Table 2 as captioned."""
    p, statistics = chain.bank.p, next_years_tax(regime, chain)
    undiscounted = (1 - p.beta) * (1 + p.r_d) * chain.bank.shocks.D
    statistics["deposits"] = statistics["deposits"] + undiscounted
    if regime in CYCLE:
        left = (1 - p.delta) * chain.incoming[0]
        growth = 1 + ratios(chain)["investment"] / np.where(left > 0, left, np.nan)
        statistics |= by_cycle(chain, {"investment": growth})
    return statistics


def closed_banks_included(regime: str, chain: Chain) -> Statistics:
    """Loans and values over all banks. One that exits lends nothing and has no equity."""
    (_, B, D), statistics, every = chain.incoming, reported(regime, chain), with_exits(chain)
    on_exit = {
        "loans": every["loans_all_banks"],
        "enterprise": D * (1 + chain.bank.p.r_d) * (1 - bankruptcy_cost(chain)) - B,
        "government": government_value(chain),
        **dict.fromkeys(WELFARE, every["social_all_banks"]),
    }
    return {
        name: np.where(chain.solvent, statistics[name], x)
        for name, x in on_exit.items()
        if name in statistics
    }


def evidence(columns: Mapping[str, pd.Series]) -> pd.DataFrame:
    """The numbers that the two switches were chosen to meet, in each set of means."""
    costly, cell = less(f"{CAPITAL}, m⁻=0.08", CAPITAL), "liquidity_ratio/Downturn/Quartile 1"
    rows = {
        "Change in loans from m⁻=0.08": (costly, "loans"),
        "Change in bonds from m⁻=0.08": (costly, "bonds"),
        "Unregulated liquidity ratio, downturn, quartile 1": (FREE, cell),
        "Equity, k=4%": (CAPITAL, "equity"),
    }
    table = {name: {row: x[key] for row, key in rows.items()} for name, x in columns.items()}
    return pd.DataFrame(table).round(2)


def correlations(chains: Mapping[str, Chain]) -> pd.Series:
    """Each policy's exact correlation with u over solvent bank-years, in place of its swing."""
    found = {}
    for regime in CYCLE:
        chain, mass = chains[regime], distribution(chains[regime])
        debt = np.where(chain.solvent, -chain.chosen[1], np.nan)
        for name, x in {**ratios(chain), "debt": debt}.items():
            found[regime, f"{name}/Cycle"] = _correlation(x, chain.bank.shocks.u, mass)
    return pd.Series(found)


def stock_correlations(chains: Mapping[str, Chain]) -> pd.Series:
    """The same for the stock of loans, as the measure of lending."""
    found = {}
    for regime in CYCLE:
        chain = chains[regime]
        loans, u = np.where(chain.solvent, chain.chosen[0], np.nan), chain.bank.shocks.u
        found[regime, "investment/Cycle"] = _correlation(loans, u, distribution(chain))
    return pd.Series(found)


def scaled_swings(means: pd.Series) -> pd.Series:
    """The swing in investment for each unit of mean loans, since a larger bank swings more."""
    swing = "investment/Cycle"
    return pd.Series({(x, swing): means[x, swing] / means[x, "loans"] for x in CYCLE})


def slopes(policies: Mapping[str, pd.DataFrame]) -> pd.Series:
    """The slopes in u of Figure 4's loan growth and debt, in place of their swings."""
    by_u, found = against("u", policies), {}
    for regime in policies:
        for name, x in ("investment", by_u["growth", regime]), ("debt", -by_u["bonds", regime]):
            found[regime, f"{name}/Cycle"] = np.polyfit(by_u.index, x, 1)[0]
    return pd.Series(found)


def _correlation(x: Array, u: Array, mass: Array) -> float:
    counted = ~np.isnan(x)
    C = np.cov(x[counted], np.broadcast_to(u, x.shape)[counted], aweights=mass[counted])
    return float(C[0, 1] / np.sqrt(C[0, 0] * C[1, 1]))
