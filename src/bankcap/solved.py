"""A paper's model at one point: its results, each with its meaning, beside the paper's own."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from decimal import Decimal
from typing import Any, ClassVar, Self

import pandas as pd

from bankcap.parameters import ParameterSet, Summary
from bankcap.results import Result

__all__: list[str] = []


def in_full(value: object) -> object:
    """An optimal policy lies on the edge of its constraint, so it is shown with every digit."""
    return Decimal(repr(float(value))) if isinstance(value, float) and value == value else value


def _table(columns: Mapping[str, Any]) -> pd.DataFrame:
    return pd.DataFrame({name: pd.Series(list(x), dtype=object) for name, x in columns.items()})


class Solved(Result):
    """What `solve` returns, for every paper that has one."""

    _TITLE: ClassVar[str]
    meanings: ClassVar[Mapping[str, str]]  # of each result and diagnostic
    _HEADLINE: ClassVar[tuple[str, ...]]  # the results that lead
    _POLICY: ClassVar[tuple[str, ...]]  # the parameters that `optimal` chooses

    search: Mapping[str, Any]  # what the search for an optimal policy found, if there was one

    @property
    def results(self) -> dict[str, Any]:
        """Each result by name. One that is undefined is None."""
        raise NotImplementedError

    @property
    def diagnostics(self) -> dict[str, Any]:
        """How well it was solved, and whether an optimum rests on a choice of ours."""
        raise NotImplementedError

    @classmethod
    def baseline(cls) -> Self:
        """The same model at the paper's parameters."""
        raise NotImplementedError

    @property
    def _parameters(self) -> ParameterSet:
        return getattr(self, "parameters")  # noqa: B009  (a field of some, a property of others)

    def to_summary(self) -> Summary:
        """The parameters, results and diagnostics as plain dictionaries."""
        return Summary(self._parameters.to_dict(), self.results, self.diagnostics)

    def tables(self) -> dict[str, pd.DataFrame]:
        """Those three as tables of names and values, as `bankcap solve --out` writes them."""
        return {
            part: _table({part[:-1]: values, "value": map(self._exact, values, values.values())})
            for part, values in asdict(self.to_summary()).items()
        }

    def _exact(self, name: str, value: object) -> object:
        return in_full(value) if self.search and name in self._POLICY else value

    def _changed(self) -> list[dict[str, Any]]:
        usual = self.baseline()._parameters.to_dict()
        described = self._parameters.describe()
        return [
            one | {"baseline": x} for one in described if one["value"] != (x := usual[one["name"]])
        ]

    def _shown(self, name: str, value: object) -> object:
        return "none" if value is None else self._exact(name, value)

    def _listed(self, names: Iterable[str]) -> pd.DataFrame:
        ours = self.results
        names = [name for name in names if name in ours]
        columns = {"result": names, "value": [self._shown(name, ours[name]) for name in names]}
        if self._changed():
            usual = self.baseline().results
            columns["baseline"] = [usual.get(name) for name in names]
        return _table(columns | {"meaning": [self.meanings[name] for name in names]})

    @classmethod
    def _leading(cls, optimal: bool) -> tuple[str, ...]:
        return (*cls._POLICY, *cls._HEADLINE) if optimal else cls._HEADLINE

    def _answer(self) -> list[str | pd.DataFrame]:
        changed = self._changed()
        at = "your parameters" if changed else "the paper's parameters"
        title = f"{self._TITLE}, at {'the optimal policy' if self.search else at}."
        if changed:
            title += " The baseline is at the paper's parameters."
        parts: list[str | pd.DataFrame] = [title, self._listed(self._leading(bool(self.search)))]
        if changed := [one for one in changed if not (self.search and one["name"] in self._POLICY)]:
            columns = {
                "changed": [one["name"] for one in changed],
                "value": [self._shown(one["name"], one["value"]) for one in changed],
                "baseline": [self._shown("", one["baseline"]) for one in changed],
                "meaning": [one["meaning"] for one in changed],
            }
            parts.append(_table(columns))
        return parts

    def _evidence(self) -> list[str | pd.DataFrame]:
        said = {*self.results, "warning", "better_with", "grid_advice"}  # above, or as cautions
        checks = {name: x for name, x in self.diagnostics.items() if name not in said}
        columns = {
            "diagnostic": list(checks),
            "value": [self._shown("", value) for value in checks.values()],
            "meaning": [self.meanings[name] for name in checks],
        }
        leading = self._leading(bool(self.search))
        return [self._listed(name for name in self.results if name not in leading), _table(columns)]

    def _cautions(self) -> list[str]:
        return [f"Warning: {self.search['warning']}"] if "warning" in self.search else []
