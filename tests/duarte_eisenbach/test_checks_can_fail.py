"""Each check that holds, in the ledger or in a retest, fails on a case built to break it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from bankcap.duarte_eisenbach import Parameters, dynamics
from bankcap.duarte_eisenbach.dynamics.issuance import ISSUE, SELL
from bankcap.duarte_eisenbach.exhibits import claims, identities, reruns, samples
from bankcap.duarte_eisenbach.exhibits import theory_claims as one
from bankcap.duarte_eisenbach.exhibits import theory_extensions as more
from bankcap.duarte_eisenbach.exhibits.theory import Theory, two_asset_rule
from bankcap.duarte_eisenbach.model import System

THEORY = Theory(grids=reruns.COARSE)
P, B = THEORY.one, THEORY.merton.leverage


class Miscounted(System):
    """Its totals are a tenth above the sum of its banks' holdings."""

    @property
    def totals(self):
        return 1.1 * self.holdings.sum(axis=0)


class Timid(System):
    """Its banks sell half of what eq. 2 asks."""

    def wanted_sales(self, loss):
        return super().wanted_sales(loss) / 2


class FreeSales(dynamics.Band):
    """It works out a sale as if selling cost nothing."""

    def jump(self, b):
        return replace(super().jump(b), sold=dynamics.share_sold(b, self.b_sell, P.f, 0))


def algebra(kind):
    return identities.section_2(kind(**vars(identities.random_system(0))))


def band(**changes):
    return THEORY.band_with(**changes)


def impatient():
    return band(rho=0.08)


def large_costs():
    return one.cost(band(ell=0.008), band(ell=0.016), B)


def no_issues():
    solved = dynamics.solve_issuance(P.replace(kappa=1e6), step=0.08)
    return more.regions(solved, THEORY.band)


def selling_everything():
    rescues = [(x, y, replace(after, sold=y)) for x, y, after in THEORY.rescues]
    return more.issues(rescues, THEORY.band)


def issuing_before_selling():
    solved = THEORY.issuance
    action = np.where(solved.action == ISSUE, SELL, solved.action)
    action[:, 0] = ISSUE
    return more.regions(replace(solved, action=action), THEORY.band)


def rule(solved):
    found = more.liquidation_rule(two_asset_rule(THEORY).assign(solved=solved))
    return found["Section 3"] | found["Appendix B"]


def slack_requirement():
    return one.regulation(THEORY.band, band(b_R=0.05), B)


def wider_under_regulation():
    cheap = band(ell=1e-4)
    return one.regulation(cheap, band(b_R=1 / 13.5), B)


def no_sale():
    """From the foot of the band a jump stays inside it."""
    return one.slopes(THEORY.band, THEORY.band.b_buy)


def past_the_target():
    return one.adjustment(THEORY.band, B, THEORY.band.b_sell + 1)


MODEL = {
    "Section 2": {
        "Sales in two parts give eq. 2's leverage": lambda: algebra(Timid),
        "Eq. 5 gives total spillovers": lambda: algebra(Timid),
        "The four factors multiply to AV (eq. 6)": lambda: algebra(Timid),
        "Eq. 7 is what one bank's sales cause": lambda: algebra(Timid),
        "Eq. 8 is AV under a shock to one asset": lambda: algebra(Timid),
        "Banks' systemicness sums to AV": lambda: algebra(Timid),
        "Assets' systemicness sums to AV": lambda: algebra(Timid),
        "Eq. 9 is one bank's spillover loss": lambda: algebra(Timid),
        "Eq. 10 agrees with eq. 6": lambda: algebra(Miscounted),
        "Concentration with identical banks": lambda: algebra(Miscounted),
    },
    "Figure 1": {
        "The sale after a jump": lambda: one.free_trading(THEORY.merton, P.replace(ell=0.01)),
        "No bankruptcy": lambda: one.free_trading(THEORY.merton, P.replace(f=0.1, ell=0)),
    },
    "Figure 2": {
        "Leverage stays in a band": lambda: one.sale(
            replace(THEORY.band, leverage=np.full_like(THEORY.band.leverage, B)), B
        ),
        "Equation 17": lambda: one.sale(FreeSales(**vars(THEORY.band)), B),
        "The band and the cost": lambda: one.cost(THEORY.band, band(ell=0.004, b_R=1 / 12.5), B),
        "The sell boundary and the cost": large_costs,
        "Sales and the cost": large_costs,
        "A target by equation 18": lambda: one.targets(impatient()),
        "Adjustment is partial": past_the_target,
    },
    "Figure 3": {
        "The region of share issues": issuing_before_selling,
        "Issues lessen the fire sale": selling_everything,
        "Issues raise the sell boundary": no_issues,
        "A slanted region": lambda: more.shape(
            np.array([[0, 0], [2, 0], [2, 1], [0, 1]]), THEORY.two.market().ell
        ),
    },
    "Section 3": {
        "Sales and leverage": no_sale,
        "Sales and the jump": no_sale,
        "Sales and the sell boundary": no_sale,
        "Regulation replaces the sell boundary": slack_requirement,
        "Regulation narrows the band": wider_under_regulation,
        "Regulation enlarges a fire sale": wider_under_regulation,
        "Sales and the portfolio": lambda: rule([0.6, 0.5, 0.4]),
        "Nearly proportional near the boundary": lambda: rule([0.5, 0.7, 0.9]),
        "Two free assets, equal jumps": lambda: {
            "Two free assets, equal jumps": more.free_sales(THEORY.two.replace(f1=0.033))
        },
    },
    "Appendix B": {"Equation 37": lambda: rule([0.5, 0.53, 0.56])},
}


