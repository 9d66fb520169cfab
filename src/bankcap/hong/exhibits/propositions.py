"""The thesis's general results, each tried on small random networks or on a counter-example."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from bankcap.hong.exhibits import bound_checks, capital_checks, payment_checks, sale_checks
from bankcap.hong.exhibits import counterexamples as examples
from bankcap.hong.exhibits.trials import Sale, Trials, at_most, same
from bankcap.hong.formulations.printed import Program
from bankcap.hong.parameters import DefaultCosts, Goal
from bankcap.report import Claim

CHECKS = payment_checks.CHECKS | capital_checks.CHECKS | bound_checks.CHECKS | sale_checks.CHECKS
SECTIONS = {
    "Algorithm 1": "Section 4.3",
    "At most N steps": "Section 4.1",
    "Lemma A.17.1": "Section 5.1",
    "Prioritized rule": "Section 5.4",
    "Socially optimal rule": "Section 5.4",
}


def on_random_networks(trials: Trials, rows: Iterable[str] = CHECKS) -> dict[str, Claim]:
    return {row: CHECKS[row](trials) for row in rows}


def _ends(cost: float) -> Claim:
    path = examples.plain_iteration(examples.PAIR.size + 1, cost)
    steps = ", ".join(f"{payment:.4g}" for payment in path)
    return Claim(path[-1] == path[-2], f"With two banks, payments go {steps} and on")


def steps() -> dict[str, Claim]:
    return {"Lemma 3.1.1": _ends(0.0), "At most N steps": _ends(0.1)}


def payments(kindest: bool = False) -> dict[str, Claim]:
    """Whether every optimum's payments are the equilibrium, or with `kindest` some optimum's."""
    limited, priced = Goal(0.5, risk_limit=20), Goal(0.5, risk_price=1)
    found = {
        "Proposition 3.3.1, payments": examples.unused_payments(limited, None, kindest),
        "Proposition 3.3.2, payments": examples.unused_payments(priced, None, kindest),
        "Proposition 4.2.1, payments": examples.unused_payments(priced, DefaultCosts(0.1), kindest),
        "Lemma 5.1.1, payments": examples.free_payment(kindest),
    }
    return {
        row: Claim(same(paid, due), f"An optimum pays {paid:.4g} where clearing pays {due:.4g}")
        for row, (paid, due) in found.items()
    }


def _finds_equilibrium(case: examples.Case) -> Claim:
    theirs, ours = examples.in_words(case.printed), examples.in_words(case.equilibrium)
    return Claim(case.agrees, f"The program {theirs}; the equilibrium {ours}")


def _meets_limit(sale: Sale, limit: float, prioritized: bool = True) -> Claim:
    held, risk = examples.capital_and_risk(sale, limit, prioritized)
    return Claim(
        at_most(risk, limit + sale_checks.CONE),
        f"The program holds {held:.2f} of capital and leaves a risk of {risk:.1f}, against a "
        f"limit of {limit:g}",
    )


def capital_programs(
    limit: float, one: Sale = examples.HELD_BACK, two: Sale = examples.HELD_BACK_TWO
) -> dict[str, Claim]:
    """Section 5.4, on a network with one asset and one with two."""
    return {
        "Proposition 5.4.1": _meets_limit(one, limit),
        "Socially optimal rule": _meets_limit(two, limit, prioritized=False),
        "Prioritized rule": _meets_limit(two, limit),
    }


def fire_sale_programs(cases: dict[str, examples.Case]) -> dict[str, Claim]:
    programs = {
        "Propositions 5.1.2 and 5.1.3": "Eq. 5.9",
        "Proposition 5.2.2": "Eq. 5.14",
        "Lemma 5.2.1": "Eq. 5.14, maximising payments",
        "Proposition 5.2.3": "Eq. 5.15",
        "Proposition 5.2.4": "Eq. 5.17",
        "Proposition 5.3.2": "Eq. 5.26",
    }
    found = {row: _finds_equilibrium(cases[name]) for row, name in programs.items()}
    return found | capital_programs(examples.LIMIT)


def _bare_risk(sale: Sale) -> float:
    """Unpaid debt without capital."""
    return float(np.sum(sale[0].debt - sale_checks.equilibrium(sale)[: sale[0].size]))


def fire_sale_programs_at_impact(factor: float) -> dict[str, Claim]:
    """Five of those rows, with the counter-examples' price impacts multiplied by `factor`.

    The limit stays the same share of the risk without capital.
    """

    def scaled(sale: Sale) -> Sale:
        return sale[0], sale[1], replace(sale[2], price_impacts=factor * sale[2].theta)

    def clears(sale: Sale) -> Claim:
        return _finds_equilibrium(examples.case(sale, Program(*sale).prioritized()))

    one, two = scaled(examples.HELD_BACK), scaled(examples.HELD_BACK_TWO)
    limit = examples.LIMIT * _bare_risk(one) / _bare_risk(examples.HELD_BACK)
    return {
        "Proposition 5.2.2": clears(scaled(examples.ONE_ASSET)),
        "Proposition 5.2.4": clears(scaled(examples.TWO_ASSETS)),
        **capital_programs(limit, one, two),
    }


def fire_sale_programs_at_random(trials: Trials) -> pd.DataFrame:
    """How often the same five are right on random networks, which decides no verdict.

    The limit is nine tenths of the risk without capital.
    """
    one, two = trials.sales(1), trials.sales(2)

    def reached(sale: Sale) -> bool:
        value = sale_checks.Operator(sale).assets(sale_checks.equilibrium(sale)).sum()
        return same(Program(*sale).prioritized().maximise().value, value, sale_checks.CONE)

    def within(sale: Sale, prioritized: bool = True) -> bool:
        return bool(_meets_limit(sale, 0.9 * _bare_risk(sale), prioritized).holds)

    right = {
        "Proposition 5.2.2": sum(map(reached, one)),
        "Proposition 5.2.4": sum(map(reached, two)),
        "Proposition 5.4.1": sum(map(within, one)),
        "Socially optimal rule": sum(within(sale, False) for sale in two),
        "Prioritized rule": sum(map(within, two)),
    }
    return pd.DataFrame({"Right": right, "Tried": trials.count})


def section_of(row: str) -> str:
    """Lemma 3.1.2 belongs to Section 3.1, and so on."""
    return SECTIONS.get(row) or f"Section {row.split()[1][:3]}"


def by_section(claims: dict[str, Claim]) -> dict[str, dict[str, Claim]]:
    sections: dict[str, dict[str, Claim]] = {}
    for row in sorted(claims, key=lambda row: (section_of(row), row.split()[1:])):
        sections.setdefault(section_of(row), {})[row] = claims[row]
    return sections
