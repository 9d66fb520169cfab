"""Run the study of US banks under one set of assumptions."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from bankcap.errors import InputError, suggest
from bankcap.hong.model import Problem
from bankcap.results import Result
from bankcap.us_banks import measures, solver, sources, system, yardsticks
from bankcap.us_banks.parameters import METHODS, MODELS, Assumptions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHOWN = 8  # of the largest banks


@dataclass(frozen=True, eq=False)
class Study(Result):
    """Optimal capital for the largest US banks, beside simpler rules and actual capital.

    Attributes
    ----------
    model, method, assumptions
        What was solved.
    banks
        By bank, in billions of dollars: optimal ``capital``, capital when standing ``alone``, and
        the common equity that is ``held`` and ``required``. ``failure`` is the share of fresh
        scenarios in which the bank fails with its optimal capital.
    measures
        Figures for the whole system, with the proven ``gap``. docs/us_banks.md lists them.
    problem
        The network, the scenarios and the goal, for ``hong.solve`` or ``problem.risk``.
    """

    model: str
    method: str
    assumptions: Assumptions
    banks: pd.DataFrame
    measures: pd.Series
    problem: Problem

    def to_frame(self) -> pd.DataFrame:
        """One row for each bank."""
        return self.banks.reset_index()

    def _answer(self) -> Sequence[str | pd.DataFrame]:
        found = self.measures
        return [
            f"{len(self.banks)} US banks in {self.assumptions.date} ({self.model}, {self.method}), "
            f"on modelled scenarios.\nOptimal capital is ${found['capital']:,.0f} billion, "
            f"{found['capital'] / found['assets']:.2%} of assets, at a risk of "
            f"${found['risk']:,.1f} billion. The proven gap is {100 * found['gap']:.2g}%.",
            self.banks[["name", "assets", "capital", "alone", "held", "required"]].head(_SHOWN),
        ]

    def _cautions(self) -> Sequence[str]:
        return ["This is research, not supervisory advice."]

    def _evidence(self) -> Sequence[str | pd.DataFrame]:
        return [self.to_frame(), self.measures.rename_axis("measure").reset_index(name="value")]

    def _draw(self, ax: Axes) -> None:
        from bankcap.us_banks import plots

        plots.against_required(self.banks, ax)


def study(
    raw: str | os.PathLike[str] = "data/raw",
    model: str = "no-frictions",
    method: str = "max-entropy",
    *,
    gap: float | None = None,
    node_limit: int | None = None,
    **assumptions: object,
) -> Study:
    """Find optimal capital for the holding companies that file the FR Y-15 and the FR Y-9C.

    The scenarios are modelled. This is research, not supervisory advice.

    Parameters
    ----------
    raw
        The folder that ``bankcap fetch real-data`` filled.
    model
        ``no-frictions``, ``default-costs`` or ``fire-sales``.
    method
        How the network is estimated: ``max-entropy`` or ``min-density``.
    gap, node_limit
        Where the search stops. By default, where the notebook's does.
    **assumptions
        Changes to `Assumptions`, such as ``share=0.25`` or ``date="2022Q1"``.

    Returns
    -------
    Study
        Its ``to_frame()`` lists the banks, and its ``measures`` are of the whole system.

    Examples
    --------
    >>> import bankcap as bc
    >>> result = bc.us_banks.study("data/raw", "default-costs", share=0.25, marked=0.5)
    >>> table, ax = result.to_frame(), result.plot()
    """
    for kind, name, known in (("model", model, MODELS), ("method", method, METHODS)):
        if name not in known:
            hint = suggest(name, known) or f" Choose from {', '.join(known)}."
            raise InputError(f"There is no {kind} {name!r}.{hint}")
    given = Assumptions().replace(**assumptions)
    data = sources.load(Path(raw).expanduser(), given.date)
    problem = system.problem_of(data, model, method, given)
    usual = solver.effort_for(problem)
    effort = solver.Effort(
        usual.gap if gap is None else gap, usual.node_limit if node_limit is None else node_limit
    )
    table, figures = measure(problem, data, given, effort)
    return Study(model, method, given, table, pd.Series(figures, dtype=float), problem)


def measure(
    problem: Problem, data: sources.Sources, given: Assumptions, effort: solver.Effort
) -> tuple[pd.DataFrame, dict[str, float]]:
    """A study's table of banks, and its figures for the whole system."""
    found = solver.solve(problem, effort)
    apart = solver.solve(system.unlinked(problem, list(range(problem.network.size))), effort)
    fresh = system.afresh(problem, data, given)
    table = measures.by_bank(data.banks, found.capital).assign(
        alone=yardsticks.standing_alone(problem),
        failure=fresh.clear(found.capital).defaulted.mean(axis=0),
    )
    return table, {
        **measures.totals(found, table),
        "alone": table["alone"].sum(),
        "apart": apart.capital.sum(),
        **measures.debts_add(found, apart),
        **measures.against_simpler_rules(fresh, table),
        **measures.with_actual(table),
        **measures.added_with_surcharge(table),
    }