@cache
def real(key):
    return samples.load(Parameters().to_dict())[key].results


def path(dates, **points):
    """Straight lines in logs between the given quarters, such as q2008Q3=210."""
    known = pd.Series(list(points.values()), pd.PeriodIndex([q[1:] for q in points], freq="Q"))
    logs = np.log(known.astype(float)).reindex(pd.PeriodIndex(dates))
    return np.exp(logs.interpolate(limit_direction="both")).to_numpy()


def with_path(column, **points):
    """The Call Reports, with another path for the index or for one of its factors."""
    study = real("commercial_banks")
    quarters = study.benchmark.quarters
    quarters = quarters.assign(**{column: path(quarters["date"], **points)})
    return replace(study, benchmark=replace(study.benchmark, quarters=quarters))


def rising(column):
    return with_path(column, q2001Q1=1, q2015Q3=2)


def changed(table, column, how, key="estimated_targets"):
    """A sample with one column of a table worked out anew from that table."""
    study = real(key)
    if table in ("quarters", "banks", "assets"):
        found = getattr(study.benchmark, table).assign(**{column: how})
        return replace(study, benchmark=replace(study.benchmark, **{table: found}))
    return replace(study, **{table: getattr(study, table).assign(**{column: how})})


def times(table, column, multiple):
    return changed(table, column, lambda paths: multiple * paths["benchmark"])


def inverted(table, column):
    return changed(table, column, lambda paths: 1e4 / paths["benchmark"])


def held(column):
    return changed("quarters", column, lambda quarters: quarters[column].mean())


def shrunk(table, key, name):
    """One bank or class with a hundredth of its systemicness."""
    return changed(table, "systemicness", lambda t: t["systemicness"] / (1 + 99 * (t[key] == name)))


def one_bank_reversed(banks):
    values, own = banks["systemicness"].to_numpy().copy(), banks["bank"] == "476810"
    values[own] = values[own][::-1]
    return values


def slower_than_benchmark(table, column):
    return changed(table, column, lambda paths: paths["benchmark"] * 0.99 ** np.arange(len(paths)))


