"""Choose a method, run it, and confirm its answer by clearing."""

from typing import NamedTuple

import numpy as np

from bankcap.errors import ConvergenceError, InputError, suggest
from bankcap.hong.methods import (
    boxes,
    descent,
    scenarios,
    smoothing,
    with_default_costs,
    with_fire_sales,
)
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import closed_form, frictionless_tail
from bankcap.hong.model import Problem
from bankcap.hong.network import Array
from bankcap.hong.parameters import check_number
from bankcap.progress import reporting

METHODS = ("auto", "smoothing", "boxes", "algorithm-1", "program")


class Found(NamedTuple):
    """What a search ends with, in the problem's own unit of money."""

    capital: Array
    objective: float
    risk: float
    lower_bound: float
    gap: float
    status: str
    method: str


def optimise(
    problem: Problem,
    method: str = "auto",
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    node_limit: int | None = None,
) -> Found:
    """Find optimal capital to within `gap`, or the best capital when a limit is reached."""
    _check_options(problem, method, gap, time_limit, node_limit)
    # Solvers' tolerances are absolute. A power of two changes the unit without any rounding.
    unit = 2.0 ** round(np.log2(problem.scale.mean() / 100))
    search = Search(_possible(problem).in_units_of(unit), gap, time_limit, node_limit)
    with reporting(lambda: _state(search, unit)):
        used = "closed form" if closed_form(search) else _run(search, method)
    if search.bound > search.objective * (1 + 1e-5) + 1e-7:
        raise ConvergenceError(
            f"The method '{used}' gave a bound of {search.bound * unit:g}, but clearing confirms "
            f"capital that costs {search.objective * unit:g}. Try another method."
        )
    status = "time limit" if search.seconds_left == 0 else search.stopped
    return Found(
        search.capital * unit,
        search.objective * unit,
        search.risk * unit,
        min(search.bound, search.objective) * unit,
        search.gap,
        "optimal" if search.gap <= gap else status,
        used,
    )


def _state(search: Search, unit: float) -> str:
    return (
        f"Searching for capital: best {search.objective * unit:,.6g}, "
        f"lower bound {search.bound * unit:,.6g}, gap {100 * search.gap:.3g}%"
    )


def _possible(problem: Problem) -> Problem:
    """Without the scenarios of no weight."""
    return problem if problem.mass.all() else problem.restricted(np.flatnonzero(problem.mass))


def _check_options(
    problem: Problem, method: str, gap: float, time_limit: float | None, node_limit: int | None
) -> None:
    if method not in METHODS:
        hint = suggest(method, METHODS) or f" The methods are {', '.join(METHODS)}."
        raise InputError(f"There is no method {method!r}.{hint}")
    if method == "smoothing" and problem.has_default_costs:
        raise InputError("The method 'smoothing' cannot handle default costs. Try 'boxes'.")
    if method == "boxes" and problem.sales:
        raise InputError("The method 'boxes' cannot handle fire sales. Try 'smoothing'.")
    check_number(gap, "gap", at_most=1, positive=True)
    if time_limit is not None:
        check_number(time_limit, "time limit", positive=True)
    if node_limit is not None and not (isinstance(node_limit, int) and 0 < node_limit < 2**31):
        raise InputError(f"The node limit must be a whole number above 0, not {node_limit!r}.")


def _run(search: Search, method: str) -> str:
    """Run a method, and return the name of what ran."""
    problem = search.problem
    if method == "auto" and problem.has_default_costs:
        return with_default_costs.run(search)
    if method == "auto" and problem.sales:
        return with_fire_sales.run(search)
    if method == "program":
        scenarios.direct(search)
    elif method == "boxes":
        boxes.run(search)
    elif method == "algorithm-1":
        first = frictionless_tail(search)
        if problem.has_default_costs:
            descent.run(search)
        scenarios.algorithm_1(search, first, scenarios.by_program(tightened=True))
    else:
        smoothing.run(search)
        if problem.sales and problem.sales.rule == "prioritized":
            search.stopped = "local optimum"
        return "smoothing"
    return method
