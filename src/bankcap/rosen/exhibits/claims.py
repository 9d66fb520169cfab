"""What the text says of the model and its figures, each checked on this run's numbers.

A keyword argument is the threshold by which we read one of the paper's words.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from bankcap.report import Claim
from bankcap.rosen import estimation
from bankcap.rosen.estimation import Estimate
from bankcap.rosen.exhibits.checks import NOISE, Claims, change, never_rises, span
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.results import Equilibrium


def _shift(rows: pd.DataFrame) -> str:
    return f"bank 1 {span(rows, 'share3_1', '.1%')}, bank 2 {span(rows, 'share3_2', '.1%')}"


def joining(path: pd.DataFrame) -> pd.DataFrame:
    """From the last policy at which bank 2 sells nothing to the first at which it sells all.

    If there is no such switch, this is the first policy alone, over which nothing changes.
    """
    out, within = path.index[path["s3_2"] == 0], path.index[path["s3_2"] == 1]
    switches = len(out) and len(within) and out[-1] < within[0]
    return path.loc[out[-1] : within[0]] if switches else path.iloc[:1]


def figure_2_2(p: Parameters, curves: Mapping[str, pd.Series]) -> Claims:
    names = {"phi": "penalty", "kappa2": "requirement", "Psi0": "discount", "alpha2": "α"}
    claims = {}
    for name, curve in curves.items():
        partial = curve.index[(curve > 0) & (curve < 1)]
        holds = never_rises(curve if name == "alpha2" else -curve) and len(partial) > 0
        evidence = f"sells part of its holding from {partial.min():.3f} to {partial.max():.3f}"
        claims[f"Sales and the {names[name]}"] = Claim(holds, evidence)
    sold = max(np.interp(getattr(p, name), curve.index, curve) for name, curve in curves.items())
    return claims | {"No sale at the calibration": Claim(sold == 0, f"sells {sold:.0%}")}


def proposition_2(by_q: pd.DataFrame) -> Claims:
    held = by_q[["buffer_1", "buffer_2"]].max(axis=1) > 0
    first = by_q.loc[held, "q"].min()
    where = f"below q = {first:.2f}" if held.any() else f"up to q = {by_q['q'].max():.2f}"
    return {"Proposition 2": Claim(not held.iloc[0], f"no bank holds a buffer {where}")}


def proposition_3(responses: Mapping[int, tuple[str, pd.DataFrame]]) -> Claims:
    """Counts only a fall in both of the paper's measures of loss, at a fixed share sold."""
    falls = []
    for b, (_, rows) in responses.items():
        steps = rows.diff()
        lower = (steps[["loss", "net_loss"]].max(axis=1) < -NOISE) & (steps["s3"].abs() < NOISE)
        if len(falling := rows.index[lower & (rows.index < rows["bound"])]):
            falls.append(
                f"bank {b}'s loss falls as Ψ goes from {falling[0]:.3f} to {falling[-1]:.3f}"
            )
    return {"Proposition 3": Claim(not falls, "; ".join(falls) or "no loss falls")}


def table_3_3(by_speed: pd.DataFrame) -> Claims:
    shares = by_speed.filter(like="share")
    spread = float((shares - shares.mean()).abs().max().max())
    pattern = (by_speed["s3_1"] == 1) & (by_speed["s3_2"] == 0)
    return {
        "Shares hardly depend on α": Claim(
            round(spread, 3) <= 0.002, f"at most {spread:.4f} from their average"
        ),
        "Only bank 1 sells": Claim(
            pattern.all(), f"at {pattern.sum()} of {len(pattern)} pairs of α"
        ),
    }


def figure_3_3(small: pd.DataFrame, large: pd.DataFrame) -> Claims:
    join, after = joining(small), large[large["s3_2"] == 1]
    losses = small.assign(loss=small["loss_1"] + small["loss_2"])
    reach = f"over φ {span(after, 'phi')}"
    return {
        "Bank 2 joins the fire sale": Claim(
            change(join, "Psi") > 0,
            f"Ψ goes {span(join, 'Psi')} as φ goes {span(join, 'phi', '.4f')}",
        ),
        "Both banks then hold less of asset 3": Claim(
            max(change(join, "share3_1"), change(join, "share3_2")) < 0, _shift(join)
        ),
        "A small rise in the penalty adds to losses": Claim(
            change(losses, "loss") > 0, span(losses, "loss")
        ),
        "A small rise in the penalty adds risk": Claim(change(small, "SR") > 0, span(small, "SR")),
        "A large rise lowers the discount": Claim(
            never_rises(after["Psi"]), f"{span(after, 'Psi')} {reach}"
        ),
        "Bank 2 shifts the most": Claim(
            change(after, "share3_2") < change(after, "share3_1") < 0, _shift(after)
        ),
        "A large rise lowers risk": Claim(never_rises(after["SR"]), f"{span(after, 'SR')} {reach}"),
    }


