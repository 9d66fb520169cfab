"""What the text says of the speed and of the path of the index: Figures 4, 5 and 12."""

import pandas as pd

from bankcap.duarte_eisenbach.exhibits.checks import BASE, END, Checks, listed, roughly
from bankcap.duarte_eisenbach.measures import growth_shares
from bankcap.duarte_eisenbach.stored import Results
from bankcap.report import Claim

SPECIFIC = ["speed", "illiquidity_concentration"]  # the factors that belong to fire sales alone

CHECKS = Checks()
check = CHECKS.add


def _change(study: Results, column: str, first: str, last: str) -> float:
    """In percent."""
    path = study.benchmark.series(column)
    return float(100 * (path[last] / path[first] - 1))


def _means(study: Results) -> pd.DataFrame:
    assert study.adjustment is not None
    return study.adjustment[["leverage", "target"]]


def _index(study: Results) -> pd.Series:
    return study.benchmark.series("index")


def to_peak(study: Results) -> pd.DataFrame:
    return study.benchmark.quarters.set_index("date").loc[:"2008Q3"]


@check(4, "Speed peaks in the crisis", needs="2006Q4 2010Q1", estimated=True)
def _speed_peaks(study: Results) -> Claim:
    speed = study.benchmark.series("speed")
    in_crisis = speed.idxmax() in speed["2007Q1":"2009Q4"].index
    return Claim(in_crisis, f"{speed.max():.2f} in {speed.idxmax()}")


@check(4, "Targets are close to leverage, and smoother", estimated=True)
def _smooth_targets(study: Results) -> Claim:
    means = _means(study)
    gap, moves = (means["target"] - means["leverage"]).abs().mean(), means.diff().std()
    return Claim(
        bool(gap < 1 and moves["target"] < moves["leverage"]),
        f"Mean gap {gap:.2f}; standard deviation of changes: {listed(moves, '.2f')}",
    )


@check(
    4,
    "Leverage outruns its target in 2007-08",
    span="2006Q4 2008Q3",
    needs="2006Q4 2008Q3",
    estimated=True,
)
def _leverage_outruns(study: Results) -> Claim:
    rise = _means(study).loc["2008Q3"] - _means(study).loc["2006Q4"]
    return Claim(
        bool(rise["leverage"] > 2 * abs(rise["target"])), f"Change: {listed(rise, '+.2f')}"
    )


@check(5, "No trend to 2003", span=f"{BASE} 2003Q4", needs="2002Q4 2003Q4")
def _no_trend(study: Results) -> Claim:
    return roughly(_index(study)["2003Q4"], 100, " in 2003Q4")


@check(5, "The rise starts in 2004", span="2003Q4 2008Q3", needs="2003Q4 2008Q3")
def _rise_starts(study: Results) -> Claim:
    above = _index(study)["2004Q4":"2008Q3"] > _index(study)["2003Q4"]
    return Claim(bool(above.all()), f"Above 2003Q4 in {above.sum()} of {len(above)} quarters")


@check(5, "Steady rise from 2004", span="2004Q1 2008Q3", needs="2006Q4 2008Q3")
def _steady_rise(study: Results) -> Claim:
    rising = _index(study)["2004Q1":"2008Q3"].diff().dropna() > 0
    return Claim(bool(rising.mean() >= 2 / 3), f"Up in {rising.sum()} of {len(rising)} quarters")


@check(5, "Peak in 2008Q3", needs="2008Q3")
def _peak(study: Results) -> Claim:
    peak = _index(study).idxmax()
    return Claim(str(peak) == "2008Q3", f"Peak in {peak}")


@check(5, "More than doubles", span=f"{BASE} 2008Q3", needs="2006Q4 2008Q3")
def _doubles(study: Results) -> Claim:
    peak = _index(study)[:"2008Q4"].max()
    return Claim(bool(peak > 200), f"Peak of {peak:.0f}")


@check(5, "Sharp fall in 2009", span="2008Q4 2009Q4", needs="2008Q4 2009Q4")
def _sharp_fall(study: Results) -> Claim:
    change = _change(study, "index", "2008Q4", "2009Q4")
    return Claim(change < -25, f"{change:+.1f}%")


