"""Each choice that the thesis leaves to us, at other values. docs/hong.md lists the ranges."""

from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from bankcap.hong.exhibits import claims, propositions, structure
from bankcap.hong.exhibits.structure import ONE_ASSET, TWO_ASSETS, CorePeriphery, Ratios, Reading
from bankcap.hong.exhibits.trials import Trials
from bankcap.report.answers import Answers
from bankcap.report.reruns import Rerun

BEHIND_CLAIMS = (
    "Proposition 3.3.1, capital",
    "Proposition 3.3.2, capital",
    "Proposition 4.2.1",
    "Algorithm 1",
    "Proposition 4.3.1",
    "Lemma 4.5.2",
)
TRIALS: dict[str, tuple[str, tuple[float, ...]]] = {
    "the number of banks": ("banks", (3, 5)),
    "the interbank share of debt": ("interbank", (0.2, 0.7)),
    "the default cost": ("cost", (0.03, 0.3)),
    "the tail": ("tail", (1 / 8, 0.5)),
    "the price of risk": ("price", (1, 5)),
}
WORDS = {
    "the meaning of flat": ("flat", (0.1, 0.3), ("Beyond 11", "Beyond 3")),
    "the meaning of a substantial fall": ("substantial", (0.33, 0.67), ("Trend", "From 1 to 3")),
    "the meaning of many banks": ("many", (0.1, 0.5), ("Overlap", "Links matter")),
    "the meaning of a large change": ("large", (1.5, 6), ("Links matter",)),
}
SHARED: dict[str, tuple[str, tuple[float, ...]]] = {
    "the limit on risk": ("gamma", (structure.TABLE_GAMMA, 50, 100, 400)),
    "the tail": ("alpha", (0.05,)),
    "the interbank share of debt": ("interbank", (0.1, 0.3)),
}
IMPACTS = (100, structure.STEEPEST)
FEW_CREDITORS, ROUGH = (1, 3, 7, 11, 19), 1e-3


def of_propositions(trials: Trials) -> list[Rerun]:
    """Each value draws a network of its own."""
    changes = [
        (choice, field, value) for choice, (field, values) in TRIALS.items() for value in values
    ]
    found = []
    for step, (choice, field, value) in enumerate(changes, 1):
        changed: dict[str, Any] = {field: value}
        other = replace(trials, count=1, seed=trials.seed + step, **changed)
        found.append((choice, f"{value:g}", propositions.on_random_networks(other, BEHIND_CLAIMS)))
    found += [
        ("the reading of an optimal solution", "some optimum", propositions.payments(kindest=True)),
        (
            "the networks tried",
            "random ones in place of the counter-example",
            propositions.fire_sale_programs_at_random(trials),
        ),
    ]
    return [Rerun(choice, value, propositions.by_section(rows)) for choice, value, rows in found]


def _diversification(runs: pd.DataFrame, words: claims.Thresholds = claims.OURS) -> dict[str, Any]:
    return {
        "Figure 5.3": claims.figure_5_3(runs, words),
        "Figure 5.4": claims.figure_5_4(runs, words),
    }


def of_diversification(seed: int, scenarios: int, networks: int) -> list[Rerun]:
    ours = structure.HOMOGENEOUS
    changes = {
        ("the seed", str(seed + 1)): (seed + 1, ours),
        ("the seed", str(seed + 2)): (seed + 2, ours),
        ("the tail", "0.05"): (seed, replace(ours, alpha=0.05)),
        ("the limit on risk", "20"): (seed, replace(ours, gamma=structure.TABLE_GAMMA)),
        ("the price impact", "2.778e-05"): (seed, replace(ours, theta=(structure.TABLE_THETA,))),
        ("Table 5.1", "as it stands"): (seed, _as_it_stands(ours)),
    }
    found = []
    for (choice, value), (other, reading) in changes.items():
        runs = structure.diversification(
            other, scenarios, networks, ROUGH, creditors=FEW_CREDITORS, reading=reading
        )
        found.append(Rerun(choice, value, _diversification(runs)))
    return found


