"""Occhino's model at your own parameters."""

from bankcap.errors import InputError
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.policy import optimal_requirement
from bankcap.occhino.results import Equilibrium, equilibrium_at


def solve(
    parameters: Parameters | None = None,
    near: Equilibrium | None = None,
    *,
    optimal: bool = False,
    **changes: object,
) -> Equilibrium:
    """Find the equilibrium with the most lending, with the capital requirement binding.

    Parameters
    ----------
    parameters
        The economy. By default, the paper's benchmark with no aggregate uncertainty.
    near
        The equilibrium at slightly different parameters, which makes the solution much faster.
    optimal
        Choose the requirement `kappa` that maximises welfare.
    **changes
        Parameters to change, by name. `Parameters()` shows them all with their meanings. Nothing
        is recalibrated.

    Examples
    --------
    >>> import bankcap as bc
    >>> result = bc.occhino.solve(kappa=0.12)
    >>> result.results["Xb"] < result.baseline().results["Xb"]  # safer banks pay a lower spread
    True
    >>> ax = result.plot()
    """
    parameters = Parameters.given(parameters, changes)
    if not optimal:
        return equilibrium_at(parameters, near)
    if "kappa" in changes:
        raise InputError("The optimal policy chooses kappa, so kappa cannot also be set.")
    return optimal_requirement(parameters).as_solved()
