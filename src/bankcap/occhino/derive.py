"""The tables in `data/derived/occhino/`: the rows of Table 1 whose series are public."""

from pathlib import Path

import pandas as pd

from bankcap.derived import Recipe, Tables
from bankcap.errors import InputError
from bankcap.inputs import read_series
from bankcap.occhino import indicators
from bankcap.occhino.indicators import GDP, INDICATORS

# The copies nearest to the paper's date. The spreads end in 2017, and the profits in 2024.
_ONE_COPY = ("macro/CPROFIT.csv", "macro/DRISCFLM.csv")
OF_2017 = ("macro/vintage_2017/GDPC1.csv", "macro/vintage_2017/DRTSCILM.csv", *_ONE_COPY)
REVISED = ("macro/GDPC1.csv", "macro/DRTSCILM.csv", *_ONE_COPY)


def _files(folder: Path, names: tuple[str, ...]) -> dict[str, Path]:
    return {Path(name).stem: folder / name for name in names}


def _table_1(folder: Path, names: tuple[str, ...], growth_quarters: int) -> Tables:
    """A series' last quarter dates its vintage."""
    files = _files(folder, names)
    data = indicators.load(growth_quarters, files.get)
    vintages = {}
    for row, indicator in INDICATORS.items():
        if indicator.file in files:
            if row in data.lacking:
                raise InputError(f"Occhino's Table 1 needs {data.lacking[row]}.")
            vintages[row] = f"{indicator.file} as of {read_series(files[indicator.file]).index[-1]}"
    table = indicators.table_1(data).rename_axis("row").to_frame("correlation")
    return {"table_1": table.assign(vintage=pd.Series(vintages) + f" and {vintages[GDP]}")}


def vintage_2017(folder: Path, growth_quarters: int) -> Tables:
    tables = _table_1(folder, OF_2017, growth_quarters)
    others = indicators.other_methods(growth_quarters, _files(folder, OF_2017).get)
    return {**tables, "other_methods": others.rename_axis("row")}


def revised(folder: Path, growth_quarters: int) -> Tables:
    return _table_1(folder, REVISED, growth_quarters)


RECIPES = (
    Recipe("vintage_2017", vintage_2017, OF_2017, ("growth_quarters",)),
    Recipe("revised", revised, REVISED, ("growth_quarters",)),
)
