"""Section 3 solved in each of its cases, with the limits that check the solvers."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach import dynamics
from bankcap.duarte_eisenbach.dynamics import Band, Issuance, Merton, TwoAssets, sales
from bankcap.duarte_eisenbach.dynamics.control import WAIT
from bankcap.duarte_eisenbach.dynamics.issuance import Response
from bankcap.duarte_eisenbach.dynamics.merton import small_cost_half_width

COSTS = (1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 2e-3, 4e-3, 8e-3, 1.6e-2)
PROHIBITIVE = 1e6  # a fixed cost at which no bank issues
TILT = 0.03  # how far two of the three portfolios lie from the one that sales lead to

Rescue = tuple[float, float, Response]


class Grids(NamedTuple):
    """How finely each case is solved."""

    points: int = 1000  # with one asset and no issues
    issuance: float = 0.04  # the step in logs
    two_assets: float = 0.02


@dataclass(frozen=True)
class Theory:
    """The model with one asset and with two. Each case is solved when it is first asked for."""

    one: dynamics.Parameters = field(default_factory=dynamics.Parameters)
    two: dynamics.TwoAssetParameters = field(default_factory=dynamics.TwoAssetParameters)
    grids: Grids = field(default_factory=Grids)

    @cached_property
    def merton(self) -> Merton:
        return dynamics.solve_merton(self.one)

    @cached_property
    def band(self) -> Band:
        return self.band_with()

    def band_with(self, **changes: float) -> Band:
        return dynamics.solve_band(self.one.replace(**changes), self.grids.points)

    @cached_property
    def issuance(self) -> Issuance:
        return dynamics.solve_issuance(self.one, self.grids.issuance)

    @cached_property
    def two_assets(self) -> TwoAssets:
        return dynamics.solve_two_assets(self.two, self.grids.two_assets)

    @cached_property
    def by_cost(self) -> pd.DataFrame:
        """The band's edges at each liquidation cost."""
        bands = [self.band_with(ell=ell) for ell in COSTS]
        edges = [(band.b_buy, band.b_sell) for band in bands]
        return pd.DataFrame(edges, pd.Index(COSTS, name="ell"), ["b_buy", "b_sell"])

    @cached_property
    def without_jumps(self) -> pd.DataFrame:
        """Half the band's width, and the formula for small costs, at the same b_M."""
        p = self.one
        calm = p.replace(eta=0, mu=p.r + p.gamma * p.sigma**2 * (self.merton.leverage + 1))
        rows = {}
        for ell in COSTS[:-2]:
            band = dynamics.solve_band(calm.replace(ell=ell))
            rows[ell] = (band.b_sell - band.b_buy) / 2, small_cost_half_width(band.parameters)
        return pd.DataFrame.from_dict(rows, orient="index", columns=["solved", "formula"])

    @cached_property
    def rescues(self) -> list[Rescue]:
        """Each (x, y) from which a jump leads the bank to issue equity, and what it then does."""
        s, p = self.issuance, self.one
        issuing = s.wealth[s.action == dynamics.issuance.ISSUE].max(initial=0)
        left = s.wealth - (1 - p.ell) * p.f * s.y
        near = (s.action == WAIT) & (left > 0) & (left <= issuing)
        starts = zip(s.x[near].tolist(), s.y[near].tolist(), strict=True)
        responses = [(x, y, s.respond(x, (1 - p.f) * y)) for x, y in starts]
        return [found for found in responses if found[2].issued > 0]


def parameters(theory: Theory) -> pd.DataFrame:
    return pd.DataFrame(theory.one.describe()).set_index("name")[["value", "meaning"]]


def limits(theory: Theory) -> pd.DataFrame:
    """Four limits in which the answer is known, each beside the solver's."""
    p, band = theory.one, theory.band
    narrowest, calm = theory.by_cost.iloc[0], theory.without_jumps.iloc[0]
    never = dynamics.solve_issuance(p.replace(kappa=PROHIBITIVE))
    middle = never.action.shape[0] // 2
    node = np.flatnonzero(never.action[middle] == WAIT)[-1]
    rows = {
        f"Centre of the band at ℓ = {COSTS[0]:g}, and b_M": (
            (narrowest["b_buy"] + narrowest["b_sell"]) / 2,
            theory.merton.leverage,
        ),
        "Half its width without jumps, and the cube-root formula": tuple(calm),
        "b_sell at a prohibitive κ, and with no issuance": (
            never.leverage[middle, node],
            band.b_sell,
        ),
        "The value there, at a liquidation value of 1": (
            never.value[middle, node] / never.wealth[middle, node] ** (1 - p.gamma),
            band.value[-1],
        ),
    }
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["solved", "limit"])
    gap = 100 * (table["solved"] / table["limit"] - 1)
    return table.assign(**{"gap, %": gap}).round(3).rename_axis("check")


def target_range(theory: Theory) -> tuple[float, float]:
    """The discount rates at which eq. 18's root leaves the band, below ours and above it."""

    def edge(outside: float) -> float:
        inside = theory.one.rho
        while abs(outside - inside) > 2e-5:
            middle = (inside + outside) / 2
            found = theory.band_with(rho=middle).target is not None
            inside, outside = (middle, outside) if found else (inside, middle)
        return inside

    return edge(0.75 * theory.one.rho), edge(1.25 * theory.one.rho)


def two_asset_rule(theory: Theory, tilt: float = TILT) -> pd.DataFrame:
    """Asset 1's share of the sales after a jump, from three portfolios at b_M, by each formula."""
    solved, p = theory.two_assets, theory.two
    size, ell = dynamics.solve_merton(p).weights.sum(), (p.ell1, p.ell2)
    b1, m1B = solved.balance_sheet(solved.vertex)
    rows = {}
    for shift in (-tilt, 0.0, tilt):
        q = size * np.array([m1B + shift, 1 - m1B - shift])
        b0, m10 = solved.balance_sheet(q)
        sold, point = solved.sales(q), (p.f1, ell, b0, b1, m10, m1B)
        rows[round(m10, 3)] = {
            "solved": sold[0] / sold.sum(),
            "eq. 37": sales.liquidation_share(*point),
            "Θ, signs mended": sales.closed_form_share(*point, as_printed=False),
            "Θ as printed": sales.closed_form_share(*point, as_printed=True),
            "eq. 20": sales.linearised_share(p.f1, m10, m1B),
        }
    return pd.DataFrame.from_dict(rows, orient="index").round(4).rename_axis("share held")
