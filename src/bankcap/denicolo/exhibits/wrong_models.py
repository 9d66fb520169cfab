"""The numeric tables under models that are wrong on purpose."""

from dataclasses import replace

import pandas as pd

from bankcap.denicolo.exhibits.calibration import table_a1
from bankcap.denicolo.exhibits.layout import LAYOUTS, REGIMES
from bankcap.denicolo.exhibits.means import estimate
from bankcap.denicolo.exhibits.regimes import solve_regimes
from bankcap.denicolo.exhibits.runs import Study
from bankcap.denicolo.exhibits.tables import answers, arrange
from bankcap.denicolo.moments import Autoregression
from bankcap.denicolo.parameters import Parameters
from bankcap.report.power import Mutant

OFF = {
    "mean return on loans 10% lower": ("mu_Z", 0.9),
    "mean return on loans 10% higher": ("mu_Z", 1.1),
    "cost of expanding loans 25% higher": ("m_pos", 1.25),
}


def mutants(p: Parameters, study: Study) -> list[Mutant]:
    found = [Mutant("the next regime's values", _swapped(study.means))]
    for mutation, (name, factor) in OFF.items():
        wrong = p.replace(**{name: factor * getattr(p, name)})
        solved = solve_regimes(wrong, REGIMES, solver=study.solved.solver)
        found.append(Mutant(mutation, answers(estimate(solved.chains, study.seed))))
    return found + _shock_mutants(p, study.seed)


def _swapped(means: pd.Series) -> dict[str, pd.DataFrame]:
    """Each regime or difference with the values of the one that follows it in the table."""
    tables = {}
    for exhibit, layout in LAYOUTS.items():
        if exhibit.startswith("Table"):
            regimes = list(dict.fromkeys(regime for regime, _ in layout.values()))
            following = dict(zip(regimes, regimes[1:] + regimes[:1], strict=True))
            wrong = {key: means.get((following[key[0]], key[1])) for key in layout.values()}
            tables[exhibit] = arrange(exhibit, wrong)
    return tables


def _shock_mutants(p: Parameters, seed: int) -> list[Mutant]:
    x = Autoregression()
    tables = {
        "the other column": table_a1(p, seed).rename(columns={"X": "X-hat", "X-hat": "X"}),
        "persistence 10% lower": table_a1(
            p.replace(kappa_u=0.9 * p.kappa_u, kappa_v=0.9 * p.kappa_v),
            seed,
            x=replace(x, kappa_Z=0.9 * x.kappa_Z, kappa_D=0.9 * x.kappa_D),
        ),
        "volatility 10% higher": table_a1(
            p.replace(sigma_u=1.1 * p.sigma_u, sigma_v=1.1 * p.sigma_v),
            seed,
            x=replace(x, sigma_Z=1.1 * x.sigma_Z, sigma_D=1.1 * x.sigma_D),
        ),
    }
    return [Mutant(mutation, {"Table A1": table}) for mutation, table in tables.items()]
