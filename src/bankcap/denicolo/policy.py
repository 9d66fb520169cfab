"""The capital requirement with the highest social value, and whether it survives a finer grid."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bankcap.denicolo.model import refined
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.results import Solution
from bankcap.errors import ConvergenceError, InputError, NoEquilibriumError
from bankcap.progress import progress

Solver = Callable[[Parameters], Solution]

REQUIREMENTS = (None, *(percent / 100 for percent in range(21)))
TIE = 1e-6  # in social value


def optimal_requirement(solve: Solver, p: Parameters) -> Solution:
    """The best of no requirement, and of 0 to 20% in steps of one point."""
    if p.k is not None:
        raise InputError("The optimal policy chooses k, so do not set it as well.")
    tried = progress(REQUIREMENTS, "Requirements")
    social = {k: solve(p.replace(k=k)).results["social"] for k in tried}
    ranked, fine = sorted(social, key=lambda k: -social[k]), refined(p)
    survives, warning = _survives(solve, fine, ranked)
    search = {"finer_grid": _size(fine), "survives_finer_grid": survives}
    best = solve(p.replace(k=ranked[0]))  # again, as a fine grid may leave room for only one
    return replace(best, search=search | ({"warning": warning} if warning else {}))


def _survives(
    solve: Solver, fine: Parameters, ranked: Sequence[float | None]
) -> tuple[bool | None, str]:
    """Whether the first requirement is still the best on a finer grid, and if not, a warning.

    Rivals are tried from the strongest down, until one wins.
    """

    def social(k: float | None) -> float:
        return solve(fine.replace(k=k)).results["social"]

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
