"""Di Gangi, Lillo and Pirino's Call Reports: two bare files a quarter, joined in one table."""

import hashlib
import shutil
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from bankcap import inputs
from bankcap.errors import InputError
from bankcap.files import atomic_files

# The source numbers its quarters from 1. Known mergers fix their dates.
QUARTERS = pd.period_range("2001Q1", "2015Q3", freq="Q")
CLASS_NAMES = {
    "treasuries": "U.S. Treasuries",
    "agency_securities": "Agency securities",
    "municipal_securities": "Municipal securities",
    "mbs": "MBS",
    "abs": "ABS",
    "other_domestic_debt": "Other domestic debt",
    "foreign_debt": "Foreign debt",
    "residual_securities": "Residual securities",
    "repo_and_fed_funds": "Repo & fed funds loans",
    "real_estate_loans_domestic": "Real estate loans, domestic",
    "real_estate_loans_foreign": "Real estate loans, foreign",
    "ci_loans_domestic": "C & I loans, domestic",
    "ci_loans_foreign": "C & I loans, foreign",
    "consumer_loans_domestic": "Consumer loans, domestic",
    "consumer_loans_foreign": "Consumer loans, foreign",
    "loans_to_banks": "Loans to banks",
    "other_loans": "Other loans",
    "unlisted_equities": "Unlisted equities",
    "other_assets": "Other assets",
}
CLASSES = ("cash", *CLASS_NAMES)  # in the order of the source's columns
BUILT = ("holdings.csv.gz", "price_impacts.csv")
PRICE_IMPACTS = Path(__file__).parent / "mappings" / "call_report_price_impacts.csv"


def _read(path: Path, columns: tuple[str, ...]) -> pd.DataFrame:
    try:
        table = pd.read_csv(path, header=None, dtype=float)
    except ValueError:
        raise InputError(f"{path} is not a table of numbers.") from None
    if table.shape[1] != 1 + len(columns) or table.isna().any(axis=None):
        raise InputError(f"{path} should have {1 + len(columns)} numbers in every row.")
    return table.set_axis(["bank", *columns], axis=1).astype({"bank": int})


def source_files(folder: Path, quarter: pd.Period) -> tuple[Path, Path]:
    """Where a quarter's assets and its equity are kept."""
    n = QUARTERS.get_loc(quarter) + 1
    return folder / "source" / f"matr_{n}.csv", folder / "source" / f"equities_{n}.csv"


def read_part(path: Path, name: Path) -> pd.DataFrame:
    """One of the source's files, whose `name` says which kind it is."""
    return _read(path, CLASSES if name.name.startswith("matr") else ("equity",))


def _quarter(files: tuple[Path, Path], parsed: Mapping[Path, pd.DataFrame]) -> pd.DataFrame:
    assets, equity = (parsed[file] if file in parsed else read_part(file, file) for file in files)
    if not assets["bank"].equals(equity["bank"]):
        raise InputError(
            f"{files[0]} and {files[1]} do not list the same banks. Fetch them again "
            "with --refresh."
        )
    return equity.join(assets[list(CLASSES)])


def write_holdings(
    files: Mapping[pd.Period, tuple[Path, Path]],
    folder: Path,
    parsed: Mapping[Path, pd.DataFrame] | None = None,
) -> list[Path]:
    """Write the holdings of these quarters, and the price impacts that go with their classes.

    `parsed` has the files that have been read already.
    """
    quarters = {str(quarter): _quarter(pair, parsed or {}) for quarter, pair in files.items()}
    table = pd.concat(quarters, names=["date"]).reset_index(level="date")
    with atomic_files(folder) as partial:
        table.to_csv(
            partial / BUILT[0],
            index=False,
            float_format="%.15g",
            lineterminator="\n",
            compression={"method": "gzip", "compresslevel": 3, "mtime": 0},
        )
        shutil.copyfile(PRICE_IMPACTS, partial / BUILT[1])
    return [folder / name for name in BUILT]


def read_whole(path: Path) -> pd.DataFrame:
    """The joined table, which must have every quarter and class. The source gives no names."""
    table = inputs.read_holdings(path)
    absent = [name for name in ("date", *CLASSES) if name not in table]
    if absent := absent or list(QUARTERS.difference(table["date"].unique())):
        raise InputError(
            f"{path} lacks {absent[0]}. `bankcap fetch real-data --refresh` gets it whole."
        )
    return table[["date", "bank", "equity", *CLASSES]]


def figures_checksum(table: pd.DataFrame) -> str:
    """SHA-256 of the figures of `read_whole`, whatever the order of rows or the file's format."""
    figures = table.assign(date=table["date"].array.asi8, bank=pd.to_numeric(table["bank"]))
    ordered = figures.round().astype("int64").sort_values(list(figures.columns))
    return hashlib.sha256(ordered.to_numpy().astype("<i8").tobytes()).hexdigest()
