"""The runs behind the exhibits, each as a table with one row for each solved economy."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bankcap.rosen import estimation, model
from bankcap.rosen.api import solve
from bankcap.rosen.bank import BankProblem
from bankcap.rosen.estimation import Estimate
from bankcap.rosen.parameters import BANK_1_SHARE, Parameters
from bankcap.rosen.policy import frontier, optimal_policy, penalties, zero_risk_policy
from bankcap.rosen.results import Equilibrium
from bankcap.rosen.solver import calibrate

# The ranges of Table 3.3. The paper does not give its grid within them.
ALPHA1, ALPHA2 = (0.20, 0.39), (0.66, 0.95)
SPEEDS1, SPEEDS2 = (0.20, 0.26, 0.33, 0.39), (0.70, 0.80, 0.95)  # section 3.3 names 0.70
PENALTY_ALONE = "Penalty of 6, no surcharge"
HIGH_PENALTY = "Penalty of 5.4, surcharge on bank 1"
_PENALTIES = 13  # on the grid that a search starts from


def record(found: Equilibrium) -> dict[str, Any]:
    """An equilibrium as one flat row. Bank b's columns end in _b."""
    row = found.parameters.to_dict()
    row |= {"Psi": found.Psi, "SR": found.SR, "net": found.net_shortfall, "V": found.V}
    for b, bank in enumerate(found.to_records(), 1):
        row |= {f"{name}_{b}": np.nan if value is None else value for name, value in bank.items()}
    return row


def path(p: Parameters, **values: ArrayLike) -> pd.DataFrame:
    """Equilibria as the named parameters move together, with psi3 fixed."""
    p = calibrate(p)
    points = pd.DataFrame(values).to_dict("records")
    return pd.DataFrame([record(solve(p.replace(**point))) for point in points])


def selling_function(p: Parameters, points: int = 401) -> dict[str, pd.Series]:
    """Bank 2's share sold against each input of Proposition 1, at its initial holding."""
    initial = solve(p)
    bank, x3, Psi = model.banks(p)[1], initial.banks[1].choice.x3, initial.Psi
    curves = {
        "phi": (0.3, lambda v: model.share_sold(p.replace(phi=v), bank, x3, Psi)),
        "kappa2": (0.25, lambda v: model.share_sold(p, bank._replace(kappa=v), x3, Psi)),
        "Psi0": (0.4, lambda v: model.share_sold(p, bank, x3, v)),
        "alpha2": (1.0, lambda v: model.share_sold(p, bank._replace(alpha=v), x3, Psi)),
    }
    grids = {name: np.linspace(0, top, points) for name, (top, _) in curves.items()}
    return {name: pd.Series(map(curves[name][1], grid), grid) for name, grid in grids.items()}


def response(p: Parameters, bank: int, Psis: ArrayLike) -> pd.DataFrame:
    """One bank's loss and sale as the discount that it expects varies.

    `loss` is eq. 2.11. `net_loss` is eq. A.2, which nets out the capital that asset 3 frees.
    """
    who = model.banks(p)[bank - 1]
    respond, grid = BankProblem(p, who), np.asarray(Psis, dtype=float)
    rows = []
    for Psi in grid.tolist():
        c = respond(Psi)
        each = model.outcome(p, who, c, Psi)
        freed = who.E * who.kappa * p.w3 * (Psi * (c.x3 - c.y3) + c.y3)
        rows.append({"loss": each.loss, "net_loss": each.loss - freed, "s3": each.s3})
    return pd.DataFrame(rows, index=grid, dtype=float).assign(bound=model.loss_bound(p, who))


def initial_by_speed(p: Parameters, points: int = 5) -> pd.DataFrame:
    """The initial equilibrium over the ranges of alpha, with psi3 calibrated for each pair."""
    pairs = product(np.linspace(*ALPHA1, points), np.linspace(*ALPHA2, points))
    return pd.DataFrame(record(solve(p.replace(alpha1=a, alpha2=b, psi3=None))) for a, b in pairs)


