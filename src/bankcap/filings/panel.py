"""The panel of banks and quarters that the papers work from."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from bankcap.errors import InputError, notify
from bankcap.filings import mapping, regulation
from bankcap.filings.layouts import Filing, Notice
from bankcap.filings.mapping import ASSET_CLASSES
from bankcap.filings.reader import Paths, each_filing

KEYS = ["date", "bank"]
YEAR_TO_DATE = ["net_income", "dividends", "net_issuance", "net_charge_offs", "funding_cost"]
SECURITIES = (
    *("abs", "equities", "private_mbs", "other_debt", "municipal"),
    *("government_mbs", "agency", "treasury", "loans"),
)
_LISTED = 8  # banks named in one notice; `Panel.left_out` has them all


@dataclass(frozen=True)
class Truth:
    """What the simulator planted. docs/filings.md defines each variable."""

    speed: float
    coefficients: dict[str, float]
    noise: float
    targets: pd.DataFrame
    sales: pd.DataFrame
    mergers: pd.DataFrame


def _no_macro() -> pd.DataFrame:
    return pd.DataFrame(index=pd.PeriodIndex([], freq="Q", name="date"))


@dataclass(frozen=True, repr=False)
class Panel:
    """Filings as tidy tables, in thousands of dollars. docs/filings.md lists the columns."""

    source: str
    banks: pd.DataFrame
    holdings: pd.DataFrame
    securities: pd.DataFrame
    left_out: pd.DataFrame
    notes: tuple[str, ...] = ()
    macro: pd.DataFrame = field(default_factory=_no_macro)
    market: pd.DataFrame | None = None
    truth: Truth | None = None

    @property
    def simulated(self) -> bool:
        """Whether the banks are made up, so that no published number may be compared."""
        return self.source == "simulated"

    @property
    def label(self) -> str:
        """The source, as every table and figure should show it."""
        return "Simulated filings" if self.simulated else "FR Y-9C filings"

    def covers(self, first: str | pd.Period, last: str | pd.Period) -> bool:
        """Whether every quarter from `first` to `last` is present."""
        return bool(pd.period_range(first, last, freq="Q").isin(self.banks["date"].unique()).all())

    def __repr__(self) -> str:
        dates = self.banks["date"]
        return (
            f"Panel({self.label}: {self.banks['bank'].nunique():,} banks, "
            f"{dates.nunique()} quarters from {dates.min()} to {dates.max()})"
        )


def quarterly(frame: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Year-to-date amounts as each quarter's flow. NaN if the quarter before is missing."""
    before = frame[[*KEYS, *columns]].assign(date=frame["date"] + 1)
    earlier = frame[KEYS].merge(before, on=KEYS, how="left")[columns].to_numpy(float, copy=True)
    earlier[(frame["date"].dt.quarter == 1).to_numpy()] = 0
    return frame[columns] - earlier


def _span(values: list[str]) -> str:
    return ", ".join(values) if len(values) <= 3 else f"{values[0]} to {values[-1]}"


def _count(filings: int) -> str:
    return f"{filings:,} filing{'' if filings == 1 else 's'}"


def _some(names: list[str], limit: int = _LISTED) -> str:
    more = f" and {len(names) - limit:,} more" if len(names) > limit else ""
    return "; ".join(names[:limit]) + more


class _Mapper:
    """Maps one file after another, and gathers what they lack into a few notices."""

    def __init__(self) -> None:
        self.frames: list[pd.DataFrame] = []
        self.no_capital: dict[str, list[pd.Period]] = {}
        self.gaps: dict[tuple[str, tuple[str, ...]], list[tuple[str, pd.Period]]] = {}

    def add(self, filing: Filing) -> None:
        for date, filers in filing.filers.groupby("date"):
            reported = dict(zip(filing.codes, filing.values[filers.index].T, strict=True))
            items = mapping.apply("asset_classes", date, reported, len(filers))
            if np.isnan(items["equity"]).all():
                self.no_capital.setdefault(filing.label, []).append(date)
                continue
            for table in mapping.TABLES:
                gaps = mapping.lacking(table, date, reported, filing.omits_blanks)
                if table != "asset_classes":
                    items |= mapping.apply(table, date, reported, len(filers))
                    items |= {item: np.full(len(filers), np.nan) for item in gaps}
                if codes := tuple(dict.fromkeys(c for found in gaps.values() for c in found)):
                    self.gaps.setdefault((table, codes), []).append((filing.label, date))
            items["basel_iii_capital"] = reported.get("BHCA8274", np.zeros(len(filers)))
            values = pd.DataFrame(np.column_stack([*items.values()]), filers.index, [*items])
            self.frames.append(filers.assign(file=filing.label).join(values))

    def finish(self, notice: Notice) -> pd.DataFrame:
        causes = [
            f"{label} has no tier 1 capital (BHCK8274 or BHCA8274) in "
            f"{_span(list(map(str, dates)))}"
            for label, dates in self.no_capital.items()
        ]
        if not self.frames:
            raise InputError(f"{_some(causes)}. Banks have reported it since 1996Q1.")
        if causes:
            notice(f"{_some(causes)}. Banks have reported it since 1996Q1. Those are left out.")
        for table in mapping.TABLES:
            self._report_gaps(table, notice)
        frame = pd.concat(self.frames).sort_values(KEYS, ignore_index=True)
        # Files from 2020Q3 on give no entity type, but they keep this flag.
        frame.loc[frame["savings_and_loan"] == "1", "entity_type"] = "SLHC"
        return frame

    def _report_gaps(self, table: str, notice: Notice) -> None:
        effect = {
            "asset_classes": "Those holdings are counted in a residual class instead.",
            "bank_items": "The income, deposit or capital items that need them are left empty.",
            "securities": "The securities by type that need them are left empty.",
        }[table]
        by_files: dict[tuple[str, ...], tuple[dict[str, None], set[pd.Period]]] = {}
        for (kind, codes), places in self.gaps.items():
            if kind == table:
                labels = tuple(dict.fromkeys(label for label, _ in places))
                all_codes, dates = by_files.setdefault(labels, ({}, set()))
                all_codes.update(dict.fromkeys(codes))
                dates.update(date for _, date in places)
        for labels, (all_codes, dates) in by_files.items():
            names = list(all_codes)
            more = f" and {len(names) - 24} more" if len(names) > 24 else ""
            notice(
                f"{_span(list(labels))} ({_span(list(map(str, sorted(dates))))}): no bank gives "
                f"{', '.join(names[:24])}{more}. {effect}"
            )


