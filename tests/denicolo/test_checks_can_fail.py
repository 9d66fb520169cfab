"""Each check that holds in the ledger, on a case built to break it."""

import pandas as pd
import pytest

from bankcap.denicolo import Parameters, solve
from bankcap.denicolo.exhibits import claims, figures
from bankcap.denicolo.exhibits.comparisons import judge
from bankcap.denicolo.exhibits.layout import (
    CAPITAL,
    FREE,
    LIQUIDITY,
    PCA,
    PCA_LIQUIDITY,
    STRICT,
    STRICT_LIQUIDITY,
)
from bankcap.denicolo.exhibits.means import derived, exact
from bankcap.denicolo.exhibits.rankings import RANKINGS
from bankcap.denicolo.three_period import ThreePeriods


def given(regime, source):
    """Doctor the means: one regime behaves as another does."""

    def doctor(means):
        copied = {(regime, name): x for name, x in means[source].items()}
        return derived(pd.Series(means.to_dict() | copied))

    return doctor


def exchanged(one, other):
    def doctor(means):
        return derived(means.rename({one: other, other: one}, level=0))

    return doctor


def upturn_for_downturn(means):
    def turned(name):
        return (
            name.replace("Upturn", "Downturn")
            if "Upturn" in name
            else name.replace("Downturn", "Upturn")
        )

    return derived(means.rename(turned, level=1))


def slumps_called_booms(means):
    names = {
        "intervention/u>0": "intervention/u<0, v>0",
        "intervention/u<0, v>0": "intervention/u>0",
    }
    return means.rename(names, level=1)


DOCTORED = [
    (
        upturn_for_downturn,
        [
            "Lending is procyclical in every regime",
            "Unregulated capital ratios are procyclical",
            "Unregulated liquidity ratios are countercyclical",
            "ℓ=20% adds little capital in a downturn",
            "ℓ=20% adds little liquidity in a downturn",
        ],
    ),
    (
        exchanged(FREE, CAPITAL),
        [
            "k=4% makes capital ratios less procyclical",
            "k=4% makes liquidity more countercyclical",
            "k=4% softens the fall in lending in a downturn",
            "k=4% raises liquidity in a downturn",
            "k=4% alone meets the liquidity rule in a downturn",
            "Banks hold more than each rule requires",
            "k=4% raises lending",
            "k=4% lowers debt",
            "k=4% lowers default",
            "k=4% raises government value",
        ],
    ),
    (
        exchanged(CAPITAL, STRICT),
        [
            "Lending is hump-shaped in k",
            "k=12% lowers debt further",
            "k=12% lowers efficiency and welfare",
        ],
    ),
    (
        exchanged(CAPITAL, LIQUIDITY),
        [
            "ℓ=20% makes lending less procyclical",
            "ℓ=20% makes debt less procyclical",
            "ℓ=20% makes capital ratios more procyclical",
            "ℓ=20% makes liquidity less countercyclical",
            "The liquidity rule lowers lending and welfare",
        ],
    ),
    (
        exchanged(PCA, FREE),
        [
            "PCA makes capital ratios less procyclical",
            "PCA makes liquidity more countercyclical",
            "PCA lends more than an unregulated bank",
        ],
    ),
    (
        exchanged(PCA, CAPITAL),
        [
            "Capital ratios are more procyclical under PCA than k=4%",
            "PCA leaves less capital in a downturn",
            "PCA beats k=4% in efficiency and welfare",
            "More banks exit under PCA than at k=4%",
        ],
    ),
    (
        exchanged(PCA, LIQUIDITY),
        ["PCA lends more than both rules", "PCA beats both rules in efficiency and welfare"],
    ),
    (slumps_called_booms, ["PCA is never triggered in a boom"]),
    (exchanged(f"{CAPITAL}, λ=0", f"{STRICT}, λ=0"), ["Lending keeps its hump at other costs"]),
    (exchanged(LIQUIDITY, STRICT_LIQUIDITY), ["With ℓ=20%, a higher k raises them a little"]),
    (given(PCA_LIQUIDITY, STRICT_LIQUIDITY), ["Adding PCA to both rules changes little"]),
    (
        given(f"{LIQUIDITY}, λ=0.2", f"{LIQUIDITY}, λ=0"),
        ["Issuance costs lower lending and welfare"],
    ),
    (given(f"{CAPITAL}, m⁻=0.08", f"{CAPITAL}, λ=0.2"), ["Liquidation costs change little"]),
    (exchanged(CAPITAL, f"{CAPITAL}, δ=0.1"), ["Longer loans raise lending"]),
    (
        given(f"{LIQUIDITY}, δ=0.1", f"{CAPITAL}, δ=0.1"),
        ["The liquidity rule costs more with longer loans"],
    ),
]
EXHIBIT = {row: exhibit for exhibit, checks in RANKINGS.items() for row in checks}
RANKED = {(EXHIBIT[row], row): doctor for doctor, rows in DOCTORED for row in rows}


