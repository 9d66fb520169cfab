"""Period 1: the lending and deposits that meet the requirement and the banks' condition."""

from functools import cache
from itertools import cycle
from math import exp, log

from scipy.optimize import root

from bankcap.errors import NoEquilibriumError
from bankcap.occhino import model
from bankcap.occhino.model import Period1
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.period2 import Period2Problem
from bankcap.occhino.roots import STEP, UNDEFINED, highest_root, root_between

FURTHEST = log(1.25)
ROUNDING = 1e-14  # in the gaps of eqs. 26 and 37


def trial(par: Parameters, l1: float, d: float, near: Period1 | None = None) -> Period1:
    """Period 1 at trial values. Raises `NoEquilibriumError` if they leave no way forward.

    Period 2 is sought first around that of `near`.
    """
    if l1 >= par.e1 + par.m0:
        raise NoEquilibriumError("Period 1 has no equilibrium: lending leaves nothing to consume.")
    z = par.theta1 * par.B * l1**par.mu  # eq. 38
    guesses = cycle([x.l2 for x in near.foreseen] if near else [None])
    foreseen = (
        Period2Problem(par, z, d, x.tau2, x.theta2).solve(next(guesses))
        for x in model.states(par.uncertainty)
    )
    return Period1(par, l1, d, z, tuple(foreseen))


def follow(par: Parameters, near: Period1) -> Period1 | None:
    """Powell's method from a neighbouring equilibrium, or None if that fails or goes far."""

    tried = [near]

    @cache
    def at(l1: float, d: float) -> Period1:
        tried.append(trial(par, near.l1 * exp(l1 - 1), near.d * exp(d - 1), tried[-1]))
        return tried[-1]

    @cache
    def gaps(l1: float, d: float) -> list[float]:
        first = at(l1, d)
        found = [first.requirement_gap, first.lending_gap]
        return found if max(map(abs, found)) > ROUNDING else [0.0, 0.0]  # which ends the search

    try:
        found = root(lambda x: gaps(*x.tolist()), [1.0, 1.0], tol=1e-14, options={"factor": 0.1})
    except NoEquilibriumError:
        return None
    converged = max(abs(found.fun)) < 1e-12 and max(abs(found.x - 1)) < FURTHEST
    return at(*found.x.tolist()) if converged else None


def search(par: Parameters) -> Period1:
    """The solution with the most lending: bracket l1, and at each trial value bracket d.

    With equity at its fair value, eq. 26 fixes d and eq. 37 fixes l1. At the issue price, eq. 26
    hardly varies with d, so the two change places.
    """
    seen: dict[float, float] = {}
    solved: dict[float, Period1] = {}
    failed: dict[float, NoEquilibriumError] = {}

    def inner(l1: float, d: float) -> float:
        try:
            first = trial(par, l1, d)
        except NoEquilibriumError as error:
            failed.setdefault(l1, error)
            return UNDEFINED
        return first.requirement_gap if par.fair_equity else -first.lending_gap

    def outer(l1: float) -> float:
        if l1 not in seen:
            seen[l1] = UNDEFINED
            d = highest_root(lambda d: inner(l1, d), _riskless_deposits(par, l1))
            if d is not None:
                solved[l1] = first = trial(par, l1, d)
                seen[l1] = first.lending_gap if par.fair_equity else first.requirement_gap
        return seen[l1]

    start = _frictionless_lending(par)
    l1 = highest_root(outer, start)
    if l1 is not None and outer(l1) > UNDEFINED:
        return solved[l1]
    # Period 2 is the cause if it fails right beside the best that period 1 could do.
    best = max(solved, key=outer, default=start)
    blocked = [x for x in failed if x not in solved and abs(log(x / best)) < 1.5 * log(STEP)]
    if blocked:
        raise NoEquilibriumError(
            f"There is no equilibrium at kappa = {par.kappa:g}, because of what its deposits lead "
            f"to. {failed[blocked[0]]} Try a higher kappa, or less risk."
        )
    raise NoEquilibriumError(
        f"Period 1 has no equilibrium at kappa = {par.kappa:g}: at any level of lending, the "
        "equity that banks must raise costs more than their loans return. "
        "Try a lower kappa, C or d0, or a higher tau1."
    )


def _frictionless(par: Parameters, l1: float) -> tuple[float, float]:
    """Period-2 lending and output if banks could not default."""
    z = par.theta1 * par.B * l1**par.mu
    l2 = Period2Problem(par, z, 0.0, 0.0, 1.0).frictionless_lending()
    return l2, model.output(par, z, l2, 1.0)


def _riskless_deposits(par: Parameters, l1: float) -> float:
    """A first guess at d: eq. 26 with no default and no wedge."""
    _, y = _frictionless(par, l1)
    return (1 - par.kappa) * (1 - par.nu * (1 - par.alpha)) * y


def _frictionless_lending(par: Parameters) -> float:
    """A first guess at l1: eq. 37 with no default and no wedge."""
    most = par.e1 + par.m0

    def net_return(l1: float) -> float:
        l2, _ = _frictionless(par, l1)
        Lambda1 = model.discount_factor(par, most - l1, par.e2 - (1 - par.alpha) * l2)
        return Lambda1 * par.mu * par.alpha * l2 - l1

    low, high = 1e-9 * most, (1 - 1e-9) * most
    if not net_return(low) > 0 > net_return(high):
        raise NoEquilibriumError(
            "Period 1 has no equilibrium: firms want to invest none, or all, of the endowment."
        )
    return root_between(net_return, low, high)
