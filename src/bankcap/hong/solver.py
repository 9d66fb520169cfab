"""Choose a method, run it, and confirm its answer by clearing."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bankcap.errors import ConvergenceError, InputError, suggest
from bankcap.hong import rounding
from bankcap.hong.model import Problem, worst
from bankcap.hong.network import Array, IntArray
from bankcap.hong.parameters import check_number
from bankcap.hong.solvers import boxes, descent, scenarios, smoothing
from bankcap.hong.solvers.search import Search, meet_limit
from bankcap.inputs import Reading

METHODS = ("auto", "smoothing", "boxes", "algorithm-1", "program")

# What `auto` attempts. Pairs are banks times tail scenarios, and times assets in a fire sale.
MOST_BANKS_FOR_BOXES = 12
MOST_PAIRS_FOR_MIP = 10_000
MOST_PAIRS_FOR_CONE = 50_000
MOST_PAIRS_FOR_CONE_MIP = 80
AUTO_NODES = 2000


@dataclass(frozen=True, eq=False)
class Solution:
    """Capital, with its risk and objective from clearing every scenario, and a proven bound.

    `gap` is the share of the objective by which better capital might exist. `status` is `optimal`
    if the gap is within the tolerance. Otherwise it is `time limit`, `node limit`, `local optimum`
    (no small change helps, but the problem is not convex) or `stalled` (rounding errors prevail).
    `inputs` says how each table was read, if any was.
    """

    problem: Problem
    capital: Array
    objective: float
    risk: float
    lower_bound: float
    gap: float
    status: str
    method: str
    inputs: tuple[Reading, ...] = ()

    def rounded_up(self) -> "Solution":
        """Capital as it is shown, rounded up to eight digits, with the risk of those figures."""
        capital = np.array([float(rounding.up(c)) for c in self.capital])
        risk = self.problem.risk(capital)
        objective = float(capital.sum() + (self.problem.goal.risk_price or 0) * risk)
        bound = min(self.lower_bound, objective)
        gap = 1 - bound / objective if objective else 0.0
        return replace(
            self, capital=capital, risk=risk, objective=objective, lower_bound=bound, gap=gap
        )

    def to_frame(self) -> pd.DataFrame:
        """A row for each bank: its `capital`, its `debt`, and the one over the other.

        The figures are exact. On screen they are rounded up, so that they keep the guarantee.
        """
        network, sales = self.problem.network, self.problem.sales
        debt = network.debt + (sales.junior_debt(network) if sales else 0)
        columns = {"capital": self.capital, "debt": debt, "capital_to_debt": self.capital / debt}
        return rounding.CapitalFrame({"bank": network.names, **columns})


def solve(
    problem: Problem,
    method: str = "auto",
    *,
    gap: float = 1e-6,
    time_limit: float | None = None,
    node_limit: int | None = None,
) -> Solution:
    """Find optimal capital to within `gap`, or the best capital when a limit is reached."""
    _check_options(problem, method, gap, time_limit, node_limit)
    # Solvers' tolerances are absolute. A power of two changes the unit without any rounding.
    unit = 2.0 ** round(np.log2(problem.invested.mean() / 100))
    search = Search(problem.in_units_of(unit), gap, time_limit, node_limit)
    used = "closed form" if _closed_form(search) else _run(search, method)
    if search.bound > search.objective * (1 + 1e-5) + 1e-7:
        raise ConvergenceError(
            f"The method '{used}' gave a bound of {search.bound * unit:g}, but clearing confirms "
            f"capital that costs {search.objective * unit:g}. Try another method."
        )
    status = "time limit" if search.seconds_left == 0 else search.stopped
    return Solution(
        problem,
        search.capital * unit,
        search.objective * unit,
        search.risk * unit,
        min(search.bound, search.objective) * unit,
        search.gap,
        "optimal" if search.gap <= gap else status,
        used,
    )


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


def _closed_form(search: Search) -> bool:
    """Settle the cases in which no capital is needed, or no bank may ever fail."""
    problem = search.problem
    search.offer(np.zeros(problem.network.size))
    if problem.goal.risk_limit == 0 and not problem.sales:
        search.prove(search.objective)
    return search.gap == 0


def _run(search: Search, method: str) -> str:
    """Run a method, and return the name of what ran."""
    problem = search.problem
    if method == "auto" and problem.has_default_costs:
        return _default_costs(search)
    if method == "auto" and problem.sales:
        return _fire_sales(search)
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


def frictionless_tail(search: Search) -> IntArray:
    """Ω^EN: the αK worst scenarios at the frictionless optimum, which also starts the search."""
    problem = search.problem
    if problem.sales:  # capital is cash here, so the frictionless problem bounds nothing
        return worst(problem.losses(np.zeros(problem.network.size)), problem.tail_count)
    easier = Search(problem.frictionless(), time_limit=search.seconds_left)
    if not _closed_form(easier):
        smoothing.run(easier)
    search.prove(easier.bound)  # Lemma 4.5.1
    c = easier.capital
    search.offer(c if problem.goal.risk_limit is None else meet_limit(problem, c, search.tolerance))
    return worst(easier.problem.losses(c), problem.tail_count)


def _present_tail(search: Search) -> IntArray:
    """The worst scenarios at the best capital so far; among those without loss, the nearest."""
    problem = search.problem.prioritized() if search.problem.sales else search.problem
    nearness = 1e-9 * problem.losses(np.zeros(problem.network.size))
    return worst(problem.losses(search.capital) + nearness, 1.1 * problem.tail_count)


def _default_costs(search: Search) -> str:
    problem, used = search.problem, []
    if problem.network.size > 6:
        frictionless_tail(search)
        descent.run(search)
        search.stopped, used = "local optimum", ["descent"]
    if problem.network.size <= MOST_BANKS_FOR_BOXES and not search.done:
        boxes.run(search)
        used.append("boxes")
    pairs = problem.network.size * problem.tail_count * max(1, len(problem.cross) / 2)
    if pairs <= MOST_PAIRS_FOR_MIP and not search.done:
        solver = scenarios.by_program(tightened=True, node_limit=AUTO_NODES)
        scenarios.algorithm_1(search, _present_tail(search), solver)
        used.append("algorithm-1")
    return ", then ".join(used) or "none"


def _fire_sales(search: Search) -> str:
    """Smooth. If that proves too little, turn to a program where one is affordable."""
    problem, sales = search.problem, search.problem.sales
    assert sales
    smoothing.run(search)
    pairs = problem.network.size * problem.tail_count * len(sales.theta)
    planned = sales.rule == "planner"
    search.stopped = "stalled" if planned else "local optimum"
    used = ["smoothing"]
    if not search.done and (planned or pairs <= MOST_PAIRS_FOR_CONE):
        scenarios.algorithm_1(search, _present_tail(search), scenarios.by_planner)
        used.append("the planner's program")
    if not search.done and not planned and pairs <= MOST_PAIRS_FOR_CONE_MIP:
        solver = scenarios.by_program(tightened=True, node_limit=AUTO_NODES)
        scenarios.algorithm_1(search, _present_tail(search), solver)
        used.append("algorithm-1")
    return ", then ".join(used)
