"""The greatest clearing vector under each model, for many scenarios at once.

The kernels are imported where they are used: loading numba takes longer than a small `clear`.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bankcap.errors import ConvergenceError, InputError
from bankcap.hong.economy import SaleEconomy, market_of
from bankcap.hong.network import SOLVENT, Array, BoolArray, Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Frictions
from bankcap.results import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SWEEPS_BEFORE_SOLVING = 400
MOST_BANKS_UNCOMPILED = 200


@dataclass(frozen=True, eq=False)
class Equilibrium(Result):
    """Arrays with a row for each scenario and a column for each bank (for `prices`, each asset).

    `shortfalls` is debt left unpaid, long-term debt included. `assets` are before default costs.
    """

    payments: Array
    shortfalls: Array
    defaulted: BoolArray
    assets: Array
    prices: Array
    rounds: int

    @property
    def losses(self) -> Array:
        """ℓ of each scenario (eq. 3.4)."""
        return self.shortfalls.sum(axis=1)

    def to_frame(self) -> pd.DataFrame:
        """A row for each scenario: its `loss`, and its number of `defaults`."""
        columns = {"loss": self.losses, "defaults": self.defaulted.sum(axis=1)}
        return pd.DataFrame(columns).rename_axis("scenario")

    def _answer(self) -> list[str | pd.DataFrame]:
        count, size = self.payments.shape
        spread = self.to_frame().agg(["mean", "median", "max"])
        return [f"Clearing of {size} banks in {count} scenarios. A loss is unpaid debt.", spread]

    def _draw(self, ax: "Axes") -> None:
        from bankcap.hong import plots

        plots.losses(self.losses, ax)


def clear_scenarios(
    network: Network,
    outside_assets: ArrayLike,
    frictions: Frictions = None,
    cash: ArrayLike | None = None,
) -> Equilibrium:
    """Find the greatest clearing payments in many scenarios at once.

    Parameters
    ----------
    network
        The banks and their debts.
    outside_assets
        Their value, with a row for each scenario and a column for each bank.
    frictions
        Default costs, fire sales or neither.
    cash
        Each bank's, on top of its outside assets. In a fire sale it need not be sold.
    """
    outside = network.amounts(outside_assets, "outside assets", scenarios=True)
    liquid = np.zeros(network.size) if cash is None else network.amounts(cash, "cash")
    if isinstance(frictions, FireSales):
        frictions = frictions.as_arrays(network)
        frictions.check_prices(network, outside)
        return clear_sales(network, outside, liquid, frictions)
    if not isinstance(frictions, DefaultCosts | None):
        raise InputError(f"Frictions must be DefaultCosts, FireSales or None, not {frictions!r}.")
    return clear_defaults(network, outside + liquid, *(frictions or DefaultCosts()).arrays(network))


def clear_one(network: Network, outside: Array, frictions: Frictions, cash: Array) -> Equilibrium:
    """`clear_scenarios` for one scenario. A small network without fire sales needs no kernel."""
    if isinstance(frictions, FireSales) or network.size > MOST_BANKS_UNCOMPILED:
        return clear_scenarios(network, outside, frictions, cash)
    costs = (frictions or DefaultCosts()).arrays(network)
    p, failed, rounds = fictitious_default(network, outside + cash, *costs)
    p = np.maximum(p, 0)
    assets = outside + cash + network.claims - (network.debt - p) @ network.shares
    unpaid = (network.debt - p)[None]
    return Equilibrium(p[None], unpaid, failed[None], assets[None], np.empty((1, 0)), rounds + 1)


def residual(
    network: Network, outside: Array, frictions: Frictions, cash: Array, found: Equilibrium
) -> float:
    """The most that one more step of eq. 4.15 or 5.12 would move a payment."""
    p = found.payments
    liquid = cash + p / np.where(network.debt > 0, network.debt, 1.0) @ network.debts
    if isinstance(frictions, FireSales):
        a = liquid + outside * (found.prices @ frictions.portfolios(network).T)
        excess = p - np.minimum(network.debt, a)
        # The planner may hold back a failed bank's sales, so that it pays less than it could.
        return float(max(0, excess.max()) if frictions.rule == "planner" else abs(excess).max())
    own, cross = (frictions or DefaultCosts()).arrays(network)
    kept = 1 - found.defaulted @ cross.T if cross.size else 1.0
    a = liquid + outside
    due = np.where(kept * a >= SOLVENT * network.debt, network.debt, (kept - own) * a)
    return float(abs(p - due).max())


def clear_defaults(network: Network, outside: Array, own: Array, cross: Array) -> Equilibrium:
    """Eqs. 3.1, 4.2 and 4.15: no frictions, Rogers–Veraart and cross default."""
    from bankcap.hong import kernels, threads

    a = outside + network.claims
    d, x, sweeps = np.empty_like(a), np.empty(a.shape, bool), np.empty(len(a), np.int64)
    threads.over_scenarios(
        kernels.default_shortfalls, len(a), network.size,
        network.links, network.debt, own, cross, SWEEPS_BEFORE_SOLVING, a, d, x, sweeps,
    )  # fmt: skip
    for w in np.flatnonzero(sweeps == 0):
        p, x[w], rounds = fictitious_default(network, outside[w], own, cross)
        d[w], a[w] = network.debt - p, outside[w] + p @ network.shares
        sweeps[w] = SWEEPS_BEFORE_SOLVING + rounds
    np.minimum(d, network.debt, out=d)
    return Equilibrium(network.debt - d, d, x, a, np.empty((len(a), 0)), int(sweeps.max()))


def fictitious_default(
    network: Network, outside: Array, own: Array, cross: Array
) -> tuple[Array, BoolArray, int]:
    """Clear one scenario in at most N rounds, by solving for the defaulters' payments in each.

    The plain iteration of Lemma 3.1.1 has no such limit (docs/errata.md): it crawls where failed
    banks owe nearly everything to each other.
    """
    p, x, kept = network.debt.copy(), np.zeros(network.size, bool), np.ones(network.size)
    rounds = 0
    while True:
        failed = x | (kept * (outside + p @ network.shares) < SOLVENT * network.debt)
        if (failed == x).all():
            return p, x, rounds
        x, rounds = failed, rounds + 1
        kept = 1 - cross @ x if cross.size else kept
        h = (kept - own)[x]
        sure = outside[x] + network.debt[~x] @ network.shares[np.ix_(~x, x)]
        among = h[:, None] * network.shares[np.ix_(x, x)].T
        p[x] = np.linalg.solve(np.eye(len(h)) - among, h * sure)


def clear_sales(network: Network, holdings: Array, cash: Array, sales: FireSales) -> Equilibrium:
    """Eqs. 5.1, 5.12, 5.15 and 5.25: fire sales under either rule."""
    market = market_of(network, sales)
    d, q, a, rounds = _prioritized(network, market, holdings, cash)
    if sales.rule == "planner":
        from bankcap.hong.formulations.payments import improve_by_planning

        improve_by_planning(network, market, holdings, cash, d, q, a)
    owed = network.debt + market.junior_debt
    defaulted = (a < SOLVENT * owed) & (owed > 0)
    shortfalls = np.where(defaulted, np.minimum(owed - a, owed), 0.0)
    prices = q[:, np.argsort(np.argsort(sales.theta, kind="stable"))]
    payments = np.where(defaulted, np.clip(a, 0, network.debt), network.debt)
    return Equilibrium(payments, shortfalls, defaulted, a, prices, rounds)


def _prioritized(
    network: Network, market: SaleEconomy, holdings: Array, cash: Array
) -> tuple[Array, Array, Array, int]:
    from bankcap.hong import kernels, sale_kernels, threads

    count, unused = len(holdings), np.empty((0, 0))
    holdings, cash = np.ascontiguousarray(holdings), np.ascontiguousarray(cash)
    d, q, a = np.zeros_like(holdings), np.ones((count, len(market.theta))), np.empty_like(holdings)
    sweeps = np.empty(count, np.int64)
    threads.over_scenarios(
        sale_kernels.sale_losses, count, 20 * network.size, network.links, market, holdings, cash,
        np.zeros(network.size), False, d, q, a, sweeps, np.empty(count), unused, unused,
    )  # fmt: skip
    for w in np.flatnonzero(sweeps == 0)[:1]:
        raise ConvergenceError(
            f"The fire sale of scenario {w + 1} did not settle in {kernels.MAX_SWEEPS:,} rounds. "
            "Look for failed banks that owe nearly everything to each other, or for a price "
            "impact at its limit."
        )
    return d, q, a, int(sweeps.max())
