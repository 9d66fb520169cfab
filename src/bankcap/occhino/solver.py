"""Period 1's equilibrium, from which the later periods follow."""

from bankcap.errors import ConvergenceError, NoEquilibriumError
from bankcap.occhino.model import Period1
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.period1 import follow, search
from bankcap.occhino.period2 import TOLERANCE


def largest_gap(first: Period1) -> float:
    """The largest relative error in eqs. 26, 32 and 37."""
    gaps = (first.requirement_gap, first.lending_gap, *(x.lending_gap for x in first.foreseen))
    return max(map(abs, gaps))


def first_period(par: Parameters, near: Period1 | None = None) -> Period1:
    """The equilibrium with the most lending, with the capital requirement binding."""
    try:
        first = (follow(par, near) if near else None) or search(par)
    except (OverflowError, ZeroDivisionError) as error:
        raise ConvergenceError(
            "The model's quantities overflow at these parameters. Try values nearer the defaults."
        ) from error
    if first.issue_value <= max(first.raised, 0):
        raise NoEquilibriumError(
            f"Period 1 has no equilibrium at kappa = {par.kappa:g}: banks need "
            f"{first.raised:.4g} of new equity, and all their shares would fetch only "
            f"{first.issue_value:.4g}. Try a lower kappa or d0, or a higher tau1."
        )
    if not (residual := largest_gap(first)) < TOLERANCE:
        raise ConvergenceError(
            f"Period 1 was solved only to {residual:.1e}. Try parameters nearer the defaults."
        )
    return first
