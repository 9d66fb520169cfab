"""Fire-sale vulnerability, with the banks' names."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from bankcap.inputs import Reading
from bankcap.results import Digest, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ROWS = 15  # of each list that is shown
_QUARTERS = {
    "filers": "filers",
    "banks": "banks",
    "left_out": "left out",
    "index": "index",
    "aggregate_vulnerability": "spillovers/equity",
    "direct_loss_to_equity": "direct loss/equity",
    "assets_to_equity": "assets/equity",
    "speed": "speed",
    "illiquidity_concentration": "illiquidity conc.",
}


@dataclass(frozen=True)
class Vulnerability(Result):
    """Fire-sale vulnerability by quarter, by bank and by asset class.

    `plot` draws the last quarter's most systemic banks. The manual's page on Duarte and Eisenbach
    describes each column.

    Attributes
    ----------
    quarters
        The index, aggregate vulnerability and its factors.
    banks
        Each bank's systemicness and vulnerability. Within a quarter, the most systemic is first.
    assets
        Each asset class's systemicness, sales and fall in price.
    left_out
        The banks that were left out, and why.
    settings
        The parameters that were used.
    inputs
        How each table was read.
    """

    quarters: pd.DataFrame
    banks: pd.DataFrame
    assets: pd.DataFrame
    left_out: pd.DataFrame
    settings: dict[str, Any] = field(default_factory=dict)
    inputs: tuple[Reading, ...] = ()

    def series(self, column: str = "aggregate_vulnerability") -> pd.Series:
        """One column of `quarters`, indexed by date.

        Parameters
        ----------
        column
            Its name, such as "index".
        """
        return self.quarters.set_index("date")[column]

    @property
    def heterogeneity(self) -> pd.Series:
        """AV over what it would be if all banks were alike (Section 5.3)."""
        return self.series("illiquidity_concentration") / self.series("homogeneous_concentration")

    def latest(self, table: pd.DataFrame) -> pd.DataFrame:
        """The last quarter's rows of a table.

        Parameters
        ----------
        table
            `banks`, `assets` or `left_out`.
        """
        last = self.quarters["date"].iloc[-1]
        return table if pd.isna(last) else table[table["date"] == last]

    def to_frame(self) -> pd.DataFrame:
        """A row for each bank and quarter: a copy of `banks`."""
        return self.banks.copy()

    def summary(self, rows: int = ROWS) -> Digest:
        """The most systemic banks and asset classes, every quarter, and what was left out.

        Parameters
        ----------
        rows
            How many banks and classes to list.
        """
        return Digest([*self._answer(rows), *self._evidence(rows)])

    @property
    def _when(self) -> str:
        date = self.quarters["date"].iloc[-1]
        return "" if pd.isna(date) else f" in {date}"

    def _answer(self, rows: int = ROWS) -> list[str | pd.DataFrame]:
        from bankcap.report.tables import cell_text

        last, banks = self.quarters.iloc[-1], self.latest(self.banks).head(rows)
        banks = banks[["bank", "name", "systemicness", "vulnerability", "total_assets", "target"]]
        banks.insert(2, "share (%)", 100 * banks["systemicness"] / last["aggregate_vulnerability"])
        said = last.map(cell_text)
        return [
            f"Fire sales{self._when} would destroy "
            f"{cell_text(100 * last['aggregate_vulnerability'])}% of the banks' equity.\n"
            f"Direct losses: {said['direct_loss']}. Sales: {said['sales']}. "
            f"Spillover losses: {said['spillover_loss']}.",
            f"Most systemic banks{self._when} ({len(banks)} of {said['banks']})",
            banks.reset_index(drop=True),
            "systemicness: the spillover losses that a bank causes, over all banks' equity.\n"
            "vulnerability: those that it suffers, over its own. target: its debt over equity.",
        ]

    def _evidence(self, rows: int = ROWS) -> list[str | pd.DataFrame]:
        from bankcap.report.tables import cell_text

        assets = self.latest(self.assets).nlargest(rows, "systemicness").drop(columns="date")
        wealth = self.settings.get("wealth")
        parts = [
            f"Most systemic asset classes{self._when}",
            assets.reset_index(drop=True),
            "The whole system." + (f" Outside wealth: {wealth}." if wealth else ""),
            self.quarters[["date"] * bool(self._when) + list(_QUARTERS)].rename(columns=_QUARTERS),
        ]
        if total := len(self.left_out):
            rest = f" (the first {rows}; left_out lists all, as do --json and --out)" * (
                total > rows
            )
            parts += [f"Left out: {cell_text(total)}{rest}", self.left_out.head(rows)]
        return parts

    def _draw(self, ax: "Axes") -> None:
        from bankcap.duarte_eisenbach import plots

        plots.ranking(self.latest(self.banks).head(ROWS), self.series().iloc[-1], ax)
