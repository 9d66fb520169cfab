"""What `auto` does with fire sales."""

from bankcap.hong.methods import interior, scenarios, smoothing
from bankcap.hong.methods.sale_bounds import by_interior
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
    planned, size, assets = sales.rule == "planner", problem.network.size, len(sales.theta)
    pairs = size * problem.tail_scenarios * assets
    structured = not sales.leverage_target and size <= interior.MOST_BANKS
    large = structured and pairs > interior.LEAST_HOLDINGS
    if planned and large:
        _start_from_prioritized(search)
    else:
        smoothing.run(search, patient=not large)
    search.stopped = "stalled" if planned else "local optimum"
    used = ["smoothing"]
    if not search.done and (large or (structured and assets > 1 and not planned)):
        scenarios.algorithm_1(search, present_tail(search, 1.25), by_interior)
        used.append("interior points")
    if not search.done and not large and (planned or pairs <= MOST_PAIRS_FOR_CONE):
        scenarios.algorithm_1(search, present_tail(search), scenarios.by_planner)
        used.append("the planner's program")
    if not search.done and not planned and pairs <= MOST_PAIRS_FOR_CONE_MIP:
        solver = scenarios.by_program(tightened=True, node_limit=AUTO_NODES)
        scenarios.algorithm_1(search, present_tail(search), solver)
        used.append("algorithm-1")
    return ", then ".join(used)


def _start_from_prioritized(search: Search) -> None:
    """That rule clears far faster. Its losses are no lower, and its bounds are the planner's."""
    easier = Search(search.problem.prioritized(), search.tolerance, search.seconds_left)
    smoothing.run(easier, patient=False)
    search.prove(easier.bound)
    search.offer(easier.capital)
