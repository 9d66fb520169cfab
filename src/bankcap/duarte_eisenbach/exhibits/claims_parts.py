"""What the text says of the banks, assets and factors behind the index: Figures 6 to 8."""

import pandas as pd

from bankcap.duarte_eisenbach.exhibits.checks import BASE, END, Checks, listed, roughly
from bankcap.duarte_eisenbach.exhibits.claims_index import SPECIFIC, to_peak
from bankcap.duarte_eisenbach.exhibits.figures import asset_name, latest_names, leaders
from bankcap.duarte_eisenbach.exhibits.tables import variance_by_period
from bankcap.duarte_eisenbach.measures import variance_shares
from bankcap.duarte_eisenbach.stored import Results
from bankcap.report import Claim

CITIGROUP, BANK_OF_AMERICA, JPMORGAN = "1951350", "1073757", "1039502"
# In the Call Reports a holding company's main bank stands for it, as the nearest class does.
STANDS_FOR = {"476810": CITIGROUP, "480228": BANK_OF_AMERICA, "852218": JPMORGAN}
STANDS_FOR |= {"real_estate_loans_domestic": "residential_loans", "ci_loans_domestic": "ci_loans"}
_THREE_PERIODS = "2006Q2 2010Q3"  # each has the three quarters that a variance needs

CHECKS = Checks()
check = CHECKS.add


@check(6, "Citigroup leads most of the time")
def _citigroup_leads(study: Results) -> Claim:
    first = study.benchmark.banks.groupby("date")["bank"].first().replace(STANDS_FOR) == CITIGROUP
    return Claim(bool(first.mean() > 0.5), f"First in {first.sum()} of {len(first)} quarters")


@check(6, "The three most systemic banks")
def _three_banks(study: Results) -> Claim:
    banks = study.benchmark.banks
    three = leaders(banks, "bank", "systemicness", 3).columns
    same = {STANDS_FOR.get(bank, bank) for bank in three} == {CITIGROUP, BANK_OF_AMERICA, JPMORGAN}
    return Claim(same, "; ".join(latest_names(banks)[three]))


@check(6, "The three move together")
def _three_together(study: Results) -> Claim:
    least = leaders(study.benchmark.banks, "bank", "systemicness", 3).corr().to_numpy().min()
    return Claim(bool(least >= 0.75), f"Correlations of at least {least:.2f}")


def _assets(study: Results) -> tuple[pd.DataFrame, str]:
    """Each class's systemicness, the highest first, and the first three in words."""
    assets = study.benchmark.assets
    paths = leaders(assets, "asset", "systemicness", assets["asset"].nunique())
    return paths, "Order: " + "; ".join(map(asset_name, paths.columns[:3]))


@check(6, "Residential loans lead the assets", needs="2006Q4 2007Q2")
def _residential_leads(study: Results) -> Claim:
    paths, order = _assets(study)
    first, rose = paths.columns[0], (paths.loc["2007Q2"] - paths.iloc[0]).idxmax()
    return Claim(
        first == rose and STANDS_FOR.get(first, first) == "residential_loans",
        f"{order}. Largest rise: {asset_name(rose)}",
    )


# It is a claim about what follows residential loans, so it is tested only where that one is.
@check(6, "C & I loans come next", needs="2006Q4 2007Q2")
def _ci_next(study: Results) -> Claim:
    paths, order = _assets(study)
    return Claim(STANDS_FOR.get(paths.columns[1], paths.columns[1]) == "ci_loans", order)


@check(6, "C & I loans start level", span=f"{BASE} 2000Q4", needs=BASE)
def _ci_level(study: Results) -> Claim:
    early = _assets(study)[0].loc[:"2000Q4"].mean()
    return roughly(early["ci_loans"] / early["residential_loans"], 1, " times residential loans")


def _variances(study: Results) -> pd.DataFrame:
    return variance_by_period(study).set_axis(["before", "crisis", "after"], axis="columns")


@check(7, "Size matters before the crisis", needs=_THREE_PERIODS)
def _size_variance(study: Results) -> Claim:
    size = _variances(study).loc["relative_size"]
    return Claim(bool(size["before"] > size["after"] and size["crisis"] < 0), listed(size))


@check(7, "Leverage matters most in the crisis", needs=_THREE_PERIODS)
def _leverage_variance(study: Results) -> Claim:
    leverage = _variances(study).loc["leverage"]
    return Claim(leverage.idxmax() == "crisis", listed(leverage))


@check(7, "Speed takes over", needs=_THREE_PERIODS, estimated=True)
def _speed_variance(study: Results) -> Claim:
    shares = _variances(study)
    holds = shares["before"].idxmin() == shares["after"].idxmax() == "speed"
    return Claim(holds, listed(shares.loc["speed"]))


@check(7, "Speed and leverage lead in the crisis", needs=_THREE_PERIODS, estimated=True)
def _crisis_variance(study: Results) -> Claim:
    crisis = _variances(study)["crisis"]
    return Claim(set(crisis.nlargest(2).index) == {"speed", "leverage"}, listed(crisis))


@check(
    7,
    "Concentration is second before the crisis",
    span=f"{BASE} 2006Q4",
    needs=_THREE_PERIODS,
    estimated=True,
)
def _concentration_second(study: Results) -> Claim:
    before = _variances(study)["before"]
    return Claim(before.nlargest(2).index[1] == SPECIFIC[1], listed(before))


@check(7, "Concentration is the steadiest", needs=_THREE_PERIODS, estimated=True)
def _concentration_steady(study: Results) -> Claim:
    shares = _variances(study)
    spread = shares.max(axis=1) - shares.min(axis=1)
    return Claim(spread.idxmin() == SPECIFIC[1], f"Range over periods: {listed(spread)}")


@check(
    7,
    "Speed and concentration up to the peak",
    span=f"{BASE} 2008Q3",
    needs="2006Q4 2008Q3",
    estimated=True,
)
def _specific_variance(study: Results) -> Claim:
    return roughly(100 * variance_shares(to_peak(study))[SPECIFIC].sum(), 40, "%")


def _heterogeneity(study: Results) -> pd.Series:
    return 100 * (study.benchmark.heterogeneity - 1)


@check(8, "Little effect before 2003", span=f"{BASE} 2002Q4", needs="2002Q4")
def _early_effect(study: Results) -> Claim:
    early = _heterogeneity(study)[:"2002Q4"].mean()
    return Claim(bool(abs(early) < 10), f"{early:+.1f}%")


@check(8, "Higher from 2005 to 2014", span="2005Q1 2014Q4", needs="2006Q4 2014Q4")
def _later_effect(study: Results) -> Claim:
    return roughly(_heterogeneity(study)["2005Q1":"2014Q4"].mean(), 20, "%")


@check(8, "Lower at the end of 2016", span=f"{END} {END}", needs=END)
def _last_effect(study: Results) -> Claim:
    return roughly(_heterogeneity(study)[END], -20, "%")
