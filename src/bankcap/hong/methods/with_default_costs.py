"""What `auto` does with default costs."""

from bankcap.hong.methods import boxes, descent, scenarios
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import frictionless_tail, present_tail

MOST_BANKS_FOR_BOXES = 12
MOST_PAIRS_FOR_MIP = 10_000  # banks times tail scenarios
AUTO_NODES = 2000


def run(search: Search) -> str:
    """Return the names of the methods that ran."""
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
        scenarios.algorithm_1(search, present_tail(search), solver)
        used.append("algorithm-1")
    return ", then ".join(used) or "none"
