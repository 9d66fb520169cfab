"""The claims of the abstract and the conclusion, and the introduction's claim for Section 3."""

from dataclasses import replace

from bankcap.duarte_eisenbach.exhibits import reruns, tables
from bankcap.duarte_eisenbach.exhibits.claims_index import SPECIFIC
from bankcap.duarte_eisenbach.exhibits.real_banks import RealBanks
from bankcap.duarte_eisenbach.exhibits.samples import RealSample
from bankcap.duarte_eisenbach.measures import growth_shares
from bankcap.report.conclusions import Conclusion
from bankcap.report.reruns import Rerun

_UNLIKE = (
    "These are commercial banks from {start}, with no broker-dealers, with book equity that counts "
    "goodwill, and with {speed}."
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


def nearest(one: Conclusion, real: RealBanks) -> RealSample | None:
    """Of the samples that retest all of its rows, the one with most of the paper's quarters."""
    retested = set(real.report.retests[["sample", "exhibit", "row", "column"]].itertuples(False))
    able = [x for x in real.samples.values() if all((x.name, *k) in retested for k in one.keys)]
    return max(able, key=lambda sample: sample.overlap, default=None)


def _found(one: Conclusion, sample: RealSample) -> str:
    """What the sample gives, and how far that moves with what is measured."""
    paths, fixed = tables.other_indices(sample.results), tables.FIXED_LEVERAGE
    if one is STARTS:
        change = paths.loc["2004Q4"] / paths.loc["2003Q4"] - 1
        return (
            f"Their index changes by {change['Benchmark']:+.0%} in 2004, but by "
            f"{change[fixed]:+.0%} without the factor of leverage, which goodwill distorts."
        )
    if one is DOUBLES:
        peak = paths[:"2008Q4"].max()
        return (
            f"From 100 their index reaches {peak['Benchmark']:.0f}, or {peak[fixed]:.0f} without "
            f"the factor of leverage, or {peak['Constant wealth']:.0f} if outside wealth is fixed."
        )
    if one is FACTORS:
        run_up = sample.results.benchmark.quarters.set_index("date").loc[:"2008Q3"]
        return (
            f"From that late start their index rises by {run_up['index'].iloc[-1] - 100:.0f}% to "
            f"2008Q3, and the two factors give {growth_shares(run_up)[SPECIFIC].sum():.0%} of it."
        )
    return (
        f"From 100 their index ends at {paths['Benchmark'].iloc[-1]:.0f} in {sample.dates[-1]}, "
        "without the fall in speed that is part of the paper's decline."
    )


def _empirical(one: Conclusion, real: RealBanks) -> Conclusion:
    """The ledger judges the claim if it has the data, and else the nearest sample does."""
    if all(real.report.ledger.entry(key).verdict != "needs-data" for key in one.keys):
        return replace(one, unvaried=_ON_FILINGS)
    if (sample := nearest(one, real)) is None:
        return one
    estimated = sample.results.adjustment is not None
    speed = "a speed estimated without income data" if estimated else "the speed held at 1"
    unvaried = f"book equity in place of tier 1 capital, {speed}, and our price impacts"
    note = f"{_UNLIKE.format(start=sample.dates[0], speed=speed)} {_found(one, sample)}"
    return replace(one, note=note, sample=sample.name, unvaried=unvaried)


def _partial_adjustment(tried: list[Rerun]) -> Conclusion:
    targets, sets = reruns.with_a_target(tried)
    return Conclusion(
        "If selling is costly, a bank has a leverage target and after a loss moves partway to it.",
        [("Figure 2", "A target by equation 18"), ("Figure 2", "Adjustment is partial")],
        "The introduction claims this, and it is tested without share issues, as in Figure 2. The "
        "paper prints no parameter values: ours were picked to give a target, and "
        f"{targets} of {sets} sets that change one of them keep it "
        '(errata: "A leverage target need not exist").',
    )


def every(real: RealBanks, tried: list[Rerun]) -> list[Conclusion]:
    on_banks = (STARTS, WARNS, DOUBLES, FACTORS, FALLS, PREDICTS)
    return [SPLITS, *(_empirical(one, real) for one in on_banks), _partial_adjustment(tried)]
