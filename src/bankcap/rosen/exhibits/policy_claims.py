"""What section 3.3 says of the best policy. Every row uses the same bounds on the regulator.

A keyword argument is the threshold by which we read one of the paper's words.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from bankcap.report import Claim
from bankcap.rosen.exhibits.checks import Claims
from bankcap.rosen.exhibits.claims import joining
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.results import Equilibrium

Policies = Mapping[str, Equilibrium]

TIE = 2e-5  # values this close tie: the objective is nearly flat in the penalty
_NAMED = 0.70  # the only alpha2 that the text names for Figure 3.5
_RAISED = 0.0005  # a rise in a policy that Table 3.4 would show


def _described(found: Equilibrium) -> str:
    p = found.parameters
    return f"κ₁ = {p.kappa1:.3f}, κ₂ = {p.kappa2:.3f}, φ = {p.phi:.2f}, value {found.V:.4f}"


def best_penalties(printed: Policies, best: Policies, tie: float = TIE) -> Claims:
    def against(ours: Equilibrium, theirs: Equilibrium) -> Claim:
        ours_at, theirs_at = (f"{e.V:.6f} at φ = {e.parameters.phi:.3f}" for e in (ours, theirs))
        return Claim(tie > ours.V - theirs.V, f"the search finds {ours_at}, against {theirs_at}")

    return {
        "Best penalty with a surcharge on bank 1": against(best["bank1"], printed["Optimal"]),
        "Best penalty with equal requirements": against(
            best["both"], printed["Restricted optimal"]
        ),
    }


def best_policy(printed: Policies, best: Policies, identical: Policies, tie: float = TIE) -> Claims:
    """`best` has each family's best policy, and `identical` the same for banks of one speed."""

    def gain(policies: Policies) -> float:
        return max(e.V for name, e in policies.items() if name != "both") - policies["both"].V

    found = max(best.values(), key=lambda policy: policy.V)
    top, V = found.parameters, {family: policy.V for family, policy in best.items()}
    return {
        "Both tools are tightened": Claim(
            min(top.phi - top.phi0, max(top.kappa1, top.kappa2) - top.kappa0) > _RAISED,
            f"the best policy has {_described(found)}",
        ),
        "A surcharge beats equal requirements": Claim(
            V["bank1"] - V["both"] > tie, f"average value {V['bank1']:.4f} against {V['both']:.4f}"
        ),
        "The surcharge belongs on bank 1": Claim(
            V["bank1"] - max(V["bank2"], V["both"]) > tie,
            f"{V['bank1']:.4f} on bank 1, {V['bank2']:.4f} on bank 2, {V['both']:.4f} with none",
        ),
        "The surcharge is due to heterogeneity": Claim(
            gain(identical) < tie < gain(best),
            f"a surcharge adds {gain(identical):.4f} to value if the banks are identical, "
            f"and {gain(best):.4f} if they differ",
        ),
        "No zero-risk policy costs less": Claim(
            tie > found.V - printed["Optimal"].V,
            f"{_described(found)}, against {printed['Optimal'].V:.4f}",
        ),
    }


def crossover(best: Policies, cap: float) -> Claims:
    """Whether the best policy stops short of the penalty's `cap`, and raises a requirement."""
    found = max(best.values(), key=lambda policy: policy.V)
    top = found.parameters
    return {
        "Requirements become the cheaper tool": Claim(
            min(cap - top.phi, max(top.kappa1, top.kappa2) - top.kappa0) > _RAISED,
            f"with penalties up to {cap:g} allowed, the best policy has {_described(found)}",
        )
    }


def _returns(path: pd.DataFrame, tool: str, steps: int) -> pd.Series:
    """Risk removed for each unit of average value lost, over equal steps in a tool."""
    at = np.linspace(path[tool].iloc[0], path[tool].iloc[-1], steps + 1)
    risk, value = (np.diff(np.interp(at, path[tool], path[name])) for name in ("net", "V"))
    return pd.Series(risk / value)