@check(5, "Back at its start in mid 2010", span=f"{BASE} 2010Q3", needs="2006Q4 2010Q2 2010Q3")
def _back(study: Results) -> Claim:
    return roughly(_index(study)["2010Q2":"2010Q3"].mean(), 100)


@check(5, "A fifth of its start in 2015-16", needs="2006Q4 2015Q1")
def _a_fifth(study: Results) -> Claim:
    return roughly(_index(study)["2015Q1":END].mean(), 20)


@check(
    5, "Speed rises into the crisis", span="2006Q1 2009Q4", needs="2006Q4 2009Q4", estimated=True
)
def _speed_rises(study: Results) -> Claim:
    speed = study.benchmark.series("speed")
    rise = speed["2007Q1":"2009Q4"].max() / speed["2006Q1":"2006Q4"].min() - 1
    return roughly(100 * rise, 70, "%")


@check(5, "Concentration rises from 2002 to 2007", span="2002Q4 2007Q1", needs="2002Q4 2007Q1")
def _concentration_rises(study: Results) -> Claim:
    return roughly(_change(study, "illiquidity_concentration", "2002Q4", "2007Q1"), 25, "%")


@check(
    5,
    "Speed and concentration explain most of the rise",
    span=f"{BASE} 2008Q3",
    needs="2006Q4 2008Q3",
    estimated=True,
)
def _specific_growth(study: Results) -> Claim:
    spans = (to_peak(study).loc[first:] for first in (None, "2004Q1"))
    shares = {str(span.index[0]): growth_shares(span)[SPECIFIC].sum() for span in spans}
    evidence = ", ".join(f"{share:.0%} from {first}" for first, share in shares.items())
    return Claim(bool(min(shares.values()) > 0.5), evidence)


@check(5, "Leverage falls in late 2008", span="2008Q3 2009Q1", needs="2008Q3 2009Q1")
def _leverage_falls(study: Results) -> Claim:
    change = _change(study, "leverage", "2008Q3", "2009Q1")
    return Claim(change < 0, f"{change:+.1f}%")


@check(5, "Relative size rises in early 2009", span="2008Q4 2009Q2", needs="2008Q4 2009Q2")
def _size_rises(study: Results) -> Claim:
    change = _change(study, "relative_size", "2008Q4", "2009Q2")
    return Claim(change > 0, f"{change:+.1f}%")


def _trend(figure: int, row: str, column: str, sign: int, span: str, needs: str) -> None:
    """Check that a factor moves one way, from the first year of a span to the last."""

    @check(figure, row, span=span, needs=needs, estimated=column == "speed")
    def _(study: Results) -> Claim:
        path = study.benchmark.series(column)[slice(*span.split())]
        change = path.iloc[-4:].mean() / path.iloc[:4].mean() - 1
        return Claim(bool(sign * change > 0), f"{change:+.1%}")


_BEFORE, _AFTER = (f"{BASE} 2006Q4", "2002Q4 2006Q4"), (f"2010Q1 {END}", "2010Q1 2014Q4")
_trend(4, "Speed falls after the crisis", "speed", -1, *_AFTER)
_trend(5, "Speed falls until 2006", "speed", -1, *_BEFORE)
_trend(5, "Concentration falls from 2013", SPECIFIC[1], -1, f"2013Q1 {END}", "2013Q1 2014Q4")
_trend(5, "Relative size rises before the crisis", "relative_size", 1, *_BEFORE)
_trend(5, "Leverage rises before the crisis", "leverage", 1, *_BEFORE)
_trend(5, "Relative size falls at the end", "relative_size", -1, *_AFTER)
_trend(5, "Leverage falls at the end", "leverage", -1, *_AFTER)


@check(12, "AV rises from 2004 to 2007", span="2004Q1 2007Q1", needs="2003Q1 2007Q1")
def _early_warning(study: Results) -> Claim:
    av = _index(study)
    steps = (100 * av / av["2003Q1"])["2004Q1":"2007Q1"].diff().dropna()
    return Claim(
        bool(steps.sum() > 0 and (steps > 0).mean() > 2 / 3),
        f"{steps.sum():+.0f} points, with a rise in {(steps > 0).sum()} of 12 quarters",
    )
