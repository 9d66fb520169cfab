"""What the text says of Figures 4 to 15. The same checks judge every sample that can bear them.

"Roughly" is read as within a quarter of the stated level, or of the stated change.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from bankcap.duarte_eisenbach.exhibits.figures import (
    FACTOR_STYLES,
    asset_name,
    latest_names,
    leaders,
)
from bankcap.duarte_eisenbach.exhibits.robustness import level_and_shape
from bankcap.duarte_eisenbach.exhibits.tables import variance_by_period
from bankcap.duarte_eisenbach.measures import growth_shares, variance_shares
from bankcap.duarte_eisenbach.results import Results
from bankcap.report import Claim

Claims = dict[str, Claim]
Test = Callable[[Results], Claim]

BASE, END = "2000Q1", "2016Q4"  # the paper's index
CITIGROUP, BANK_OF_AMERICA, JPMORGAN = "1951350", "1073757", "1039502"
# In the Call Reports a holding company's main bank stands for it, as the nearest class does.
STANDS_FOR = {"476810": CITIGROUP, "480228": BANK_OF_AMERICA, "852218": JPMORGAN}
STANDS_FOR |= {"real_estate_loans_domestic": "residential_loans", "ci_loans_domestic": "ci_loans"}
SPECIFIC = ["speed", "illiquidity_concentration"]  # the factors that belong to fire sales alone
SAME_SHAPE = 0.9  # the least correlation at which two paths count as alike
_THREE_PERIODS = "2006Q2 2010Q3"  # each has the three quarters that a variance needs


@dataclass(frozen=True)
class Check:
    """One claim, and what a sample must have for it to be tested."""

    exhibit: str
    row: str
    test: Test
    span: str  # the first and last quarters that the claim is about
    needs: str  # the quarters without which it cannot be tested
    estimated: bool  # whether it is about estimated targets or speeds
    gdp: bool

    def suits(self, study: Results) -> bool:
        dates = set(study.benchmark.quarters["date"].astype(str))
        return (
            dates.issuperset(self.needs.split())
            and not (self.estimated and study.adjustment is None)
            and not (self.gdp and "gdp" not in study.liquidity)
        )


CHECKS: list[Check] = []


def _check(
    figure: int,
    row: str,
    *,
    span: str = f"{BASE} {END}",
    needs: str = "",
    estimated: bool = False,
    gdp: bool = False,
) -> Callable[[Test], Test]:
    def register(test: Test) -> Test:
        CHECKS.append(Check(f"Figure {figure}", row, test, span, needs, estimated, gdp))
        return test

    return register


def _roughly(value: float, stated: float, unit: str = "") -> Claim:
    return Claim(bool(abs(value - stated) <= abs(stated) / 4), f"{value:.3g}{unit}")


def _change(study: Results, column: str, first: str, last: str) -> float:
    """In percent."""
    path = study.benchmark.series(column)
    return float(100 * (path[last] / path[first] - 1))


def _listed(values: pd.Series, form: str = ".0%") -> str:
    names = {name: label.lower() for name, (label, _) in FACTOR_STYLES.items()}
    return ", ".join(f"{names.get(name, name)} {value:{form}}" for name, value in values.items())


def _same_shape(paths: pd.DataFrame) -> Claim:
    least = level_and_shape(paths)["correlation"].min()
    return Claim(bool(least >= SAME_SHAPE), f"Correlation of at least {least:.3f}")


def _lower(paths: pd.DataFrame, name: str, how_often: float) -> Claim:
    lower = paths[name] < paths["benchmark"]
    return Claim(
        bool(lower.mean() >= how_often), f"Lower in {lower.sum()} of {len(lower)} quarters"
    )


def _faster(paths: pd.DataFrame, name: str, until: str) -> Claim:
    growth = (paths.loc[until] / paths.iloc[0] - 1)[[name, "benchmark"]]
    return Claim(bool(growth[name] > growth["benchmark"]), f"Growth to {until}: {_listed(growth)}")


def _means(study: Results) -> pd.DataFrame:
    assert study.adjustment is not None
    return study.adjustment[["leverage", "target"]]


def _index(study: Results) -> pd.Series:
    return study.benchmark.series("index")


def _to_peak(study: Results) -> pd.DataFrame:
    return study.benchmark.quarters.set_index("date").loc[:"2008Q3"]


@_check(4, "Speed peaks in the crisis", needs="2006Q4 2010Q1", estimated=True)
def _speed_peaks(study: Results) -> Claim:
    speed = study.benchmark.series("speed")
    in_crisis = speed.idxmax() in speed["2007Q1":"2009Q4"].index
    return Claim(in_crisis, f"{speed.max():.2f} in {speed.idxmax()}")


@_check(4, "Targets are close to leverage, and smoother", estimated=True)
def _smooth_targets(study: Results) -> Claim:
    means = _means(study)
    gap, moves = (means["target"] - means["leverage"]).abs().mean(), means.diff().std()
    return Claim(
        bool(gap < 1 and moves["target"] < moves["leverage"]),
        f"Mean gap {gap:.2f}; standard deviation of changes: {_listed(moves, '.2f')}",
    )


@_check(
    4,
    "Leverage outruns its target in 2007-08",
    span="2006Q4 2008Q3",
    needs="2006Q4 2008Q3",
    estimated=True,
)
def _leverage_outruns(study: Results) -> Claim:
    rise = _means(study).loc["2008Q3"] - _means(study).loc["2006Q4"]
    return Claim(
        bool(rise["leverage"] > 2 * abs(rise["target"])), f"Change: {_listed(rise, '+.2f')}"
    )


@_check(5, "No trend to 2003", span=f"{BASE} 2003Q4", needs="2002Q4 2003Q4")
def _no_trend(study: Results) -> Claim:
    return _roughly(_index(study)["2003Q4"], 100, " in 2003Q4")


@_check(5, "Steady rise from 2004", span="2004Q1 2008Q3", needs="2006Q4 2008Q3")
def _steady_rise(study: Results) -> Claim:
    rising = _index(study)["2004Q1":"2008Q3"].diff().dropna() > 0
    return Claim(bool(rising.mean() >= 2 / 3), f"Up in {rising.sum()} of {len(rising)} quarters")


@_check(5, "Peak in 2008Q3", needs="2008Q3")
def _peak(study: Results) -> Claim:
    peak = _index(study).idxmax()
    return Claim(str(peak) == "2008Q3", f"Peak in {peak}")


@_check(5, "More than doubles", span=f"{BASE} 2008Q3", needs="2006Q4 2008Q3")
def _doubles(study: Results) -> Claim:
    peak = _index(study).max()
    return Claim(bool(peak > 200), f"Peak of {peak:.0f}")


@_check(5, "Back at its start in mid 2010", span=f"{BASE} 2010Q3", needs="2006Q4 2010Q2 2010Q3")
def _back(study: Results) -> Claim:
    return _roughly(_index(study)["2010Q2":"2010Q3"].mean(), 100)


@_check(5, "A fifth of its start in 2015-16", needs="2006Q4 2015Q1")
def _a_fifth(study: Results) -> Claim:
    return _roughly(_index(study)["2015Q1":END].mean(), 20)


@_check(
    5, "Speed rises into the crisis", span="2006Q1 2009Q4", needs="2006Q4 2009Q4", estimated=True
)
def _speed_rises(study: Results) -> Claim:
    speed = study.benchmark.series("speed")
    rise = speed["2007Q1":"2009Q4"].max() / speed["2006Q1":"2006Q4"].min() - 1
    return _roughly(100 * rise, 70, "%")


@_check(5, "Concentration rises from 2002 to 2007", span="2002Q4 2007Q1", needs="2002Q4 2007Q1")
def _concentration_rises(study: Results) -> Claim:
    return _roughly(_change(study, "illiquidity_concentration", "2002Q4", "2007Q1"), 25, "%")


@_check(
    5,
    "Speed and concentration explain most of the rise",
    span=f"{BASE} 2008Q3",
    needs="2006Q4 2008Q3",
    estimated=True,
)
def _specific_growth(study: Results) -> Claim:
    spans = (_to_peak(study).loc[first:] for first in (None, "2004Q1"))
    shares = {str(span.index[0]): growth_shares(span)[SPECIFIC].sum() for span in spans}
    evidence = ", ".join(f"{share:.0%} from {first}" for first, share in shares.items())
    return Claim(bool(min(shares.values()) > 0.5), evidence)


@_check(5, "Leverage falls in late 2008", span="2008Q3 2009Q1", needs="2008Q3 2009Q1")
def _leverage_falls(study: Results) -> Claim:
    change = _change(study, "leverage", "2008Q3", "2009Q1")
    return Claim(change < 0, f"{change:+.1f}%")


@_check(5, "Relative size rises in early 2009", span="2008Q4 2009Q2", needs="2008Q4 2009Q2")
def _size_rises(study: Results) -> Claim:
    change = _change(study, "relative_size", "2008Q4", "2009Q2")
    return Claim(change > 0, f"{change:+.1f}%")


@_check(6, "Citigroup leads most of the time")
def _citigroup_leads(study: Results) -> Claim:
    first = study.benchmark.banks.groupby("date")["bank"].first().replace(STANDS_FOR) == CITIGROUP
    return Claim(bool(first.mean() > 0.5), f"First in {first.sum()} of {len(first)} quarters")


@_check(6, "The three most systemic banks")
def _three_banks(study: Results) -> Claim:
    banks = study.benchmark.banks
    three = leaders(banks, "bank", "systemicness", 3).columns
    same = {STANDS_FOR.get(bank, bank) for bank in three} == {CITIGROUP, BANK_OF_AMERICA, JPMORGAN}
    return Claim(same, "; ".join(latest_names(banks)[three]))


def _assets(study: Results) -> tuple[pd.DataFrame, str]:
    """Each class's systemicness, the highest first, and the first three in words."""
    assets = study.benchmark.assets
    paths = leaders(assets, "asset", "systemicness", assets["asset"].nunique())
    return paths, "Order: " + "; ".join(map(asset_name, paths.columns[:3]))