def _name_banks(rows: pd.DataFrame) -> str:
    """Each bank once, the largest first, with its quarters and file."""
    order = rows.groupby("bank")["assets"].max().sort_values(ascending=False, kind="stable").index
    names = []
    for bank in order[:_LISTED]:
        own = rows[rows["bank"] == bank]
        when = str(own["date"].iloc[0]) + (f" and {len(own) - 1} later" if len(own) > 1 else "")
        names.append(f"{own['name'].iloc[0]} ({bank}, {when}, {own['file'].iloc[0]})")
    return _some([*names, *order[_LISTED:]])


def _leave_out(frame: pd.DataFrame, notice: Notice) -> pd.DataFrame:
    reasons = {
        "no tier 1 capital": frame["equity"].isna(),
        "non-positive equity (tier 1 capital)": frame["equity"] <= 0,
    }
    for reason, applies in reasons.items():
        if applies.any():
            notice(
                f"Left out {_count(applies.sum())} with {reason}: {_name_banks(frame[applies])}."
            )
    reason_given = np.select(list(reasons.values()), list(reasons), "")
    return frame[[*KEYS, "name", "file"]].assign(reason=reason_given)[reason_given != ""]


def _cash(frame: pd.DataFrame, notice: Notice) -> pd.Series:
    """A blank counts as none. A quarter in which every bank's is blank has its own notice."""
    blank = frame["cash"].isna()
    if len(alone := frame[blank & ~blank.groupby(frame["date"]).transform("all")]):
        notice(
            f"Took {_count(len(alone))} with no figure for cash to hold none: {_name_banks(alone)}."
        )
    return frame["cash"].fillna(0)


def _holdings(frame: pd.DataFrame, notice: Notice) -> pd.DataFrame:
    negative = frame[frame["residual_assets"] < 0]
    if len(negative):
        notice(
            f"In {_count(len(negative))} the mapped classes exceed total assets, so residual "
            f"assets are negative. They are kept: {_name_banks(negative)}."
        )
    amounts = frame[list(ASSET_CLASSES)].fillna(0)
    return frame[[*KEYS, "name", "equity", "cash"]].join(amounts).reset_index(drop=True)


def _banks(frame: pd.DataFrame) -> pd.DataFrame:
    items = dict.fromkeys(rule.item for rule in mapping.rules("bank_items"))
    columns = [*KEYS, "name", "assets", "equity", "cash", *items, "high_holder", "entity_type"]
    basel_iii = frame["basel_iii_capital"].fillna(0) != 0
    return frame[columns].assign(
        **quarterly(frame, YEAR_TO_DATE),
        ccar=regulation.stress_tested(frame),
        minimum_tier1_ratio=regulation.minimum_tier1_ratio(frame["date"], basel_iii),
    )


def _securities(frame: pd.DataFrame) -> pd.DataFrame:
    """Rosen's Table C.1, with a row for each bank, quarter and type."""
    frame = frame[frame["date"] >= pd.Period("2001Q1")]
    table = frame[KEYS].iloc[np.repeat(np.arange(len(frame)), len(SECURITIES))]
    values = {
        value: frame.reindex(columns=[f"{kind}_{value}" for kind in SECURITIES]).to_numpy().ravel()
        for value in ("cost", "fair_value", "trading")
    }
    kinds = np.tile(SECURITIES, len(frame))
    return table.assign(security=kinds, **values).reset_index(drop=True)


def assemble(paths: Paths, source: str, notice: Notice) -> Panel:
    """Read and map filings. Each notice goes to `notice`, and is kept in the panel."""
    notes: list[str] = []

    def note(message: str) -> None:
        notes.append(message)
        notice(message)

    mapper = _Mapper()
    for filing in each_filing(paths, frozenset(mapping.all_codes()), note):
        mapper.add(filing)
    frame = mapper.finish(note)
    if not (frame["equity"] > 0).any():
        raise InputError(f"Every bank has non-positive equity: {_name_banks(frame)}.")
    frame["cash"] = _cash(frame, note)
    left_out = _leave_out(frame, note)
    holdings = _holdings(frame.drop(left_out.index), note)
    left_out = left_out.reset_index(drop=True)
    return Panel(source, _banks(frame), holdings, _securities(frame), left_out, tuple(notes))


def read_panel(paths: Paths) -> Panel:
    """Read real FR Y-9C filings into a panel.

    Whatever is left out or adjusted raises a `DataWarning`, and is kept in `Panel.notes`.

    Parameters
    ----------
    paths
        A file, archive, folder or DataFrame, or several.
    """
    return assemble(paths, "real", notify)
