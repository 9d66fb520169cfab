"""Every regime's means, and their spread in samples like the paper's."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from bankcap.denicolo.averages import average, distribution
from bankcap.denicolo.exhibits.layout import REGIMES, ROWS, UNTABULATED
from bankcap.denicolo.exhibits.means import derived, estimate, in_papers_order
from bankcap.denicolo.exhibits.regimes import Solved, reported
from bankcap.denicolo.simulation import BANKS, ECONOMIES, Sample, observe
from bankcap.errors import InputError

RESAMPLES = 4000


@dataclass(frozen=True)
class Study:
    """Values are indexed by (regime, statistic). Every regime meets the same shocks."""

    solved: Solved
    seed: int
    exact: pd.Series  # every solvent bank-year weighted alike
    means: pd.Series  # in the paper's order: what the ledger uses
    simulated: dict[str, Sample]
    economies: pd.DataFrame  # a row for each simulated economy, averaged in the paper's order
    samples: pd.DataFrame  # a row for each sample of 50 of them, centred on `means`


def run(solved: Solved, economies: int, seed: int) -> Study:
    """Simulate the 17 regimes of Tables 2-7, in economies of the paper's size."""
    if economies < 10 * ECONOMIES:
        raise InputError(
            f"economies must be at least {10 * ECONOMIES}, to measure how samples of "
            f"{ECONOMIES} vary."
        )
    regimes = {name: (solved.chains[name], reported(name, solved.chains[name])) for name in REGIMES}
    observed = observe(list(regimes.values()), economies, BANKS, seed)
    simulated = dict(zip(regimes, observed, strict=True))
    exact, in_order = {}, {}
    for name, (chain, statistics) in regimes.items():
        mass = distribution(chain)
        exact[name] = average(statistics, mass)
        in_order[name] = in_papers_order(statistics, mass, simulated[name])
    means = pd.concat(in_order)
    frame = pd.concat({name: sample.yearly for name, sample in simulated.items()}, axis="columns")
    rng = np.random.default_rng(seed).spawn(1)[0]
    draws = rng.multinomial(ECONOMIES, np.full(economies, 1 / economies), RESAMPLES)
    samples = weighted(frame, draws)
    others = estimate({name: solved.chains[name] for name in UNTABULATED}, seed)
    return Study(
        solved,
        seed,
        exact=derived(pd.concat(exact)),
        means=derived(pd.concat([means, others])),
        simulated=simulated,
        economies=frame,
        samples=derived(samples - samples.mean() + means.reindex(samples.columns)),
    )


def weighted(economies: pd.DataFrame, weights: ArrayLike) -> pd.DataFrame:
    """A mean over economies for each row of weights, skipping economies with nothing to show."""
    # A sparse product adds in one order, whatever the number of threads.
    matrix = sparse.csr_array(weights)
    total = matrix @ economies.fillna(0.0).to_numpy()
    count = matrix @ economies.notna().to_numpy(float)
    return pd.DataFrame(total / np.where(count > 0, count, np.nan), columns=economies.columns)


def simulation_check(study: Study, regimes: Iterable[str]) -> pd.DataFrame:
    """The exact means beside the first 50 economies, which are one run of the paper's design,
    and beside all the economies simulated. Gaps are in standard errors of the pooled mean.
    """
    rows = {}
    for regime in regimes:
        every = study.simulated[regime]
        first = Sample(*(x[:ECONOMIES] for x in (every.yearly, every.totals, every.counts)))
        in_order, few, many = first.to_frame(), first.to_frame(True), every.to_frame(True)
        for name in "loans", "bonds", "equity", "government", "social":
            exact = study.exact[regime, name]
            row = {"Exact": exact, "50 economies, paper's order": in_order.loc[name, "mean"]}
            for label, frame in ("50 economies", few), ("All economies", many):
                mean, error = frame.loc[name]
                row |= {f"{label}, pooled": mean, f"{label}, gap": (mean - exact) / error}
            rows[regime, ROWS[name]] = row
    return pd.DataFrame(rows).T.rename_axis(["Regime", "Mean"]).round(3)
