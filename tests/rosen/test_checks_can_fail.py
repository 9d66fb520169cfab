"""Each check that holds is given a case built to break it, beside one in which it passes."""

from dataclasses import replace
from functools import cache

import pandas as pd
import pytest
from bankcap.rosen.exhibits.study import Study

from bankcap import rosen
from bankcap.rosen.bank import BankProblem
from bankcap.rosen.exhibits import claims, experiments, facts, lemmas, policy_claims
from bankcap.rosen.measurement import END, START
from bankcap.rosen.sample import LARGEST

P = rosen.calibrate(rosen.Parameters())
STUDY = Study(P, 1.368, 2.24, kappa_step=0.002, thin=5)


def economy(**changes):
    return replace(STUDY, p=P.replace(**changes))


def backwards(rows, *columns):
    """The same run with some outcomes in reverse order."""
    return rows.assign(**{name: rows[name].to_numpy()[::-1] for name in columns})


def figure_2_2(name):
    curve = STUDY.curves[name]
    turned = pd.Series(curve.to_numpy()[::-1], curve.index)
    return claims.figure_2_2(P, STUDY.curves | {name: turned})


def figure_3_3(*columns):
    return claims.figure_3_3(backwards(STUDY.small, *columns), backwards(STUDY.large, *columns))


def figure_3_4(*columns):
    return claims.figure_3_4(*(backwards(rows, *columns) for rows in STUDY.requirements))


@cache
def by_speed():
    return experiments.optimal_by_speed(P, "bank1", (0.2, 0.33, 0.39), (0.7, 0.95))


def figure_3_5(**columns):
    return policy_claims.figure_3_5(P, by_speed().assign(**columns))


@cache
def high_cap():
    return STUDY.optimum((P.phi_min, 6.0))


@cache
def lemmas_for_a_bank_that_doubts_the_penalty():
    def doubting(p, bank):
        return BankProblem(p.replace(phi=0.8 * p.phi), bank)

    return lemmas.claims(lemmas.cases(P, doubting))


def figure_d_2(largest=(0.08, 0.13), others=(0.09, 0.11), growth=1.5):
    dates = pd.PeriodIndex([START, END], freq="Q")
    ratios = pd.DataFrame({LARGEST: largest, facts.OTHERS: others}, index=dates)
    grown = pd.DataFrame({"risk_weighted_assets": [1.5, growth]}, index=ratios.columns)
    return facts.figure_d_2(ratios, grown, ratios)


def plain_requirement():
    return STUDY.requirements[0]


