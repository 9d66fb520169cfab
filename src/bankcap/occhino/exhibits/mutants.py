"""Models that are wrong on purpose, to see how many matches each would keep."""

import pandas as pd

from bankcap.occhino.calibration import Targets, calibrate
from bankcap.occhino.exhibits.experiments import Experiments
from bankcap.occhino.exhibits.tables import NUMBERS, PERCENT, TABLES
from bankcap.report.power import Mutant

# The cost of equity acts only where the requirement is chosen or changed in period 1.
OF_POLICY = ("Table 5", "Section 4.1", "Section 4.3.2")
OF_SHOCKS = tuple(exhibit for exhibit in NUMBERS if exhibit not in OF_POLICY)


def wrong_parameters(study: Experiments) -> list[Mutant]:
    """Each wrong model is recalibrated, so it still meets every other target."""
    par, spread = study.parameters, Targets(Xb=1.2 * Targets().Xb)
    wrong = {
        "α 10% lower": (calibrate(par.replace(alpha=0.9 * par.alpha)), tuple(NUMBERS)),
        "target spread 20% higher": (calibrate(par, spread), tuple(NUMBERS)),
        "ν 10% lower": (calibrate(par.replace(nu=0.9 * par.nu)), OF_SHOCKS),
        "C 25% higher": (calibrate(par.replace(C=1.25 * par.C)), OF_POLICY),
    }
    return [
        Mutant(name, {exhibit: NUMBERS[exhibit](other) for exhibit in exhibits})
        for name, (parameters, exhibits) in wrong.items()
        for other in [Experiments(parameters, study.three_point_shocks, study.optimum)]
    ]


def wrong_columns(study: Experiments) -> Mutant:
    """Each table that compares two economies, with the two swapped."""

    def swapped(table: pd.DataFrame) -> pd.DataFrame:
        if PERCENT not in table:
            return table.iloc[:, [3, 4, 5, 0, 1, 2]].set_axis(table.columns, axis="columns")
        reverse = 100 * (1 / (1 + table[PERCENT] / 100) - 1)
        return pd.concat([table.iloc[:, [1, 0]], reverse], axis=1).set_axis(table.columns, axis=1)

    compared = (name for name in TABLES if name != "Table 2")
    return Mutant("the two economies swapped", {x: swapped(TABLES[x](study)) for x in compared})
