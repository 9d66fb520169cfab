"""The study's conclusions, each put to every run that measures it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bankcap.us_banks.exhibits.stored import MODEL_NAMES, SVB, Stored
from bankcap.us_banks.parameters import METHODS, MODELS, UNCHANGED

# The numbers that we give to words.
LITTLE, MUCH = 0.05, 0.10  # shares
WEAK = 0.5  # a rank correlation
TOP = 5  # places in a ranking


@dataclass(frozen=True)
class Conclusion:
    """`runs` has the `model`, `change`, `value` and whether it `holds`, for each run."""

    claim: str
    runs: pd.DataFrame
    form: str = "z.0%"  # of a value

    @property
    def survives(self) -> bool:
        return bool(self.runs["holds"].all())

    @property
    def tally(self) -> str:
        return f"{self.runs['holds'].sum()} of {len(self.runs)}"

    def span(self, unchanged: bool = False) -> str:
        runs = self.runs[self.runs["change"] == UNCHANGED] if unchanged else self.runs
        return span(runs["value"], self.form)

    @property
    def exceptions(self) -> str:
        """By model, the changes under which it fails. If it fails with none, that says enough."""
        said = []
        for model, runs in self.runs.groupby("model", sort=False):
            failed = list(dict.fromkeys(runs.loc[~runs["holds"], "change"]))
            if UNCHANGED in failed:
                count = f"{(~runs['holds']).sum()} of {len(runs)} runs"
                said.append(f"{MODEL_NAMES[str(model)]}: {count}, even as assumed")
            elif failed:
                said.append(f"{MODEL_NAMES[str(model)]}: {', '.join(failed)}")
        return ". ".join(said)


def span(values: pd.Series, form: str) -> str:
    """The least and the greatest, or one figure if they print alike."""
    ends = (format(end, form).replace("-", "−") for end in (values.min(), values.max()))
    return " to ".join(dict.fromkeys(ends))


def rounded_up(gaps: pd.Series) -> pd.Series:
    """In percent, to two significant digits. A gap is never shown as less than was proven."""
    unit = 10 ** (np.floor(np.log10(gaps) + 1e-9) - 1)
    return (100 * unit * np.ceil(gaps / unit - 1e-9)).round(9)


def _judged(runs: pd.DataFrame, value: pd.Series, holds: pd.Series) -> pd.DataFrame:
    return runs[["model", "change"]].assign(value=value, holds=holds).dropna(subset="value")


def _rise(runs: pd.DataFrame, model: str) -> pd.DataFrame:
    """Over no frictions, with the same change if that model has it."""
    own, plain = runs[runs["model"] == model], runs[runs["model"] == MODELS[0]]
    capital = plain.set_index(["network", "change"])["capital"]
    without = [
        capital.get((network, change), capital[network, UNCHANGED])
        for network, change in zip(own["network"], own["change"], strict=True)
    ]
    rise = own["capital"] / without - 1
    return _judged(own, rise, rise >= MUCH)


def _between_networks(runs: pd.DataFrame) -> pd.DataFrame:
    capital = runs.pivot(index=["model", "change"], columns="network", values="capital")
    both = capital.reset_index()
    apart = (both[METHODS[1]] / both[METHODS[0]] - 1).abs()
    return _judged(both, apart, apart < LITTLE)


def of_runs(runs: pd.DataFrame) -> dict[str, Conclusion]:
    def above(values: pd.Series, least: float) -> pd.DataFrame:
        return _judged(runs, values, values >= least)

    def below(values: pd.Series, most: float) -> pd.DataFrame:
        return _judged(runs, values, values < most)

    raises = f"raise optimal capital by at least {MUCH:.0%}"
    return {
        "default_costs": Conclusion(f"Default costs {raises}", _rise(runs, MODELS[1])),
        "fire_sales": Conclusion(f"Fire sales {raises}", _rise(runs, MODELS[2])),
        "debts": Conclusion(
            f"Contagion through debts adds under {LITTLE:.0%} to the cost, by the proven bound",
            below(runs["debts_add_most"], LITTLE),
            "z.1%",
        ),
        "networks": Conclusion(
            f"The two networks' total capital differs by under {LITTLE:.0%}",
            _between_networks(runs),
            "z.1%",
        ),
        "alone": Conclusion(
            f"Treating each bank alone costs at least {LITTLE:.0%} more",
            above(runs["alone_costs"], LITTLE),
        ),
        "uniform": Conclusion(
            f"One ratio to assets needs at least {MUCH:.0%} more capital for the same risk",
            above(runs["waste_assets"], MUCH),
        ),
        "held": Conclusion(
            "Optimal capital is less than the banks hold, in total (as a share of it)",
            below(runs["capital"] / runs["held"], 1),
        ),
        "required": Conclusion(
            f"Over risk-weighted assets, its rank correlation with requirements is under {WEAK}",
            below(runs["with_required_over_risk_weighted_assets"], WEAK),
            "z.2f",
        ),
        "required_over_assets": Conclusion(
            f"Over assets, that correlation is under {WEAK}",
            below(runs["with_required_over_assets"], WEAK),
            "z.2f",
        ),
        "surcharge": Conclusion(
            f"Over risk-weighted assets, its rank correlation with the surcharge is under {WEAK}",
            below(runs["with_surcharge_over_risk_weighted_assets"], WEAK),
            "z.2f",
        ),
        "added": Conclusion(
            f"What the system adds has a rank correlation with the surcharge under {WEAK}",
            below(runs["added_with_surcharge"], WEAK),
            "z.2f",
        ),
    }


def of_ranks(ranks: pd.DataFrame) -> Conclusion:
    place = ranks["rank_optimal"]
    claim = f"In 2022 Silicon Valley Bank is among the {TOP} that need most for their size"
    return Conclusion(claim, _judged(ranks, place, place <= TOP), ".0f")


def conclude(stored: Stored) -> dict[str, Conclusion]:
    return of_runs(stored.runs) | {"svb": of_ranks(stored.ranks(SVB))}


def verdicts(found: dict[str, Conclusion]) -> pd.DataFrame:
    rows = [
        (one.claim, one.survives, one.tally, one.span(unchanged=True), one.span())
        for one in found.values()
    ]
    return pd.DataFrame(rows, columns=["Conclusion", "Survives", "Runs", "As assumed", "In all"])


def exceptions(found: dict[str, Conclusion]) -> pd.DataFrame:
    rows = [(one.claim, one.exceptions) for one in found.values() if not one.survives]
    return pd.DataFrame(rows, columns=["Conclusion", "Fails with"])
