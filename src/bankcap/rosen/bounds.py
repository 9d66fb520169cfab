"""Whether an optimal policy rests on the regulator's bounds, which the paper does not state."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from bankcap.errors import NoEquilibriumError
from bankcap.rosen.parameters import BANK_1_SHARE, Parameters
from bankcap.rosen.policy import optimal_policy
from bankcap.rosen.results import Equilibrium

_TIE = 1e-5  # a smaller gain in value may be the search's own error


def search_checks(found: Equilibrium) -> dict[str, Any]:
    """The best value in each other family of policies, and with each bound loosened."""
    p = found.parameters
    checks: dict[str, Any] = {
        "net_shortfall": found.net_shortfall,
        "phi_at_bound": p.phi in (p.phi_min, p.phi_max),
    }
    rivals = {}
    for family in BANK_1_SHARE:
        value = found.V if family == p.surcharge else _best_value(p, [family])
        checks[f"best_V_{family}"] = rivals[f"surcharge={family}"] = value
    families = list(BANK_1_SHARE) if p.surcharge == "any" else [p.surcharge]
    for name, bound in _wider(p).items():
        value = _best_value(p.replace(**{name: bound}), families)
        checks[f"best_V_wider_{name}"] = rivals[f"{name}={bound:g}"] = value
    better = [setting for setting, value in rivals.items() if value and value > found.V + _TIE]
    checks |= {"rests_on_bounds": bool(better), "better_with": " or ".join(better) or None}
    if better:
        checks["warning"] = (
            "This optimum rests on bounds that the paper does not state. A policy with no systemic "
            f"risk costs less with {checks['better_with']}."
        )
    return checks


def _wider(p: Parameters) -> dict[str, float]:
    """A looser value for each bound."""
    return {
        "phi_max": min(max(2 * p.phi_max, 10), 1000),
        "phi_min": 0.0,
        "kappa_max": max(p.kappa_max, 0.9),
        "kappa_min": max(0.75 * p.kappa_min, 0.001),
    }


def _best_value(p: Parameters, families: Sequence[str]) -> float | None:
    """The highest value of a zero-risk policy in any of the families, if there is one."""
    values = []
    for family in families:
        with suppress(NoEquilibriumError):
            values.append(optimal_policy(p.replace(surcharge=family)).V)
    return max(values, default=None)
