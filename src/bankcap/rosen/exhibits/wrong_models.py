"""Tables 3.3 and 3.4 under other models: those wrong on purpose, and the one as printed."""

from dataclasses import replace
from typing import Any

from bankcap.report.power import Mutant
from bankcap.rosen.api import solve
from bankcap.rosen.exhibits import experiments, tables
from bankcap.rosen.exhibits.experiments import ALPHA1, ALPHA2
from bankcap.rosen.exhibits.runs import Study
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.solver import calibrate

_NAMES = {
    "gamma": "risk aversion",
    "sigma3": "volatility of asset 3",
    "phi": "initial penalty",
    "xi": "loss on loans",
    "psi3": "price impact",
}
_OFF = 1.2


def _table_3_3(p: Parameters) -> list[Any]:
    """The limits of alpha are sought from a pair at which only bank 1 sells."""
    first, second = solve(p).banks
    apart = p.replace(alpha1=ALPHA1[0], alpha2=ALPHA2[1], psi3=None)
    start = p if first.s3 == 1 and not second.sells else apart
    moments = tables.table_3_3_moments(experiments.initial_by_speed(p))
    return [tables.table_3_3_parameters(start), moments]


def _scaled(p: Parameters, name: str) -> Parameters:
    """One parameter off. The price impact is calibrated afresh, unless it is the one."""
    value = _OFF * getattr(p, name)
    changes = {"psi3": None, name: value} | ({"phi0": value} if name == "phi" else {})
    return calibrate(p.replace(**changes))


def mutants(study: Study) -> list[Mutant]:
    p, found = study.p, []
    for name in ("gamma", "sigma3", "phi"):
        answers = {"Table 3.3": _table_3_3(_scaled(p, name))}
        found.append(Mutant(f"{_NAMES[name]} {_OFF - 1:+.0%}", answers))
    for name in ("gamma", "xi", "psi3"):
        table = tables.table_3_4(replace(study, p=_scaled(p, name)).policies)
        found.append(Mutant(f"{_NAMES[name]} {_OFF - 1:+.0%}", {"Table 3.4": table}))

    limits, moments = tables.table_3_3_parameters(p), tables.table_3_3_moments(study.by_speed)
    banks = moments.set_axis([*moments.columns[2:], *moments.columns[:2]], axis="columns")
    table = tables.table_3_4(study.policies)
    policies = table.set_axis(table.columns[::-1], axis="columns")
    return [
        *found,
        Mutant("the other bank's column", {"Table 3.3": [limits, banks]}),
        Mutant("another policy's column", {"Table 3.4": policies}),
    ]


def as_printed(study: Study) -> dict[str, Any]:
    """Both tables with the risk weights of eq. 3.1."""
    printed = replace(study, p=experiments.with_printed_weights(study.p))
    return {"Table 3.3": _table_3_3(printed.p), "Table 3.4": tables.table_3_4(printed.policies)}
