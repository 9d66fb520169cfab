"""The public data behind the study, as it stood at one date. Money is in billions of dollars."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from bankcap.errors import InputError
from bankcap.filings import large_banks
from bankcap.filings.mapping import ASSET_CLASSES
from bankcap.filings.panel import assemble
from bankcap.filings.raw import BUSINESS_CHARGE_OFFS
from bankcap.inputs.series import read_series


@dataclass(frozen=True, eq=False)
class Sources:
    """Nothing here is dated after the balance sheets."""

    banks: pd.DataFrame  # those that file both reports, largest first
    holdings: pd.DataFrame  # theirs, in cash and Duarte and Eisenbach's classes
    stress_test: pd.DataFrame
    charge_offs: pd.Series  # by quarter, in percent a year
    yields: pd.Series  # of five-year Treasuries at each quarter's end, in percent


def files(date: str) -> tuple[str, ...]:
    """What `load` reads, by its path in the raw folder."""
    history = large_banks.STRESS_TESTS, BUSINESS_CHARGE_OFFS, large_banks.YIELDS
    return *large_banks.files_of(pd.Period(date, "Q")), *history


def load(raw: Path, date: str) -> Sources:
    paths, quarter = [raw / name for name in files(date)], pd.Period(date, "Q")
    for absent in (path for path in paths if not path.is_file()):
        raise InputError(f"There is no {absent}. `bankcap fetch real-data --out {raw}` gets it.")
    y9c, y15, stress_tests, charge_offs, yields = paths
    banks = large_banks.read_exposures(y9c).join(large_banks.read_y15(y15), how="inner")
    banks = banks.sort_values("assets", ascending=False, kind="stable")
    # The notices are of small banks that are not in the study.
    holdings = assemble(y9c, "real", lambda notice: None).holdings.set_index("bank")
    return Sources(
        banks,
        holdings.loc[banks.index, ["cash", *ASSET_CLASSES]].clip(lower=0),
        large_banks.read_stress_test(stress_tests, quarter),
        read_series(charge_offs).loc[:quarter],
        read_series(yields, end_of_quarter=True).loc[:quarter],
    )
