"""A diagnostic, outside the ledger: our economies reweighted to resemble the paper's fifty.

The weights are fitted to three published numbers. Every other cell is then a sharp test.
"""

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import logsumexp, softmax

from bankcap.denicolo.exhibits.layout import CAPITAL, PCA, RATIOS, REGIMES, ROWS
from bankcap.denicolo.exhibits.runs import Study, weighted
from bankcap.denicolo.shocks import Array
from bankcap.errors import ConvergenceError

BOOM_SIGNAL = "liquidity_ratio/Unconditional/Quartile 2"  # huge only in the highest state of u


def tilt(features: Array, targets: Array) -> Array:
    """The weights nearest to equal ones, in entropy, under which the features have these means."""
    x = (features - targets) / features.std(axis=0)
    fit = minimize(
        lambda b: (logsumexp(x @ b), softmax(x @ b) @ x),
        np.zeros(x.shape[1]),
        jac=True,
        options={"gtol": 1e-9},
    )
    weights = softmax(x @ fit.x)
    if not np.abs(weights @ x).max() < 1e-6:
        raise ConvergenceError("No weights reach the published means. Simulate more economies.")
    return weights


def fit_weights(study: Study, published: pd.Series) -> Array:
    """Match loans, book deposits and one liquidity ratio, all at k = 4%."""

    def features(x: pd.DataFrame | pd.Series) -> Array:
        return np.array([x["loans"], x["loans"] + x["bonds"] - x["capital"], x[BOOM_SIGNAL]]).T

    economies = study.economies[CAPITAL]
    return tilt(features(economies.fillna(economies.mean())), features(published[CAPITAL]))


def means(economies: pd.DataFrame, weights: Array) -> pd.Series:
    return weighted(economies, weights[None, :]).iloc[0]


def steady_table(matched: pd.Series, published: pd.Series) -> pd.DataFrame:
    """Published less matched, for each distinct column of Tables 5-7."""
    names = ["loans", "bonds", "capital", "government", "equity", "enterprise", "social"]
    gap = (published - matched.reindex(published.index)).unstack()
    return gap.loc[list(REGIMES), names].rename(columns=ROWS).rename_axis("Regime").round(2) + 0.0


def cycle_table(matched: pd.Series, published: pd.Series) -> pd.DataFrame:
    """The size of published less matched in Tables 2-4, with and without stand-alone PCA."""
    miss = (published - matched.reindex(published.index)).abs()
    regime, statistic = (miss.index.get_level_values(level) for level in (0, 1))
    rows = {}
    for table, ratio in RATIOS.items():
        for name, chosen in ("other regimes", regime != PCA), ("PCA alone", regime == PCA):
            cells = miss[chosen & statistic.str.startswith(ratio)]
            rows[f"{table}, {name}"] = {
                "Cells": len(cells),
                "Median miss": cells.median(),
                "Largest miss": cells.max(),
                "Within 0.05": (cells <= 0.05).sum(),
            }
    return pd.DataFrame.from_dict(rows, orient="index").round(3)
