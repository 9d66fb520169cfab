"""What the paper leaves to us, and the other values at which each check is rerun."""

from typing import Any, NamedTuple

from bankcap.occhino.model import PRINTED_SHOCK, SMALL_SHOCK


class Choices(NamedTuple):
    """Our values. The figures' axes are not known, and the text's comparisons are in words."""

    least_risk: float = 0.5  # times the calibrated sigma_xi
    most_risk: float = 1.5
    least_kappa: float = 0.05
    most_kappa: float = 0.15
    reach: float = PRINTED_SHOCK  # of a period-2 shock, in Figures 3 and 6
    span: float = 1.0  # times each period-1 shock's range, in Figure 10
    distortion: str = "distortion"  # the variable that measures debt overhang
    sizes: tuple[float, float] = (SMALL_SHOCK, SMALL_SHOCK)  # of tau2 and theta2, for moments
    correlated: str = "revenue"  # the variable of each bank
    Psi_step: float | None = None  # none gives the derivative
    steps: tuple[float, float] = (-1e-4, 1e-4)  # of each shock, for the rule
    nearly_twice: float = 1.75  # or more
    about: float = 0.05  # the distance from three fifths
    minor: float = 0.5  # of the effect that comes through the optimal kappa
    near_one: float = 0.2  # the distance from one for one


def _numbers(*values: float, unit: str = "") -> dict[str, float]:
    return {f"{value:g}{unit}": value for value in values}


# For each field of `Choices`: its name in a note, and its other values by their names.
VARIED: dict[str, tuple[str, dict[str, Any]]] = {
    "least_risk": ("the lowest volatility checked", _numbers(0.25, 1, unit=" × the benchmark")),
    "most_risk": (
        "the highest volatility checked",
        _numbers(1.25, 2, 2.35, unit=" × the benchmark"),
    ),
    "least_kappa": ("the lowest requirement checked", _numbers(0.025, 0.1)),
    "most_kappa": ("the highest requirement checked", _numbers(0.125, 0.2)),
    "reach": ("the range of period-2 shocks", {"±0.025": 0.025, "±0.075": 0.075}),
    "span": ("the range of period-1 shocks", _numbers(0.5, 1.2, unit=" × ours")),
    "distortion": (
        "the measure of debt overhang",
        {"the spread": "Xb", "the chance of default": "default_probability"},
    ),
    "sizes": (
        "the shocks behind the moments",
        {
            "±0.005": (0.005, 0.005),
            "±0.02": (0.02, 0.02),
            "net worth alone": (SMALL_SHOCK, 0.0),
            "technology alone": (0.0, SMALL_SHOCK),
        },
    ),
    "correlated": ("the variable that is correlated", {"profit": "profit", "default": "default"}),
    "Psi_step": ("the step behind the spillover", _numbers(-SMALL_SHOCK, SMALL_SHOCK)),
    "steps": (
        "the step behind the rule",
        {
            "±0.00001": (-1e-5, 1e-5),
            "±0.005": (-0.005, 0.005),
            "down 0.005": (-0.005, 0.0),
            "up 0.005": (0.0, 0.005),
        },
    ),
    "nearly_twice": ("the least that is nearly twice", _numbers(1.6, 1.9)),
    "about": ("the margin around three fifths", _numbers(0.025, 0.1)),
    "minor": ("the share that is minor", _numbers(0.25, 1)),
    "near_one": ("the margin around one for one", _numbers(0.1, 0.3)),
}