class NoIssuanceCost(ThreePeriods):
    """Its conditions leave out a cost that its objective has."""

    def along(self, debt_per_loan, survives=False):
        return ThreePeriods(lam=0.0).along(debt_per_loan, survives)


def figure_2(**changes):
    return lambda _: claims.figure_2(figures.boundaries(Parameters(**changes)))


def figure_3(**changes):
    return lambda _: claims.figure_3(figures.fine_shocks(Parameters(**changes)))


def figure_4_exchanging(one, other):
    def check(solved):
        policies = solved.policies
        return claims.figure_4(policies | {one: policies[other], other: policies[one]})

    return check


def figure_4_mirrored(solved):
    return claims.figure_4({name: x.assign(u=-x["u"]) for name, x in solved.policies.items()})


def closure_in_debt(_):
    return claims.section_1(solve(Parameters(pca=True)).chain)


OTHERS = {
    ("Section 1", "An unregulated bank in debt never defaults"): closure_in_debt,
    ("Figure 2", "Neither set contains the other"): figure_2(m_pos=0.0, m_neg=0.0, mu_Z=0.2),
    ("Figure 2", "The two requirements restrict the bank"): figure_2(m_pos=0.2),
    ("Section 3", "Equation 30"): lambda _: claims.conditions(NoIssuanceCost()),
    ("Section 3", "Equation 31"): lambda _: claims.conditions(NoIssuanceCost()),
    ("Section 3", "A mild requirement can raise lending"): lambda _: claims.possibilities(
        ThreePeriods(Z_L=-0.01)
    ),
    ("Section 3", "A liquidity rule can lower lending"): lambda _: claims.possibilities(
        ThreePeriods(Z_H=0.05, D=10.0)
    ),
    ("Figure 3", "Returns are procyclical"): figure_3(nu_Zu=-1.66),
    ("Figure 3", "Deposits are countercyclical"): figure_3(nu_Du=2.99),
    ("Figure 3", "Returns fall with v"): figure_3(nu_Zv=0.8),
    ("Figure 3", "Deposits hardly depend on v"): figure_3(nu_Dv=1.0),
    ("Figure 4", "Unregulated lending and debt rise with u"): figure_4_mirrored,
    ("Figure 4", "With k=4%, lending and debt rise with u"): figure_4_mirrored,
    ("Figure 4", "k=4% raises lending at every u"): figure_4_exchanging(FREE, CAPITAL),
    ("Figure 4", "k=4% lowers debt at every u"): figure_4_exchanging(FREE, CAPITAL),
    ("Figure 4", "ℓ=20% lowers lending at every u"): figure_4_exchanging(CAPITAL, LIQUIDITY),
    ("Figure 4", "ℓ=20% lowers debt at every u"): figure_4_exchanging(CAPITAL, LIQUIDITY),
}


@pytest.fixture(scope="module")
def means(solved):
    return exact(solved.chains)


@pytest.mark.parametrize(("exhibit", "row"), RANKED)
def test_a_ranking_fails_on_doctored_means(means, exhibit, row):
    assert judge(RANKINGS[exhibit], means)[row].holds
    assert not judge(RANKINGS[exhibit], RANKED[exhibit, row](means))[row].holds


@pytest.mark.parametrize(("exhibit", "row"), OTHERS)
def test_a_check_fails_on_a_model_where_it_is_false(solved, exhibit, row):
    assert not OTHERS[exhibit, row](solved)[row].holds


def test_every_check_that_holds_has_a_case(checks_that_hold):
    assert checks_that_hold("denicolo") <= {*RANKED, *OTHERS}
