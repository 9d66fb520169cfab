"""The claims of the abstract and of chapter 5, each with the rows that test it."""

from collections.abc import Mapping

from bankcap.report.conclusions import Conclusion
from bankcap.rosen.exhibits.experiments import HIGH_PENALTY, PENALTY_ALONE
from bankcap.rosen.exhibits.tables import weighted_value
from bankcap.rosen.results import Equilibrium

_BEST = "Section 3.3"
_SELLING = "Only the largest banks sell much"


def _buffers(found: Equilibrium) -> str:
    first, second = (bank.buffer or 0.0 for bank in found.banks)
    return f"voluntary buffers of {first:.0%} and {second:.0%}"


def conclusions(
    best: Mapping[str, Equilibrium], outside: Mapping[str, Equilibrium]
) -> list[Conclusion]:
    """`best` has each family's best policy, and `outside` those beyond our bounds."""
    penalty_alone, high = outside[PENALTY_ALONE], outside[HIGH_PENALTY]
    buffered = (
        f" At a penalty of {high.parameters.phi:g} the result rests on {_buffers(high)}, where "
        "the paper works with none."
    )
    fast, equal, slow = (best[family] for family in ("bank1", "both", "bank2"))
    return [
        Conclusion(
            "Tighter capital rules can worsen fire sales, and so raise banks' losses and systemic "
            "risk.",
            [
                ("Figure 3.3", "Bank 2 joins the fire sale"),
                ("Figure 3.3", "A small rise in the penalty adds to losses"),
                ("Figure 3.3", "A small rise in the penalty adds risk"),
            ],
            "The rule that is tightened is the penalty for falling short of capital in a crisis.",
        ),
        Conclusion(
            "The cheapest way to end systemic risk raises both capital requirements and the "
            "penalty for a shortfall.",
            [(_BEST, "Both tools are tightened")],
            f"It rests on our bounds, such as a cap of {fast.parameters.phi_max:g} on the penalty, "
            f"and the paper states none. A penalty of {penalty_alone.parameters.phi:g} alone gives "
            f"banks an average value of {penalty_alone.V:.4f}, against the paper's 1.280, but "
            f"that rests on {_buffers(penalty_alone)}, where the paper works with none.",
        ),
        Conclusion(
            "The two tools differ in cost: raised alone, the penalty can cut risk more cheaply "
            "than requirements can.",
            [(_BEST, "The penalty is the cheaper tool")],
            "Tested at the penalty of Table 3.4, which removes only part of the risk.",
        ),
        Conclusion(
            "The penalty's return falls as it rises, so requirements become the cheaper way to "
            "remove the remaining risk.",
            [
                (_BEST, "Requirements become the cheaper tool"),
                (_BEST, "The penalty's return falls"),
            ],
            "This is the paper's reason for raising both tools. The best policy must stop short "
            f"of our cap of {fast.parameters.phi_max:g} on the penalty." + buffered,
        ),
        Conclusion(
            "The cheapest policy puts the higher requirement on the banks that can sell fastest.",
            [(_BEST, "The surcharge belongs on bank 1")],
            f"With our cap of {fast.parameters.phi_max:g} on the penalty, the paper's plain "
            f"average of values is {fast.V:.4f} with the surcharge on the fast bank and "
            f"{slow.V:.4f} on the slow one. Weighted by equity those policies give "
            f"{weighted_value(fast):.4f} and {weighted_value(slow):.4f}, and equal requirements "
            f"{weighted_value(equal):.4f}." + buffered,
        ),
        Conclusion(
            "Given the regulator's aim, a surcharge pays because banks differ in how fast "
            "they can sell.",
            [(_BEST, "The surcharge is due to heterogeneity")],
            "The test is whether a surcharge also pays when the banks are identical. The paper "
            "credits the regulator's plain average of values too, which the test keeps." + buffered,
        ),
        Conclusion(
            "The fast sellers are the largest banks, the ones that now pay a capital surcharge.",
            [
                ("Figure 3.2", _SELLING),
                ("Figure 3.2", "The largest banks are no more distressed"),
            ],
            "The paper infers speed from their selling more in 2008 while no more distressed. "
            "The Call Reports can retest only the selling, of one type of security.",
        ),
        Conclusion(
            "A countercyclical buffer cuts systemic risk without drawing more banks into a fire "
            "sale.",
            [("Section 4.4", "The buffer avoids the fire-sale channel")],
            "The paper says only that this appears so, without solving it, and doubts that a "
            "regulator can act in time. We release the buffer in a crisis, as its prose says "
            '(errata: "The buffer in eq. 4.1").',
        ),
        Conclusion(
            "A stress test cuts systemic risk without drawing more banks into a fire sale.",
            [("Section 4.3", "A stress test avoids the fire-sale channel")],
            "The paper argues this without solving it, and doubts that it holds in practice. We "
            "let the test shape portfolios as a higher penalty would, at the crisis's real "
            "discount.",
        ),
    ]
