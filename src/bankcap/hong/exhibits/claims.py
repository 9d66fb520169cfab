"""What the text says of the figures of Section 5.6, checked."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bankcap.hong.exhibits.structure import CORE, Ratios, group_means
from bankcap.report import Claim

NONE = 0.01  # percent of debt; less is the solver's rounding


@dataclass(frozen=True)
class Thresholds:
    """The numbers that we give to the text's words."""

    flat: float = 0.2  # a stretch moves by less than this share of the whole fall
    substantial: float = 0.5  # a fall is more than this share of the whole range
    many: float = 0.25  # share of the banks
    large: float = 3.0  # points of debt; a change of a third of this is small


OURS = Thresholds()


def _flat_beyond(means: pd.Series, creditors: int, share: float) -> Claim:
    fall, rest = means.iloc[0] - means.iloc[-1], means.loc[creditors:]
    moves = rest.max() - rest.min()
    return Claim(
        bool(moves < share * fall),
        f"It moves {moves:.2f} points from {creditors} creditors on, of a whole fall of {fall:.2f}",
    )


def _falls(means: pd.Series, start: int, stop: int, share: float) -> Claim:
    """Whether the fall from `start` to `stop` creditors is more than `share` of the whole range."""
    return Claim(
        bool(means[start] - means[stop] > share * (means.max() - means.min())),
        f"{means[start]:.1f}% of debt at {start} creditor, {means[stop]:.1f}% at {stop}",
    )


def figure_5_3(runs: pd.DataFrame, words: Thresholds = OURS) -> dict[str, Claim]:
    risk = runs.groupby("Creditors")["Risk"].mean()
    return {
        "Trend": _falls(risk, 1, risk.index[-1], words.substantial),
        "Beyond 11": _flat_beyond(risk, 11, words.flat),
    }


def figure_5_4(runs: pd.DataFrame, words: Thresholds = OURS) -> dict[str, Claim]:
    capital = runs.groupby("Creditors")["Capital"].mean()
    return {
        "From 1 to 3": _falls(capital, 1, 3, words.substantial),
        "Beyond 3": _flat_beyond(capital, 3, words.flat),
    }


def _surcharge(ratios: Ratios) -> float:
    means = group_means(ratios)
    return means["Core"] - means["Periphery"]


def _core_above(ratios: Ratios) -> Claim:
    surcharge = _surcharge(ratios)
    return Claim(surcharge > NONE, f"Core less periphery: {surcharge:.1f} points")


def _overlap(ratios: Ratios, many: float) -> Claim:
    """Banks without capital do not count, or two groups with none would overlap."""
    core, periphery = ratios[:, :CORE], ratios[:, CORE:]
    low, high = core.min(axis=1, keepdims=True), core.max(axis=1, keepdims=True)
    inside = float(np.mean((periphery > NONE) & (low <= periphery) & (periphery <= high)))
    return Claim(
        inside > many,
        f"The core's ratios run from {low.mean():.1f}% to {high.mean():.1f}%, and {inside:.0%} of "
        "the periphery holds capital in that range",
    )


def figure_5_5(ratios: Ratios, words: Thresholds = OURS) -> dict[str, Claim]:
    return {"Core above periphery": _core_above(ratios), "Overlap": _overlap(ratios, words.many)}


def figure_5_6(one_asset: Ratios, two_assets: Ratios) -> dict[str, Claim]:
    before, after = _surcharge(one_asset), _surcharge(two_assets)
    evidence = f"Core less periphery: {before:.1f} points with one asset, {after:.1f} with two"
    return {
        "Core above periphery": _core_above(two_assets),
        "Wider gap": Claim(after > max(before, NONE), evidence),
    }


def figure_5_7(before: Ratios, after: Ratios, words: Thresholds = OURS) -> dict[str, Claim]:
    changes, little = abs(after - before), words.large / 3
    small, large = int((changes < little).sum()), int((changes > words.large).sum())
    evidence = (
        f"In points, {small} banks move by under {little:.2g}, and {large} by over {words.large:g}"
    )
    return {"Links matter": Claim(small > words.many * changes.size and large > 0, evidence)}


def largest_change(before: Ratios, after: Ratios) -> dict[str, float]:
    """Figure 5.8."""
    return {"Largest change": float(abs(after - before).max())}
