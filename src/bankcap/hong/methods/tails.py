"""Where a search starts: cases that need none, and the scenarios that are likely to matter."""

from bankcap.hong.methods import smoothing
from bankcap.hong.methods.search import Search, meet_limit
from bankcap.hong.network import IntArray


def closed_form(search: Search) -> bool:
    """Settle the cases in which the least capital is enough, or no bank may ever fail."""
    problem = search.problem
    search.offer(search.least)
    if problem.goal.risk_limit == 0 and not problem.sales:
        search.prove(search.objective)
    return search.gap == 0


def frictionless_tail(search: Search) -> IntArray:
    """Ω^EN: the αK worst scenarios at the frictionless optimum, which also starts the search."""
    problem = search.problem
    if problem.sales:  # capital is cash here, so the frictionless problem bounds nothing
        return problem.worst(problem.losses(search.least))
    easier = Search(problem.frictionless(), time_limit=search.seconds_left)
    if not closed_form(easier):
        smoothing.run(easier)
    search.prove(easier.bound)  # Lemma 4.5.1
    c = easier.capital
    search.offer(c if problem.goal.risk_limit is None else meet_limit(problem, c, search.tolerance))
    return problem.worst(easier.problem.losses(c))


def present_tail(search: Search, tails: float = 1.1) -> IntArray:
    """The worst scenarios at the best capital so far; among those without loss, the nearest."""
    problem = search.problem.prioritized() if search.problem.sales else search.problem
    nearness = 1e-9 * problem.losses(search.least)
    return problem.worst(problem.losses(search.capital) + nearness, tails)
