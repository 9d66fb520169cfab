"""A diagnostic, outside the ledger: does the missing equity matter for the paper's rankings?"""

from dataclasses import replace

import pandas as pd

from bankcap.denicolo.exhibits.layout import CAPITAL, FREE, PCA, ROWS, STRICT
from bankcap.denicolo.exhibits.means import estimate
from bankcap.denicolo.exhibits.regimes import solve_regimes
from bankcap.denicolo.exhibits.runs import Study
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters

SHOWN = ("loans", "equity", "social", "default_percent")


def with_benefit(p: Parameters, study: Study, published: pd.Series, benefit: float) -> pd.DataFrame:
    """Means if continuing shareholders had a yearly non-cash gain, which is not in the paper."""
    names = FREE, CAPITAL, STRICT, PCA
    solved = solve_regimes(p, names, lambda q: replace(Bank.on_grid(q), benefit=benefit))
    sources = {
        "Model": study.means,
        "With the tuned gain": estimate(solved.chains, study.seed),
        "Published": published,
    }
    rows = {
        (regime, source): {ROWS[name]: means[regime, name] for name in SHOWN}
        for regime in names
        for source, means in sources.items()
    }
    return pd.DataFrame(rows).T.rename_axis(["Regime", "Source"]).round(2)
