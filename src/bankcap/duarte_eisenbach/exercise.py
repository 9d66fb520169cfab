"""The paper's empirical exercise on a panel of filings: its benchmark, and each variation."""

from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from bankcap.duarte_eisenbach import variables as table_1
from bankcap.duarte_eisenbach.market import Market, net_of_sample
from bankcap.duarte_eisenbach.measures import Vulnerability, measure
from bankcap.duarte_eisenbach.parameters import (
    CLASSES,
    PRICE_IMPACTS,
    RULES,
    UNIFORM_SHOCK,
    Parameters,
)
from bankcap.duarte_eisenbach.sample import Sample, from_panel
from bankcap.duarte_eisenbach.targets import (
    Regression,
    Targets,
    lagged,
    regress,
    rolling_targets,
    window_ends,
)
from bankcap.filings.panel import Panel

FIRST, LAST = pd.Period("1996Q1"), pd.Period("2016Q4")

# Footnote 78 fixes the level of liquidity in 2011Q3, after Greenwood, Landier and Thesmar (2015):
# corporate bonds fall by 10 basis points for each $10 billion sold. Amounts are in thousands.
ANCHOR = pd.Period("2011Q3")
BOND_IMPACT = float(PRICE_IMPACTS["abs_and_other_debt"])
ANCHOR_WEALTH = BOND_IMPACT / (0.001 / 1e7)


