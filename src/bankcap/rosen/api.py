"""Rosen's model at your own parameters."""

from dataclasses import replace

from bankcap.errors import InputError
from bankcap.rosen.bounds import search_checks
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.policy import optimal_policy
from bankcap.rosen.results import SCAN, Equilibrium, equilibrium_at, select
from bankcap.rosen.solver import DiscountMap, fixed_points


def solve(
    p: Parameters | None = None,
    *,
    optimal: bool = False,
    reference: bool = False,
    **changes: object,
) -> Equilibrium:
    """Find the fire sale that two banks' sales cause in a crisis.

    Where there are several equilibria, this is the one reached from the initial discount `Psi0`.

    Parameters
    ----------
    p
        The economy and its policy. By default, the paper's initial equilibrium.
    optimal
        Choose `kappa1`, `kappa2` and `phi` to end systemic risk at the least cost to banks, and
        check whether that choice rests on the regulator's bounds.
    reference
        Solve each bank's problem in cvxpy, as a slow check.
    **changes
        Parameters to change, by name. `Parameters()` shows them all with their meanings. Nothing
        is recalibrated, except `psi3` when it is not given.

    Examples
    --------
    >>> import bankcap as bc
    >>> result = bc.rosen.solve(kappa1=0.12)
    >>> result.SR < result.baseline().SR  # systemic risk falls
    True
    >>> ax = result.plot()
    """
    p = Parameters.given(p, changes)
    if optimal:
        return _optimum(p, [name for name in Equilibrium._POLICY if name in changes], reference)
    if reference:
        from bankcap.rosen.reference import ReferenceProblem  # cvxpy is slow to import

        return select(DiscountMap(p, ReferenceProblem))
    return select(DiscountMap(p))


def _optimum(p: Parameters, chosen: list[str], reference: bool) -> Equilibrium:
    if chosen:
        raise InputError(
            f"The optimal policy chooses {' and '.join(chosen)} itself. To confine the search, "
            "set kappa_min, kappa_max, phi_min or phi_max."
        )
    if reference:
        raise InputError("The reference is too slow to search with. Use it at the policy found.")
    found = optimal_policy(p)
    return replace(found, search=search_checks(found))


def all_equilibria(p: Parameters | None = None, points: int = SCAN) -> list[Equilibrium]:
    """Find every equilibrium at a policy, from the smallest discount to the largest.

    Where a whole range of discounts clears the market, as it can when `w3` is zero, only its ends
    on the scan are given, and the selected equilibrium if that lies inside.

    Parameters
    ----------
    p
        The economy and its policy. By default, the paper's initial equilibrium.
    points
        How many discounts to scan. Pairs of equilibria within one step are found too.
    """
    market = DiscountMap(Parameters.given(p, {}))
    return [equilibrium_at(market, Psi) for Psi in fixed_points(market, points)]
