"""The claims of the thesis's abstract and conclusion, and the rows that decide each."""

import pandas as pd

from bankcap.hong.exhibits.propositions import section_of
from bankcap.report.conclusions import Conclusion

_EVIDENCE = "Tried on small random networks, which is evidence and not proof"


def _general(*rows: str) -> list[tuple[str, str]]:
    return [(section_of(row), row) for row in rows]


def _at_random(counts: pd.DataFrame) -> str:
    wrong = counts["Tried"] - counts["Right"]
    convex, integer = wrong["Socially optimal rule"], wrong["Prioritized rule"]
    lead = f"On {counts['Tried'].max()} random networks"
    if integer and not convex:
        return f"{lead} only the integer program failed, in {integer} of them"
    return f"{lead} the convex program failed in {convex}, and the integer one in {integer}"


def conclusions(at_random: pd.DataFrame) -> list[Conclusion]:
    """`at_random` says how often each fire-sale program is right on random networks."""
    return [
        Conclusion(
            "Optimal capital solves a linear program, or with default costs a mixed-integer one.",
            _general(
                "Proposition 3.3.1, capital", "Proposition 3.3.2, capital", "Proposition 4.2.1"
            ),
            _EVIDENCE,
        ),
        Conclusion(
            "With default costs, an iterative algorithm raises a lower bound up to the optimum.",
            _general("Proposition 4.3.1", "Algorithm 1"),
            f"{_EVIDENCE}. Each round adds the largest losses, as the text says",
        ),
        Conclusion(
            "Under expected loss, penalised foresight gives a lower bound at least as tight as "
            "ignoring default costs.",
            _general("Lemma 4.5.2", "Lemma 4.5.4"),
            f"{_EVIDENCE}. The regulator foresees returns and pays the gradient penalty. "
            "Lemma 4.5.2 is Brown and Smith's",
        ),
        Conclusion(
            "On five real banks the bounds are close, and one more round can reach the optimum.",
            [("Figure 4.1", "Small gaps"), ("Figure 4.2", "One more round")],
        ),
        Conclusion(
            "With several illiquid assets, the main text's programs give equilibrium payments for "
            "a selling rule.",
            _general("Proposition 5.2.2", "Proposition 5.2.4"),
            "Programs 5.14 and 5.17 gain by leaving debts unpaid to hold prices up. The appendix's "
            "eq. A.69 does force sales with several assets, and our corrected program follows it "
            '(errata: "The later fire-sale programs reward not selling")',
        ),
        Conclusion(
            "Its convex and integer programs give optimal capital under fire sales on any network.",
            _general("Socially optimal rule", "Prioritized rule"),
            "One three-bank network refutes both programs, and the reruns vary its numbers "
            f'(errata: "Program 5.28 can understate capital"). {_at_random(at_random)}',
        ),
        Conclusion(
            "Fire sales raise optimal capital by different amounts at different banks.",
            [("Figure 5.2", "Uneven rises")],
        ),
        Conclusion(
            "Changing the network's links moves some banks' optimal capital far more than others'.",
            [("Figure 5.7", "Links matter")],
            "This is no refutation of the finding: at the printed price impacts no bank needs any "
            'capital, so nothing can move. They look too small (errata: "The two price impacts")',
            unvaried="how holdings and returns are read",
        ),
    ]
