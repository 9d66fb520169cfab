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

# The rows behind a claim, each with the fields of `Trials` that its check does not read.
BEHIND_CLAIMS = {
    "Proposition 3.3.1, capital": ("cost", "price"),
    "Proposition 3.3.2, capital": ("cost",),
    "Proposition 4.2.1": (),
    "Algorithm 1": (),
    "Proposition 4.3.1": (),
    "Lemma 4.5.2": ("tail",),
    "Lemma 4.5.4": ("tail",),
}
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
EXAMPLE_IMPACTS, EXAMPLE_LIMITS = (0.9, 1.1), (220, 225)  # within Assumption 1, and binding
IMPACTS = (100, structure.STEEPEST)
_IN_MONEY = "the price impact and the limit together", "2.778e-05 and 20"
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
        touched = [row for row, unread in BEHIND_CLAIMS.items() if field not in unread]
        found.append((choice, f"{value:g}", propositions.on_random_networks(other, touched)))
    kindest = propositions.payments(kindest=True)
    found.append(("the reading of an optimal solution", "some optimum", kindest))
    for factor in EXAMPLE_IMPACTS:
        rows = propositions.fire_sale_programs_at_impact(factor)
        found.append(("the counter-example's price impact", f"×{factor}", rows))
    for limit in EXAMPLE_LIMITS:
        rows = propositions.capital_programs(limit)
        found.append(("the counter-example's limit on risk", str(limit), rows))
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
        _IN_MONEY: (seed, _in_money(ours)),
    }
    found = []
    for (choice, value), (other, reading) in changes.items():
        runs = structure.diversification(
            other, scenarios, networks, ROUGH, creditors=FEW_CREDITORS, reading=reading
        )
        answers = _diversification(runs)
        if reading.gamma != ours.gamma:  # risk without capital does not depend on the limit
            del answers["Figure 5.3"]
        found.append(Rerun(choice, value, answers))
    return found


def _in_money(reading: Reading) -> Reading:
    return replace(reading, theta=(structure.TABLE_THETA,), gamma=structure.TABLE_GAMMA)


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
    found.append(Rerun(*_IN_MONEY, _with_one(model, _in_money(ONE_ASSET))))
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
    """The published numbers, with the θ of Table 5.1 in place of the text's formula."""
    one, two = replace(ONE_ASSET, theta=(structure.TABLE_THETA,)), TWO_ASSETS
    return {
        "Figure 5.5": structure.group_means(model.first(one)),
        "Figure 5.6": structure.group_means(model.first(two)),
        "Figure 5.8": claims.largest_change(model.first(two), model.first(two, even=True)),
    }