@_check(6, "Residential loans lead the assets", needs="2006Q4 2007Q2")
def _residential_leads(study: Results) -> Claim:
    paths, order = _assets(study)
    first, rose = paths.columns[0], (paths.loc["2007Q2"] - paths.iloc[0]).idxmax()
    return Claim(
        first == rose and STANDS_FOR.get(first, first) == "residential_loans",
        f"{order}. Largest rise: {asset_name(rose)}",
    )


# It is a claim about what follows residential loans, so it is tested only where that one is.
@_check(6, "C & I loans come next", needs="2006Q4 2007Q2")
def _ci_next(study: Results) -> Claim:
    paths, order = _assets(study)
    return Claim(STANDS_FOR.get(paths.columns[1], paths.columns[1]) == "ci_loans", order)


def _variances(study: Results) -> pd.DataFrame:
    return variance_by_period(study).set_axis(["before", "crisis", "after"], axis="columns")


@_check(7, "Size matters before the crisis", needs=_THREE_PERIODS)
def _size_variance(study: Results) -> Claim:
    size = _variances(study).loc["relative_size"]
    return Claim(bool(size["before"] > size["after"] and size["crisis"] < 0), _listed(size))


@_check(7, "Leverage matters most in the crisis", needs=_THREE_PERIODS)
def _leverage_variance(study: Results) -> Claim:
    leverage = _variances(study).loc["leverage"]
    return Claim(leverage.idxmax() == "crisis", _listed(leverage))