def _trend(returns: pd.Series, sign: int) -> Claim:
    moves = sign * returns.diff().dropna() > 0
    return Claim(
        moves.all(),
        f"from {returns.iloc[0]:.1f} to {returns.iloc[-1]:.1f}; it "
        f"{'rises' if sign > 0 else 'falls'} in {moves.sum()} of {len(moves)} steps",
    )


def marginal_returns(large: pd.DataFrame, one: pd.DataFrame, steps: int = 10) -> Claims:
    """Along Figure 3.3b once bank 2 has joined the sale, and along Figure 3.4b."""
    joined = large.loc[joining(large).index[-1] :]
    return {
        "The penalty's return falls": _trend(_returns(joined, "phi", steps), -1),
        "The requirement's return rises": _trend(_returns(one, "kappa1", steps), 1),
    }


def cheaper_tool(penalty: Equilibrium, both: pd.DataFrame, one: pd.DataFrame) -> Claims:
    """A higher penalty alone, against the cheapest requirements that cut risk as far."""
    rivals = pd.concat([both, one])
    value = rivals.loc[rivals["SR"] <= penalty.SR, "V"].max()
    return {
        "The penalty is the cheaper tool": Claim(
            value < penalty.V,
            f"φ = {penalty.parameters.phi:g} cuts risk to {penalty.SR:.3f} at a value of "
            f"{penalty.V:.3f}; requirements do so at {value:.3f}",
        )
    }


def figure_3_5(p: Parameters, rows: pd.DataFrame, far: float = 2, none: float = 0.0005) -> Claims:
    """`far` is a multiple of the initial penalty, and `none` a share of the portfolio."""
    points = 100 * (rows["kappa1"] - rows["kappa2"])
    phi = rows.pivot(index="alpha1", columns="alpha2", values="phi")
    in_alpha1, in_alpha2 = (phi.diff(axis=axis).stack().dropna() > 0 for axis in (0, 1))
    exception = (phi.index[-1], _NAMED)
    sells = (rows["s3_1"] > 0) & (rows["s3_2"] > 0) & (rows["share3_2"] > none)
    return {
        "The surcharge is 6 to 8 points": Claim(
            points.round().between(6, 8).all(), f"{points.min():.2f} to {points.max():.2f}"
        ),
        "The penalty is far above its initial value": Claim(
            rows["phi"].min() > far * p.phi0, f"{rows['phi'].min():.2f} to {rows['phi'].max():.2f}"
        ),
        "The penalty rises with α₁, but for one case": Claim(
            in_alpha1.drop(exception).all(),
            f"it rises in {in_alpha1.sum()} of {len(in_alpha1)} steps, and "
            f"{'rises' if in_alpha1[exception] else 'does not'} in the stated case",
        ),
        "The penalty rises with α₂": Claim(
            in_alpha2.mean() > 0.5, f"it rises in {in_alpha2.sum()} of {len(in_alpha2)} steps"
        ),
        "Bank 1's risk is negative": Claim(
            rows["SR_1"].max() < 0, f"at most {rows['SR_1'].max():.3f}"
        ),
        "Both banks sell": Claim(sells.all(), f"at {sells.sum()} of {len(rows)} pairs of α"),
        "The discount exceeds the initial one": Claim(
            rows["Psi"].min() > p.Psi0, f"{rows['Psi'].min():.3f} to {rows['Psi'].max():.3f}"
        ),
    }


def surcharge_by_speed(fast: pd.DataFrame, slow: pd.DataFrame) -> Claims:
    wins = fast["V"] - slow["V"] > TIE
    evidence = (
        f"a surcharge on bank 1 beats one on bank 2 at {wins.sum()} of {len(wins)} pairs of α"
    )
    return {"Bank 2's requirement stays at 8%": Claim(wins.all(), evidence)}
