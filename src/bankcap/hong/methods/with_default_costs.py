"""What `auto` does with default costs."""

from bankcap.hong.methods import boxes, branching, descent, scenarios
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import frictionless_tail, present_tail

MOST_BANKS_FOR_BOXES = 12
# Pairs are banks times tail scenarios.
MOST_PAIRS_FOR_MIP = 10_000
MOST_PAIRS_AFTER_BRANCHING = 1_500
AUTO_NODES = 2000


def run(search: Search) -> str:
    """Return the names of the methods that ran."""
    problem, used = search.problem, []
    pairs = problem.network.size * problem.tail_count * max(1, len(problem.cross) / 2)
    affordable = pairs <= MOST_PAIRS_FOR_MIP
    if problem.network.size > MOST_BANKS_FOR_BOXES:
        frictionless_tail(search)
        branching.run(search)
        used, affordable = (
            ["lagrangian"],
            pairs <= MOST_PAIRS_AFTER_BRANCHING and not search.node_limit,
        )
    elif problem.network.size > 6:
        frictionless_tail(search)
        descent.run(search)
        search.stopped, used = "local optimum", ["descent"]
    if problem.network.size <= MOST_BANKS_FOR_BOXES and not search.done:
        boxes.run(search)
        used.append("boxes")
    if affordable and not search.done:
        solver = scenarios.by_program(tightened=True, node_limit=AUTO_NODES)
        scenarios.algorithm_1(search, present_tail(search), solver)
        used.append("algorithm-1")
    return ", then ".join(used) or "none"
