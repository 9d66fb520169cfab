"""Time series: FRED downloads, Z.1 tables, and any table of dates and values."""

import re

import numpy as np
import pandas as pd

from bankcap.errors import InputError, notify, suggest
from bankcap.inputs import checks
from bankcap.inputs.dates import DateError, parse_dates
from bankcap.inputs.formats import Source, split_part
from bankcap.inputs.grid import Expected, key, listed, quoted
from bankcap.inputs.sheet import Sheet, open_sheet
from bankcap.inputs.vocabulary import DATE_NAMES


class SeveralSeriesError(InputError):
    """The table has several series, and none of them was named."""


def read_series(
    source: Source,
    name: str | None = None,
    decimal: str | None = None,
    *,
    end_of_quarter: bool = False,
) -> pd.Series:
    """Read one series by quarter, in order, without the quarters that have no figure.

    Parameters
    ----------
    source
        A path or DataFrame.
    name
        The column, where there are several. 'table.csv#NAME' picks one too.
    decimal
        The decimal mark, "." or ",". By default the table's own numbers settle it.
    end_of_quarter
        Take each quarter's last daily or monthly figure, and not their mean.
    """
    path, part = split_part(source)
    if part and not str(path).lower().endswith((".xlsx", ".xlsm", ".zip")):
        source, name = path, part
    labels = frozenset(DATE_NAMES)
    table = open_sheet(source, Expected(labels, labels), decimal, "series", index="date")
    if len(table.require([]).columns) < 2:
        raise table.error("a series needs a column of dates and a column of values.")
    dated = next((column for column in DATE_NAMES if column in table.columns), table.columns[0])
    if _is_date(dated):
        raise table.error("the first row holds data. Add a header, such as 'date,value'.")
    column = _value_column(table, dated, name)
    codes, days = table.dates(dated)
    values = table.floats(column, empty=np.nan)
    ordinals = np.array([day.toordinal() for day in days])[codes]
    keep = checks.first_of_each(table, ordinals, {column: values}, by=dated) & ~np.isnan(values)
    if not keep.any():
        raise table.error("there are no figures.", column=column)
    quarters = pd.PeriodIndex(days, freq="Q", name="date").take(codes)
    series = pd.Series(values, quarters, name=column)[keep]
    span = [str(quarter) for quarter in sorted(series.index.unique())]
    table.announce("a series", {dated: "date", key(column): "value"}, dates=span)
    if end_of_quarter:
        return series.iloc[np.argsort(ordinals[keep])].groupby(level=0).last()
    return series.groupby(level=0).mean()


def _is_date(text: str) -> bool:
    try:
        return bool(parse_dates([text.replace("_", "-")], years=True))
    except DateError:
        return False


def _code(name: str) -> str:
    """FL792000095.Q in the Z.1 tables is BOGZ1FL792000095Q on FRED. Some have older names there."""
    if key(name) == "fbtfasq027s":
        return "fl794090005"
    match = re.fullmatch(r"(?:bogz1)?([a-z]{2}\d{9})\.?q?", key(name))
    return match[1] if match else key(name)


def _value_column(table: Sheet, dated: str, name: str | None) -> str:
    options = list(dict.fromkeys(heading for heading in table.headings if key(heading) != dated))
    for option in options:
        if name is not None and _code(option) == _code(name):
            return option
    if len(options) == 1:
        if name is not None and key(options[0]) != "value":
            notify(f"{table.label}: took its one series, {quoted(options[0])}, as {name!r}.")
        return options[0]
    if name is not None:
        cause = f"no series {name!r} among {listed(options)}.{suggest(name, options)}"
        raise SeveralSeriesError(f"{table.label}: {cause}")
    raise SeveralSeriesError(
        f"{table.label}: there are several series: {listed(options)}. Name one by adding "
        f"#{options[0]} to the path (in Python, name=)."
    )
