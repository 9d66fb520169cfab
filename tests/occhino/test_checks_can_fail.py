"""Each check that holds is given a case in which it should not."""

from dataclasses import replace
from functools import partial

import pandas as pd
import pytest

from bankcap.occhino.exhibits import Experiments, claims, evidence
from bankcap.occhino.policy import Optimum, Rule


def doctored(study, **results):
    """The study, with some of its results replaced."""
    other = study.choosing()
    other.__class__ = type("Doctored", (Experiments,), results)
    return other


def kinked(curves, name):
    """Two neighbouring points of one curve change places."""
    values, i = curves[name].to_numpy(copy=True), len(curves) // 2
    values[[i, i + 1]] = values[[i + 1, i]]
    return curves.assign(**{name: values})


def response(name, study):
    return doctored(study, response=lambda _, *case: kinked(study.response(*case), name))


def volatility(name, study):
    return doctored(study, checked_volatilities=kinked(study.checked_volatilities, name))


def requirement(name, study):
    return doctored(study, requirements=lambda _, *ends: kinked(study.requirements(*ends), name))


def optimal(shock, name, study):
    return doctored(study, by_shock=study.by_shock | {shock: kinked(study.by_shock[shock], name)})


def slope(shock, name, value, study):
    def slopes(_, moved):
        found = study.slopes(moved)
        return found.mask(found.index == name, value) if moved == shock else found

    return doctored(study, slopes=slopes)


def rule(name, times, study):
    weights = study.rule.coefficients
    wrong = weights.mask(weights.index == name, times * weights)
    return doctored(study, rule=Rule(wrong, study.rule.responses))


def compared(changes, study):
    """The economy that is set against the benchmark is another one."""
    other = study.choosing()
    other.high_risk = other.high_kappa = changes
    return other


def at(changes, study):
    """The whole study, at parameters where the statement is false."""
    return Experiments(study.parameters.replace(**changes))


def reaching(choices, study):
    return study.choosing(**choices)


def never_safe(study):
    return doctored(study, by_volatility=study.by_volatility.loc[0.06:])


def unequal_shift(study):
    """Households keep the endowment that they should give up."""
    return doctored(study, economy=lambda _, e1=None, **changes: study.economy(**changes))


def unmatched(study):
    """The requirement falls, where it should rise with net worth."""

    def economy(_, kappa=None, **changes):
        return study.economy(**changes, **({"kappa": 0.09} if kappa else {}))

    return doctored(study, economy=economy)


def slack(study):
    """At a low requirement banks buy back shares at a premium, so they want more equity."""
    return doctored(study, optimum=Optimum(study.economy(kappa=0.025), True, 0.0))


def oversized(study):
    return doctored(study, rule=replace(study.rule, responses=2 * study.rule.responses))


def quiet_spread(study):
    risk = study.by_shock["sigma_xi"]
    return doctored(study, by_shock=study.by_shock | {"sigma_xi": risk.assign(Xb=risk["Xb"] / 10)})


