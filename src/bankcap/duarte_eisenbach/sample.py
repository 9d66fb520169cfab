"""Balance sheets as the paper defines them, and the banks that count in each quarter."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bankcap.duarte_eisenbach.model import Array
from bankcap.duarte_eisenbach.parameters import LEVERAGE_CAP, Parameters
from bankcap.errors import InputError
from bankcap.filings.panel import Panel

LEFT_OUT = ["date", "bank", "name", "file", "reason"]
NOT_ASSETS = ("date", "bank", "name", "equity", "cash")

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]


def bounded(leverage: pd.Series) -> pd.Series:
    """Leverage capped as in Section 4, and floored at zero for a bank with more cash than debt."""
    return leverage.clip(0, LEVERAGE_CAP)


@dataclass(frozen=True)
class Sample:
    """Banks by quarter. Choosing among them never copies their holdings."""

    # date, bank, name, file, total_assets, assets (net of cash), equity, leverage, target, speed,
    # and position, which is the row's place in `amounts`
    banks: pd.DataFrame
    amounts: dict[str, Array]  # by asset class, without cash
    filers: pd.Series  # by quarter, before any bank was left out
    left_out: pd.DataFrame

    @property
    def classes(self) -> list[str]:
        return list(self.amounts)

    def holdings(self, rows: Rows | slice = slice(None)) -> Array:
        """Some rows of `banks`, by asset class."""
        positions = self.banks["position"].to_numpy()[rows]
        return np.array([amount[positions] for amount in self.amounts.values()]).T

    @cached_property
    def quarters(self) -> list[Rows]:
        """The rows of each quarter, earliest first."""
        ordinals = self.banks["date"].array.asi8
        order = np.argsort(ordinals, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(ordinals[order])) + 1)

    @property
    def dates(self) -> pd.PeriodIndex:
        """Each quarter once. A table with no dates has one, which is missing."""
        return pd.PeriodIndex(self.banks["date"].iloc[[rows[0] for rows in self.quarters]])

    @property
    def files(self) -> str:
        """Where the rows came from, for a message."""
        return name_files(self.banks["file"])

    def keep(self, rows: Mask) -> "Sample":
        return self if rows.all() else replace(self, banks=self.banks[rows].reset_index(drop=True))

    def leave_out(self, rows: Mask, reason: str, top: int | None = None) -> "Sample":
        """Drop `rows`, and list those of them that are among the `top`, with the reason."""
        if not rows.any():
            return self
        if rows.all():
            raise InputError(f"{self.files}: every bank is left out ({reason}).")
        gone = self.banks.take(np.flatnonzero(rows & self.is_largest(top))).assign(reason=reason)
        left_out = pd.concat([self.left_out, gone[LEFT_OUT]], ignore_index=True)
        return replace(self.keep(~rows), left_out=left_out)

    def is_largest(self, top: int | None) -> Mask:
        """Whether each row is among its quarter's `top` by total assets. Ties go by bank id."""
        largest = np.ones(len(self.banks), bool)
        if top is None:
            return largest
        size = self.banks["total_assets"].to_numpy()
        for rows in self.quarters:
            if len(rows) > top:
                cut = np.partition(size[rows], -top)[-top]
                largest[rows] = size[rows] > cut
                tied = self.banks["bank"].iloc[rows[size[rows] == cut]].sort_values()
                largest[tied.index[: top - largest[rows].sum()]] = True
        return largest

    def ever_largest(self, top: int | None) -> "Sample":
        """Every quarter of each bank that is ever among the `top`. This rule looks ahead."""
        ids = self.banks["bank"]
        return self.keep(ids.isin(ids[self.is_largest(top)].unique()).to_numpy())

    def with_targets(self, targets: pd.DataFrame, speeds: pd.Series) -> "Sample":
        """The quarters that have a speed, with a missing target for a bank that has none."""
        dated = self.keep(self.banks["date"].isin(speeds.index).to_numpy())
        keys = ["date", "bank"]
        target = dated.banks[keys].merge(targets, on=keys, how="left")["target"]
        speed = dated.banks["date"].map(speeds)
        return replace(dated, banks=dated.banks.assign(target=target, speed=speed))

    def select(self, parameters: Parameters) -> "Sample":
        """Each quarter's largest banks among those that have a target (Section 5).

        A bank is listed as left out only if it was large enough to count.
        """
        top, speed = parameters.top, parameters.speed
        untargeted = self.banks["target"].isna().to_numpy()
        chosen = self.leave_out(untargeted, "no leverage target", top)
        if parameters.balanced:  # Appendix A.4
            present = chosen.banks.groupby("bank")["bank"].transform("size").to_numpy()
            chosen = chosen.leave_out(present < len(chosen.quarters), "not in every quarter", top)
        chosen = chosen.keep(chosen.is_largest(top))
        return replace(chosen, banks=chosen.banks.assign(speed=speed)) if speed else chosen


def name_files(files: pd.Series) -> str:
    names = list(files.unique())
    return ", ".join(names) if len(names) <= 3 else f"{names[0]} and {len(names) - 1} other files"


def from_holdings(
    table: pd.DataFrame,
    files: pd.Series | str,
    filers: pd.Series | None = None,
    left_out: pd.DataFrame | None = None,
) -> Sample:
    """Net out cash, and aim each bank at its actual leverage with speed 1."""
    amounts = {name: table[name].to_numpy(float) for name in table if name not in NOT_ASSETS}
    assets = sum(amounts.values())
    undated = pd.Series(pd.NaT, index=table.index, dtype="period[Q-DEC]")
    banks = pd.DataFrame(
        {
            "date": table.get("date", undated),
            "bank": table["bank"],
            "name": table.get("name", table["bank"]),
            "file": pd.Series(files, table.index, dtype="category"),
            "total_assets": assets + table.get("cash", 0.0),
            "assets": assets,
            "equity": table["equity"],
            "leverage": assets / table["equity"] - 1,
            "position": np.arange(len(table)),
        },
        copy=False,
    ).reset_index(drop=True)
    banks = banks.assign(target=bounded(banks["leverage"]), speed=1.0)
    sample = Sample(
        banks,
        amounts,
        banks["date"].value_counts(dropna=False) if filers is None else filers,
        banks[:0].assign(reason="")[LEFT_OUT] if left_out is None else left_out[LEFT_OUT],
    )
    sample = sample.leave_out(banks["equity"].to_numpy() <= 0, "equity is not positive")
    return sample.leave_out(sample.banks["assets"].to_numpy() <= 0, "no assets other than cash")


def from_panel(panel: Panel, files: str = "The filings") -> Sample:
    """Every filer that has tier 1 capital."""
    return from_holdings(panel.holdings, files, panel.banks["date"].value_counts(), panel.left_out)
