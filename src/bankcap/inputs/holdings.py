"""Banks' holdings by asset class."""

from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from bankcap.errors import notify
from bankcap.inputs import checks
from bankcap.inputs.choices import Choices
from bankcap.inputs.classes import read_classes
from bankcap.inputs.formats import Source
from bankcap.inputs.grid import Column, Expected, Floats, Mask, Positions, key, listed, quoted
from bankcap.inputs.long import widen
from bankcap.inputs.sheet import Sheet, open_sheet
from bankcap.inputs.vocabulary import ALIASES, DATE_NAMES

_LABELS = frozenset({"bank", "name", "bank_name", *DATE_NAMES})
_ROLES = ("bank", "name", "date", "equity", "cash", "asset", "amount")
_OTHER_LABELS = frozenset({"asset", "year", "month"}).union(
    *(ALIASES[role] for role in ("bank", "name", "date", "asset"))
)
_EXPECTED = Expected(
    names=_LABELS | _OTHER_LABELS | {"equity", "amount", "value"},
    labels=_LABELS,
    rest_are_numbers=True,
    also_text=_OTHER_LABELS,
    values=frozenset({"equity"}),
)


def read_holdings(
    source: Source, decimal: str | None = None, choices: Choices | None = None
) -> pd.DataFrame:
    """Read banks' holdings.

    The result has `date` (quarterly periods, if the table has dates), `bank`, `name` (the id, if
    none is given), `equity` and then the classes, in the table's order. Equity may have any sign.

    Parameters
    ----------
    source
        A path or DataFrame with `bank`, `equity`, optionally `date` and `name`, and a column for
        each asset class. A long one has `asset` and `amount` in place of those columns.
    decimal
        The decimal mark, "." or ",". By default the table's own numbers settle it.
    choices
        What overrules how the table is read.
    """
    choices = choices or Choices()
    table = open_sheet(source, _EXPECTED, decimal, "holdings", "bank", choices, _ROLES)
    table = _with_date(table).with_aliases("bank", "name", "date").require(["bank"])
    table = table.without_rows(["bank", "name"], choices)
    roles = {}
    if long := _as_long(table):
        labels = [name for name in ("date", "bank", "name", "equity") if name in long.columns]
        roles = {long.typed("asset"): "item", long.typed("amount"): "amount"}
        table = widen(long, _bank_and_date(long), labels)
        table = table.chosen(choices, ("equity", "cash"))
    table = table.with_aliases("equity").require(["equity"])
    if long and (absent := np.isinf(table.floats("equity", empty=np.inf))).any():
        row = int(np.argmax(absent))
        raise table.error(f"{quoted(table.cell(row, 'bank'))} has no equity at this date.", row)
    holdings, cash = _read_wide(table, choices)
    used = dict.fromkeys(holdings.columns, "assets") | dict.fromkeys(cash, "cash")
    used |= {name: name for name in ("date", "bank", "name", "equity")}
    dates = holdings["date"].unique() if "date" in holdings else []
    table.announce(
        "holdings",
        used,
        more=roles,
        rows=len(long or table),
        banks=len(table.ids("bank")[1]),
        dates=[str(quarter) for quarter in sorted(dates)],
    )
    return holdings


def _with_date(table: Sheet) -> Sheet:
    """One column `date`, which may be made of a year and a quarter or month."""
    part = next((name for name in ("quarter", "month") if name in table.columns), None)
    if "year" in table.columns and part and "date" not in table.columns:
        (years, year_texts), (parts, part_texts) = table.distinct("year"), table.distinct(part)
        if all((len(text) <= 9 and not text[:4].isdigit()) or len(text) < 3 for text in part_texts):
            mark = "Q" if part == "quarter" else "M"
            spelt = [
                f"{year}{mark}{text.lstrip('Qq')}" if text[-1:].isdigit() else f"{text} {year}"
                for year in year_texts
                for text in part_texts
            ]
            cells = pa.chunked_array([pa.array(spelt).take(years * len(part_texts) + parts)])
            heading = f"{table.typed('year')} and {table.typed(part)}"
            rest = [name for name in table.columns if name not in ("year", part)]
            return table.reshaped(None, rest, [Column(heading, cells).called("date")])
    found = [name for name in DATE_NAMES if name in table.columns]
    if len(found) > 1:
        raise table.error(
            f"the columns {listed(found)} mean the same. Leave out all but one with --ignore."
        )
    return table if found or "year" not in table.columns else table.renamed("year", "date")


def _as_long(table: Sheet) -> Sheet | None:
    """The table with its columns `asset` and `amount`, if it has a row for each item."""
    long = table.with_aliases("asset", "amount")
    if "amount" in long.columns and not {"asset", "equity"} & set(long.columns):
        for name in (name for name in long.columns if name not in ("bank", "date", "amount")):
            if {"equity", *ALIASES["equity"]} & set(map(key, long.distinct(name)[1])):
                return long.renamed(name, "asset")
    if not {"asset", "amount"} <= set(long.columns):
        return None
    if "asset" in table.columns or "equity" not in long.with_aliases("equity").columns:
        return long.with_aliases("equity")
    repeats = pd.Index(_bank_and_date(long)).has_duplicates
    return long.with_aliases("equity") if repeats else None