@dataclass(frozen=True)
class Study:
    """A panel with the paper's settings. Each part is computed when it is first asked for."""

    panel: Panel
    parameters: Parameters
    to_present: bool = False  # carry on past the paper's last quarter

    @property
    def classes(self) -> pd.DataFrame:
        """Each asset class's price impact and risk weight, and 1 if it is marked to market."""
        return CLASSES

    @cached_property
    def _paper_quarters(self) -> bool:
        return not self.to_present and self.panel.covers(FIRST, LAST)

    @property
    def replicating(self) -> bool:
        """Whether results may be set beside the published ones."""
        return not self.panel.simulated and self._paper_quarters and self.targets is not None

    @cached_property
    def filers(self) -> Sample:
        """Every filer with tier 1 capital: in the paper's quarters, if the panel has them all."""
        everyone = from_panel(self.panel)
        if not self._paper_quarters:
            return everyone
        return everyone.keep(everyone.banks["date"].between(FIRST, LAST).to_numpy())

    @cached_property
    def large(self) -> Sample:
        """The sample of Section 4."""
        return self.filers.ever_largest(self.parameters.top)

    @cached_property
    def variables(self) -> pd.DataFrame:
        return table_1.from_filings(self.panel, self.large)

    @cached_property
    def targets(self) -> Targets | None:
        """The rolling estimates, or None if the panel has too few consecutive quarters."""
        if not window_ends(self.large.banks["date"], self.parameters.window):
            return None
        return rolling_targets(self.variables, self.parameters.window, self.large.files)

    @property
    def adjustment(self) -> pd.DataFrame | None:
        """By quarter, the means of leverage and of its estimated target, and the speed."""
        if self.targets is None:
            return None
        means = self.targets.banks.groupby("date")[["leverage", "target"]].mean()
        return means.assign(speed=self.targets.speeds)

    @property
    def largest_targets(self) -> pd.DataFrame | None:
        """Leverage and target of the six largest banks by mean assets, the largest first."""
        if self.targets is None:
            return None
        estimates = self.targets.banks
        banks = self.large.banks[self.large.banks["bank"].isin(estimates["bank"])].groupby("bank")
        names = banks["name"].last()[banks["total_assets"].mean().nlargest(6).index]
        return names.reset_index().merge(estimates, on="bank").set_index("date")

    @cached_property
    def regressions(self) -> dict[str, Regression] | None:
        """Table 2's columns, if the quarters are enough for `targets`."""
        if self.targets is None:
            return None
        data = lagged(self.variables)
        return {
            "(1) static, date effects": regress(data, dynamic=False, date_effects=True),
            "(2) static": regress(data, dynamic=False),
            "(3) dynamic": regress(data, dynamic=True),
        }

    @cached_property
    def targeted(self) -> Sample:
        if self.targets is None:
            return self.filers
        return self.filers.with_targets(self.targets.banks, self.targets.speeds)

    @cached_property
    def sample(self) -> Sample:
        """The sample of Section 5."""
        return self.targeted.select(self.parameters)

    def macro(self, name: str) -> pd.Series | None:
        """A macro series, if it covers every quarter of the sample."""
        series = self.panel.macro.reindex(index=self.sample.dates, columns=[name])[name]
        return series if series.notna().all() else None

    @cached_property
    def market(self) -> Market:
        """Outside wealth is the financial sector's assets less the sample's, or else constant."""
        sector = self.macro("financial_assets")
        impacts, omega = self.classes["price_impact"], self.classes["risk_weight"]
        if sector is None:
            return Market(impacts, ANCHOR_WEALTH, omega)
        outside = net_of_sample(sector, self.sample, "The financial sector's series")
        if ANCHOR in outside.index:
            outside *= ANCHOR_WEALTH / outside[ANCHOR]
        return Market(impacts, outside, omega)

    def run(
        self, market: Market | None = None, shock: pd.Series | None = None, **changes: object
    ) -> Vulnerability:
        """The benchmark, with something changed."""
        parameters = self.parameters.replace(**changes)
        sample = self.targeted.select(parameters) if parameters.balanced else self.sample
        uniform = pd.Series(UNIFORM_SHOCK, index=sample.classes)
        return measure(
            sample, market or self.market, uniform if shock is None else shock, parameters
        )

    @cached_property
    def benchmark(self) -> Vulnerability:
        return self.run()

    def _beside_benchmark(self, runs: dict[str, Vulnerability]) -> pd.DataFrame:
        """AV under each variation, in units of the benchmark's index."""
        av = pd.DataFrame({name: run.series() for name, run in runs.items()})
        av.insert(0, "benchmark", self.benchmark.series())
        return 100 * av / av["benchmark"].iloc[0]

    @cached_property
    def unmarked(self) -> pd.DataFrame:
        """Section 6.1: loans and the residual classes take no initial loss."""
        shock = UNIFORM_SHOCK * self.classes["marked"]
        return self._beside_benchmark({"unmarked": self.run(shock=shock)})

    @cached_property
    def rule_runs(self) -> dict[str, Vulnerability]:
        return {rule: self.run(liquidation=rule) for rule in RULES[1:]}

    @property
    def forced_sales(self) -> int:
        """Bank-quarters in which eq. 31 forces more sales than eq. 33 asks for."""
        return int(self.rule_runs["risk-weights"].quarters["forced_sales"].sum())

    @cached_property
    def rules(self) -> pd.DataFrame:
        """Section 6.2: the other liquidation rules."""
        return self._beside_benchmark(self.rule_runs)

    @cached_property
    def rounds(self) -> pd.DataFrame:
        """Section 6.3: spillovers after some rounds, on the holdings that remain (eq. 28)."""
        counts = {"1": 1, "2": 2, "3": 3, "5": 5, "all": None}
        return self._beside_benchmark(
            {name: self.run(rounds=n, losses_on="remaining") for name, n in counts.items()}
        )

    @property
    def equity_shock(self) -> float:
        """Appendix A.2's g: the mean share of equity that the uniform shock destroys."""
        banks = self.sample.banks
        return min(1.0, float((UNIFORM_SHOCK * banks["assets"] / banks["equity"]).mean()))

    @cached_property
    def equity(self) -> pd.DataFrame:
        """Appendix A.2."""
        return self._beside_benchmark({"equity": self.run(equity_shock=self.equity_shock)})

    @cached_property
    def liquidity(self) -> pd.DataFrame:
        """Appendix A.3: one price impact for all classes, and other measures of wealth."""
        anchor = min(self.sample.dates, key=lambda date: abs((date - ANCHOR).n))
        level = float(self.benchmark.series("wealth")[anchor])
        others = {
            "uniform": replace(self.market, impacts=0 * self.market.impacts + BOND_IMPACT),
            "constant": replace(self.market, wealth=level),
        }
        if (gdp := self.macro("gdp")) is not None:
            others["gdp"] = replace(self.market, wealth=level * gdp / gdp[anchor])
        return self._beside_benchmark({name: self.run(other) for name, other in others.items()})

    @cached_property
    def balanced(self) -> pd.DataFrame:
        """Appendix A.4."""
        return self._beside_benchmark({"balanced": self.run(balanced=True)})
