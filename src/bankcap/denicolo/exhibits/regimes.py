"""Solve a set of regimes, and list what the paper reports of each."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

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
from bankcap.denicolo.exhibits.policies import choices
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.solver import solve_bank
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


def solve_regimes(
    base: Parameters,
    names: Iterable[str] = EVERY_REGIME,
    build: Callable[[Parameters], Bank] = Bank.on_grid,
) -> Solved:
    solved = Solved({}, {})
    for name in progress(list(names), "Regimes"):
        solution = solve_bank(build(base.replace(**EVERY_REGIME[name])))
        solved.chains[name] = solution.chain
        if name in FIGURE_4:
            solved.policies[name] = choices(solution)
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
