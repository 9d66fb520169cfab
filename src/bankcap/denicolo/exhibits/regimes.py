"""Solve a set of regimes, and list what the paper reports of each."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import pandas as pd

from bankcap.denicolo import cycle
from bankcap.denicolo.chain import Chain
from bankcap.denicolo.exhibits.layout import (
    CAPITAL,
    CYCLE,
    FIGURE_4,
    FREE,
    HUMP,
    PCA,
    REGIMES,
    UNTABULATED,
)
from bankcap.denicolo.exhibits.sharing import Solver
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.statistics import (
    Statistics,
    calibration_moments,
    headline,
    ratios,
    social_with_transfers,
)
from bankcap.progress import progress

EVERY_REGIME = REGIMES | UNTABULATED


@dataclass(frozen=True)
class Solved:
    """One model under several regimes."""

    chains: dict[str, Chain]
    policies: dict[str, pd.DataFrame]  # for the regimes of Figure 4
    solver: Solver = field(default_factory=Solver)


def solve_regimes(
    base: Parameters,
    names: Iterable[str] = EVERY_REGIME,
    build: Callable[[Parameters], Bank] = Bank.on_grid,
    solver: Solver | None = None,
) -> Solved:
    """Each named regime. A `solver` that has met one of these problems does not solve it again."""
    solved = Solved({}, {}, solver or Solver())
    for name in progress(list(names), "Regimes"):
        bank = build(base.replace(**EVERY_REGIME[name]))
        if name in FIGURE_4:
            solved.policies[name] = solved.solver.policy(bank)
        solved.chains[name] = solved.solver.chain(bank)
    return solved


def reported(regime: str, chain: Chain) -> Statistics:
    """The statistics that the paper's tables and text give for a regime."""
    statistics = headline(chain)
    if regime in CYCLE:
        statistics |= cycle.by_cycle(chain, ratios(chain)) | cycle.debt_by_panel(chain)
    if regime in HUMP:
        statistics |= social_with_transfers(chain)
    if regime in (FREE, CAPITAL):
        statistics |= cycle.lending_moments(chain)
    if regime == FREE:
        statistics |= cycle.by_cycle(chain, cycle.headings(chain))
    if regime == CAPITAL:
        statistics |= calibration_moments(chain) | cycle.top_state(chain)
    if regime == PCA:
        statistics |= cycle.interventions_by_shock(chain)
    return statistics
