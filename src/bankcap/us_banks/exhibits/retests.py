"""What Hong says of his five banks, checked on the five largest US ones."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np
import pandas as pd

from bankcap.derived import Derived
from bankcap.report import Claim
from bankcap.report.retests import Answer
from bankcap.us_banks.exhibits.conclusions import span
from bankcap.us_banks.parameters import METHODS

# The numbers that we give to words.
SMALL_GAP = 0.02
UNEVEN = 2.0  # the largest rise over the smallest
MOST = 0.5  # of a gap, closed by a better bound

_MET = 2e-6  # Gaps are rounded up to a millionth.
_THESIS_GAPS = (1.444, 1.889)
_SHORT = "The returns are modelled and are not normal, and the debts between banks are estimated"

Key = tuple[str, str]


def extreme_prices(table: pd.DataFrame) -> dict[Key, Claim]:
    """The capital that the thesis expects is optimal only if none was found that costs less."""
    claims = {}
    rows = {"Low price of risk": "zero capital", "High price of risk": "preventing every default"}
    for (row, expected), (price, found) in zip(rows.items(), table.iterrows(), strict=True):
        extra = found["expected_objective"] / found["objective"] - 1
        said = f"At λ = {price:g}, {expected} costs {extra:z.1%} more than the optimum"
        claims["Section 4.6", row] = Claim(bool(extra <= _MET), said)
    return claims


def algorithm_1(table: pd.DataFrame) -> dict[Key, Claim]:
    first, second = table["first"], table["second"]
    open_at = tuple(round(float(price), 3) for price in table.index[first > _MET])
    prices = ", ".join(f"{price:g}" for price in open_at)
    return {
        ("Figure 4.1", "Small gaps"): Claim(
            bool(first.max() <= SMALL_GAP),
            f"The largest gap is {first.max():.1%}, at λ = {first.idxmax():.4g}. "
            f"{(first <= SMALL_GAP).sum()} of {len(first)} are within {SMALL_GAP:.0%}",
        ),
        ("Figure 4.1", "Gaps"): Claim(
            open_at == _THESIS_GAPS, f"Gaps at λ = {prices}" if open_at else "No gaps"
        ),
        ("Figure 4.2", "One more round"): Claim(
            bool(open_at and second.max() <= _MET),
            f"It closes {((first > _MET) & (second <= _MET)).sum()} of {len(open_at)} gaps",
        ),
    }


def _all_rise(rises: pd.Series) -> Claim:
    return Claim(bool(rises.min() > 0), f"Rises of {span(100 * rises, 'z.2f')} points of debt")


def _uneven(rises: pd.Series) -> Claim:
    holds = rises.max() > 0 and rises.max() >= UNEVEN * rises.min()
    return Claim(bool(holds), _all_rise(rises).evidence)


_BY_BANK: dict[Key, tuple[Callable[[pd.Series], Claim], tuple[str, ...]]] = {
    ("Figure 4.3", "All rise"): (_all_rise, ("cross",)),
    ("Figure 4.3", "Uneven rises"): (_uneven, ("cross",)),
    ("Figure 5.2", "Uneven rises"): (_uneven, ("sales", "mild_sales")),
}


def _at_limit(table: pd.DataFrame, limit: str, model: str) -> pd.Series:
    rows = table[table["limit"] == limit]
    return rows[model] - rows["none"]


def by_bank(table: pd.DataFrame) -> dict[Key, Claim]:
    """At the thesis's limit on risk, and its price impact."""
    return {
        key: check(_at_limit(table, "thesis", models[0]))
        for key, (check, models) in _BY_BANK.items()
    }


def flips(table: pd.DataFrame) -> dict[Key, str]:
    """Whether another limit on risk, or another unit for the price impact, changes a verdict."""
    notes = {}
    for key, (check, models) in _BY_BANK.items():
        others = {"the tighter limit on risk": ("binding", models[0])}
        if models[1:]:
            others["a tenth of the price impact"] = ("thesis", models[1])
        holds = by_bank(table)[key].holds
        flipping = [
            name for name, case in others.items() if check(_at_limit(table, *case)).holds != holds
        ]
        lead = "The verdict flips with" if flipping else "The verdict is unchanged with"
        notes[key] = f"{lead} {' or '.join(flipping or others)}"
    return notes


def expected_loss(table: pd.DataFrame) -> dict[Key, Claim]:
    def closes(better: str, than: str) -> Claim:
        share = (table[better] - table[than]) / (table["upper"] - table[than])
        return Claim(bool(share.min() >= MOST), f"It closes {span(share, 'z.0%')} of the gap")

    higher = table["lambda_hat"].to_numpy() > table.index.to_numpy()
    return {
        ("Figure 4.4", "Higher price"): Claim(
            bool(np.mean(higher) > 0.5), f"Above λ at {higher.sum()} of {len(higher)} prices"
        ),
        ("Figure 4.5", "Groups"): closes("groups", "frictionless"),
        ("Figure 4.5", "Penalty"): closes("penalised", "groups"),
    }


CHECKS: Mapping[str, Callable[[pd.DataFrame], dict[Key, Claim]]] = {
    "extreme_prices": extreme_prices,
    "algorithm_1": algorithm_1,
    "by_bank": by_bank,
    "expected_loss": expected_loss,
}


def _answers(data: Derived) -> Iterator[tuple[str, Answer]]:
    for network in METHODS:
        tables = {name: t[t["network"] == network] for name, t in data.tables.items()}
        sample = f"Five largest US banks, {data.settings['date']}, {network}"
        notes = flips(tables["by_bank"])
        for name, check in CHECKS.items():
            for key, claim in check(tables[name]).items():
                note = ". ".join(filter(None, (notes.get(key), _SHORT)))
                yield key[0], Answer(sample, key[1], claim, note)


def answers(data: Derived) -> dict[str, list[Answer]]:
    """By exhibit. Stale tables give none."""
    found: dict[str, list[Answer]] = {}
    for exhibit, answer in () if data.stale else _answers(data):
        found.setdefault(exhibit, []).append(answer)
    return dict(sorted(found.items(), key=lambda item: (item[0].startswith("Figure"), item[0])))
