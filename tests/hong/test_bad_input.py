import numpy as np
import pytest

from bankcap import hong
from bankcap.errors import InputError
from bankcap.hong import DefaultCosts, FireSales, Goal, Network, Problem, clear_scenarios, solve

NAMES, GOAL, RETURNS = ["A", "B"], Goal(0.5, risk_limit=1), [[0.9, 1.0], [1.1, 0.8]]
TWO = Network([[0, 10], [5, 0]], [90, 50], NAMES)
RNG = np.random.default_rng(0)


def problem(frictions=None, **more):
    return Problem(TWO, RETURNS, GOAL, frictions, **more)


REFUSED = {
    "'A' owes bank 'B' -1": lambda: Network([[0, -1], [0, 0]], [1, 1], NAMES),
    "'B' owes itself 2": lambda: Network([[0, 0], [0, 2]], [1, 1], NAMES),
    "'B' has outside debt of nan": lambda: Network(np.zeros((2, 2)), [1, np.nan], NAMES),
    "square table": lambda: Network([[0, 1]], [1]),
    "2 different names": lambda: Network(np.zeros((2, 2)), [1, 1], ["A", "A"]),
    "'B' has outside assets of -3 in scenario 2": lambda: clear_scenarios(TWO, [[1, 1], [1, -3]]),
    "'B' has a return of 0 in scenario 1": lambda: Problem(TWO, [[1, 0]], GOAL),
    "a column of returns for each of 2": lambda: Problem(TWO, [[1, 1, 1]], GOAL),
    "'B' is owed 6 more than it owes, so capital of 5 ": lambda: Problem(
        Network([[0, 10], [0, 0]], [5, 4], NAMES), RETURNS, GOAL
    ).risk([0, 5]),
    "Scenario 2 has a weight of -1": lambda: problem(weights=[2, -1]),
    "a weight for each of 2 scenarios": lambda: problem(weights=[1, 1, 1]),
    "Every scenario has a weight of 0": lambda: problem(weights=[0, 0]),
    "capital floor must be .* not -1": lambda: problem(floors=-1),
    "'B' has capital floor of nan": lambda: problem(floors=[1, np.nan]),
    "risk limit -1 cannot be met": lambda: Goal(0.1, risk_limit=-1),
    "tail must be .* not 5": lambda: Goal(5, risk_limit=1),
    "not both": lambda: Goal(0.1, 1, 1),
    "risk price .* not inf": lambda: Goal(0.1, risk_price=np.inf),
    "default cost .* not 1.5": lambda: problem(DefaultCosts(1.5)),
    "'A' would lose 1.2 times": lambda: problem(DefaultCosts(0.6, 0.6)),
    "could fall too far.* in scenario 1.* must be below": lambda: problem(FireSales(0.01)),
    "weights of bank 'B' sum to 0.9": lambda: problem(FireSales([0, 0], [[1, 0], [0.5, 0.4]])),
    "Did you mean 'planner'": lambda: FireSales(0, rule="planer"),
    "needs the prioritized rule": lambda: FireSales(0, rule="planner", leverage_target=5),
    "Did you mean 'boxes'": lambda: solve(problem(), "box"),
    "cannot handle default costs": lambda: solve(problem(DefaultCosts(0.1)), "smoothing"),
    "time limit .* not -1": lambda: solve(problem(), time_limit=-1),
    "at least 2 banks": lambda: hong.random_network(RNG, 1, 0),
    "creditors .* at most 4, not 9": lambda: hong.random_network(RNG, 5, 9),
    "interbank share .* not 2": lambda: hong.core_periphery(RNG, a_g=2),
}


@pytest.mark.parametrize("message", REFUSED)
def test_bad_input_is_refused_by_name(message):
    with pytest.raises(InputError, match=message):
        REFUSED[message]()
