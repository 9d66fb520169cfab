"""The problems and the comparison that the capital benchmarks share."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from harness import Row, peak_mb, timed

from bankcap import hong
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.formulations.capital import capital_program, planner_program
from bankcap.hong.generators import lognormal_returns

AGREE = 1e-6


def hundred_banks(seeds: Iterable[int]) -> list[tuple[hong.Network, np.ndarray]]:
    """For each seed, a core–periphery and a random network, with 1,000 scenarios."""
    economies = []
    for rng in map(np.random.default_rng, seeds):
        for network in (hong.core_periphery(rng), hong.random_network(rng, 100, 3)):
            economies.append((network, lognormal_returns(rng, 1000, 100)))
    return economies


def with_quarter_risk(problem: hong.Problem) -> hong.Problem:
    """Limit risk to a quarter of what it is without capital."""
    limit = problem.risk(np.zeros(problem.network.size)) / 4
    return problem.with_goal(hong.Goal(problem.goal.tail, risk_limit=limit))


def ours(problem: hong.Problem, repeat: int = 3) -> tuple[float, hong.Solution]:
    seconds, found = timed(lambda: hong.solve(problem), repeat)
    if found.status != "optimal":
        raise RuntimeError(f"The gap is still {found.gap:g}.")
    return seconds, found


def record_gaps(runs: list[tuple[str, int | str, float, str]]) -> None:
    """Put these runs' names, seeds, gaps and statuses in place of earlier ones of those names."""
    path, names = Path(__file__).with_name("capital_gaps.csv"), {run[0] for run in runs}
    header, *earlier = csv.reader(path.read_text().splitlines())
    rows = [row for row in earlier if row[0] not in names]
    rows += [[name, str(seed), f"{gap:.3g}", status] for name, seed, gap, status in runs]
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *sorted(rows)])


def _baseline(problem: hong.Problem, found: hong.Solution, limit: float) -> float:
    build = planner_program if problem.sales else capital_program
    seconds, outcome = timed(lambda: solve_program(build(problem).program, AGREE / 2, limit))
    print(
        f"  ours {found.objective:.9g}; program {outcome.bound:.9g} in {seconds:.3g} s", flush=True
    )
    if outcome.finished and not math.isclose(outcome.bound, found.objective, rel_tol=AGREE):
        raise RuntimeError("The two optima differ.")
    return seconds


def compare(name: str, problems: list[hong.Problem], limit: float = math.inf) -> Row:
    """Geometric means of both times. Memory is read before any of these programs is built."""
    hong.solve(problems[0])  # compiles the kernels, or loads them
    fast = [ours(problem) for problem in problems]
    memory = peak_mb()
    slow = [_baseline(each, found, limit) for each, (_, found) in zip(problems, fast, strict=True)]
    return Row(name, geometric_mean(seconds for seconds, _ in fast), geometric_mean(slow), memory)
