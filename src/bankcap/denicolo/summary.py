"""What `bankcap solve denicolo` and `bankcap sweep denicolo` report."""

from collections.abc import Mapping, Sequence
from typing import Any

from bankcap.denicolo.averages import average, distribution
from bankcap.denicolo.model import Bank, refined
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.solver import solve
from bankcap.denicolo.statistics import at_bounds, headline, with_exits
from bankcap.errors import ConvergenceError, InputError, NoEquilibriumError
from bankcap.parameters import Summary
from bankcap.progress import progress

REQUIREMENTS = (None, *(percent / 100 for percent in range(21)))
TIE = 1e-6  # in social value


def describe() -> list[dict[str, Any]]:
    """Every parameter, with its default and meaning."""
    return Parameters().describe()


def summarise(overrides: Mapping[str, object], optimal: bool = False) -> Summary:
    """Exact means over years 51-100, with how often the grid's bounds bind.

    `optimal` chooses the capital requirement with the highest social value, among none and
    0 to 20% in steps of one point. The diagnostics say whether that choice survives a finer grid.
    """
    p = Parameters().replace(**overrides)
    if not optimal:
        return _summary(p)
    if p.k is not None:
        raise InputError("The optimal policy chooses k, so do not set it as well.")
    candidates = (_summary(p.replace(k=k)) for k in progress(REQUIREMENTS, "Requirements"))
    ranked = sorted(candidates, key=lambda summary: -summary.results["social"])
    best, fine = ranked[0], refined(p)
    survives, warning = _survives(fine, [summary.parameters["k"] for summary in ranked])
    verdict = {"survives_finer_grid": survives}  # a result too, so that sweeps show it
    checked = {"finer_grid": _size(fine), **verdict, **({"warning": warning} if warning else {})}
    results = {"k": best.parameters["k"], **verdict, **best.results}
    return Summary(best.parameters, results, best.diagnostics | checked)


def _survives(fine: Parameters, ranked: Sequence[float | None]) -> tuple[bool | None, str]:
    """Whether the first requirement is still the best on a finer grid, and if not, a warning.

    Rivals are tried from the strongest down, until one wins.
    """

    def social(k: float | None) -> float:
        return _summary(fine.replace(k=k)).results["social"]

    chosen, *rivals = ranked
    try:
        to_beat = social(chosen)
        for k in progress(rivals, "Requirements, on a finer grid"):
            if (value := social(k)) > to_beat + TIE:
                return False, (
                    f"This optimum does not survive a finer grid. On {_size(fine)} nodes, social "
                    f"value is {to_beat:.3f} with {_rule(chosen)} and {value:.3f} with {_rule(k)}. "
                    "Raise n_L and n_B before you rely on it."
                )
    except (InputError, ConvergenceError, NoEquilibriumError) as error:
        return None, f"This optimum could not be checked on a finer grid. {error}"
    return True, ""


def _size(p: Parameters) -> str:
    return f"{p.n_L} x {p.n_B}"


def _rule(k: float | None) -> str:
    return "no requirement" if k is None else f"k = {k:g}"


def _summary(p: Parameters) -> Summary:
    solution = solve(p)
    chain = solution.chain
    mass = distribution(chain)
    if not mass[chain.solvent].any():
        raise NoEquilibriumError(
            "No bank stays open at these parameters, so there is nothing to average. Lower r_d "
            "or the requirements."
        )
    edges = average(at_bounds(chain), mass).to_dict()
    results = average(headline(chain) | with_exits(chain), mass).to_dict()
    results["at_bound_percent"] = edges.pop("at_bound_percent")  # a result, so that sweeps show it
    mean_M = chain.bank.shocks.prices.sum(axis=1)
    diagnostics = {
        "states": solution.choice.size,
        "sweeps": solution.sweeps,
        "residual": solution.residual,
        "lowest_loan_node": float(chain.bank.loans[1]),
        **edges,
        "least_mean_M": float(mean_M.min()),
        "most_mean_M": float(mean_M.max()),
        "grid_advice": _advice(chain.bank, edges),
    }
    return Summary(p.to_dict(), results, diagnostics)


def _advice(bank: Bank, edges: Mapping[str, float]) -> str:
    """What to change if the grid, and not the economics, limits the bank."""
    remedies = {
        "raise L_u": edges["at_most_loans_percent"] >= 1,
        "raise B_u": edges["at_most_bonds_percent"] >= 1,
        "lower B_d": edges["at_least_bonds_percent"] >= 1,
        "add small loan nodes (raise n_L, with n_split set)": bank.loans[1] > bank.shocks.D.min(),
    }
    return "; ".join(remedy for remedy, needed in remedies.items() if needed) or "none"
