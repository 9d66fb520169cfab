"""De Nicolò, Gamba and Lucchetta's bank at your own parameters."""

from functools import partial

import pandas as pd

from bankcap.denicolo.averages import average, distribution
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.policy import optimal_requirement
from bankcap.denicolo.results import MAX_SWEEPS, TOLERANCE, Solution, solution_at
from bankcap.denicolo.statistics import at_bounds, headline, with_exits
from bankcap.errors import InputError
from bankcap.parameters import convert


def solve(
    parameters: Parameters | None = None,
    *,
    optimal: bool = False,
    tolerance: float = TOLERANCE,
    max_sweeps: int = MAX_SWEEPS,
    **changes: object,
) -> Solution:
    """Solve the bank's problem (eq. 17) on its grid.

    Parameters
    ----------
    parameters
        The bank and its regulation. By default, the paper's unregulated bank.
    optimal
        Choose the requirement `k` with the highest social value, among none and 0 to 20% in steps
        of one point, and check whether that choice survives a finer grid.
    tolerance
        The most that any continuation value may move in the last Bellman sweep.
    max_sweeps
        How many sweeps to allow. About a dozen are usual.
    **changes
        Parameters to change, by name. `Parameters()` shows them all with their meanings.

    Raises
    ------
    InputError
        If the grid does not fit in memory, or no point on it meets the rules.
    ConvergenceError
        If the tolerance is not met.

    Examples
    --------
    >>> import bankcap as bc
    >>> result = bc.denicolo.solve(k=0.04, ell=0.2)
    >>> result.results["loans"] < result.baseline().results["loans"]
    True
    >>> ax = result.plot()
    """
    p = Parameters.given(parameters, changes)
    tolerance = convert("tolerance", tolerance, float)
    max_sweeps = convert("max_sweeps", max_sweeps, int)
    if tolerance <= 0 or max_sweeps < 1:
        raise InputError("tolerance must be positive, and max_sweeps at least 1.")
    at = partial(solution_at, tolerance=tolerance, max_sweeps=max_sweeps)
    return optimal_requirement(at, p) if optimal else at(p)


def exact_means(solution: Solution, *, stationary: bool = False) -> pd.Series:
    """Average the rows of Tables 5 to 7 over the exact distribution of states.

    Loans and social value are also given over all banks, and the last six entries say how often
    a bank chooses each edge of the grid. If no bank is ever solvent, means over solvent banks are
    absent.

    Parameters
    ----------
    solution
        What `solve` returned.
    stationary
        Take the long-run limit, and not years 51 to 100 pooled.
    """
    chain = solution.chain
    statistics = headline(chain) | with_exits(chain) | at_bounds(chain)
    return average(statistics, distribution(chain, stationary))
