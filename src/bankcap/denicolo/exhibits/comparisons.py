"""A claim in words as comparisons of means, which can be put to a model or to many samples."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bankcap.denicolo.exhibits.layout import Pair
from bankcap.report import Claim

NOISE = 1e-9  # a difference this small is no difference
_WORDS = {
    "enterprise": "enterprise value",
    "government": "government value",
    "social": "social value",
    "issuance": "social value with issuance costs added back",
    "liquidation": "social value with liquidation costs added back",
    "correlation": "correlation of investment with u",
    "default_percent": "default (%)",
    "intervention/u>0": "interventions in booms (% of bank-years)",
}
_PANELS = {"Cycle": "upturn less downturn", "Unconditional": "all years"}


@dataclass(frozen=True)
class Comparison:
    """A statistic is higher on one side than the other, or `within` this share of it.

    Each side is a regime, or a fixed level.
    """

    statistic: str
    first: str | float
    second: str | float
    within: float | None = None

    @property
    def keys(self) -> list[Pair]:
        return [(x, self.statistic) for x in (self.first, self.second) if isinstance(x, str)]

    def sides(self, means: pd.Series | pd.DataFrame) -> list[Any]:
        pair = self.first, self.second
        return [means[x, self.statistic] if isinstance(x, str) else x for x in pair]

    def passes(self, means: pd.Series | pd.DataFrame, leeway: float = 1.0) -> Any:
        a, b = self.sides(means)
        return a - b > NOISE if self.within is None else abs(a / b - 1) < leeway * self.within

    def describe(self, means: pd.Series) -> str:
        name, _, panel = self.statistic.partition("/")
        part = f", {_PANELS.get(panel, panel.lower())}" if panel else ""
        words = _WORDS.get(self.statistic, name.replace("_", " ") + part)
        a, b = (
            f"{round(x, 3) + 0.0:.3f} [{side}]" if isinstance(side, str) else f"{x:g}"
            for x, side in zip(self.sides(means), (self.first, self.second), strict=True)
        )
        a, b = (a, b) if isinstance(self.first, str) else (b, a)
        return f"{words}: {a} against {b}"


Checks = Mapping[str, Sequence[Comparison]]  # a row holds if all of its comparisons do


def above(first: str | float, second: str | float, *statistics: str) -> list[Comparison]:
    return [Comparison(name, first, second) for name in statistics]


def near(first: str, second: str, share: float, *statistics: str) -> list[Comparison]:
    return [Comparison(name, first, second, share) for name in statistics]


def answerable(comparisons: Iterable[Comparison], keys: pd.Index) -> bool:
    return all(key in keys for one in comparisons for key in one.keys)


def share_showing(comparisons: Iterable[Comparison], samples: pd.DataFrame) -> float:
    """The share of samples in which every comparison comes out as claimed."""
    return float(np.all([one.passes(samples) for one in comparisons], axis=0).mean())


def judge(
    checks: Checks, means: pd.Series, samples: pd.DataFrame | None = None, leeway: float = 1.0
) -> dict[str, Claim]:
    """Answer each row whose means are there. `leeway` scales what counts as a small difference."""
    claims = {}
    for row, comparisons in checks.items():
        if not answerable(comparisons, means.index):
            continue
        evidence = "; ".join(one.describe(means) for one in comparisons)
        if samples is not None and answerable(comparisons, samples.columns):
            evidence += f". True in {share_showing(comparisons, samples):.0%} of 50-economy samples"
        holds = all(one.passes(means, leeway) for one in comparisons)
        claims[row] = Claim(holds, evidence[0].upper() + evidence[1:])
    return claims
