"""The regulator's problem (section 3.3): remove systemic risk at the least cost to banks.

A policy is indexed by its penalty and by `share`, the part of the rise in requirements that falls
on bank 1. The size of the rise is then the least that removes systemic risk.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from bankcap.errors import InputError, NoEquilibriumError
from bankcap.progress import progress
from bankcap.rosen import model
from bankcap.rosen.parameters import BANK_1_SHARE, Parameters
from bankcap.rosen.results import NO_RISK, Equilibrium, equilibrium_at
from bankcap.rosen.solver import DiscountMap, calibrate, selected

_STEP = 0.02  # in the requirement, while looking for the first one that is high enough


def zero_risk_policy(p: Parameters, share: float = 1.0) -> Equilibrium:
    """Find the least requirements that remove systemic risk at the penalty `p.phi`.

    Risk jumps where the equilibrium switches. If it jumps past zero, the safe side is returned,
    and its `net_shortfall` is negative.

    Parameters
    ----------
    p
        The economy, with the penalty and the bounds on requirements.
    share
        1 for a surcharge on bank 1, 0 for one on bank 2 and 0.5 for equal requirements.
    """
    if not 0 <= share <= 1:
        raise InputError(f"share must lie between 0 and 1, not {share:g}.")
    found = _least_rise(calibrate(p), share)
    if found is None:
        raise NoEquilibriumError(
            f"At phi = {p.phi:g}, no requirement up to kappa_max = {p.kappa_max:g} removes "
            "systemic risk. Raise kappa_max or phi, or let both banks share the rise."
        )
    return found


def optimal_policy(p: Parameters, points: int = 25) -> Equilibrium:
    """Find the zero-risk policy with the highest average value. It is in the result's parameters.

    The paper states no bounds on the policy, and at its calibration the answer rests on them: a
    higher `phi_max`, a lower `phi_min` or `kappa_min`, or the surcharge on bank 2 each gives more
    value. `solve(optimal=True)` also checks this.

    Parameters
    ----------
    p
        The economy. `p.surcharge` is the family of policies, of which "any" splits the rise
        between the banks in tenths.
    points
        How many penalties to try first. The value has several peaks, and each is then refined.

    Raises
    ------
    NoEquilibriumError
        If no policy within `kappa_min`, `kappa_max`, `phi_min` and `phi_max` removes the risk.
    """
    if points < 2:
        raise InputError(f"The grid of penalties needs at least 2 points, not {points}.")
    p = calibrate(p)
    shares = np.linspace(0, 1, 11).tolist() if p.surcharge == "any" else [BANK_1_SHARE[p.surcharge]]
    found = [policy for share in shares for policy in _search(p, share, penalties(p, points))]
    if not found:
        raise NoEquilibriumError(
            f"No policy with surcharge = '{p.surcharge}', requirements up to kappa_max = "
            f"{p.kappa_max:g} and a penalty up to phi_max = {p.phi_max:g} removes systemic risk. "
            "Widen those bounds, or set surcharge to 'both'."
        )
    return max(found, key=lambda policy: round(policy.V, 10))  # a tie goes to the lower penalty


def frontier(p: Parameters, share: float, phis: Sequence[float]) -> list[Equilibrium | None]:
    """The zero-risk policy at each penalty, or None where there is none."""
    p = calibrate(p)
    return [_least_rise(p.replace(phi=phi), share) for phi in progress(phis, "Searching policies")]


def penalties(p: Parameters, points: int) -> list[float]:
    """A grid over the regulator's range, denser among small penalties."""
    grid = np.geomspace(p.phi_min + 0.1, p.phi_max + 0.1, points) - 0.1
    return sorted({p.phi_min, *np.clip(grid[1:-1], p.phi_min, p.phi_max).tolist(), p.phi_max})


def _search(p: Parameters, share: float, phis: list[float]) -> list[Equilibrium]:
    """Every zero-risk policy met on the grid and around its peaks, by rising penalty."""
    met = dict(zip(phis, frontier(p, share, phis), strict=True))

    def cost(phi: float) -> float:
        if phi not in met:
            met[phi] = _least_rise(p.replace(phi=float(phi)), share)
        policy = met[phi]
        return 1e6 if policy is None else -round(policy.V, 10)

    for i, phi in enumerate(phis):
        before, after = phis[max(i - 1, 0)], phis[min(i + 1, len(phis) - 1)]
        neighbours = cost(before), cost(after)
        if cost(phi) <= min(neighbours) and cost(phi) < max(neighbours):
            minimize_scalar(cost, bounds=(before, after), options={"xatol": 2e-4})
    return [policy for _, policy in sorted(met.items()) if policy is not None]


def _least_rise(p: Parameters, share: float) -> Equilibrium | None:
    larger = max(share, 1 - share)
    room = min(p.kappa_max, 0.999 - p.eta) - p.kappa_min
    safe: dict[float, tuple[DiscountMap, float]] = {}

    @cache
    def risk(rise: float) -> float:
        kappas = [p.kappa_min + rise * part / larger for part in (share, 1 - share)]
        market = DiscountMap(p, banks=model.banks_under(p, *kappas))
        market.residual(Psi := selected(market))
        pairs = zip(market.banks, market.choices(Psi), strict=True)
        net = sum(model.systemic_risk(p, bank, choice, Psi) for bank, choice in pairs)
        if net <= NO_RISK:
            safe[rise] = market, Psi
        # Risk can be exactly zero over a range of requirements. Aiming above zero finds its start.
        return net - NO_RISK / 2

    low = high = 0.0
    while risk(high) > 0 and high < room:
        low, high = high, min(high + max(_STEP, high / 4), room)
    if high > 0 and risk(high) <= 0:
        brentq(risk, low, high, xtol=1e-12, disp=False)
    if not safe:
        return None
    market, Psi = safe[min(safe)]
    policy = p.replace(kappa1=market.banks[0].kappa, kappa2=market.banks[1].kappa)
    return replace(equilibrium_at(market, Psi), parameters=policy)
