"""The notebook's sentences that hold numbers from the run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps

import pandas as pd

from bankcap import derived
from bankcap.us_banks.exhibits.conclusions import Conclusion, rounded_up, span
from bankcap.us_banks.exhibits.retests import MOST, SMALL_GAP, UNEVEN
from bankcap.us_banks.exhibits.stored import SCHWAB, SVB, Stored
from bankcap.us_banks.parameters import METHODS, MODELS, UNCHANGED, VARIATIONS

_STALE = "The tables are stale, so nothing is concluded from them."


def _unless_stale(write: Callable[["Prose"], str]) -> Callable[["Prose"], str]:
    return wraps(write)(lambda self: _STALE if self.stored.data.stale else write(self))


def _largest_gap(runs: pd.DataFrame) -> str:
    return f"{rounded_up(runs['gap'].dropna()).max():g}%"


@dataclass(frozen=True)
class Prose:
    stored: Stored
    found: dict[str, Conclusion]

    def _ratio(self, model: str, column: str = "capital") -> str:
        runs = self.stored.base.loc[model]
        return span(runs[column] / runs["assets"], ".1%")

    def _with(self, runs: pd.DataFrame, model: str, name: str, value: object) -> pd.Series:
        """The run on the first network in which an assumption has this value."""
        change = UNCHANGED if value == self.stored.data.settings[name] else f"{name} = {value:g}"
        return runs[(runs["model"] == model) & (runs["change"] == change)].iloc[0]

    def _dearest_sales(self) -> str:
        impact = VARIATIONS["price_impact"][-1]
        run = self._with(self.stored.runs, MODELS[2], "price_impact", impact)
        return f"{run['capital'] / run['assets']:.1%}"

    def _unmarked_place(self) -> float:
        return float(self._with(self.stored.ranks(SVB), MODELS[0], "marked", 0)["rank_optimal"])

    def findings(self) -> list[str]:
        if stale := self.stored.data.stale:
            return [f"**There are no findings.** The tables are stale, as {stale} {derived.REMEDY}"]
        found, base, svb = self.found, self.stored.base, self.stored.ranks(SVB).iloc[0]
        runs, (plain, costly, selling) = self.stored.runs, map(self._ratio, MODELS)
        return [
            f"For {len(self.stored.banks())} large US banks in {self.stored.date}, optimal "
            f"capital is {plain} of assets with no frictions, {costly} with default costs and "
            f"{selling} with fire sales, with proven gaps of at most {_largest_gap(base)}. They "
            f"held {self._ratio(MODELS[0], 'held')}. The level rests on assumptions: it runs from "
            f"{span(runs['capital'] / runs['assets'], '.1%')} as they vary. At the price impact "
            f"that Duarte and Eisenbach cite, fire sales need {self._dearest_sales()}.",
            "Contagion through debts between the banks adds at most "
            f"{base['debts_add_most'].max():.1%} to the cost (capital plus priced risk), "
            "under either estimate of the network. With fire sales, setting each bank's capital "
            f"as if it stood alone adds {span(base.loc[MODELS[2], 'alone_costs'], '.0%')}.",
            f"One ratio to assets needs {found['uniform'].span(unchanged=True)} more capital than "
            f"the optimum for the same risk, and {found['uniform'].span()} as assumptions vary.",
            "Optimal capital has a rank correlation of "
            f"{found['required'].span(unchanged=True)} with the Federal Reserve's requirements, "
            "both over risk-weighted assets. With the G-SIB surcharge alone it is "
            f"{found['surcharge'].span(unchanged=True)}, or "
            f"{span(base['with_surcharge_at_size'], 'z.2f')} among banks of like size.",
            "On the balance sheets of early 2022, Silicon Valley Bank ranks "
            f"{found['svb'].span(unchanged=True)} of {svb['banks']} by the capital that it needs "
            "for its size. Without losses from yields it ranks "
            f"{self._unmarked_place():.0f}, and we chose to count those with hindsight.",
            "This is research on modelled scenarios, not supervisory advice.",
        ]

    @_unless_stale
    def inputs(self) -> str:
        facts = self.stored.inputs
        return (
            f"The {len(self.stored.banks())} banks owe {facts['debt']:,.0f} billion dollars. "
            f"Within the financial system they owe {facts['interbank_liabilities']:,.0f} billion "
            f"and are owed {facts['interbank_assets']:,.0f} billion. The charge-offs run from "
            f"{facts['cycle_from']:.0f} to {facts['cycle_to']:.0f}, and $\\bar z$ is "
            f"{facts['cycle_mean']:.2f}. Luck has a log deviation of {facts['dispersion']:.2f}. "
            f"$\\Delta y$ has a deviation of {100 * facts['yield_deviation']:.1f} points and is at "
            f"most {100 * facts['yield_most']:.1f}. Its rank correlation with $z$ is "
            f"{span(facts[['correlation']], '.2f')}."
        )

    @_unless_stale
    def optima(self) -> str:
        base, price = self.stored.base, self.stored.data.settings["risk_price"]
        failure = self.stored.banks()["failure"]
        extra = price * (base["fresh_risk"] - base["risk"]) / base["objective"]
        return (
            f"Default costs raise capital by {self.found['default_costs'].span(unchanged=True)}, "
            f"and fire sales by {self.found['fire_sales'].span(unchanged=True)}. With default "
            f"costs, the cost is {span(extra[MODELS[1]], '.0%')} higher on fresh scenarios, as "
            "each bank is given just enough to survive particular draws. In the other models it "
            f"changes by {span(extra[[MODELS[0], MODELS[2]]], '.0%')}.\n\n"
            "Only the system's worst scenarios count, so a bank whose losses come at other times "
            "is allowed to fail often. With no frictions the median bank fails in "
            f"{failure.median():.0%} of fresh scenarios, and the frailest in "
            f"{failure.max():.0%}.\n\n"
            "The level with fire sales is the least certain. Every bank sells nearly all that it "
            "has, even in a good scenario, so capital grows almost in step with the price impact. "
            f"Duarte and Eisenbach cite {VARIATIONS['price_impact'][-1]:g} basis points for 10 "
            "billion dollars of corporate bonds. Stretched over sales of trillions, that gives "
            f"{self._dearest_sales()} of assets."
        )

    def frontier(self) -> str:
        points = self.stored.data.tables["frontier"]
        return (
            f"The points are optima at λ from {span(points['price'], 'g')}, with gaps of at most "
            f"{_largest_gap(points)}. Where one line shows, the networks coincide."
        )

    @_unless_stale
    def network(self) -> str:
        both = self.stored.base
        base = both.xs(METHODS[0], level="network")
        together = (base["apart"] / base["alone"] - 1).map("{:+.0%}".format).str.replace("-", "−")
        return (
            f"The first step changes capital by {together[MODELS[0]]} with no frictions, "
            f"{together[MODELS[1]]} with default costs and {together[MODELS[2]]} with fire sales. "
            "Two forces meet in it. Banks' worst scenarios do not coincide, which saves capital. "
            "And each bank's sales lower the others' prices, which calls for more. Debts then move "
            f"capital by {span(both['capital'] / both['apart'] - 1, '.0%')}."
        )

    @_unless_stale
    def agreement(self) -> str:
        banks, runs = self.stored.banks(), self.stored.runs
        unmarked = [self._with(runs, model, "marked", 0) for model in MODELS]
        over_assets = pd.DataFrame(unmarked)["with_required_over_assets"]
        return (
            f"With {len(banks)} banks, chance alone gives correlations of up to about "
            f"{2 / (len(banks) - 1) ** 0.5:.2f} either way, and only "
            f"{(banks['surcharge'] > 0).sum()} of them have a surcharge. Risk weights leave out "
            "losses from yields. When we leave them out too (`marked = 0`), the correlation with "
            f"requirements over assets is {span(over_assets, '.2f')}, some of it circular."
        )

    @_unless_stale
    def before_the_run(self) -> str:
        svb, schwab = (self.stored.ranks(bank) for bank in (SVB, SCHWAB))
        first, other = svb.iloc[0], schwab.iloc[0]
        needs, others = (t.loc[t["changed"] == UNCHANGED, "optimal"] for t in (svb, schwab))
        return (
            f"In 2022Q1 SVB needs {span(needs, '.1%')} of its assets, by the model and network. It "
            f"held {first['held']:.1%}, or {first['held_at_market']:.1%} after the losses on "
            "securities that its common equity left out, before tax. Its requirement was "
            f"{first['required']:.1%}, which ranks {first['rank_required']:.0f} of "
            f"{first['banks']}. The network earns no credit. Standing alone SVB ranks "
            f"{first['rank_alone']:.0f}, and by long-dated securities over assets, with no model, "
            f"it ranks {first['rank_long_securities']:.0f}. If losses from yields do not count, it "
            f"ranks {self._unmarked_place():.0f}. Schwab needs {span(others, '.1%')} against "
            f"{other['required']:.1%} required, and it did not fail."
        )

    def sensitivity(self) -> str:
        runs = self.stored.runs
        return f"{len(runs)} runs, with gaps of at most {_largest_gap(runs)}."


def of_retests(retests: pd.DataFrame, five: derived.Derived) -> str:
    if five.stale:
        return f"**There are no retests**, as {five.stale} {derived.REMEDY}"
    claims = retests.assign(
        holds=retests["verdict"] == "holds", flips=retests["note"].str.contains("verdict flips")
    ).groupby(["exhibit", "row"])
    holding, flipping = claims["holds"].all(), claims["flips"].any()
    fragile = "; ".join(f"{exhibit}, '{row}'" for exhibit, row in flipping.index[flipping])
    return (
        f"Of {len(holding)} claims, {holding.sum()} hold on both networks. Verdicts that flip with "
        f"the limit on risk or the price impact: {fragile or 'none'}. We read *close* as a gap of "
        f"at most {SMALL_GAP:.0%}, *different* as one rise at least {UNEVEN:g} times another, and "
        f"*much* or *a great deal* as {MOST:.0%} of a gap."
    )
