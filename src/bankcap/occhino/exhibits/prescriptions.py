"""What the text says of the optimal requirement, and the reasons that it gives."""

import pandas as pd

from bankcap.occhino.exhibits.experiments import Experiments
from bankcap.occhino.exhibits.shapes import FALLS, RISES, Claims, moves, symbol
from bankcap.report import Claim

EXPANSIONS = {"tau1": "net worth", "theta1": "technology", "beta": "patience"}


def responses_to_losses(study: Experiments) -> tuple[float, float]:
    """Points of kappa for 1% of bank value: the rule's own term, and the whole optimal response."""
    value = study.economy().period1.V
    return study.rule.coefficients["a1"] * value, study.rule.responses.loc["tau1", "kappa"] * value


def figure_10(study: Experiments) -> Claims:
    """The optimal response to each period-1 shock."""
    curves = study.by_shock
    names = {shock: name.capitalize() for shock, name in EXPANSIONS.items()}
    (_, whole), least = responses_to_losses(study), 1 - study.choices.near_one
    raised = f"A gain of 1% of bank value raises κ by {whole:.3f} points"
    return {
        "Risk raises κ": moves(curves["sigma_xi"], kappa=RISES),
        "Risk lowers lending": moves(curves["sigma_xi"], l1=FALLS),
        "Risk moves the spread sizeably": _sizeable(curves),
        **{f"{name} raises κ": moves(curves[x], kappa=RISES) for x, name in names.items()},
        **{f"{name} raises lending": moves(curves[x], l1=RISES) for x, name in names.items()},
        "Net worth moves κ less than one for one": Claim(0 < whole < 1, raised),
        "Net worth moves κ only a little less": Claim(
            whole > least, f"{raised}, against over {least:g}"
        ),
        "In a cycle driven by technology, κ moves with output": moves(
            curves["theta1"], kappa=RISES, z=RISES, y=RISES
        ),
    }


def _sizeable(curves: dict[str, pd.DataFrame]) -> Claim:
    """For each point of the requirement, risk moves the spread more than any other shock does."""
    moved = {x: frame.dropna().iloc[-1] - frame.dropna().iloc[0] for x, frame in curves.items()}
    ratios = pd.Series({x: change["Xb"] / change["kappa"] / 100 for x, change in moved.items()})
    listed = ", ".join(f"{symbol(x)} {ratio:+.2f}" for x, ratio in ratios.items())
    return Claim(ratios.abs().idxmax() == "sigma_xi", f"Points of spread per point of κ: {listed}")


def section_4_3_1(study: Experiments) -> Claims:
    """The reasoning given for Figure 10: what each shock does if the requirement stays put."""
    risk, overhang = study.slopes("sigma_xi"), study.choices.distortion
    premium = study.optimum.equilibrium.period1.equity_premium
    claims = {
        "Banks want less capital than is optimal": Claim(
            premium > 0, f"At the optimum a unit of equity costs {premium:.3f} more than deposits"
        ),
        "At fixed κ, risk raises the distortion": Claim(
            risk[overhang] > 0, f"Per unit, {symbol(overhang)} moves by {risk[overhang]:+.1f}"
        ),
        "At fixed κ, risk lowers lending": Claim(risk["l1"] < 0, f"dl1/dσ_ξ = {risk['l1']:+.3f}"),
        **_matched(study),
    }
    by_kappa, minor = study.slopes("kappa")[overhang], study.choices.minor
    for shock, name in EXPANSIONS.items():
        slope = study.slopes(shock)
        claims[f"At fixed κ, {name} raises lending"] = Claim(
            slope["l1"] > 0, f"dl1/d{symbol(shock)} = {slope['l1']:+.3f}"
        )
        by_policy = by_kappa * study.rule.responses.loc[shock, "kappa"]
        claims[f"At fixed κ, {name} does little to the distortion"] = Claim(
            abs(slope[overhang]) < minor * abs(by_policy),
            f"Per unit, {symbol(overhang)} moves by {slope[overhang]:z.3f} at fixed κ, against "
            f"{minor:g} of the {by_policy:.1f} that comes through the optimal κ",
        )
    return claims


def _matched(study: Experiments) -> Claims:
    """A gain of 1% of bank value, with a rise of one point in the requirement."""
    par, before, overhang = study.parameters, study.economy().values(), study.choices.distortion
    after = study.economy(tau1=par.tau1 + before["V"] / 100, kappa=par.kappa + 0.01).values()
    eased, lent = (after[name] - before[name] for name in (overhang, "l1"))
    return {
        "Net worth matched by κ cuts the distortion": Claim(
            eased < 0, f"For 1% of bank value, {symbol(overhang)} moves by {eased:+.3f}"
        ),
        "Net worth matched by κ adds a little lending": Claim(
            lent > 0, f"For 1% of bank value, l1 moves by {lent:+.5f}"
        ),
    }


def section_4_3_2(study: Experiments) -> Claims:
    """The directions of the rule, apart from its printed sizes."""
    credit, spread = study.rule.coefficients[["log_l1", "Xb"]]
    (partial, _), margin = responses_to_losses(study), study.choices.near_one
    return {
        "The rule rises with credit": Claim(credit > 0, f"{credit:+.4f} points for 1% of lending"),
        "The rule rises with expected risk": Claim(
            spread > 0, f"{100 * spread:+.4f} points for a point of spread"
        ),
        "The rule follows losses nearly one for one": Claim(
            abs(partial - 1) < margin,
            f"{partial:.4f} points for 1% of bank value, against 1 ± {margin:g}",
        ),
    }
