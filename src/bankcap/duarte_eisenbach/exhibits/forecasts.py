"""Section 7's regressions, on the tables that the user supplied or on made-up ones."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from bankcap import workspace
from bankcap.duarte_eisenbach import forecasts
from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.exhibits.forecasts_layout import LABELS, TABLES, Column
from bankcap.duarte_eisenbach.forecasts import Forecast, srisk, stand_in, tarp
from bankcap.duarte_eisenbach.forecasts.tables import CONTROLS
from bankcap.duarte_eisenbach.measures import Vulnerability
from bankcap.econometrics.gmm import ManyInstrumentsWarning
from bankcap.errors import BankcapError, DataWarning
from bankcap.report.regressions import with_t

FEW_LAGS = 4
_TABLES: dict[str, tuple[str, Callable[[Path], pd.DataFrame], Callable[..., pd.DataFrame]]] = {
    "srisk": ("SRISK and controls", forecasts.read_srisk, stand_in.srisk),
    "tarp": ("TARP injections", forecasts.read_tarp, stand_in.tarp),
    "risk_measures": ("other measures", forecasts.read_measures, lambda *_: pd.DataFrame()),
}


@dataclass(frozen=True)
class Section7:
    """A study with the outside tables. Each regression is run when it is first asked for."""

    study: Study
    seed: int = 0
    notes: list[str] = field(default_factory=list)  # what was dropped or could not be run
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    _fits: dict[Column, Forecast | None] = field(default_factory=dict)

    @property
    def measures(self) -> Vulnerability:
        return self.study.benchmark

    @property
    def feasible(self) -> bool:
        """Whether the index runs through the years that the section looks at."""
        needed = pd.period_range("2003Q1", "2009Q1", freq="Q")
        return bool(needed.isin(self.measures.quarters["date"]).all())

    def supplied(self, *names: str) -> bool:
        """Whether these tables are the user's. Made-up banks have no real SRISK."""
        return not self.study.panel.simulated and all(map(workspace.series_file, names))

    def source(self, *names: str) -> str:
        """What an exhibit that uses these tables must say of its data."""
        parts = [("" if self.supplied(name) else "made-up ") + _TABLES[name][0] for name in names]
        return "; ".join([self.study.panel.label, *parts])

    def table(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            _, read, simulate = _TABLES[name]
            file = workspace.series_file(name) if self.supplied(name) else None
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", DataWarning)
                self._tables[name] = read(file) if file else simulate(self.measures, self.seed)
            self.notes.extend(str(warning.message) for warning in caught)
        return self._tables[name]

    @cached_property
    def _variables(self) -> pd.DataFrame:
        return srisk.assemble(self.measures, self.table("srisk"))

    def uses(self, column: Column) -> tuple[str, ...]:
        """The outside tables behind a column."""
        if isinstance(column.when, int):
            return ("srisk",)
        return ("tarp", "srisk") if column.regressors else ("tarp",)

    def _dropped(self, column: Column) -> list[str]:
        return [x for x in column.regressors if x in CONTROLS and x not in self.table("srisk")]

    def comparable(self, column: Column) -> bool:
        """Whether a column was run as in the paper, on its filings and on real outside data."""
        real = self.study.replicating and self.supplied(*self.uses(column))
        return real and not self._dropped(column) and self.fit(column) is not None

    def _run(self, column: Column, deepest_lag: int | None = None) -> Forecast:
        names = [name for name in column.regressors if name not in self._dropped(column)]
        if isinstance(column.when, str):
            controls = self.table("srisk") if names else None
            return tarp.predict_tarp(
                self.measures, self.table("tarp"), column.when, names, controls, column.method
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ManyInstrumentsWarning)  # the notebook counts them
            return srisk.regress(self._variables, column.when, names, column.method, deepest_lag)

    def fit(self, column: Column) -> Forecast | None:
        """A column's estimates, or None, with a note, if the data cannot support them."""
        if column not in self._fits:
            for name in self.uses(column):
                self.table(name)  # a fault in a file stops the run
            try:
                self._fits[column] = self._run(column)
            except BankcapError as error:
                self._fits[column] = None
                self.notes.append(f"A regression by {column.method} is left out. {error}")
        return self._fits[column]

    def _numbers(self, name: str, t_values: bool) -> pd.DataFrame:
        layout, columns = TABLES[name], {}
        for heading, column in layout.columns.items():
            if fit := self.fit(column):
                extra = fit.statistics | {"observations": fit.observations}
                columns[heading] = dict(fit.t_values) if t_values else dict(fit.params) | extra
        table = pd.DataFrame(columns, layout.rows, dtype=float).dropna(how="all")
        return table.rename(index=LABELS)

    def cells(self, name: str, t_values: bool = False) -> pd.DataFrame:
        """The rows that the paper prints in a table, or their t statistics, to five digits."""
        return self._numbers(name, t_values).map(lambda value: float(f"{value:.5g}"))

    def estimates(self, name: str) -> pd.DataFrame:
        """Every column that could be run, with each estimate above its t statistic."""
        return with_t(self._numbers(name, t_values=False), self._numbers(name, t_values=True))

    def answers(self, name: str) -> pd.DataFrame:
        """The same to five digits, in the columns that can be compared."""
        both = with_t(self.cells(name), self.cells(name, t_values=True))
        return both[[x for x in both if self.comparable(TABLES[name].columns[x])]].dropna(how="all")

    def instruments(self) -> pd.DataFrame:
        """Table 4's third column with every lag as an instrument, and with few."""
        column = TABLES["Table 4"].columns["(3) 3y"]
        if (every := self.fit(column)) is None:
            return pd.DataFrame()
        fits = {"All lags": every, f"Lags 2 to {FEW_LAGS}": self._run(column, FEW_LAGS)}
        rows = {
            name: {
                "Systemicness": fit.params["systemicness"],
                "Its standard error": fit.std_errors["systemicness"],
                "Instruments": fit.statistics["instruments"],
                "Banks": fit.statistics["banks"],
                "J test p-value": fit.statistics.get("hansen_p_value"),
            }
            for name, fit in fits.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").round(3).rename_axis("instruments used")

    def recovery(self) -> pd.DataFrame:
        """Each planted coefficient beside its estimate, in the columns that match the truth."""
        slope, sigma = stand_in.TARP_SLOPE, stand_in.TARP_SIGMA
        planted = {name: value for name, value in stand_in.SRISK.items() if value}
        cases = (
            ("System GMM", "Table 4", "(3) 3y", planted),
            ("Fixed effects", "Table 11", "(9) bank and time", planted),
            ("Tobit", "Table 5", "(5) 2006Q4", {"vulnerability": slope}),
            ("Probit", "Table 10", "(5) 2006Q4", {"vulnerability": slope / sigma}),
        )
        rows = {}
        for estimator, table, heading, truth in cases:
            column = TABLES[table].columns[heading]
            if not self.supplied(*self.uses(column)) and (fit := self.fit(column)):
                for name, value in truth.items():
                    rows[estimator, LABELS[name]] = value, fit.params[name], fit.std_errors[name]
        index = pd.MultiIndex.from_tuples(rows, names=["estimator", "regressor"])
        return pd.DataFrame([*rows.values()], index, ["planted", "estimate", "standard error"])
