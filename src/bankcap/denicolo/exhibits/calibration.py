"""Table 1 and Table A1."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import pandas as pd

from bankcap.denicolo.averages import YEARS
from bankcap.denicolo.exhibits.layout import LIQUIDITY, REGIMES
from bankcap.denicolo.exhibits.tables import TOLERANCE, rounded
from bankcap.denicolo.moments import Autoregression, estimate, factor_paths
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.simulation import ECONOMIES
from bankcap.report import Report

PATHS = 10_000


def table_1(base: Parameters) -> dict[str, float | None]:
    """The parameters in use, with the base requirements."""
    p, x = base.replace(**REGIMES[LIQUIDITY]), Autoregression()
    return {
        "κ_Z, persistence of the credit shock": x.kappa_Z,
        "σ_Z, conditional SD of the credit shock": x.sigma_Z,
        "Mean credit shock": x.Z_bar,
        "κ_D, persistence of log deposits": x.kappa_D,
        "σ_D, conditional SD of log deposits": x.sigma_D,
        "Mean deposits": x.D_bar,
        "ρ, correlation of the shocks": x.rho,
        "β, discount factor": p.beta,
        "γ₁, constant price of risk": p.gamma1,
        "γ₂, varying price of risk": p.gamma2,
        "r_f, rate on bonds": p.r_f,
        "r_d, rate on deposits": p.r_d,
        "τ⁺, tax on profits": p.tau_pos,
        "τ⁻, tax on losses": p.tau_neg,
        "δ, share of loans repaid": p.delta,
        "η, bankruptcy cost": p.eta,
        "λ, cost of issuing equity": p.lam,
        "α, returns to scale": p.alpha,
        "m⁺, cost of expanding loans": p.m_pos,
        "m⁻, cost of liquidating loans": p.m_neg,
        "k, capital requirement": p.k,
        "ℓ, liquidity requirement": p.ell,
    }


@lru_cache(maxsize=8)
def estimates(
    p: Parameters, years: int, seed: int, x: Autoregression | None = None
) -> dict[str, pd.DataFrame]:
    """The moments of many paths of X and of X-hat."""
    noise = np.random.default_rng(seed).standard_normal((2, PATHS, years))
    return {
        "X": estimate(*(x or Autoregression()).paths(noise)),
        "X-hat": estimate(*factor_paths(p, noise)),
    }


def table_a1(
    p: Parameters, seed: int, years: int = YEARS, x: Autoregression | None = None
) -> pd.DataFrame:
    """The two simulated columns."""
    return pd.DataFrame({name: one.mean() for name, one in estimates(p, years, seed, x).items()})


def compare_a1(report: Report, p: Parameters, seed: int) -> None:
    """Answer Table A1 on the only design that the paper states: 50 paths of 100 years."""
    simulated, means = estimates(p, YEARS, seed, None), table_a1(p, seed)
    spread = pd.DataFrame({name: x.std() / np.sqrt(ECONOMIES) for name, x in simulated.items()})
    gap = (report.published("Table A1")[means.columns] - means) / spread
    report.compare(
        "Table A1",
        pd.concat([Autoregression().moments().rename("Original"), means], axis="columns"),
        tolerances=(TOLERANCE * spread).map(rounded),
        notes=gap.map("The paper is {:+.1f} sampling SDs from our mean.".format),
        caption=f"Moments of the shocks: means over {PATHS:,} simulated paths of {YEARS} years.",
    )


def by_length(
    p: Parameters, lengths: Iterable[int], published: pd.DataFrame, seed: int
) -> pd.DataFrame:
    """Table A1 at other sample lengths."""
    simulated = {years: table_a1(p, seed, years) for years in lengths}
    columns: dict[str, pd.Series] = {}
    for name in "X", "X-hat":
        columns |= {f"{name}, {years} years": x[name] for years, x in simulated.items()}
        columns[f"{name}, published"] = published[name]
    return pd.DataFrame(columns)