EFFECTS = ("Effect on lending", "Effect on investment", "Effect on output")
EXPANSIONS = {"tau1": "net worth", "theta1": "technology", "beta": "patience"}
CASES = {
    "Footnote 3": {"Equilibria can be multiple": partial(at, {"sigma_xi": 0.01, "kappa": 0.4})},
    "Section 4.1": {"Initial funds are a normalisation": unequal_shift},
    "Figure 3": {
        "The spread falls": partial(response, "Xb"),
        "The distortion falls": partial(response, "distortion"),
        "Lending rises": partial(response, "l2"),
        "Firms' price and revenue rise": partial(response, "pz"),
        "Loan losses fall": partial(response, "Ll"),
        "Bank assets rise": partial(response, "a2"),
        "Bad shocks do more": partial(response, "p"),
    },
    "Figure 4": {
        "Default risk and the spread rise": partial(volatility, "default_probability"),
        "The distortion rises": partial(reaching, {"least_risk": 0.25}),
        "The spillover rises": partial(reaching, {"most_risk": 2.35}),
        "Real effects rise": partial(volatility, "d_y"),
        "No risk, no effect": never_safe,
        "With no risk, borrowing absorbs the shock": never_safe,
    },
    "Figure 5": dict.fromkeys(EFFECTS, partial(compared, {"sigma_xi": 0.11})),
    "Figure 6": {
        "Lending and investment rise": partial(response, "k"),
        "Firms' price and revenue rise": partial(response, "p"),
        "Loan losses fall": partial(response, "Ll"),
        "Bank assets rise": partial(response, "a2"),
        "The spread falls": partial(response, "Xb"),
        "The spillover falls": partial(response, "Psi"),
        "Bad shocks do more": partial(response, "l2"),
    },
    "Figure 7": dict.fromkeys(EFFECTS, partial(compared, {"sigma_xi": 0.11})),
    "Section 4.2.1": {
        "The spillover amplifies shocks": partial(at, {"sigma_xi": 0.036}),
        "Shocks do more at high risk": partial(compared, {"sigma_xi": 0.06}),
        "Risk makes aggregates more volatile": partial(reaching, {"least_risk": 0.25}),
        "Banks are more correlated when less capital raises the spillover": partial(
            compared, {"sigma_xi": 0.06}
        ),
    },
    "Figure 8": {
        "Equity replaces deposits": partial(requirement, "q_d_d"),
        "Funds cost more": partial(requirement, "R1"),
        "Lending falls": partial(requirement, "l1"),
        "Default risk and the spread fall": partial(requirement, "Xb"),
        "The distortion falls": partial(requirement, "distortion"),
        "The spillover falls": partial(requirement, "Psi"),
        "Low requirements matter more": partial(requirement, "Psi"),
    },
    "Figure 9": dict.fromkeys(EFFECTS, partial(compared, {"kappa": 0.11})),
    "Section 4.3": {"Capital damps shocks": partial(compared, {"kappa": 0.09})},
    "Figure 10": {
        "Risk raises κ": partial(optimal, "sigma_xi", "kappa"),
        "Risk lowers lending": partial(optimal, "sigma_xi", "l1"),
        "Risk moves the spread sizeably": quiet_spread,
        **{
            f"{name.capitalize()} raises {words}": partial(optimal, shock, variable)
            for shock, name in EXPANSIONS.items()
            for words, variable in (("κ", "kappa"), ("lending", "l1"))
        },
        "Net worth moves κ less than one for one": oversized,
        "In a cycle driven by technology, κ moves with output": partial(optimal, "theta1", "y"),
    },
    "Section 4.3.1": {
        "Banks want less capital than is optimal": slack,
        "At fixed κ, risk raises the distortion": partial(slope, "sigma_xi", "distortion", -1),
        "Net worth matched by κ cuts the distortion": unmatched,
        **{
            f"At fixed κ, {name} {words}": partial(slope, shock, variable, value)
            for shock, name in EXPANSIONS.items()
            for words, variable, value in (
                ("raises lending", "l1", -0.1),
                ("does little to the distortion", "distortion", -40),
            )
        },
    },
    "Section 4.3.2": {
        "The rule rises with credit": partial(rule, "log_l1", -1),
        "The rule rises with expected risk": partial(rule, "Xb", -1),
        "The rule follows losses nearly one for one": partial(rule, "a1", 0.75),
    },
}
ROWS = [(exhibit, row) for exhibit, rows in CASES.items() for row in rows]


@pytest.mark.parametrize(("exhibit", "row"), ROWS)
def test_a_check_of_the_model_fails_on_its_broken_case(study, exhibit, row):
    check = claims.CHECKS[exhibit]
    assert check(study)[row].holds
    assert not check(CASES[exhibit][row](study))[row].holds


@pytest.mark.parametrize("row", evidence.LINKS)
def test_a_link_in_the_data_fails_if_one_series_has_the_other_sign(row):
    implied = pd.Series({x: 0.5 if one.growth else -0.5 for x, one in evidence.INDICATORS.items()})
    assert evidence.links(implied)[row].holds
    implied[evidence.LINKS[row][-1]] *= -1
    assert [name for name, one in evidence.links(implied).items() if not one.holds] == [row]


def test_every_check_that_holds_has_a_case(checks_that_hold):
    assert checks_that_hold("occhino") <= {*ROWS, *(("Section 2", row) for row in evidence.LINKS)}
