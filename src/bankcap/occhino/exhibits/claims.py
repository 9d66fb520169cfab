"""What the text says of the spillover and of the requirement, checked on the figures' curves."""

import numpy as np

from bankcap.occhino.exhibits import moments
from bankcap.occhino.exhibits.experiments import NO_SHOCK, Experiments, trace
from bankcap.occhino.exhibits.prescriptions import figure_10, section_4_3_1, section_4_3_2
from bankcap.occhino.exhibits.shapes import (
    FALLS,
    NOISE,
    RISES,
    Claims,
    amplifies,
    effects,
    flattens,
    moves,
    multipliers,
    scales,
)
from bankcap.occhino.model import SMALL_SHOCK
from bankcap.occhino.roots import root_between
from bankcap.report import Claim


def footnote_3(study: Experiments) -> Claims:
    """Period 2 can have more than one equilibrium."""
    market, grid = study.economy().market(), np.linspace(0.2, 1.5, 651).tolist()
    gaps = np.array([market.lending_gap(l2) for l2 in grid])
    crossings = np.flatnonzero(np.isfinite(gaps[:-1] + gaps[1:]) & (np.diff(gaps > 0) != 0))
    found = (market.at(root_between(market.lending_gap, grid[i], grid[i + 1])) for i in crossings)
    spreads = [f"{one.Xb:.1f}" for one in found if one]
    evidence = f"With no shock, eq. 32 holds at spreads of {' and '.join(spreads)} points"
    return {"Equilibria can be multiple": Claim(len(spreads) > 1, evidence)}


def section_4_1(study: Experiments) -> Claims:
    """Only banks' net initial funds matter."""
    par = study.parameters
    shifted = study.economy(m0=par.m0 + 1, d0=par.d0 + 1, e1=par.e1 - 1).values()
    changed = [
        name
        for name, value in study.economy().values().items()
        if name != "a1" and abs(shifted[name] - value) > NOISE
    ]
    evidence = f"A shift of 1 changes a1 and {len(changed)} of {len(shifted) - 1} other variables"
    return {"Initial funds are a normalisation": Claim(not changed, evidence)}


def figure_3(study: Experiments) -> Claims:
    """The net-worth shock."""
    curves = study.response("tau2", study.choices.reach)
    return {
        "The spread falls": moves(curves, Xb=FALLS),
        "The distortion falls": moves(curves, **{study.choices.distortion: FALLS}),
        "Lending rises": moves(curves, l2=RISES),
        "Firms' price and revenue rise": moves(curves, p=RISES, pz=RISES),
        "Loan losses fall": moves(curves, Ll=FALLS),
        "Bank assets rise": moves(curves, a2=RISES),
        "Bad shocks do more": flattens(curves, "Xb", "l2", "p", "Ll", "a2"),
    }


def figure_4(study: Experiments) -> Claims:
    """Volatility."""
    curves, near = study.by_volatility.dropna(), study.checked_volatilities
    safe = curves.iloc[0]
    largest = safe[["Psi", "d_l2", "d_k", "d_y"]].abs().max()
    error = (curves["d_a2"] - 1 - curves["Psi"]).abs().max()
    return {
        "Default risk and the spread rise": moves(near, default_probability=RISES, Xb=RISES),
        "The distortion rises": moves(near, **{study.choices.distortion: RISES}),
        "The spillover rises": moves(near, Psi=RISES),
        "Real effects rise": moves(near, d_l2=RISES, d_k=RISES, d_y=RISES),
        "Assets move by 1 + Ψ": Claim(error < 1e-5, f"The largest gap is {error:.5f}"),
        "No risk, no effect": Claim(
            largest < 1e-5,
            f"At σ_ξ = {safe.name:g}, Ψ and the slopes of l2, k and y are at most {largest:.5f}",
        ),
        "With no risk, borrowing absorbs the shock": Claim(
            abs(safe["d_q_b_b"] + 1) < 1e-5,
            f"At σ_ξ = {safe.name:g}, d(q_b b)/dτ2 = {safe['d_q_b_b']:.5f}",
        ),
    }


def figure_5(study: Experiments) -> Claims:
    """High risk more than doubles the effects of a net-worth shock."""
    return amplifies(study, "tau2", study.high_risk, 2)