def _bank_and_date(table: Sheet) -> Positions:
    """A code that the rows of one bank at one date share."""
    return _days(table)[0] * len(table) + table.ids("bank")[0]


def _days(table: Sheet) -> tuple[Positions, list[date]]:
    """A code for each row, and the date of each code. Two spellings of a date have one code."""
    if "date" not in table.columns:
        return np.zeros(len(table), np.intp), []
    checks.refuse_totals(table, "date", *table.distinct("date"))
    codes, days = table.dates("date")
    places = {day: place for place, day in enumerate(sorted(set(days)))}
    return np.array([places[day] for day in days], np.intp)[codes], list(places)


def _read_wide(table: Sheet, choices: Choices) -> tuple[pd.DataFrame, list[str]]:
    """The holdings, and the columns that were taken as cash."""
    table.prepare([name for name in ("name", "bank", "date") if name in table.columns])
    labels, banks = _names(table, choices)
    groups, days = _days(table)
    latest = None
    if days:
        quarters = pd.PeriodIndex(days, freq="Q")
        labels = {"date": pd.Series(quarters.take(groups)), **labels}
        latest = _last_of_each_quarter(table, banks, groups, days)
        if latest is None:
            groups = pd.factorize(quarters)[0][groups] if quarters.has_duplicates else groups
    classes = [name for name in table.columns if name not in (*_LABELS, "equity")]
    checks.refuse_mixed(table, classes)
    equity = table.floats("equity")
    assets, cash = read_classes(table, classes, choices)
    figures = {"equity": equity, **assets}
    keys = groups * len(table.ids("bank")[1]) + banks
    hint = "" if days else " If a column has dates, name it with --column date=HEADING."
    keep = checks.first_of_each(table, keys, figures, "bank", hint)
    checks.refuse_summaries(table, "bank", groups, list(figures.values()), keep, choices)
    keep = keep if latest is None else keep & latest
    if not keep.all():
        _only(labels, figures, keep)
    return pd.DataFrame(labels | figures, copy=False), cash


def _only(labels: dict[str, pd.Series], figures: dict[str, Floats], keep: Mask) -> None:
    """Cut the columns to the kept rows. Figures move up in place, so they are not held twice."""
    gone = np.flatnonzero(~keep).tolist()
    parts: list[slice] | list[Mask] = [keep]
    if len(gone) < 100:  # Whole stretches are far quicker to copy.
        parts = list(map(slice, [0, *(row + 1 for row in gone)], [*gone, len(keep)]))
    for name, cells in labels.items():
        labels[name] = pd.concat([cells.iloc[part] for part in parts], ignore_index=True)
    for name, values in figures.items():
        end = 0
        for stretch in (values[part] for part in parts):
            values[end : end + len(stretch)] = stretch
            end += len(stretch)
        figures[name] = values[:end]


def _last_of_each_quarter(
    table: Sheet, banks: Positions, codes: Positions, days: list[date]
) -> Mask | None:
    """Each bank's last row in each quarter, if it has several dates in one."""
    quarters = pd.factorize(pd.PeriodIndex(days, freq="Q"))[0]
    if len(set(quarters)) == len(days) or any("q" in t.lower() for t in table.distinct("date")[1]):
        return None
    last = pd.Series(codes).groupby(quarters[codes] * len(table) + banks).transform("max")
    if (latest := codes == last.to_numpy()).all():
        return None
    monthly = len({(day.year, day.month) for day in days}) == len(days)
    kind = "monthly" if monthly else "more frequent than monthly"
    notify(
        f"{table.where(column='date')}: the dates are {kind}, and the model is quarterly. "
        "Took each bank's last date in each quarter."
    )
    table.left_out[f"{np.count_nonzero(~latest):,} rows"] = "not the last date of their quarter"
    return latest


def _names(table: Sheet, choices: Choices) -> tuple[dict[str, pd.Series], Positions]:
    """The `bank` and `name` columns, and a code for each bank."""
    if {"name", "bank_name"} <= set(table.columns):
        raise table.error("the columns 'name', 'bank_name' mean the same. Keep one of them.")
    if "name" in table.columns:
        checks.refuse_totals(table, "name", *table.distinct("name"), choices)
    banks, ids = checks.identifiers(table, "bank", choices, groups_too=True)
    _notice_lookalikes(table, banks, ids)
    bank = name = table.text("bank", as_ids=True).rename(None)
    if "name" in table.columns:
        name = table.text("name").rename(None)
        name = name.where(name != "", bank) if "" in table.distinct("name")[1] else name
    return {"bank": bank, "name": name}, banks


def _notice_lookalikes(table: Sheet, codes: Positions, ids: list[str]) -> None:
    plain = pc.replace_substring_regex(pc.utf8_lower(pa.array(ids, pa.string())), r"\s+", " ")
    alike = pc.dictionary_encode(plain)
    if len(alike.dictionary) < len(ids):
        places = alike.indices.to_numpy()
        code = int(np.argmax(pd.Index(places).duplicated()))
        other = ids[int(np.argmax(places == places[code]))]
        place = table.where(int(np.argmax(codes == code)), "bank")
        notify(f"{place}: {quoted(ids[code])} and {quoted(other)} are counted as different banks.")
