"""Read many files of filings, and refuse any bank's quarter that is given twice."""

import dataclasses
import os
from collections.abc import Collection, Iterable, Iterator
from typing import TypeAlias

import numpy as np
import pandas as pd

from bankcap.errors import InputError, notify
from bankcap.filings import mapping
from bankcap.filings.layouts import Filing, Notice, read_any_table, read_source
from bankcap.filings.sources import PathLike, holds_filings
from bankcap.inputs.archives import walk
from bankcap.progress import progress

Paths: TypeAlias = PathLike | pd.DataFrame | Iterable[PathLike | pd.DataFrame]


def _read_path(path: PathLike, wanted: Collection[str], notice: Notice) -> Iterator[Filing]:
    found, others = [], []
    for source in walk(path):
        if holds_filings(source):
            found.append(source)
        elif source.listed:
            cause = "it is empty" if not source.head() else "it has no RSSD9001 and BHCK items"
            raise InputError(f"{source.label} is not an FR Y-9C filing: {cause}.")
        else:
            others.append(source.label)
    if not found:
        raise InputError(f"{path} holds no FR Y-9C filings. `bankcap fetch filings` gets them.")
    if others:
        notice(f"Skipped, as they are not FR Y-9C filings: {', '.join(others)}.")
    for source in progress(found, "Reading filings"):
        yield read_source(source, wanted, notice)


def _keys(filing: Filing) -> Iterator[tuple[int, str]]:
    filers = filing.filers
    return zip(filers["date"].array.asi8.tolist(), filers["bank"].tolist(), strict=True)


def _without_repeats(filing: Filing, notice: Notice) -> Filing:
    if len(set(_keys(filing))) == len(filing.filers):
        return filing
    repeated = filing.filers.duplicated(["date", "bank"]).to_numpy()
    whole = pd.concat([filing.filers[["date", "bank"]], pd.DataFrame(filing.values)], axis=1)
    conflicts = filing.filers[repeated & ~whole.duplicated().to_numpy()]
    if len(conflicts):
        first = conflicts.iloc[0]
        raise InputError(
            f"{filing.label} gives {first['date']} twice for bank {first['bank']}, "
            "with different figures."
        )
    banks = ", ".join(f"{row.bank} in {row.date}" for row in filing.filers[repeated].itertuples())
    notice(f"{filing.label}: dropped {repeated.sum()} rows that repeat another exactly ({banks}).")
    kept = filing.filers[~repeated].reset_index(drop=True)
    return dataclasses.replace(filing, filers=kept, values=filing.values[~repeated])


def each_filing(paths: Paths, wanted: Collection[str], notice: Notice) -> Iterator[Filing]:
    """One file at a time, so that a caller can keep only what it needs."""
    listed = [paths] if isinstance(paths, str | os.PathLike | pd.DataFrame) else list(paths)
    if not listed:
        raise InputError("No filings were given.")
    seen: dict[tuple[int, str], str] = {}
    for path in listed:
        if isinstance(path, pd.DataFrame):
            filings: Iterable[Filing] = [read_any_table(path, wanted, "The DataFrame")]
        else:
            filings = _read_path(path, wanted, notice)
        for filing in filings:
            filing = _without_repeats(filing, notice)
            for key in _keys(filing):
                if key in seen:
                    raise InputError(
                        f"{pd.Period(ordinal=key[0], freq='Q')} is given twice: bank {key[1]} is "
                        f"in {seen[key]} and in {filing.label}. Keep one of them."
                    )
                seen[key] = filing.label
            yield filing


def read_filings(paths: Paths, codes: Iterable[str] | None = None) -> pd.DataFrame:
    """The raw items of FR Y-9C filings: `date`, `bank`, `name`, `file` and a column a code.

    Parameters
    ----------
    paths
        A file, archive, folder or DataFrame, or several.
    codes
        The items to read, such as `BHCK2170`. By default, all that the mappings use. Total assets
        are always read. A blank or absent item is NaN.
    """
    asked = [codes] if isinstance(codes, str) else codes
    names = mapping.all_codes() if asked is None else [code.strip().upper() for code in asked]
    read = list(each_filing(paths, frozenset(names), notify))
    filers = pd.concat([filing.filers for filing in read], ignore_index=True)
    files = np.repeat([filing.label for filing in read], [len(filing.values) for filing in read])
    items = pd.concat([pd.DataFrame(f.values, columns=f.codes) for f in read], ignore_index=True)
    frame = filers[["date", "bank", "name"]].assign(file=files).join(items)
    if asked is not None and (absent := [code for code in names if code not in frame]):
        notify(f"No file has {', '.join(absent)}.")
        frame[absent] = np.nan
    return frame.sort_values(["date", "bank"], ignore_index=True)
