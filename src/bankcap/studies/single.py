"""One model at one point."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import get_type_hints

import pandas as pd

from bankcap.errors import InputError, suggest
from bankcap.parameters import ParameterSet, Summary
from bankcap.solved import Solved

Changes = ParameterSet | Mapping[str, object] | None


def model(paper: str | ModuleType) -> ModuleType:
    """A paper can be solved by name if its package has a module `meanings`."""
    papers = sorted(file.parent.name for file in Path(__file__).parents[1].glob("*/meanings.py"))
    name = paper.__name__.removeprefix("bankcap.") if isinstance(paper, ModuleType) else str(paper)
    if name.lower() not in papers:
        raise InputError(
            f"There is no model called '{name}'.{suggest(name, papers)} "
            f"The models are {', '.join(papers)}. For those that take your own banks, see "
            "`bankcap capital`, `bankcap clear` and `bankcap vulnerability`."
        )
    return import_module(f"bankcap.{name.lower()}")


def result_class(paper: str) -> type[Solved]:
    return get_type_hints(model(paper).solve)["return"]


def changes(paper: str | ModuleType, parameters: Changes) -> dict[str, object]:
    """The values that were set. Of a parameter set, those that are not the defaults."""
    if parameters is None or isinstance(parameters, Mapping):
        return dict(parameters or {})
    kind = model(paper).Parameters
    usual, given = kind().to_dict(), kind.given(parameters, {}).to_dict()
    return {name: value for name, value in given.items() if value != usual[name]}


def solved(paper: str, parameters: Changes, optimal: bool) -> Solved:
    """What the paper's own `solve` returns."""
    package, values = model(paper), changes(paper, parameters)
    package.Parameters().replace(**values)  # so that no other argument passes for a parameter
    return package.solve(optimal=optimal, **values)


def describe(paper: str) -> pd.DataFrame:
    """List a model's parameters, with their defaults, domains and meanings.

    Parameters
    ----------
    paper
        "rosen", "occhino" or "denicolo".
    """
    return pd.DataFrame(model(paper).Parameters().describe(), dtype=object)


def solve(paper: str, parameters: Changes = None, *, optimal: bool = False) -> Summary:
    """Solve a model by name, and give plain dictionaries. Each paper's own `solve` gives more.

    Parameters
    ----------
    paper
        "rosen", "occhino" or "denicolo".
    parameters
        The paper's `Parameters`, or a mapping of the values to change.
    optimal
        Choose the optimal policy.
    """
    return solved(paper, parameters, optimal).to_summary()
