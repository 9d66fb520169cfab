"""The thesis's general results, each tried on small random networks or on a counter-example."""

from collections.abc import Iterable

import numpy as np

from bankcap.hong.exhibits import bound_checks, capital_checks, payment_checks, sale_checks
from bankcap.hong.exhibits import counterexamples as examples
from bankcap.hong.exhibits.trials import Sale, Trials, at_most, in_all, same
from bankcap.hong.parameters import DefaultCosts, Goal
from bankcap.hong.programs.printed import Program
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


def _meets_limit(held: float, risk: float) -> Claim:
    return Claim(
        at_most(risk, examples.LIMIT),
        f"The program holds {held:.2f} of capital and leaves a risk of {risk:.1f}, against a "
        f"limit of {examples.LIMIT:g}",
    )


def fire_sale_programs(cases: dict[str, examples.Case]) -> dict[str, Claim]:
    def finds_equilibrium(name: str) -> Claim:
        case = cases[name]
        theirs, ours = examples.in_words(case.printed), examples.in_words(case.equilibrium)
        return Claim(case.agrees, f"The program {theirs}; the equilibrium {ours}")

    def capital(sale: Sale, prioritized: bool = True) -> Claim:
        return _meets_limit(*examples.capital_and_risk(sale, examples.LIMIT, prioritized))

    return {
        "Propositions 5.1.2 and 5.1.3": finds_equilibrium("Eq. 5.9"),
        "Proposition 5.2.2": finds_equilibrium("Eq. 5.14"),
        "Lemma 5.2.1": finds_equilibrium("Eq. 5.14, maximising payments"),
        "Proposition 5.2.3": finds_equilibrium("Eq. 5.15"),
        "Proposition 5.2.4": finds_equilibrium("Eq. 5.17"),
        "Proposition 5.3.2": finds_equilibrium("Eq. 5.26"),
        "Proposition 5.4.1": capital(examples.HELD_BACK),
        "Socially optimal rule": capital(examples.HELD_BACK_TWO, prioritized=False),
        "Prioritized rule": capital(examples.HELD_BACK_TWO),
    }


def _within_limit(sale: Sale, prioritized: bool = True) -> bool:
    """With a limit of nine tenths of the risk without capital."""
    network = sale[0]
    limit = 0.9 * float(np.sum(network.debt - sale_checks.equilibrium(sale)[: network.size]))
    return at_most(examples.capital_and_risk(sale, limit, prioritized)[1], limit + sale_checks.CONE)


def fire_sale_programs_at_random(trials: Trials) -> dict[str, Claim]:
    """Five of those rows, on random networks in place of the counter-examples."""
    one, two = trials.sales(1), trials.sales(2)

    def reached(sale: Sale) -> bool:
        value = sale_checks.Operator(sale).assets(sale_checks.equilibrium(sale)).sum()
        return same(Program(*sale).prioritized().maximise().value, value, sale_checks.CONE)

    return {
        "Proposition 5.2.2": in_all(map(reached, one)),
        "Proposition 5.2.4": in_all(map(reached, two)),
        "Proposition 5.4.1": in_all(map(_within_limit, one)),
        "Socially optimal rule": in_all(_within_limit(sale, False) for sale in two),
        "Prioritized rule": in_all(map(_within_limit, two)),
    }


def section_of(row: str) -> str:
    """Lemma 3.1.2 belongs to Section 3.1, and so on."""
    return SECTIONS.get(row) or f"Section {row.split()[1][:3]}"


def by_section(claims: dict[str, Claim]) -> dict[str, dict[str, Claim]]:
    sections: dict[str, dict[str, Claim]] = {}
    for row in sorted(claims, key=lambda row: (section_of(row), row.split()[1:])):
        sections.setdefault(section_of(row), {})[row] = claims[row]
    return sections
