"""The notebook's sentences that depend on which banks it ran on."""

from bankcap import derived
from bankcap.duarte_eisenbach.exercise import FIRST, LAST, Study
from bankcap.duarte_eisenbach.exhibits import recovery, reruns, tables
from bankcap.duarte_eisenbach.exhibits.real_banks import RealBanks
from bankcap.report.reruns import Rerun


def source(study: Study) -> str:
    """What the run's own filings are, and what it had to do without."""
    if study.panel.simulated:
        return (
            f"This run does not have the paper's own filings of {FIRST} to {LAST}, so its "
            "empirical rows in the ledger are `needs-data`."
        )
    banks = study.filers.banks
    span = f"{banks['date'].nunique()} quarters from {banks['date'].min()} to {banks['date'].max()}"
    parts = [
        f"**Your {study.panel.label}** come first in each exhibit: "
        f"{banks['bank'].nunique():,} banks in {span}."
    ]
    if not study.replicating:
        parts.append(f"These are not the paper's {FIRST} to {LAST}, so they earn no verdicts.")
    if study.targets is None:
        parts.append(
            "Too few of the quarters are consecutive to estimate targets. Each bank's target is "
            "its actual leverage, and the speed is 1."
        )
    elif absent := tables.absent_regressors(study):
        parts.append(
            f"There are no data for these regressors, which are dropped: {', '.join(absent)}."
        )
    if study.macro("financial_assets") is None:
        parts.append(
            "No series of the financial sector covers them, so outside wealth is constant."
        )
    return " ".join([*parts, *study.panel.notes])


def stale(real: RealBanks) -> list[str]:
    return [
        f"**Stale: {sample.name}**, as {sample.data.stale} Its exhibits are marked, and it gives "
        f"no retests. {derived.REMEDY}"
        for sample in real.stale
    ]


def index(real: RealBanks) -> list[str]:
    """The main findings on the path of the index."""
    found = []
    if real.own:
        path = real.own.study.benchmark.series("index")
        whose = "the paper's quarters" if real.own.study.replicating else "your filings"
        found.append(
            f"On {whose}, from 100 in {path.index[0]}, the index peaks at {path.max():.0f} in "
            f"{path.idxmax()} and ends at {path.iloc[-1]:.0f}."
        )
    sample = real.samples["commercial_banks"]
    if not sample.data.stale:
        peaks = tables.peaks(sample.results)
        usual, others = peaks.loc["Benchmark"], peaks["Peak"]
        early = tables.other_indices(sample.results).loc["2007Q1"]
        found += [
            f"On US commercial banks, from 100 in {sample.dates[0]}, the index is at "
            f"{early['Benchmark']:.0f} in 2007Q1, peaks at {usual['Peak']:.0f} in "
            f"{usual['Peak in']} and ends at {usual['Last']:.0f} in {sample.dates[-1]}. The "
            "paper's climbs from 2004, and more than doubles by 2008Q3.",
            "That gap depends on measurement. These banks report book equity, which rises with "
            "goodwill. With leverage held fixed the index is at "
            f"{early[tables.FIXED_LEVERAGE]:.0f} in 2007Q1 and peaks at "
            f"{others[tables.FIXED_LEVERAGE]:.0f}. With constant outside wealth, one of the "
            f"paper's variations, it peaks at {others['Constant wealth']:.0f}.",
        ]
    return [*found, *stale(real)]


def retests(real: RealBanks) -> list[str]:
    """How the published results fare, counting each once."""
    table = real.report.retests
    if table.empty:
        return []
    held = (table["verdict"] == "holds").groupby([table[k] for k in ("exhibit", "row", "column")])
    always, ever = held.all().sum(), held.any().sum()
    return [
        f"Of {held.ngroups} published results retested on other real banks, {always} hold on every "
        f"sample that can test them, {ever - always} on some, and {held.ngroups - ever} on none. "
        "A retest is evidence, and no replication: the banks and the years are not the paper's."
    ]


def planted(study: Study) -> str:
    """What the rolling regressions find in simulated filings."""
    if study.panel.truth is None or study.targets is None:
        return "This run has no planted targets to find. Set `filings.source` to `simulated`."
    matched = recovery.matched_targets(study)
    correlation = matched["target"].corr(matched["target_planted"])
    return (
        f"The rolling regressions find a mean speed of {study.targets.speeds.mean():.3f} where "
        f"{study.panel.truth.speed:g} was planted. Their targets have a correlation of "
        f"{correlation:.3f} with the planted ones."
    )


def theory(tried: list[Rerun]) -> list[str]:
    """The main findings on Sections 2 and 3."""
    targets, sets = reruns.with_a_target(tried)
    return [
        "The paper's formulas split the index exactly, by bank and by factor, on random balance "
        "sheets. Its two definitions of an asset's systemicness are not the same, though both sum "
        "to the index.",
        "A cost of selling gives a bank a band of leverage, but not always the target that partial "
        "adjustment needs. The paper prints no parameter values. Ours were picked to give a "
        f"target, and {targets} of {sets} sets that move one of them by a quarter keep it.",
        "The closed form for sales of two assets has two wrong signs, and its linear form slopes "
        "the wrong way. The index uses neither.",
    ]


def outcome(real: RealBanks) -> str:
    """This paper's line in the comparison of all five."""
    replicated = real.own and real.own.study.replicating
    lead = (
        ""
        if replicated
        else "The index splits as the paper says. The paper's own sample was not in this run. "
    )
    return lead + index(real)[0]
