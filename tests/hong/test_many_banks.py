"""The bound and the annealing that `auto` uses for default costs beyond twelve banks."""

import math
import re

import numpy as np
import pytest

from bankcap import hong, progress
from bankcap.hong.methods import branching
from bankcap.hong.methods.lagrangian import Multipliers, Relaxation
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import closed_form


def searched(problem: hong.Problem, nodes: int, gap: float = 1e-6) -> Search:
    search = Search(problem, gap, node_limit=nodes)
    if not closed_form(search):
        branching.run(search)
    return search


@pytest.mark.parametrize("seed", range(40))
def test_the_optimum_lies_between_the_bound_and_the_capital_found(awkward, seed):
    problem = awkward(seed)
    exact, search = hong.solve(problem, "boxes"), searched(problem, 12)
    assert search.bound <= exact.objective * (1 + 1e-9)
    assert search.objective >= exact.lower_bound * (1 - 1e-9)
    assert (search.capital >= problem.least).all()


@pytest.mark.parametrize("seed", range(40))
def test_any_multipliers_bound_all_capital_in_any_box(awkward, seed):
    problem, rng = awkward(seed), np.random.default_rng(seed)
    size, room = problem.network.size, problem.capital_cap() - problem.least
    box = problem.least + room * np.sort(rng.random((2, size)), axis=0) * rng.choice([0.3, 1])
    Q = problem.tail_weights(problem.losses(box[0]))
    mu = rng.exponential(size=(size, len(Q))) * Q * rng.choice([0, 1, 10])
    start = Multipliers(problem.goal.risk_price or 0.7, Q, mu)
    points = (box[0] + (box[1] - box[0]) * rng.uniform(-0.3, 1.3, (60, size))).clip(*box)
    values = np.array([problem.objective(c, problem.risk(c)) for c in points])
    for steps, target in ((1, math.inf), (30, math.inf), (30, np.sort(values)[10])):
        found = Relaxation(problem, box).ascend(start, steps, target)
        inside = ((points >= found.box[0]) & (points <= found.box[1])).all(axis=1)
        assert (values >= np.where(inside, found.bound, target) * (1 - 1e-9)).all()


def fourteen_banks(goal: hong.Goal) -> hong.Problem:
    rng = np.random.default_rng(0)
    network, returns = hong.random_network(rng, 14, 4), rng.lognormal(0, 0.04, (60, 14))
    return hong.Problem(network, returns, goal, hong.DefaultCosts(0.1))


@pytest.mark.parametrize("goal", [hong.Goal(0.2, risk_price=0.4), hong.Goal(0.2, risk_limit=60)])
def test_more_nodes_prove_more_and_a_node_limit_repeats(goal):
    problem = fourteen_banks(goal)
    few, again, more = (hong.solve(problem, node_limit=nodes) for nodes in (2, 2, 60))
    assert (few.method, few.status) == ("lagrangian", "node limit")
    assert (few.capital == again.capital).all()
    easier = hong.solve(problem.frictionless())
    assert easier.objective < few.lower_bound < more.lower_bound <= more.objective <= few.objective
    assert problem.objective(more.capital, problem.risk(more.capital)) == more.objective


def test_a_long_search_says_its_gap_into_a_pipe(monkeypatch, capsys):
    monkeypatch.delenv("BANKCAP_QUIET", raising=False)
    monkeypatch.setattr(progress, "BETWEEN_LINES", 0.005)
    found = hong.solve(fourteen_banks(hong.Goal(0.2, risk_price=0.4)), node_limit=60)
    out, err = capsys.readouterr()
    lines = re.findall(r"best (\S+), lower bound (\S+), gap (\S+)%\n", err)
    best, bound, gap = (float(number.replace(",", "")) for number in lines[-1])
    assert not out and bound <= found.lower_bound + 1e-3 and best >= found.objective - 1e-3
    assert gap == pytest.approx(100 * (1 - bound / best), rel=0.01)