def optimal_by_speed(
    p: Parameters,
    surcharge: str,
    speeds1: Sequence[float] = SPEEDS1,
    speeds2: Sequence[float] = SPEEDS2,
    psi3: float | None = None,
) -> pd.DataFrame:
    """The best policy of one family for each pair of alphas. psi3 is calibrated unless given."""
    p = p.replace(psi3=psi3, surcharge=surcharge)
    economies = (p.replace(alpha1=a, alpha2=b) for a, b in product(speeds1, speeds2))
    return pd.DataFrame(record(optimal_policy(economy, _PENALTIES)) for economy in economies)


def two_requirements(p: Parameters, kappa: ArrayLike) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Raising both requirements, and raising bank 1's alone."""
    return path(p, kappa1=kappa, kappa2=kappa), path(p, kappa1=kappa)


def four_policies(
    p: Parameters, phi_optimal: float, phi_restricted: float
) -> dict[str, Equilibrium]:
    """The columns of Table 3.4 at given penalties, with requirements solved for zero risk."""
    p = calibrate(p)
    return {
        "Initial": solve(p),
        "Optimal": zero_risk_policy(p.replace(phi=phi_optimal), BANK_1_SHARE["bank1"]),
        "Restricted optimal": zero_risk_policy(p.replace(phi=phi_restricted), BANK_1_SHARE["both"]),
        "Only optimal penalty": solve(p.replace(phi=phi_optimal)),
    }


def with_printed_weights(p: Parameters) -> Parameters:
    """Risk weights in proportion to excess returns (eq. 3.1), with psi3 calibrated afresh."""
    w2, w3 = ((mu - p.R_D) / (p.mu1 - p.R_D) for mu in (p.mu2, p.mu3))
    return calibrate(p.replace(w1=1.0, w2=w2, w3=w3, psi3=None))


def best_policies(
    p: Parameters, families: Sequence[str] = tuple(BANK_1_SHARE)
) -> dict[str, Equilibrium]:
    """The best policy of each family."""
    return {name: optimal_policy(p.replace(surcharge=name), _PENALTIES) for name in families}


def with_penalties(found: Equilibrium, low: float, high: float) -> Equilibrium:
    """The best policy with a penalty from `low` to `high`, given the best within the old bounds."""
    p = found.parameters
    if not low <= p.phi <= high:
        return optimal_policy(p.replace(phi_min=low, phi_max=high), _PENALTIES)
    added = [(a, b) for a, b in ((low, p.phi_min), (p.phi_max, high)) if a < b]
    others = [optimal_policy(p.replace(phi_min=a, phi_max=b), points=5) for a, b in added]
    return max([found, *others], key=lambda policy: round(policy.V, 10))


def beyond_the_bounds(p: Parameters, phi_optimal: float) -> dict[str, Equilibrium]:
    """Zero-risk policies that the inferred bounds rule out, though the paper does not."""
    return {
        HIGH_PENALTY: zero_risk_policy(p.replace(phi=5.4)),
        "Penalty of 5.4, surcharge on bank 2": zero_risk_policy(p.replace(phi=5.4), share=0),
        PENALTY_ALONE: zero_risk_policy(p.replace(phi=6.0)),
        "Penalty of 0.1, surcharge on bank 1": zero_risk_policy(p.replace(phi=0.1)),
        "Bank 2 at 6%, surcharge on bank 1": zero_risk_policy(
            p.replace(phi=phi_optimal, kappa_min=0.06)
        ),
    }


def zero_risk_map(p: Parameters, shares: int = 11, points: int = 31) -> pd.DataFrame:
    """Average value of zero-risk policies, by bank 1's share of the rise (rows) and penalty."""
    phis = penalties(p, points)
    rows = {
        share: [np.nan if found is None else found.V for found in frontier(p, share, phis)]
        for share in np.linspace(0, 1, shares).tolist()
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=phis)


def loss_profiles(fits: Sequence[Estimate], points: int = 7) -> dict[str, pd.Series]:
    """The least loss found with each estimated parameter held at points across its range."""
    profiles = {}
    for name, (low, high) in estimation.BOUNDS.items():
        grid = sorted([*np.linspace(low, high, points), getattr(fits[0].parameters, name)])
        found = [estimation.profile(fits, name, value) for value in grid]
        profiles[name] = pd.Series([fit.loss if fit else np.nan for fit in found], grid)
    return profiles