def _as_it_stands(reading: Reading) -> Reading:
    theta = (structure.TABLE_THETA,) if len(reading.theta) == 1 else reading.theta
    return replace(reading, theta=theta, gamma=structure.TABLE_GAMMA)


def _one_asset(ratios: Ratios) -> dict[str, Any]:
    return {"Figure 5.5": [structure.group_means(ratios), claims.figure_5_5(ratios)]}


def _two_assets(one: Ratios, two: Ratios, even: Ratios | None = None) -> dict[str, Any]:
    found: dict[str, Any] = {
        "Figure 5.6": [structure.group_means(two), claims.figure_5_6(one, two)]
    }
    if even is not None:
        found["Figure 5.7"] = claims.figure_5_7(two, even)
        found["Figure 5.8"] = claims.largest_change(two, even)
    return found


def _with_one(model: CorePeriphery, one: Reading) -> dict[str, Any]:
    return _one_asset(model.first(one))


def _with_two(model: CorePeriphery, two: Reading) -> dict[str, Any]:
    """The one-asset model beside it shares all but the price impacts."""
    one = replace(two, theta=ONE_ASSET.theta)
    return _two_assets(model.first(one), model.first(two), model.first(two, even=True))


def of_core_periphery(
    model: CorePeriphery, steep: Ratios, ends: dict[float, tuple[Ratios, Ratios]]
) -> list[Rerun]:
    """`steep` is program 5.28 at a thousand times the two impacts, and `ends` the splits."""
    found, scale = [], "the scale of the two price impacts"
    for choice, (field, values) in SHARED.items():
        for value in values:
            changed: dict[str, Any] = {field: value}
            one, two = replace(ONE_ASSET, **changed), replace(TWO_ASSETS, **changed)
            found.append(Rerun(choice, f"{value:g}", _with_one(model, one) | _with_two(model, two)))
    for theta in (structure.TABLE_THETA, *structure.HOMOGENEOUS.theta):
        one = replace(ONE_ASSET, theta=(theta,))
        found.append(Rerun("the price impact", f"{theta:.3e}", _with_one(model, one)))
    found.append(Rerun("Table 5.1", "as it stands", _with_one(model, _as_it_stands(ONE_ASSET))))
    for gamma, factor in product((TWO_ASSETS.gamma, structure.TABLE_GAMMA), IMPACTS):
        two = replace(TWO_ASSETS.times(factor), gamma=gamma)
        found.append(Rerun(scale, f"×{factor} at a limit of {gamma:g}", _with_two(model, two)))
    found.append(Rerun(scale, "×1000 in program 5.28", _two_assets(model.every(ONE_ASSET), steep)))
    for draw, ratios in enumerate(model.every(ONE_ASSET), 1):
        found.append(Rerun("the draw", str(draw), _one_asset(ratios[None])))
    for slack, (_, high) in ends.items():
        found.append(Rerun("the slack in total capital", f"{slack:.1%}", _one_asset(high)))
    return found


def of_words(runs: pd.DataFrame, model: CorePeriphery) -> list[Rerun]:
    one, two, even = model.every(ONE_ASSET), model.first(TWO_ASSETS), model.first(TWO_ASSETS, True)
    found = []
    for choice, (field, values, rows) in WORDS.items():
        for value in values:
            words = replace(claims.OURS, **{field: value})
            answers = _diversification(runs, words) | {
                "Figure 5.5": claims.figure_5_5(one, words),
                "Figure 5.7": claims.figure_5_7(two, even, words),
            }
            touched = {
                exhibit: {row: each[row] for row in rows if row in each}
                for exhibit, each in answers.items()
            }
            found.append(Rerun(choice, f"{value:g}", touched))
    return found


def as_printed(model: CorePeriphery) -> Answers:
    """The published numbers, with the θ and γ of Table 5.1 in place of the text's formulas."""
    one, two = _as_it_stands(ONE_ASSET), _as_it_stands(TWO_ASSETS)
    return {
        "Figure 5.5": structure.group_means(model.first(one)),
        "Figure 5.6": structure.group_means(model.first(two)),
        "Figure 5.8": claims.largest_change(model.first(two), model.first(two, even=True)),
    }
