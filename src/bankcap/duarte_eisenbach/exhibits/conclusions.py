"""The claims of the abstract and the conclusion, and the introduction's claim for Section 3."""

from dataclasses import replace

from bankcap.duarte_eisenbach.exhibits import reruns
from bankcap.duarte_eisenbach.exhibits.real_banks import RealBanks
from bankcap.report.conclusions import Conclusion
from bankcap.report.reruns import Rerun

_UNLIKE = (
    "The retests use commercial banks, with no broker-dealers and with book equity that counts "
    "goodwill. One sample holds the speed at 1, which removes the paper's main cause of the rise "
    "and the fall, and the other starts after the rise begins."
)
_ON_FILINGS = "our rules for the sample, and our reading of the claim's words"

SPLITS = Conclusion(
    "The index of fire-sale vulnerability is a sum over banks, and a product of four factors.",
    [
        ("Section 2", "Banks' systemicness sums to AV"),
        ("Section 2", "The four factors multiply to AV (eq. 6)"),
    ],
    "It is algebra, checked on random balance sheets. The formulas take a uniform shock, and no "
    "bank that has to sell everything.",
)
STARTS = Conclusion(
    "The index starts to rise in 2004.",
    [("Figure 5", "The rise starts in 2004"), ("Figure 5", "No trend to 2003")],
)
WARNS = Conclusion(
    "The index would have warned early: it rose before any other major measure of systemic risk.",
    [
        ("Figure 12", "No other measure warns before 2007"),
        ("Figure 12", "AV rises from 2004 to 2007"),
    ],
)
DOUBLES = Conclusion("The index more than doubles by 2008.", [("Figure 5", "More than doubles")])
FACTORS = Conclusion(
    "Most of that rise comes from how fast banks cut leverage and from who holds illiquid assets.",
    [("Figure 5", "Speed and concentration explain most of the rise")],
)
FALLS = Conclusion(
    "After the crisis the index falls to about a fifth of its level in 2000.",
    [("Figure 5", "A fifth of its start in 2015-16")],
)
PREDICTS = Conclusion(
    "A bank's part of the index predicts its expected capital shortfall (SRISK) five years ahead.",
    [("Section 7", "Systemicness predicts SRISK at five years, at 1%")],
    "This is the paper's evidence that the index shows where risk builds up. 'Excellent' is read "
    "as significant at 1%, as in its introduction.",
)


def _empirical(one: Conclusion, real: RealBanks) -> Conclusion:
    lacking = [key for key in one.keys if real.report.ledger.entry(key).verdict == "needs-data"]
    if not lacking:
        return replace(one, unvaried=_ON_FILINGS)
    retested = set(real.report.retests[["exhibit", "row", "column"]].itertuples(index=False))
    return replace(one, note=_UNLIKE) if retested.intersection(lacking) else one


def _partial_adjustment(tried: list[Rerun]) -> Conclusion:
    targets, sets = reruns.with_a_target(tried)
    return Conclusion(
        "If selling is costly, a bank can have a leverage target, and after a loss move partway "
        "to it.",
        [("Figure 2", "A target by equation 18"), ("Figure 2", "Adjustment is partial")],
        "This shows only that it can. The paper prints no parameter values, and ours were picked "
        f"to give a target by eq. 18: {targets} of {sets} sets that move one of them by a quarter "
        'keep it (errata: "A leverage target need not exist"). By the definition in the text, ours '
        "have none. The claim is the introduction's, and is tested as in Figure 2.",
    )


def every(real: RealBanks, tried: list[Rerun]) -> list[Conclusion]:
    on_banks = (STARTS, WARNS, DOUBLES, FACTORS, FALLS, PREDICTS)
    return [SPLITS, *(_empirical(one, real) for one in on_banks), _partial_adjustment(tried)]
