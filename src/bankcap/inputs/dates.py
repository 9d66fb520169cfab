"""Dates and quarters as people write them."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

import pandas as pd

from bankcap.errors import InputError
from bankcap.inputs.grid import quoted, spell, tidy

_MONTHS = "january february march april may june july august september october november december"
_YEAR, _DAY, _WORD = r"(?P<y>\d{4})", r"(?P<d>\d\d?)(?:st|nd|rd|th)?", r"(?P<w>[a-z]{3,9})\.?"
_ANY_YEAR, _GAP = r"(?P<y>\d{4}|\d\d)", r"[-:/_., ]*"
_TIME = re.compile(r"[t ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$")
_SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_YEAR}{_GAP}q(?P<q>[1-4])",
        rf"q(?P<q>[1-4]){_GAP}{_YEAR}",
        rf"(?P<q>[1-4])q{_GAP}{_ANY_YEAR}",
        rf"{_YEAR}[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
        rf"{_YEAR}(?P<m>\d\d)(?P<d>\d\d)(?:\.0+)?",
        rf"{_YEAR}[-/](?P<m>\d\d)",
        rf"{_YEAR}m(?P<m>\d\d?)",
        rf"(?P<m>\d\d)[-/.]{_YEAR}",
        r"(?P<y>(?:19|20)\d\d)(?P<compact>(?P<m>\d\d))(?:[.,]0+)?",
        rf"(?P<bare>{_YEAR})(?:[.,]0+)?",
        rf"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?{_ANY_YEAR}",
        rf"(?P<a>\d\d?)[-/](?P<b>\d\d?)[-/]{_ANY_YEAR}",
        rf"{_DAY}{_GAP}{_WORD}{_GAP}{_ANY_YEAR}",
        rf"{_WORD}{_GAP}{_DAY}[-/, ]+{_YEAR}",
        rf"{_WORD}{_GAP}{_YEAR}",
        r"(?P<serial>[1-7]\d{4})(?:[.,]0+)?",
    )
]
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_YEAR_1970 = 25_569  # as a spreadsheet counts days


class DateError(ValueError):
    """The text at `position` is not one date."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


def parse_quarter(text: object) -> pd.Period:
    """The quarter that a date, or text such as '2008Q4' or '12/31/2008', falls in.

    Parameters
    ----------
    text
        The date or quarter.
    """
    try:
        return pd.Period(parse_dates([tidy(spell(text))])[0], freq="Q")
    except DateError as error:
        raise InputError(str(error)) from None


def assumption(text: str, day: date) -> str | None:
    """What had to be assumed to read `text` as `day`."""
    fields = _fields(text)
    if len(fields.get("y", "")) == 2:
        return f"took the year of {text!r} as {day.year}"
    if "bare" in fields:
        return f"the dates are yearly. Took {text!r} as the end of {day.year}"
    if fields.get("serial", "").startswith(str(day.year)):
        return f"took {text!r} as a year and a quarter, {pd.Period(day, freq='Q')}"
    return None


def _settle_numbers(texts: Sequence[str], fields: list[dict[str, str]]) -> None:
    """Say what the dates that are plain numbers are, where the column leaves no doubt."""
    serials = {i: int(each["serial"]) for i, each in enumerate(fields) if "serial" in each}
    if serials and all(19_500 <= n < 21_000 and 1 <= n % 10 <= 4 for n in serials.values()):
        for place, number in serials.items():
            fields[place] = {"y": str(number // 10), "q": str(number % 10)}
    elif serials and max(serials.values()) < _YEAR_1970:
        place = next((i for i, n in serials.items() if not 1 <= n % 10 <= 4), min(serials))
        raise DateError(
            place,
            f"{quoted(texts[place])} is not a year and a quarter, and as a spreadsheet's date it "
            f"is in {(_SPREADSHEET_EPOCH + timedelta(serials[place])).year}. Stata and SAS count "
            "days from 1960. Write it as 2008Q4 or 2008-12-31.",
        )
    compact = {i: each for i, each in enumerate(fields) if "compact" in each}
    months = {int(each["m"]) for each in compact.values()}
    starts = months == {1, 4} and len({each["y"] for each in compact.values()}) == 1
    if len(months) > 1 and months <= {1, 2, 3, 4} and not starts:
        place = max(compact, key=lambda i: compact[i]["m"])
        year, part = compact[place]["y"], compact[place]["m"]
        raise DateError(
            place,
            f"{quoted(texts[place])} could be a month or a quarter. Write it as {year}-{part} "
            f"or {year}Q{part[1]}.",
        )


def parse_dates(texts: Sequence[str], years: bool = False) -> list[date]:
    """The distinct dates of one column. A quarter or month stands for its first day.

    The column as a whole settles whether the day or the month comes first in 03/04/2008. With
    `years`, a bare year stands for its last day.
    """
    fields = [{} if "bare" in each and not years else each for each in map(_fields, texts)]
    _settle_numbers(texts, fields)
    readings = [[_date(each, day_first) for each in fields] for day_first in (False, True)]
    for position, pair in enumerate(zip(*readings, strict=True)):
        if pair == (None, None):
            found = f"{quoted(texts[position])} is not a date" if texts[position] else "no date"
            raise DateError(position, f"{found}. Write it as 2008Q4 or 2008-12-31.")
    whole = [[day for day in reading if day] for reading in readings if None not in reading]
    if not whole:
        first, second = sorted(reading.index(None) for reading in readings)
        raise DateError(
            second,
            f"{quoted(texts[second])} and {quoted(texts[first])} put the day and the month in "
            "different orders. Write dates as 2008-12-31.",
        )
    return whole[0] if len(whole) == 1 else _choose(texts, *whole)


def _choose(texts: Sequence[str], month_first: list[date], day_first: list[date]) -> list[date]:
    pairs = list(zip(month_first, day_first, strict=True))
    differ = [i for i, (a, b) in enumerate(pairs) if (a.month - 1) // 3 != (b.month - 1) // 3]
    if not differ:
        return month_first
    # 1/1, 4/1, 7/1 and 10/1 are the starts of quarters, not four days in January.
    for reading in (month_first, day_first):
        if len(differ) > 1 and all(day.day == 1 for day in reading):
            return reading
    one, other = pairs[differ[0]]
    raise DateError(
        differ[0], f"{quoted(texts[differ[0]])} could be {one} or {other}. Write it in that form."
    )


def _fields(text: str) -> dict[str, str]:
    text = _TIME.sub("", " ".join(text[:80].lower().split()))
    for spelling in _SPELLINGS:
        if match := spelling.fullmatch(text):
            return match.groupdict()
    return {}


def _date(fields: dict[str, str], day_first: bool) -> date | None:
    if "serial" in fields:
        return _SPREADSHEET_EPOCH + timedelta(int(fields["serial"]))
    if not fields:
        return None
    year, month, day = int(fields["y"]), int(fields.get("m", 0)), int(fields.get("d", 1))
    if len(fields["y"]) == 2:
        year += 2000 if year < 40 else 1900
    if "bare" in fields:
        month, day = 12, 31
    elif "q" in fields:
        month = 3 * int(fields["q"]) - 2
    elif "w" in fields:
        months = enumerate(_MONTHS.split(), 1)
        month = next((number for number, name in months if name.startswith(fields["w"])), 0)
    elif "a" in fields:
        month, day = (int(fields[part]) for part in ("ba" if day_first else "ab"))
    try:
        return date(year, month, day) if 1700 <= year <= 2200 else None
    except ValueError:
        return None
