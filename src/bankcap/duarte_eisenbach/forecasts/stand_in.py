"""Made-up tables in place of the licensed ones, drawn from eqs. 29 and 30 with known coefficients.

The coefficients are round numbers, unlike the paper's, and nothing here has a crisis.
"""

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy import signal

from bankcap.duarte_eisenbach.forecasts.srisk import predictors
from bankcap.duarte_eisenbach.forecasts.tables import CONTROLS
from bankcap.duarte_eisenbach.forecasts.tarp import cross_section
from bankcap.duarte_eisenbach.measures import Vulnerability
from bankcap.econometrics.estimates import Array

HORIZON = 12  # quarters
SRISK = dict.fromkeys(("systemicness", "srisk", *CONTROLS), 0.0) | {
    "systemicness": 1.0,
    "srisk": 0.5,
    "delta_covar": 0.2,
    "default_probability": -0.1,
}
TARP_DATE, TARP_SLOPE, TARP_SIGMA = pd.Period("2006Q4"), 20.0, 5.0


def _wander(rng: Generator, periods: int, series: int, persistence: float = 0.8) -> Array:
    """Stationary AR(1) paths with unit variance, a column each."""
    shocks = rng.normal(size=(periods, series))
    shocks[1:] *= np.sqrt(1 - persistence**2)
    return signal.lfilter([1], [1, -persistence], shocks, axis=0)


def srisk(measures: Vulnerability, seed: int = 0) -> pd.DataFrame:
    """SRISK that follows eq. 29 at `HORIZON`. The controls are correlated with the bank effects."""
    rng, run_in = np.random.default_rng([seed, 29]), 10 * HORIZON
    known = predictors(measures)["systemicness"].unstack("bank")
    dates = pd.period_range(known.index[0], known.index[-1], freq="Q")
    SB = np.pad(known.reindex(dates).ffill().bfill(), ((run_in, 0), (0, 0)), "edge")
    effect = rng.normal(size=SB.shape[1])
    x = {name: 0.3 * effect + _wander(rng, *SB.shape) for name in CONTROLS} | {"systemicness": SB}
    drivers = np.sum([SRISK[name] * values for name, values in x.items()], axis=0) + 0.5 * effect
    y = 0.3 * rng.normal(size=SB.shape) + 0.3 * rng.normal(size=(len(SB), 1))
    for t in range(HORIZON, len(y)):
        y[t] += SRISK["srisk"] * y[t - HORIZON] + drivers[t - HORIZON]
    index = pd.MultiIndex.from_product([known.columns, dates], names=["bank", "date"])
    columns = {"srisk": y} | {name: x[name] for name in CONTROLS}
    table = pd.DataFrame({name: v[run_in:].T.ravel() for name, v in columns.items()}, index)
    return table[
        index.isin(pd.MultiIndex.from_frame(measures.banks[["bank", "date"]]))
    ].reset_index()


def tarp(measures: Vulnerability, seed: int = 0) -> pd.DataFrame:
    """Injections that follow eq. 30 at `TARP_DATE`, with no controls. About half get one."""
    x = cross_section(measures, TARP_DATE)["vulnerability"].dropna()
    noise = np.random.default_rng([seed, 30]).normal(size=len(x))
    need = TARP_SLOPE * (x - x.median()) + TARP_SIGMA * noise
    return np.exp(need[need > 0]).rename("injection").reset_index()
