"""Optimal capital with a default cost of 10%, on random networks of 10 and of 20 banks.

Each bank has about three creditors. There are 1,000 scenarios, the tail is 0.05 and λ = 1.444. The
library picks the method, and has two minutes. The time is the geometric mean over three seeds, and
each run's proven gap is in `capital_gaps.csv`. **Target: close the gap at 10 banks, and report it
at 20.**
"""

from functools import partial
from statistics import geometric_mean

import numpy as np
from capital_cases import record_gaps
from harness import Row, peak_mb, timed

from bankcap import hong
from bankcap.hong.generators import lognormal_returns


def problem(banks: int, seed: int) -> hong.Problem:
    rng = np.random.default_rng(seed)
    economy = hong.random_network(rng, banks, 3), lognormal_returns(rng, 1000, banks)
    return hong.Problem(*economy, hong.Goal(0.05, risk_price=1.444), hong.DefaultCosts(0.1))


def run() -> list[Row]:
    hong.solve(problem(7, 0))  # compiles the kernels, or loads them
    rows, gaps = [], []
    for banks in (10, 20):
        runs = [timed(partial(hong.solve, problem(banks, s), time_limit=120)) for s in range(3)]
        name = f"capital_default_costs_{banks}"
        gaps += [(name, s, run.gap, run.status) for s, (_, run) in enumerate(runs)]
        seconds = geometric_mean(time for time, _ in runs)
        rows.append(Row(name, seconds, None, peak_mb()))
    record_gaps(gaps)
    return rows
