"""The claims of the thesis's abstract and conclusion, and the rows that decide each."""

from bankcap.hong.exhibits.propositions import section_of
from bankcap.report.conclusions import Conclusion

_EVIDENCE = "Tried on small random networks, which is evidence and not proof"


def _general(*rows: str) -> list[tuple[str, str]]:
    return [(section_of(row), row) for row in rows]


CONCLUSIONS = [
    Conclusion(
        "Optimal capital solves a linear program, or with default costs a mixed-integer one.",
        _general("Proposition 3.3.1, capital", "Proposition 3.3.2, capital", "Proposition 4.2.1"),
        _EVIDENCE,
    ),
    Conclusion(
        "With default costs, an iterative algorithm raises a lower bound up to the optimum.",
        _general("Proposition 4.3.1", "Algorithm 1"),
        f"{_EVIDENCE}. Each round adds the largest losses, as the text says",
    ),
    Conclusion(
        "Letting the regulator foresee returns, at a penalty, bounds the optimum from below.",
        _general("Lemma 4.5.2"),
        _EVIDENCE,
    ),
    Conclusion(
        "On five real banks the bounds are close, and one more round can reach the optimum.",
        [("Figure 4.1", "Small gaps"), ("Figure 4.2", "One more round")],
    ),
    Conclusion(
        "With several illiquid assets, its program gives equilibrium payments for a selling rule.",
        _general("Proposition 5.2.2", "Proposition 5.2.4"),
        "It gains by leaving debts unpaid to hold prices up. Lemma 5.1.1's program does force "
        'sales, and ours extends it (errata: "The later fire-sale programs reward not selling")',
    ),
    Conclusion(
        "Its convex and integer programs give optimal capital under fire sales on any network.",
        _general("Socially optimal rule", "Prioritized rule"),
        "A three-bank network refutes it, though the programs are often right. With the order of "
        "sales fixed, a corrected integer program is exact "
        '(errata: "Program 5.28 can understate capital")',
    ),
    Conclusion(
        "Fire sales raise optimal capital by different amounts at different banks.",
        [("Figure 5.2", "Uneven rises")],
    ),
    Conclusion(
        "Changing the network's links moves some banks' optimal capital far more than others'.",
        [("Figure 5.7", "Links matter")],
        "At the printed price impacts no bank needs any capital, so nothing moves. They look too "
        'small (errata: "The two price impacts")',
        unvaried="how holdings and returns are read",
    ),
]
