"""Tables 3.2-3.4, and the tables that go beyond the paper."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from bankcap.rosen import estimation
from bankcap.rosen.api import all_equilibria, solve
from bankcap.rosen.estimation import Estimate
from bankcap.rosen.exhibits.experiments import ALPHA1, ALPHA2, record
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.results import Equilibrium

FAMILIES = {
    "bank1": "Surcharge on bank 1",
    "both": "Equal requirements",
    "bank2": "Surcharge on bank 2",
}
_POLICY = {"kappa1": "Requirement, bank 1", "kappa2": "Requirement, bank 2", "phi": "Penalty"}
_OUTCOMES = {
    "SR": "Systemic risk, aggregate",
    "SR_1": "Systemic risk, bank 1",
    "SR_2": "Systemic risk, bank 2",
    "V": "Value, average",
    "V_1": "Value, bank 1",
    "V_2": "Value, bank 2",
    "share3_1": "Share in asset 3, bank 1",
    "share3_2": "Share in asset 3, bank 2",
}
SELLS = "Bank 2 sells asset 3"
SYMBOLS = dict(zip(estimation.BOUNDS, ["μ₁", "σ₁", "μ₃", "σ₃", "γ", "α₁", "α₂", "φ"], strict=True))
ESTIMATED = {
    "mu1": "Return on loans, μ₁",
    "sigma1": "Its volatility, σ₁",
    "mu3": "Return on risky securities, μ₃",
    "sigma3": "Its volatility, σ₃",
    "gamma": "Risk aversion, γ",
    "alpha1": "Discount borne by bank 1, α₁",
    "alpha2": "Discount borne by bank 2, α₂",
    "phi": "Penalty, φ",
}


def table_3_2(p: Parameters) -> dict[str, float]:
    return {
        "Mean return of asset 2 (%)": 100 * (p.mu2 - 1),
        "Volatility of asset 2 (%)": 100 * p.sigma2,
        "Probability of a crisis (%)": 100 * p.q,
        "Loss on asset 1 in a crisis (%)": 100 * p.xi,
        "Initial fire-sale discount (%)": 100 * solve(p).Psi,
        "Cost of debt (%)": 100 * (p.R_D - 1),
        "Share of equity, bank 1": p.E1 / (p.E1 + p.E2),
        "Share of equity, bank 2": p.E2 / (p.E1 + p.E2),
        "Requirement, bank 1": p.kappa1,
        "Requirement, bank 2": p.kappa2,
    }


def table_3_3_parameters(p: Parameters) -> dict[str, float]:
    """Panel A. The inner ends of the ranges of alpha are solved for, in whole hundredths."""
    highest, lowest = estimation.alpha_limits(p)
    return {
        "Mean return of asset 1 (%)": 100 * (p.mu1 - 1),
        "Mean return of asset 3 (%)": 100 * (p.mu3 - 1),
        "Volatility of asset 1 (%)": 100 * p.sigma1,
        "Volatility of asset 3 (%)": 100 * p.sigma3,
        "Risk aversion": p.gamma,
        "Lowest α, bank 1": ALPHA1[0],
        "Highest α, bank 1": math.floor(100 * highest) / 100,
        "Lowest α, bank 2": math.ceil(100 * lowest) / 100,
        "Highest α, bank 2": ALPHA2[1],
        "Penalty": p.phi,
    }


def table_3_3_moments(by_speed: pd.DataFrame) -> pd.DataFrame:
    """Panel B: the calibration targets, and the model's averages over the ranges of alpha."""
    columns = {}
    for b, targets in enumerate(estimation.TARGETS, 1):
        names = [f"{name}_{b}" for name in ("share1", "share2", "share3", "distressed_ratio")]
        columns[f"Bank {b}, data"] = [*targets, np.nan]
        columns[f"Bank {b}, model"] = by_speed[names].mean().tolist()
    rows = [*(f"Share in asset {i}" for i in (1, 2, 3)), "Distressed capital ratio"]
    return pd.DataFrame(columns, index=rows)


def table_3_4(policies: Mapping[str, Equilibrium]) -> pd.DataFrame:
    columns = {}
    for name, found in policies.items():
        row = record(found)
        cells = {label: round(row[key], 8) + 0.0 for key, label in (_POLICY | _OUTCOMES).items()}
        columns[name] = cells | {SELLS: "Yes" if found.banks[1].sells else "No"}
    return pd.DataFrame(columns)


def agreement(
    readings: Mapping[str, Mapping[str, Equilibrium]], published: pd.DataFrame
) -> pd.DataFrame:
    """How near each reading comes to the 32 outcomes that Table 3.4 prints."""
    rows = {}
    for name, policies in readings.items():
        outcomes = list(_OUTCOMES.values())
        gaps = (table_3_4(policies).loc[outcomes].astype(float) - published.loc[outcomes]).abs()
        rows[name] = {
            "Initial discount": policies["Initial"].Psi,
            "Cells to the printed digit": int((gaps <= 0.0005).sum().sum()),
            "Largest gap in risk": gaps.filter(like="Systemic", axis=0).max().max(),
            "in value": gaps.filter(like="Value", axis=0).max().max(),
            "in a share": gaps.filter(like="Share", axis=0).max().max(),
        }
    return pd.DataFrame.from_dict(rows, orient="index").round(4)


def equilibria(policies: Mapping[str, Parameters]) -> pd.DataFrame:
    """Every equilibrium at each policy, and which one the rule selects."""
    rows = [
        {
            "Policy": name,
            "Discount": round(found.Psi, 4),
            "Stable": found.stable,
            "Selected": math.isclose(found.Psi, solve(p).Psi, abs_tol=1e-7),
            "Systemic risk": round(found.SR, 4),
            "Average value": round(found.V, 4),
        }
        for name, p in policies.items()
        for found in all_equilibria(p)
    ]
    return pd.DataFrame(rows)


def weighted_value(found: Equilibrium) -> float:
    """The banks' values weighted by their equity, where eq. 3.4 counts them equally."""
    values, equity = zip(*((bank.V, bank.equity) for bank in found.banks), strict=True)
    return float(np.average(values, weights=equity))


def rival_policies(policies: Mapping[str, Equilibrium]) -> pd.DataFrame:
    """Zero-risk policies side by side, each solved again through cvxpy."""
    rows = {}
    for name, found in policies.items():
        p, check = found.parameters, solve(found.parameters, reference=True)
        rows[FAMILIES.get(name, name)] = {
            "κ₁": p.kappa1,
            "κ₂": p.kappa2,
            "φ": round(p.phi, 3),
            "Discount": found.Psi,
            "Equilibria": len(all_equilibria(p)),
            "Larger buffer": max(bank.buffer or 0.0 for bank in found.banks),
            "Average value": found.V,
            "Value in cvxpy": check.V,
            "Risk in cvxpy": check.SR,
            "Value weighted by equity": weighted_value(found),
        }
    return pd.DataFrame.from_dict(rows, orient="index").round(4)


def estimates(p: Parameters, fits: Sequence[Estimate]) -> pd.DataFrame:
    """The printed parameters beside the range of those that reach the least possible loss."""
    found = pd.DataFrame([fit.parameters.to_dict() | {"loss": fit.loss} for fit in fits])
    rows = {
        symbol: [getattr(p, name), found[name].min(), found[name].max(), *estimation.BOUNDS[name]]
        for name, symbol in SYMBOLS.items()
    }
    rows["Loss"] = [estimation.loss(p), found["loss"].min(), found["loss"].max(), np.nan, np.nan]
    columns = ["Printed", "Lowest estimate", "Highest estimate", "Searched from", "to"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).round(5)