CONCENTRATION = "illiquidity_concentration"
BANKS = {
    "Figure 4": {
        "Speed peaks in the crisis": lambda: rising("speed"),
        "Speed falls after the crisis": lambda: rising("speed"),
        "Targets are close to leverage, and smoother": lambda: changed(
            "adjustment", "target", lambda means: 1.05 * means["leverage"]
        ),
        "Leverage outruns its target in 2007-08": lambda: changed(
            "adjustment", "target", lambda means: means["leverage"]
        ),
    },
    "Figure 5": {
        "No trend to 2003": lambda: with_path("index", q2001Q1=100, q2003Q4=130),
        "Sharp fall in 2009": lambda: with_path("index", q2008Q4=200, q2009Q4=160),
        "Back at its start in mid 2010": lambda: with_path("index", q2001Q1=100, q2008Q3=130),
        "Concentration falls from 2013": lambda: rising(CONCENTRATION),
        "Relative size rises before the crisis": lambda: with_path(
            "relative_size", q2001Q1=2, q2015Q3=1
        ),
        "Relative size falls at the end": lambda: rising("relative_size"),
        "Leverage falls at the end": lambda: rising("leverage"),
        "Leverage falls in late 2008": lambda: rising("leverage"),
    },
    "Figure 6": {
        "The three most systemic banks": lambda: shrunk("banks", "bank", "476810"),
        "The three move together": lambda: changed("banks", "systemicness", one_bank_reversed),
        "Residential loans lead the assets": lambda: shrunk(
            "assets", "asset", "real_estate_loans_domestic"
        ),
    },
    "Figure 7": {
        "Leverage matters most in the crisis": lambda: real("commercial_banks"),
        "Speed and leverage lead in the crisis": lambda: held("speed"),
        "Concentration is second before the crisis": lambda: held(CONCENTRATION),
    },
    "Figure 8": {
        "Little effect before 2003": lambda: changed(
            "quarters",
            CONCENTRATION,
            lambda quarters: 1.2 * quarters["homogeneous_concentration"],
            "commercial_banks",
        )
    },
    "Figure 9": {
        "Level": lambda: times("unmarked", "unmarked", 0.45),
        "Shape": lambda: inverted("unmarked", "unmarked"),
    },
    "Figure 10": {
        "Liquid first": lambda: times("rules", "liquid-first", 0.3),
        "Liquid last": lambda: times("rules", "liquid-last", 1.4),
        "In proportion to liquidity": lambda: times("rules", "by-liquidity", 0.9),
        "Risk weights and liquidity": lambda: times("rules", "risk-weights", 0.9),
        "Shape": lambda: inverted("rules", "liquid-last"),
    },
    "Figure 11": {
        "Shape": lambda: inverted("rounds", "all"),
        "Later rounds add more when AV is high": lambda: changed(
            "rounds", "all", lambda paths: paths["1"] + 1e3 / paths["benchmark"]
        ),
    },
    "Figure 13": {"Level": lambda: times("equity", "equity", 1.1)},
    "Figure 14": {
        "One price impact for all assets": lambda: times("liquidity", "uniform", 1.1),
        "Constant wealth": lambda: slower_than_benchmark("liquidity", "constant"),
        "Faster growth against GDP": lambda: slower_than_benchmark("liquidity", "gdp"),
        "Wealth that grows with GDP": lambda: times("liquidity", "gdp", 1.3),
    },
    "Figure 15": {
        "Level": lambda: times("balanced", "balanced", 1.1),
        "Shape": lambda: inverted("balanced", "balanced"),
        "Steeper run-up": lambda: slower_than_benchmark("balanced", "balanced"),
    },
}


def rows(cases):
    return [(exhibit, row) for exhibit, found in cases.items() for row in found]


def judged(exhibit, row, study):
    (check,) = (check for check in claims.CHECKS if (check.exhibit, check.row) == (exhibit, row))
    found = check.test(study)
    assert "nan" not in found.evidence
    return found.holds


@pytest.mark.parametrize(("exhibit", "row"), rows(MODEL))
def test_a_check_of_the_model_can_fail(exhibit, row):
    assert not MODEL[exhibit][row]()[row].holds


@pytest.mark.parametrize(("exhibit", "row"), rows(BANKS))
def test_a_check_on_banks_can_fail(exhibit, row):
    assert not judged(exhibit, row, BANKS[exhibit][row]())


def test_every_check_that_holds_has_a_failing_case(checks_that_hold):
    assert checks_that_hold("duarte_eisenbach") <= {*rows(MODEL), *rows(BANKS)}


def test_adjustment_is_not_partial_without_a_target():
    solved = impatient()
    assert not one.adjustment(solved, B, solved.target)["Adjustment is partial"].holds


@pytest.mark.parametrize(
    ("exhibit", "row", "column", "true", "false"),
    [
        (5, "More than doubles", "index", {"q2008Q3": 201}, {"q2008Q3": 199, "q2009Q1": 199.5}),
        (5, "More than doubles", "index", {"q2008Q4": 201}, {"q2008Q4": 150, "q2010Q1": 250}),
        (
            5,
            "The rise starts in 2004",
            "index",
            {"q2003Q4": 1, "q2008Q3": 2},
            {"q2005Q4": 1, "q2008Q3": 2},
        ),
        (
            5,
            "Peak in 2008Q3",
            "index",
            {"q2001Q1": 1, "q2008Q3": 2, "q2015Q3": 1},
            {"q2001Q1": 1, "q2008Q4": 2, "q2015Q3": 1},
        ),
        (5, "A fifth of its start in 2015-16", "index", {"q2015Q1": 24}, {"q2015Q1": 26}),
        (
            12,
            "AV rises from 2004 to 2007",
            "index",
            {"q2004Q1": 1, "q2007Q1": 2},
            {"q2006Q1": 1, "q2007Q1": 2},
        ),
        (
            5,
            "Speed rises into the crisis",
            "speed",
            {"q2006Q4": 0.2, "q2008Q4": 0.34},
            {"q2006Q4": 0.2, "q2008Q4": 0.3},
        ),
        (
            5,
            "Concentration rises from 2002 to 2007",
            CONCENTRATION,
            {"q2002Q4": 1, "q2007Q1": 1.25},
            {"q2002Q4": 1, "q2007Q1": 1.15},
        ),
    ],
)
def test_a_headline_check_that_fails_on_the_retests_can_hold(exhibit, row, column, true, false):
    found = [judged(f"Figure {exhibit}", row, with_path(column, **x)) for x in (true, false)]
    assert found == [True, False]