@_check(7, "Speed takes over", needs=_THREE_PERIODS, estimated=True)
def _speed_variance(study: Results) -> Claim:
    shares = _variances(study)
    holds = shares["before"].idxmin() == shares["after"].idxmax() == "speed"
    return Claim(holds, _listed(shares.loc["speed"]))


@_check(
    7,
    "Concentration is second before the crisis",
    span=f"{BASE} 2006Q4",
    needs=_THREE_PERIODS,
    estimated=True,
)
def _concentration_second(study: Results) -> Claim:
    before = _variances(study)["before"]
    return Claim(before.nlargest(2).index[1] == SPECIFIC[1], _listed(before))


@_check(7, "Concentration is the steadiest", needs=_THREE_PERIODS, estimated=True)
def _concentration_steady(study: Results) -> Claim:
    shares = _variances(study)
    spread = shares.max(axis=1) - shares.min(axis=1)
    return Claim(spread.idxmin() == SPECIFIC[1], f"Range over periods: {_listed(spread)}")


@_check(
    7,
    "Speed and concentration up to the peak",
    span=f"{BASE} 2008Q3",
    needs="2006Q4 2008Q3",
    estimated=True,
)
def _specific_variance(study: Results) -> Claim:
    return _roughly(100 * variance_shares(_to_peak(study))[SPECIFIC].sum(), 40, "%")


def _heterogeneity(study: Results) -> pd.Series:
    return 100 * (study.benchmark.heterogeneity - 1)


@_check(8, "Little effect before 2003", span=f"{BASE} 2002Q4", needs="2002Q4")
def _early_effect(study: Results) -> Claim:
    early = _heterogeneity(study)[:"2002Q4"].mean()
    return Claim(bool(abs(early) < 10), f"{early:+.1f}%")


