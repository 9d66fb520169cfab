"""Small networks, checkable by hand, on which a statement of the thesis fails (docs/errata.md).

Each meets the thesis's assumptions: every bank is a net borrower with positive holdings, and no
price can fall to a half.
"""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
import pandas as pd

from bankcap.hong.api import solve
from bankcap.hong.clearing import clear_scenarios
from bankcap.hong.exhibits.sale_checks import CONE, Operator, equilibrium
from bankcap.hong.exhibits.trials import Sale, same
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.formulations.capital import capital_program
from bankcap.hong.formulations.payments import clear_by_program
from bankcap.hong.formulations.printed import Point, Program
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Goal

PAIR = Network([[0, 1], [1, 0]], [1, 1])
LONE = Network([[0]], [80])
THREE = Network([[0, 0, 0], [0, 0, 90], [0, 0, 0]], [20, 10, 200])
THREE_UNITS, THREE_SALES, LIMIT = np.array([10.0, 80.0, 10.0]), FireSales(0.0045), 223.0

_UNITS = np.array([100.0])
ONE_ASSET: Sale = LONE, _UNITS, FireSales(0.001)
TWO_ASSETS: Sale = LONE, _UNITS, FireSales([0.001, 0.002], [[0.5, 0.5]])
LEVERED: Sale = (
    Network([[0]], [10]),
    _UNITS,
    FireSales(0.001, leverage_target=2, long_term_debt=[70]),
)
HELD_BACK: Sale = THREE, THREE_UNITS, THREE_SALES
HELD_BACK_TWO: Sale = THREE, THREE_UNITS, FireSales([0.009, 0.009], np.full((3, 2), 0.5))


@dataclass(frozen=True)
class Case:
    """The fixed point, the optimum of the thesis's program, and the optimum of ours."""

    equilibrium: Point
    printed: Point
    corrected: Point

    @property
    def agrees(self) -> bool:
        """Whether the equilibrium is among the program's optima."""
        return same(self.equilibrium.value, self.printed.value, CONE)


def _point(sale: Sale, p: Array, q: Array, payments: bool = False) -> Point:
    counted = p if payments else Operator(sale).assets(np.concatenate([p, q]))
    return Point(p, q, float(counted.sum()))


def _fixed_point(sale: Sale, payments: bool = False) -> Point:
    p, q = np.split(equilibrium(sale), [sale[0].size])
    return _point(sale, p, q, payments)


def case(sale: Sale, program: Program, payments: bool = False) -> Case:
    network, holdings, sales = sale
    p, q = clear_by_program(network, holdings[None], sales)
    corrected = _point(sale, p[0], q[0], payments)
    return Case(_fixed_point(sale, payments), program.maximise(payments), corrected)


def best_rule(sale: Sale) -> Point:
    """The socially optimal equilibrium of Definition 5.2.2."""
    return Program(*sale).minimal_liquidation().maximise()


def fire_sale_cases() -> dict[str, Case]:
    """One counter-example for each of Chapter 5's clearing programs."""
    return {
        "Eq. 5.9": case(ONE_ASSET, Program(*ONE_ASSET)),
        "Eq. 5.14": case(ONE_ASSET, Program(*ONE_ASSET).prioritized()),
        # For this bank the prioritized rule is the best.
        "Eq. 5.15": Case(
            _fixed_point(TWO_ASSETS), Program(*TWO_ASSETS).maximise(), best_rule(TWO_ASSETS)
        ),
        "Eq. 5.17": case(TWO_ASSETS, Program(*TWO_ASSETS).prioritized()),
        "Eq. 5.14, maximising payments": case(HELD_BACK, Program(*HELD_BACK).prioritized(), True),
        "Eq. 5.26": case(LEVERED, Program(*LEVERED).leverage()),
        "Eq. 5.26, short-term debt paid": case(LEVERED, Program(*LEVERED).leverage(True)),
    }


def in_words(point: Point) -> str:
    p, q = (", ".join(f"{round(x, 3) + 0:g}" for x in values) for values in (point.p, point.q))
    return f"pays {p} at q = {q}, for an objective of {point.value:.2f}"


def table(cases: dict[str, Case]) -> pd.DataFrame:
    columns = ["Equilibrium", "The thesis's program", "Corrected program"]
    cells = [list(map(in_words, (c.equilibrium, c.printed, c.corrected))) for c in cases.values()]
    return pd.DataFrame(cells, pd.Index(cases, name="Program"), columns)


def plain_iteration(steps: int, cost: float = 0.0) -> list[float]:
    """What each of `PAIR` pays at each step of eq. 3.1 or 4.2, with outside assets of 0.5."""
    p, path = PAIR.debt, []
    for _ in range(steps + 1):
        path.append(float(p[0]))
        a = 0.5 + p @ PAIR.shares
        p = np.where(a >= PAIR.debt, PAIR.debt, (1 - cost) * a)
    return path


def unused_payments(
    goal: Goal, costs: DefaultCosts | None = None, kindest: bool = False
) -> tuple[float, float]:
    """What an optimum of eq. 3.9, 3.11 or 4.4 pays outside the tail, beside clearing.

    It is the optimum that pays least, or with `kindest` the one that pays most.
    """
    problem = Problem(LONE, [[0.5], [1.0]], goal, costs)
    built = capital_program(problem)
    optimal = built.program.objective.expr <= solve_program(built.program).bound + 1e-9
    paid = built.rows.p[1, 0]
    chosen = cp.Minimize(-paid if kindest else paid)
    solve_program(cp.Problem(chosen, [*built.program.constraints, optimal]))
    due = problem.clear(np.asarray(built.c.value)).payments[1, 0]
    return np.asarray(paid.value).item(), float(due)


def free_payment(kindest: bool = False) -> tuple[float, float]:
    """The same for eq. 5.2 and `ONE_ASSET`, whose payment is in neither objective nor price row."""
    network, (y,), sales = ONE_ASSET
    debt, q = network.debt[0], np.linspace(0.5, 1, 5001)
    best = q[q <= 1 - sales.theta[0] * np.minimum(debt / q, y)].max()
    p = np.linspace(0, debt, 81)
    optima = p[p <= best * y]
    return float(optima.max() if kindest else optima.min()), float(equilibrium(ONE_ASSET)[0])


def capital_and_risk(sale: Sale, limit: float, prioritized: bool = True) -> tuple[float, float]:
    """Eq. 5.28's capital, and the risk that it really leaves.

    Without `prioritized` the rows are those of eq. 5.15, and the risk is the least under any rule.
    """
    network, holdings, sales = sale
    program = Program(*sale, cp.Variable(network.size, nonneg=True))
    c = (program.prioritized() if prioritized else program).least_capital(limit)
    if prioritized:
        return float(c.sum()), float(clear_scenarios(network, holdings, sales, c).losses[0])
    paid = Program(*sale, c).minimal_liquidation().maximise(payments=True).value
    return float(c.sum()), float(network.debt.sum() - paid)


def understated_capital(limit: float = LIMIT) -> tuple[float, float, float]:
    """On `THREE`: eq. 5.28's capital, the risk that it really leaves, and the capital needed."""
    problem = Problem(THREE, THREE_UNITS / THREE.net_debt, Goal(1, limit), THREE_SALES)
    return *capital_and_risk(HELD_BACK, limit), solve(problem).objective