def figure_3_4(both: pd.DataFrame, one: pd.DataFrame, constant: float = 0.05) -> Claims:
    join = joining(both)
    upticks = both.index[both["SR_1"].diff() > NOISE]
    at = f"as κ goes {span(join, 'kappa1', '.2%')}"
    moves = max(change(join, "share3_1"), change(join, "share3_2")) < 0 < change(join, "Psi")
    falls = never_rises(both["SR_2"]) and upticks.isin(join.index).all()
    reach = f"up to κ₁ = {one['kappa1'].max():.0%}"
    return {
        "Bank 2 starts to sell above 11%": Claim(
            0.11 < join["kappa2"].iloc[-1] <= 0.12, f"it switches {at}"
        ),
        "The discount jumps and portfolios shift": Claim(
            moves, f"Ψ {span(join, 'Psi')}; {_shift(join)}"
        ),
        "Each bank's risk falls, but for one uptick": Claim(
            falls, f"bank 1's goes {span(join, 'SR_1')} at the switch"
        ),
        "Aggregate risk still falls": Claim(never_rises(both["SR"]), f"{span(join, 'SR')} {at}"),
        "A surcharge leaves bank 2 out of the sale": Claim(
            one["s3_2"].max() == 0, f"it sells {one['s3_2'].max():.0%} {reach}"
        ),
        "A surcharge leaves bank 2's risk alone": Claim(
            abs(change(one, "SR_2")) < -constant * change(one, "SR_1"),
            f"bank 2's {span(one, 'SR_2')}, bank 1's {span(one, 'SR_1')}",
        ),
        "A surcharge lowers risk more slowly": Claim(
            (one["net"] - both["net"]).iloc[1:].min() > 0,
            f"the net shortfall ends at {one['net'].iloc[-1]:.3f}, "
            f"against {both['net'].iloc[-1]:.3f}",
        ),
    }


def section_d_2(p: Parameters, fits: Sequence[Estimate]) -> Claims:
    printed, found, floor = estimation.loss(p), fits[0].loss, estimation.least_loss()
    return {
        "The parameters minimise the loss": Claim(
            printed < 1.1 * found, f"their loss is {printed:.4f}; estimation reaches {found:.4f}"
        ),
        "The model cannot match the shares": Claim(
            found > floor + estimation.AT_FLOOR,
            f"the loss reaches {found:.6f}, "
            f"and no shares that sum to one give less than {floor:.6f}",
        ),
    }


def _avoids_the_channel(path: pd.DataFrame) -> Claim:
    """Whether a tool lowers risk at every strength, with no bank selling a larger share."""
    sold = path[["s3_1", "s3_2"]]
    drawn_in = (sold.max() > sold.iloc[0] + NOISE).any()
    lower = path["SR"].iloc[1:].max() < path["SR"].iloc[0]
    return Claim(
        lower and not drawn_in,
        f"risk goes {span(path, 'SR')}; bank 2 sells at most {sold['s3_2'].max():.0%}, "
        f"and the discount peaks at {path['Psi'].max():.3f}",
    )


def section_4_3(tests: pd.DataFrame) -> Claims:
    return {"A stress test avoids the fire-sale channel": _avoids_the_channel(tests)}


def section_4_4(buffer: pd.DataFrame) -> Claims:
    return {"The buffer avoids the fire-sale channel": _avoids_the_channel(buffer)}


def section_4_5(rule: pd.DataFrame, penalty: Equilibrium, similar: float = 0.5) -> Claims:
    initial = rule["SR"].iloc[0]
    ell = np.mean([bank.shares[1] for bank in penalty.banks])
    matched = np.interp(ell, rule["ell"], rule["SR"])
    cheaper = Claim(False, f"no ℓ up to {rule['ell'].max():.0%} cuts risk as far")
    if len(enough := rule[rule["SR"] <= penalty.SR]):
        least = enough.iloc[0]
        cheaper = Claim(
            least["V"] > penalty.V,
            f"ℓ = {least['ell']:.1%} cuts risk as far, "
            f"at a value of {least['V']:.3f} against {penalty.V:.3f}",
        )
    return {
        "The rule causes no more selling": Claim(
            never_rises(rule["Psi"]) and rule["s3_2"].max() == 0,
            f"the discount goes {span(rule, 'Psi')} as ℓ goes {span(rule, 'ell', '.0%')}",
        ),
        "The same share of asset 2 cuts risk alike": Claim(
            initial - matched > similar * (initial - penalty.SR),
            f"ℓ = {ell:.0%} cuts risk by {initial - matched:.3f}, "
            f"the penalty by {initial - penalty.SR:.3f}",
        ),
        "The rule can cost less than the penalty": cheaper,
    }
