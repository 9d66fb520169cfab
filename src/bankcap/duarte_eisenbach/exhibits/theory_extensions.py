"""What Section 3 and Appendix B say of share issues and of a second asset."""

import numpy as np
import pandas as pd
from scipy.spatial import ConvexHull

from bankcap.duarte_eisenbach import dynamics
from bankcap.duarte_eisenbach.dynamics import Band, Issuance, TwoAssets
from bankcap.duarte_eisenbach.dynamics.issuance import ISSUE
from bankcap.duarte_eisenbach.exhibits.theory import Rescue, Theory, two_asset_rule
from bankcap.duarte_eisenbach.exhibits.theory_claims import ByExhibit, Claims, claim
from bankcap.report import Claim

FILLED = 0.9  # a region that fills less of its rectangle than this is not one
UNEQUAL = 1.25  # the first asset's jump over the second's, where the two differ


def regions(solved: Issuance, without: Band) -> Claims:
    """Where the bank issues, sells and waits, beside the band of one that cannot issue."""
    issues, boundary = solved.action == ISSUE, solved.to_frame()["b_sell"]
    risky, step = solved.leverage[solved.risks_default], np.exp(solved.lattice.step)
    limit = solved.wealth[issues].max(initial=0)
    return {
        "The region of share issues": claim(
            issues[:, -1].any(),
            f"The bank issues only at a liquidation value below {limit:.1f}"
            if issues.any()
            else "The bank never issues",
        ),
        "Issues raise the sell boundary": claim(
            boundary.max() > without.b_sell * step,
            f"From {boundary.iloc[-1]:.1f} for a large bank to {boundary.max():.1f} for a small "
            f"one; {without.b_sell:.1f} without issues",
        ),
        "No default": claim(
            not risky.size,
            f"It waits at leverages from {risky.min():.0f}, where a jump bankrupts it"
            if risky.size
            else "It never waits where a jump would bankrupt it",
        ),
    }


def issues(rescues: list[Rescue], without: Band) -> Claims:
    """What the bank sells after the jumps that lead it to issue. With none there is no test."""
    if not rescues:
        return {}
    p, sold = without.parameters, np.array([after.sold for _, _, after in rescues])
    unaided = [
        y * dynamics.share_sold(-x / (x + y), without.b_sell, p.f, p.ell) for x, y, _ in rescues
    ]
    selling, less = (sold > 0).mean(), (sold < unaided).mean()
    return {
        "Issues come with sales": claim(
            selling == 1, f"It also sells after {selling:.0%} of such jumps"
        ),
        "Issues lessen the fire sale": claim(
            less == 1, f"It sells less after {less:.0%} of such jumps"
        ),
    }


def with_issues(theory: Theory) -> ByExhibit:
    return {"Figure 3": regions(theory.issuance, theory.band) | issues(theory.rescues, theory.band)}


def at_constant_debt(solved: TwoAssets) -> np.ndarray:
    """The no-trade region as the paper draws it: each holding, for a unit of debt."""
    q = solved.no_trade
    return q / (1 - solved.parameters.market().ell) / (q.sum(axis=1, keepdims=True) - 1)


def shape(region: np.ndarray, ell: np.ndarray, threshold: float = FILLED) -> Claims:
    widths = np.ptp(region, axis=0)
    filled = ConvexHull(region).volume / widths.prod()
    return {
        "Wider for the less liquid asset": claim(
            widths.argmax() == ell.argmax(), f"Widths {widths[0]:.3f} and {widths[1]:.3f}"
        ),
        "A slanted region": claim(filled < threshold, f"It fills {filled:.0%} of its rectangle"),
    }


def both_sold(solved: TwoAssets) -> Claims:
    sold = np.array([solved.sales(q) for q in solved.no_trade])
    both = (sold > 0).all(axis=1).sum() / max((sold != 0).any(axis=1).sum(), 1)
    return {
        "Both assets are sold": claim(both == 1, f"After {both:.0%} of the jumps that lead out")
    }


def free_sales(p: dynamics.TwoAssetParameters) -> Claim:
    """The printed sales, b_M a m_k f_k, beside those that restore the Merton weights."""
    merton, f = dynamics.solve_merton(p), p.market().f
    q = merton.weights
    printed, sold = merton.leverage * q * f, q * (1 - f) - q * (1 - q @ f)
    return claim(
        np.allclose(printed, sold),
        f"Sales over equity are {_listed(sold)}; by the formula, {_listed(printed)}",
    )


def unequal_jumps(theory: Theory, ratio: float = UNEQUAL) -> ByExhibit:
    found = free_sales(theory.two.replace(f1=ratio * theory.two.f2))
    return {"Section 3": {"Two free assets, unequal jumps": found}}


def _listed(values: pd.Series | np.ndarray) -> str:
    return ", ".join(f"{value:.2f}" for value in values)


def liquidation_rule(rule: pd.DataFrame) -> ByExhibit:
    """`rule` is a table of `two_asset_rule`."""
    solved, held = rule["solved"], rule.index.to_numpy()
    gaps = (solved - held).abs()

    def beside(column: str) -> str:
        return f"{_listed(rule[column])}; solved, {_listed(solved)}"

    section_3 = {
        "Sales and the portfolio": claim(
            (np.diff(solved) > 0).all(), f"{_listed(solved)} from shares of {_listed(held)}"
        ),
        "Nearly proportional near the boundary": claim(
            gaps.argmin() == 1, f"The share sold is off the share held by {_listed(gaps)}"
        ),
        "Equation 20": claim((rule["eq. 20"] - solved).abs().max() < gaps.max(), beside("eq. 20")),
    }
    both = (solved > 0) & (solved < 1)  # Appendix B is about a bank that sells both assets
    appendix_b = {
        name: claim(
            both.any() and ((rule[column] - solved)[both].abs() < 1e-3).all(), beside(column)
        )
        for name, column in (("Equation 37", "eq. 37"), ("Equation 38", "Θ as printed"))
    }
    return {"Section 3": section_3, "Appendix B": appendix_b}


def two_assets(theory: Theory) -> ByExhibit:
    solved, found = theory.two_assets, liquidation_rule(two_asset_rule(theory))
    found["Section 3"]["Two free assets, equal jumps"] = free_sales(theory.two)
    region = shape(at_constant_debt(solved), theory.two.market().ell)
    return {"Figure 3": region | both_sold(solved)} | found
