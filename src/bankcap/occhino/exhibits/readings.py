"""What the model gives as printed, and what each of our departures from it changes."""

from collections.abc import Mapping

import pandas as pd

from bankcap.errors import NoEquilibriumError
from bankcap.occhino.api import solve
from bankcap.occhino.calibration import calibrate
from bankcap.occhino.exhibits.experiments import Experiments
from bankcap.occhino.exhibits.labels import LABELS
from bankcap.occhino.exhibits.tables import NUMBERS, ROWS, TABLES
from bankcap.occhino.parameters import Parameters
from bankcap.occhino.policy import Optimum, optimal_requirement

HALF_DIGIT = 0.00005
RECALIBRATED = "As printed, recalibrated"
DEFAULT = "With D1–D4 (the default)"
WITH_D5 = "Default with D5 (a diagnostic)"
FLOORED = "Default with junior payoffs floored"
ROUNDED = "Default with Table 2's parameters"

# A version's name, its readings, and whether it takes Table 2's rounded parameters.
VERSIONS = (
    ("As printed, with Table 2's parameters", "", True),
    (RECALIBRATED, "", False),
    ("With D1 alone", "D1", False),
    (DEFAULT, "D1 D2 D3 D4", False),
    ("Default without D1", "D2 D3 D4", False),
    ("Default without D2", "D1 D3 D4", False),
    ("Default without D3", "D1 D2 D4", False),
    ("Default without D4", "D1 D2 D3", False),
    (WITH_D5, "D1 D2 D3 D4 D5", False),
    (FLOORED, "D1 D2 D3 D4 floor", False),
    (ROUNDED, "D1 D2 D3 D4", True),
)
SWITCHES = {
    "D1": "fair_equity",
    "D3": "rate_at_mean_price",
    "D4": "consume_all_output",
    "D5": "shock_in_loan_return",
    "floor": "junior_floor",
}


def gaps(study: Experiments, published: Mapping[str, pd.DataFrame]) -> pd.Series:
    """The absolute gap in each published cell, by table, row and column."""
    cells = {name: (TABLES[name](study) - table).stack() for name, table in published.items()}
    return pd.concat(cells).dropna().abs()


def versions(
    published: Mapping[str, pd.DataFrame], near: Optimum | None = None
) -> dict[str, Experiments]:
    """The economy under each set of readings. Each optimum is sought around `near`.

    Versions without D2 have no aggregate uncertainty: see `printed_uncertainty`.
    """
    studies, near = {}, near or optimal_requirement()
    for name, readings, rounded in VERSIONS:
        switches = {switch: key in readings.split() for key, switch in SWITCHES.items()}
        parameters = Parameters().replace(**switches)
        if rounded:
            table = published["Table 2"][""]
            printed = {x: table[LABELS[x].row] for x in ROWS["parameters"].split()}
            parameters = parameters.replace(**printed)
        else:
            parameters = calibrate(parameters)
        studies[name] = Experiments(parameters, "D2" in readings, near)
    return studies


def comparison(
    published: Mapping[str, pd.DataFrame], studies: Mapping[str, Experiments] | None = None
) -> pd.DataFrame:
    """Each version's match with Tables 2-6, and its main results."""
    rows = {name: _row(one, published) for name, one in (studies or versions(published)).items()}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Version")


def match(study: Experiments, published: Mapping[str, pd.DataFrame]) -> dict[str, object]:
    """How many published cells one version gives, to the printed digit and nearly."""
    gap = gaps(study, published)
    exact = (gap <= HALF_DIGIT).groupby(level=0).sum()
    return {
        "Exact": int(exact.sum()),
        "By table": ", ".join(map(str, exact)),
        "Within 0.001": int((gap <= 0.001).sum()),
        "Largest gap": float(f"{gap.max():.2g}"),
    }


def _row(study: Experiments, published: Mapping[str, pd.DataFrame]) -> dict[str, object]:
    steady, strict = study.economy(), study.economy(None, **study.high_kappa)
    return match(study, published) | {
        "Ψ": round(steady.Psi(), 3),
        "l1 at κ = 0.15, % change": round(100 * (strict.period1.l1 / steady.period1.l1 - 1), 2),
        "Optimal κ": round(study.optimum.kappa, 4),
    }


def numbers(study: Experiments) -> dict[str, object]:
    """Every number that the paper prints from its model, by exhibit."""
    return {exhibit: answer(study) for exhibit, answer in NUMBERS.items()}


def printed_uncertainty(parameters: Parameters) -> str:
    """What the solver says of the printed, uniform distribution of shocks."""
    try:
        equilibrium = solve(parameters.replace(uncertainty="uniform"))
    except NoEquilibriumError as error:
        return str(error)
    return f"There is an equilibrium, with a spread of {equilibrium.period2().Xb:.4f} points."