@_check(8, "Higher from 2005 to 2014", span="2005Q1 2014Q4", needs="2006Q4 2014Q4")
def _later_effect(study: Results) -> Claim:
    return _roughly(_heterogeneity(study)["2005Q1":"2014Q4"].mean(), 20, "%")


@_check(8, "Lower at the end of 2016", span=f"{END} {END}", needs=END)
def _last_effect(study: Results) -> Claim:
    return _roughly(_heterogeneity(study)[END], -20, "%")


def _level(paths: pd.DataFrame, name: str) -> float:
    return float(level_and_shape(paths).loc[name, "level"])


_check(9, "Level")(lambda s: _roughly(_level(s.unmarked, "unmarked"), 1 / 3))
_check(9, "Shape")(lambda s: _same_shape(s.unmarked))
_check(10, "Liquid first")(lambda s: _roughly(_level(s.rules, "liquid-first"), 1 / 5))
_check(10, "Liquid last")(lambda s: _roughly(_level(s.rules, "liquid-last"), 2))
_check(10, "In proportion to liquidity")(lambda s: _roughly(_level(s.rules, "by-liquidity"), 2 / 3))


@_check(10, "Risk weights and liquidity")
def _risk_weights(study: Results) -> Claim:
    level, least = (_level(study.rules, name) for name in ("risk-weights", "liquid-first"))
    return Claim(least < level < 0.75, f"{level:.3g}, against {least:.3g} for liquid first")


_check(10, "Shape")(lambda s: _same_shape(s.rules))


# A speed of 1 makes each round several times as strong as the paper's, so it tests none of these.
@_check(11, "Quick convergence", estimated=True)
def _convergence(study: Results) -> Claim:
    reached = (study.rounds["5"] / study.rounds["all"]).min()
    return Claim(bool(reached >= 0.95), f"Five rounds give {reached:.1%} or more")


_check(11, "Shape", estimated=True)(lambda s: _same_shape(s.rounds))


@_check(11, "Later rounds add more when AV is high", estimated=True)
def _later_rounds(study: Results) -> Claim:
    paths = study.rounds
    together = (paths["all"] - paths["1"]).corr(paths["benchmark"])
    return Claim(bool(together > 0), f"Correlation {together:.2f}")


@_check(12, "AV rises from 2004 to 2007", span="2004Q1 2007Q1", needs="2003Q1 2007Q1")
def _early_warning(study: Results) -> Claim:
    av = _index(study)
    steps = (100 * av / av["2003Q1"])["2004Q1":"2007Q1"].diff().dropna()
    return Claim(
        bool(steps.sum() > 0 and (steps > 0).mean() > 2 / 3),
        f"{steps.sum():+.0f} points, with a rise in {(steps > 0).sum()} of 12 quarters",
    )


_check(13, "Level")(lambda s: _lower(s.equity, "equity", 0.5))
_check(14, "One price impact for all assets")(lambda s: _lower(s.liquidity, "uniform", 1))


@_check(14, "Constant wealth", span=f"{BASE} 2007Q2", needs="2006Q4 2007Q2")
def _constant_wealth(study: Results) -> Claim:
    return _faster(study.liquidity, "constant", "2007Q2")


@_check(14, "Wealth that grows with GDP", gdp=True)
def _gdp_wealth(study: Results) -> Claim:
    paths = study.liquidity
    gaps = (paths[["gdp", "constant"]].div(paths["benchmark"], axis=0) - 1).abs().mean()
    return Claim(
        bool(gaps["gdp"] < gaps["constant"]), f"Mean gap to the benchmark: {_listed(gaps)}"
    )


_check(15, "Level")(lambda s: _lower(s.balanced, "balanced", 1))
_check(15, "Shape")(lambda s: _same_shape(s.balanced))


@_check(15, "Steeper run-up", span=f"{BASE} 2008Q3", needs="2006Q4 2008Q3")
def _steeper(study: Results) -> Claim:
    return _faster(study.balanced, "balanced", "2008Q3")


def suited(exhibit: str, study: Results) -> list[Check]:
    """The exhibit's checks that this sample can bear."""
    return [check for check in CHECKS if check.exhibit == exhibit and check.suits(study)]


def answers(exhibit: str, study: Results) -> Claims:
    return {check.row: check.test(study) for check in suited(exhibit, study)}


# Figure 12 is Section 7's, and has claims that need other measures too.
BY_FIGURE = {f"Figure {n}": partial(answers, f"Figure {n}") for n in range(4, 16) if n != 12}
