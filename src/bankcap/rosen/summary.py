"""What `bankcap solve rosen` and `bankcap sweep rosen` report."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from bankcap.errors import InputError, NoEquilibriumError
from bankcap.parameters import Summary
from bankcap.rosen.parameters import BANK_1_SHARE, Parameters
from bankcap.rosen.policy import optimal_policy
from bankcap.rosen.solver import Equilibrium, all_equilibria, solve

_TIE = 1e-5  # a smaller gain in value may be the search's own error


def describe() -> list[dict[str, Any]]:
    return Parameters().describe()


def summarise(overrides: Mapping[str, object], optimal: bool = False) -> Summary:
    """The selected equilibrium at the given policy, or at the optimal one."""
    p = Parameters().replace(**overrides)
    chosen = [name for name in ("kappa1", "kappa2", "phi") if name in overrides]
    if optimal and chosen:
        raise InputError(
            f"The optimal policy chooses {' and '.join(chosen)} itself. To confine the search, "
            "set kappa_min, kappa_max, phi_min or phi_max."
        )
    found = optimal_policy(p) if optimal else solve(p)
    diagnostics = _equilibrium_checks(found) | (_search_checks(found) if optimal else {})
    return Summary(found.parameters.to_dict(), _results(found), diagnostics)


def _results(found: Equilibrium) -> dict[str, Any]:
    p, records = found.parameters, found.to_records()
    results: dict[str, Any] = {"kappa1": p.kappa1, "kappa2": p.kappa2, "phi": p.phi}
    results |= {"Psi": found.Psi, "SR": found.SR, "V": found.V}
    for name in ("SR", "V", "share1", "share2", "share3", "s2", "s3", "buffer", "distressed_ratio"):
        results |= {f"{name}_{b}": record[name] for b, record in enumerate(records, 1)}
    return results


def _equilibrium_checks(found: Equilibrium) -> dict[str, Any]:
    every = all_equilibria(found.parameters)
    return {
        "residual": found.residual,
        "evaluations": found.evaluations,
        "stable": found.stable,
        "equilibria": len(every),
        "lowest_Psi": every[0].Psi,
        "highest_Psi": every[-1].Psi,
        "price_falls_to_zero": found.Psi == 1,
    }


def _search_checks(found: Equilibrium) -> dict[str, Any]:
    """Whether the optimum rests on the regulator's bounds, which the paper does not state."""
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
