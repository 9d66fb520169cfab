"""What `auto` does with fire sales."""

from bankcap.hong.methods import scenarios, smoothing
from bankcap.hong.methods.search import Search
from bankcap.hong.methods.tails import present_tail

# Pairs are banks times tail scenarios times assets.
MOST_PAIRS_FOR_CONE = 50_000
MOST_PAIRS_FOR_CONE_MIP = 80
AUTO_NODES = 2000


def run(search: Search) -> str:
    """Smooth. If that proves too little, turn to a program where one is affordable."""
    problem, sales = search.problem, search.problem.sales
    assert sales
    smoothing.run(search)
    pairs = problem.network.size * problem.tail_count * len(sales.theta)
    planned = sales.rule == "planner"
    search.stopped = "stalled" if planned else "local optimum"
    used = ["smoothing"]
    if not search.done and (planned or pairs <= MOST_PAIRS_FOR_CONE):
        scenarios.algorithm_1(search, present_tail(search), scenarios.by_planner)
        used.append("the planner's program")
    if not search.done and not planned and pairs <= MOST_PAIRS_FOR_CONE_MIP:
        solver = scenarios.by_program(tightened=True, node_limit=AUTO_NODES)
        scenarios.algorithm_1(search, present_tail(search), solver)
        used.append("algorithm-1")
    return ", then ".join(used)