def figure_6(study: Experiments) -> Claims:
    """The technology shock."""
    curves = study.response("theta2", study.choices.reach)
    return {
        "Lending and investment rise": moves(curves, l2=RISES, k=RISES),
        "Firms' price and revenue rise": moves(curves, p=RISES, pz=RISES),
        "Loan losses fall": moves(curves, Ll=FALLS),
        "Bank assets rise": moves(curves, a2=RISES),
        "The spread falls": moves(curves, Xb=FALLS),
        "The spillover falls": moves(curves, Psi=FALLS),
        "Bad shocks do more": flattens(curves, "l2", "k", "p", "Ll", "a2", "Xb", "Psi"),
    }


def figure_7(study: Experiments) -> Claims:
    """High risk almost doubles the effects of a technology shock."""
    return amplifies(study, "theta2", study.high_risk, study.choices.nearly_twice, 2)


def section_4_2_1(study: Experiments) -> Claims:
    """The spillover amplifies shocks, and so raises volatilities and correlations."""
    fed_back = {
        shock: effects(before, study.after(shock, SMALL_SHOCK))
        / effects(before, study.without_spillover(shock, SMALL_SHOCK))
        for shock in NO_SHOCK
        for before in [study.after(shock, 0)]
    }
    risky = {shock: multipliers(study, shock, study.high_risk) for shock in NO_SHOCK}
    return {
        "The spillover amplifies shocks": scales(
            fed_back, RISES, "Effects over those with the spillover shut off"
        ),
        "Shocks do more at high risk": scales(risky, RISES, "Effects over the benchmark's"),
        "Risk makes aggregates more volatile": _more_volatile(study),
        "Banks are more correlated when risk raises the spillover": _more_correlated(
            study, {}, study.high_risk
        ),
        "Banks are more correlated when less capital raises the spillover": _more_correlated(
            study, study.high_kappa, {}
        ),
    }


def _more_volatile(study: Experiments) -> Claim:
    curves = trace(
        lambda x: moments.volatilities(study.moved("sigma_xi", x), study.choices.sizes),
        study.checked_volatilities.index,
    )
    rising = moves(curves, **dict.fromkeys(moments.AGGREGATES, RISES))
    return Claim(rising.holds, f"Standard deviations, in percent. {rising.evidence}")


def _more_correlated(study: Experiments, weak: dict[str, float], strong: dict[str, float]) -> Claim:
    """Between two economies, the correlation of two banks moves the way that the spillover does."""
    economies, ours = [study.economy(None, **case) for case in (weak, strong)], study.choices
    Psi = [economy.Psi() for economy in economies]
    found = [moments.correlation(economy, ours.sizes, ours.correlated) for economy in economies]
    return Claim(
        (Psi[1] - Psi[0]) * (found[1] - found[0]) > 0,
        f"As Ψ goes from {Psi[0]:.2f} to {Psi[1]:.2f}, the correlation of two banks' "
        f"{ours.correlated} goes from {found[0]:.3g} to {found[1]:.3g}",
    )


def figure_8(study: Experiments) -> Claims:
    """The requirement."""
    curves = study.requirements(study.choices.least_kappa, study.choices.most_kappa)
    return {
        "Equity replaces deposits": moves(curves, E=RISES, q_d_d=FALLS),
        "Funds cost more": moves(curves, R1=RISES),
        "Lending falls": moves(curves, l1=FALLS),
        "Default risk and the spread fall": moves(curves, default_probability=FALLS, Xb=FALLS),
        "The distortion falls": moves(curves, **{study.choices.distortion: FALLS}),
        "The spillover falls": moves(curves, Psi=FALLS),
        "Low requirements matter more": flattens(curves, "Xb", "Psi"),
    }


def figure_9(study: Experiments) -> Claims:
    """A requirement of 15% leaves about three fifths of a technology shock's effects."""
    margin = study.choices.about
    return amplifies(study, "theta2", study.high_kappa, 0.6 - margin, 0.6 + margin)


def section_4_3(study: Experiments) -> Claims:
    """A higher requirement damps both shocks."""
    ratios = {shock: multipliers(study, shock, study.high_kappa) for shock in NO_SHOCK}
    return {"Capital damps shocks": scales(ratios, FALLS, "Effects at 15% over those at 10%")}


CHECKS = {
    "Footnote 3": footnote_3,
    "Section 4.1": section_4_1,
    "Figure 3": figure_3,
    "Figure 4": figure_4,
    "Figure 5": figure_5,
    "Figure 6": figure_6,
    "Figure 7": figure_7,
    "Section 4.2.1": section_4_2_1,
    "Figure 8": figure_8,
    "Figure 9": figure_9,
    "Section 4.3": section_4_3,
    "Figure 10": figure_10,
    "Section 4.3.1": section_4_3_1,
    "Section 4.3.2": section_4_3_2,
}
