"""What the text says of the variations on the index: Figures 9 to 11 and 13 to 15."""

import pandas as pd

from bankcap.duarte_eisenbach.exhibits.checks import BASE, Checks, listed, roughly
from bankcap.duarte_eisenbach.exhibits.robustness import level_and_shape
from bankcap.duarte_eisenbach.stored import Results
from bankcap.report import Claim

SAME_SHAPE = 0.9  # the least correlation at which two paths count as alike

CHECKS = Checks()
check = CHECKS.add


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
    return Claim(bool(growth[name] > growth["benchmark"]), f"Growth to {until}: {listed(growth)}")


def _level(paths: pd.DataFrame, name: str) -> float:
    return float(level_and_shape(paths).loc[name, "level"])


check(9, "Level")(lambda s: roughly(_level(s.unmarked, "unmarked"), 1 / 3))
check(9, "Shape")(lambda s: _same_shape(s.unmarked))
check(10, "Liquid first")(lambda s: roughly(_level(s.rules, "liquid-first"), 1 / 5))
check(10, "Liquid last")(lambda s: roughly(_level(s.rules, "liquid-last"), 2))
check(10, "In proportion to liquidity")(lambda s: roughly(_level(s.rules, "by-liquidity"), 2 / 3))


@check(10, "Risk weights and liquidity")
def _risk_weights(study: Results) -> Claim:
    level, least = (_level(study.rules, name) for name in ("risk-weights", "liquid-first"))
    return Claim(least < level < 0.75, f"{level:.3g}, against {least:.3g} for liquid first")


check(10, "Shape")(lambda s: _same_shape(s.rules))


# A speed of 1 makes each round several times as strong as the paper's, so it tests none of these.
@check(11, "Quick convergence", estimated=True)
def _convergence(study: Results) -> Claim:
    reached = (study.rounds["5"] / study.rounds["all"]).min()
    return Claim(bool(reached >= 0.95), f"Five rounds give {reached:.1%} or more")


check(11, "Shape", estimated=True)(lambda s: _same_shape(s.rounds))


@check(11, "Later rounds add more when AV is high", estimated=True)
def _later_rounds(study: Results) -> Claim:
    paths = study.rounds
    together = (paths["all"] - paths["1"]).corr(paths["benchmark"])
    return Claim(bool(together > 0), f"Correlation {together:.2f}")


check(13, "Level")(lambda s: _lower(s.equity, "equity", 0.5))
check(14, "One price impact for all assets")(lambda s: _lower(s.liquidity, "uniform", 1))


@check(14, "Constant wealth", span=f"{BASE} 2007Q2", needs="2006Q4 2007Q2")
def _constant_wealth(study: Results) -> Claim:
    return _faster(study.liquidity, "constant", "2007Q2")


@check(14, "Wealth that grows with GDP", gdp=True)
def _gdp_wealth(study: Results) -> Claim:
    paths = study.liquidity
    gaps = (paths[["gdp", "constant"]].div(paths["benchmark"], axis=0) - 1).abs().mean()
    return Claim(bool(gaps["gdp"] < gaps["constant"]), f"Mean gap to the benchmark: {listed(gaps)}")


@check(14, "Faster growth against GDP", span=f"{BASE} 2007Q2", needs="2006Q4 2007Q2", gdp=True)
def _gdp_growth(study: Results) -> Claim:
    return _faster(study.liquidity, "gdp", "2007Q2")


check(15, "Level")(lambda s: _lower(s.balanced, "balanced", 1))
check(15, "Shape")(lambda s: _same_shape(s.balanced))


@check(15, "Steeper run-up", span=f"{BASE} 2008Q3", needs="2006Q4 2008Q3")
def _steeper(study: Results) -> Claim:
    return _faster(study.balanced, "balanced", "2008Q3")