BROKEN = {
    "Figure 2.2": {
        "Sales and the penalty": lambda: figure_2_2("phi"),
        "Sales and the requirement": lambda: figure_2_2("kappa2"),
        "Sales and the discount": lambda: figure_2_2("Psi0"),
        "Sales and the α": lambda: figure_2_2("alpha2"),
        "No sale at the calibration": lambda: claims.figure_2_2(P.replace(phi=0.2), STUDY.curves),
    },
    "Section 2.2": {"Proposition 2": lambda: claims.proposition_2(economy(gamma=5).by_q)},
    "Table 3.3": {
        "Shares hardly depend on α": lambda: claims.table_3_3(economy(phi=1.0).by_speed),
        "Only bank 1 sells": lambda: claims.table_3_3(economy(phi=0.17).by_speed),
    },
    "Figure 3.3": {
        "Bank 2 joins the fire sale": lambda: claims.figure_3_3(
            economy(alpha2=0.95).small, STUDY.large
        ),
        "Both banks then hold less of asset 3": lambda: claims.figure_3_3(
            STUDY.small.assign(share3_1=0.25 - STUDY.small["share3_1"]), STUDY.large
        ),
        "A small rise in the penalty adds to losses": lambda: figure_3_3("loss_1", "loss_2"),
        "A small rise in the penalty adds risk": lambda: claims.figure_3_3(
            economy(alpha2=0.95).small, STUDY.large
        ),
        "A large rise lowers the discount": lambda: figure_3_3("Psi"),
        "Bank 2 shifts the most": lambda: claims.figure_3_3(
            STUDY.small, economy(alpha1=0.6, alpha2=0.3).large
        ),
        "A large rise lowers risk": lambda: figure_3_3("SR"),
    },
    "Figure 3.4": {
        "Bank 2 starts to sell above 11%": lambda: claims.figure_3_4(
            *economy(alpha2=0.66).requirements
        ),
        "The discount jumps and portfolios shift": lambda: claims.figure_3_4(
            *economy(alpha2=0.95).requirements
        ),
        "Each bank's risk falls, but for one uptick": lambda: figure_3_4("SR_2"),
        "A surcharge leaves bank 2 out of the sale": lambda: claims.figure_3_4(
            plain_requirement(), plain_requirement()
        ),
        "A surcharge leaves bank 2's risk alone": lambda: claims.figure_3_4(
            plain_requirement(), plain_requirement()
        ),
        "A surcharge lowers risk more slowly": lambda: claims.figure_3_4(*STUDY.requirements[::-1]),
    },
    "Section 3.3": {
        "Best penalty with a surcharge on bank 1": high_cap,
        "Both tools are tightened": high_cap,
        "A surcharge beats equal requirements": high_cap,
        "Requirements become the cheaper tool": lambda: STUDY.optimum((P.phi_min, 5.4)),
        "The penalty is the cheaper tool": lambda: policy_claims.cheaper_tool(
            rosen.solve(P.replace(phi=0.3)), *STUDY.requirements
        ),
        "The penalty's return falls": lambda: policy_claims.marginal_returns(
            replace(STUDY, large_end=5.5).large, STUDY.requirements[1]
        ),
        "The requirement's return rises": lambda: policy_claims.marginal_returns(
            STUDY.large, plain_requirement()
        ),
    },
    "Figure 3.5": {
        "The surcharge is 6 to 8 points": lambda: figure_3_5(kappa1=by_speed()["kappa1"] + 0.01),
        "The penalty is far above its initial value": lambda: figure_3_5(phi=by_speed()["phi"] / 5),
        "The penalty rises with α₁, but for one case": lambda: figure_3_5(
            phi=3 - by_speed()["phi"]
        ),
        "Bank 1's risk is negative": lambda: figure_3_5(SR_1=by_speed()["SR_2"]),
        "The discount exceeds the initial one": lambda: figure_3_5(Psi=by_speed()["Psi"] - 0.05),
    },
    "Section 4.3": {
        "A stress test avoids the fire-sale channel": lambda: claims.section_4_3(STUDY.large)
    },
    "Section 4.4": {
        "The buffer avoids the fire-sale channel": lambda: claims.section_4_4(
            STUDY.unreleased_buffer()
        )
    },
    "Section 4.5": {
        "The rule causes no more selling": lambda: claims.section_4_5(
            backwards(STUDY.rule, "Psi"), STUDY.penalty_alone
        ),
        "The rule can cost less than the penalty": lambda: claims.section_4_5(
            STUDY.rule.assign(V=STUDY.rule["V"] - 0.1 * STUDY.rule["ell"]), STUDY.penalty_alone
        ),
    },
    "Appendix B": dict.fromkeys(
        ["Lemma B.0.1, short of capital", "Lemma B.0.2, short of capital", "Lemma B.0.3"],
        lemmas_for_a_bank_that_doubts_the_penalty,
    ),
    "Figure D.2": {
        "The largest banks had lower ratios": lambda: figure_d_2(largest=(0.10, 0.15)),
        "Every group's ratio rose": lambda: figure_d_2(others=(0.09, 0.085)),
        "The largest banks' rose most": lambda: figure_d_2(others=(0.09, 0.15)),
        "Every group's risk-weighted assets grew": lambda: figure_d_2(growth=0.9),
    },
}
CASES = [(exhibit, row) for exhibit, rows in BROKEN.items() for row in rows]


@cache
def unbroken():
    others = {"Figure 3.5": figure_3_5(), "Figure D.2": figure_d_2()}
    return (
        STUDY.theory() | STUDY.market() | {"Table 3.3": claims.table_3_3(STUDY.by_speed)} | others
    )


@pytest.mark.parametrize(("exhibit", "row"), CASES)
def test_a_check_fails_on_the_case_built_to_break_it(exhibit, row):
    assert unbroken()[exhibit][row].holds
    assert not BROKEN[exhibit][row]()[row].holds


def test_every_check_that_holds_has_such_a_case(checks_that_hold):
    assert checks_that_hold("rosen") <= set(CASES)
