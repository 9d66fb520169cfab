"""Lemmas B.0.1 to B.0.3 as printed, beside the exact solution of the bank's problem."""

from itertools import product

import numpy as np
import pandas as pd

from bankcap.report import Claim
from bankcap.rosen import model
from bankcap.rosen.bank import BankProblem
from bankcap.rosen.exhibits.checks import NOISE, Claims
from bankcap.rosen.model import Bank, Choice
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.projection import Array
from bankcap.rosen.solver import Method

# The cases: both banks at each loss, penalty, requirement and discount.
LOSSES = (0.0498, 0.005)  # Appendix B expects a small loss to leave no shortfall
PENALTIES = (0.1454, 0.2, 0.5, 1.368, 2.24, 5.0, 5.4, 6.0, 10.0)
REQUIREMENTS = (0.08, 0.109, 0.152)
DISCOUNTS = (0.0, 0.05, 0.1, 0.1558, 0.2, 0.3)
_SAME = 1e-6


def shares_sold(p: Parameters, bank: Bank, held: Choice, Psi: float) -> tuple[float, float]:
    """Lemma B.0.1: s2 and s3 at given holdings. Eq. B.8 is taken in the units of eq. B.38."""

    def enough(y3: float, relief: float) -> float:
        """The share that ends the shortfall left by a sale of y3 (eqs. B.6 and B.8)."""
        short = model.shortfall(p, bank, held._replace(y2=0.0, y3=y3), Psi, bank.kappa)
        return max(short, 0.0) / relief

    s2 = s3 = 0.0
    if held.x2:
        kept = (p.mu2 - p.R_D - p.phi * bank.kappa * p.w2) / (p.gamma * p.sigma2**2)  # eq. B.7
        wanted = min(max(1 - kept / held.x2, 0.0), 1.0)
        s2 = min(wanted, enough(held.x3, bank.kappa * p.w2 * held.x2))
    if held.x3:
        relief = model.gain_from_selling(p, bank, Psi) / p.phi * held.x3
        s3 = min(model.share_sold(p, bank, held.x3, Psi), enough(0.0, relief))
    return s2, s3


def _moments(p: Parameters, bank: Bank, s2: float, s3: float, Psi: float) -> tuple[Array, Array]:
    """Mean returns net of the expected penalty, and variances (eqs. B.29 to B.31)."""
    q, kappa = p.q, bank.kappa
    mean = [(1 - q * p.xi) * p.mu1 - p.R_D, (1 - q * s2) * (p.mu2 - p.R_D)]
    mean += [(1 - q * s3) * (p.mu3 - p.R_D)]
    cost = [(1 - kappa * p.w1) * p.xi, -s2 * kappa * p.w2]
    cost += [((1 - kappa * p.w3) * (1 - s3) + bank.alpha * s3) * Psi - s3 * kappa * p.w3]
    kept, sigma = np.array([1 - p.xi, 1 - s2, 1 - s3]), np.array([p.sigma1, p.sigma2, p.sigma3])
    return np.array(mean) - q * p.phi * np.array(cost), (1 - q + q * kept**2) * sigma**2


def portfolio(p: Parameters, bank: Bank, s2: float, s3: float, beta: float, Psi: float) -> Array:
    """Lemma B.0.2 (eq. B.28) for a bank that holds every asset, with Z = 0."""
    (net, variance), w = _moments(p, bank, s2, s3, Psi), np.array([p.w1, p.w2, p.w3])
    excess = max(w @ (net / variance) - p.gamma / (bank.kappa * (1 + beta)), 0.0)
    return np.asarray((net - excess / (w @ (w / variance)) * w) / (p.gamma * variance))


def buffer(p: Parameters, bank: Bank, s2: float, s3: float, Psi: float) -> float:
    """Lemma B.0.3, in the closed form that its case 4 gives for a bank left short of capital."""
    (net, variance), w = _moments(p, bank, s2, s3, Psi), np.array([p.w1, p.w2, p.w3])
    demand = w @ (net / variance) - p.q * p.phi * bank.kappa * (w @ (w / variance))
    return max(float(p.gamma / bank.kappa / demand - 1), 0.0)


def compare(p: Parameters, bank: Bank, c: Choice, Psi: float) -> dict[str, float]:
    """How far each lemma lies from the best choice `c`, where it gives a closed form."""
    best = model.outcome(p, bank, c, Psi)
    s2, s3, beta = best.s2 or 0.0, best.s3 or 0.0, best.buffer or 0.0
    gaps = {"sales": np.abs(np.subtract(shares_sold(p, bank, c, Psi), (s2, s3))).max()}
    if min(c[:3]) > 0 and all(min(s, 1 - s) < NOISE for s in (s2, s3)):
        gaps["holdings"] = np.abs(portfolio(p, bank, s2, s3, beta, Psi) - c[:3]).max()
    if min(c[:3]) > 0 and best.shortfall > 0:
        gaps["buffer"] = abs(buffer(p, bank, s2, s3, Psi) - beta)
    return gaps | {"shortfall": best.shortfall, "beta": beta, "phi": p.phi}


def cases(p: Parameters, method: Method = BankProblem) -> pd.DataFrame:
    """The lemmas against the choices that `method` finds."""
    rows = []
    for xi, phi, kappa in product(LOSSES, PENALTIES, REQUIREMENTS):
        here = p.replace(xi=xi, phi=phi, kappa1=kappa, kappa2=kappa)
        for bank in model.banks(here):
            respond = method(here, bank)
            rows += [compare(here, bank, respond(Psi), Psi) for Psi in DISCOUNTS]
    return pd.DataFrame(rows)


def _agrees(rows: pd.DataFrame, column: str, what: str) -> Claim:
    gaps = rows[column].dropna()
    wrong = gaps[gaps > _SAME]
    evidence = f"right in {len(gaps) - len(wrong)} of {len(gaps)} cases"
    if len(wrong):
        least = rows.loc[wrong.index, "phi"].min()
        evidence += f"; {what} is off by up to {wrong.max():.2f}, at penalties from {least:g}"
    return Claim(len(gaps) > 0 and wrong.empty, evidence)


def claims(rows: pd.DataFrame) -> Claims:
    short, covered = rows[rows["shortfall"] > 0], rows[rows["shortfall"] == 0]
    third = _agrees(short, "buffer", "the buffer")
    buffers = (short.dropna(subset="buffer")["beta"] > 0).sum()
    return {
        "Lemma B.0.1, short of capital": _agrees(short, "sales", "a share sold"),
        "Lemma B.0.1, no shortfall left": _agrees(covered, "sales", "a share sold"),
        "Lemma B.0.2, short of capital": _agrees(short, "holdings", "a holding"),
        "Lemma B.0.2, no shortfall left": _agrees(covered, "holdings", "a holding"),
        "Lemma B.0.3": Claim(third.holds, f"{third.evidence}; {buffers} have a buffer"),
    }
