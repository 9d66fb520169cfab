"""What `bankcap fetch` gets, from where, and where it puts it."""

from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import pandas as pd

from bankcap import inputs, workspace
from bankcap.errors import InputError, notify, suggest
from bankcap.filings import call_reports
from bankcap.filings.macro import FINANCIAL_ASSETS
from bankcap.filings.sources import PathLike
from bankcap.filings.transfer import Remote, download_all, git_sha1

Row = tuple[Path, str, bool]  # a file, its status, and whether a checksum verified it

GITHUB = "https://raw.githubusercontent.com"
ORIGINS = {
    "filings": f"{GITHUB}/blucap/BankHoldingCompanyData/"
    "01671385822082bd886840e66e4d8f4459395888/bhc_tex_files",
    "call-reports": f"{GITHUB}/domenicodigangi/GraphsData/"
    "a8129677df0746f4dff199572506dae49d91172d/dataArtAssessingSystemicRisk/US_com_banks/csv_data",
    "macro": "https://fred.stlouisfed.org/graph",
}
SOURCES = (*ORIGINS, "real-data")
FOLDERS = {"filings": "y9c", "call-reports": "call_reports", "macro": "series"}
CHECKSUMS = Path(__file__).parent / "mappings" / "mirror_checksums.csv"
FIRST_MAPPED = "1996Q1"
FRED_SERIES = (
    *("GDP", "GDPC1", "GDPDEF", "T10Y2Y", "USREC", "BOGZ1FL792000095Q", FINANCIAL_ASSETS[0]),
    *("CPROFIT", "CORBLACBS", "DRTSCILM", "DRISCFLM", "LOANS", "A008RA3Q086SBEA"),  # Occhino's
)


def _between(known: pd.PeriodIndex, first: str | None, last: str | None) -> pd.PeriodIndex:
    start = inputs.parse_quarter(first) if first else known[0]
    end = inputs.parse_quarter(last) if last else known[-1]
    for quarter in (start, end):
        if quarter not in known:
            raise InputError(f"This source runs from {known[0]} to {known[-1]}: no {quarter}.")
    if start > end:
        raise InputError(f"The first quarter, {start}, is after the last, {end}.")
    return pd.period_range(start, end)


def filing_remotes(origin: str, folder: Path, quarters: pd.PeriodIndex) -> list[Remote]:
    """The mirror's bulk file for each quarter."""
    checksums, names = _checksums(), quarters.strftime("bhcf%y%m.txt")
    return [
        Remote(f"{origin}/{name}", folder / name, checksums[str(quarter)])
        for quarter, name in zip(quarters, names, strict=True)
    ]


def _checksums() -> pd.Series:
    return pd.read_csv(CHECKSUMS, index_col="quarter")["git_blob_sha1"]


def series_remote(origin: str, name: str, path: Path) -> Remote:
    """A series as FRED has it today. It is revised, so it has no checksum."""
    return Remote(f"{origin}/fredgraph.csv?id={name}", path, check=inputs.read_series)


def _macro(origin: str, folder: Path) -> list[Remote]:
    """A series that the user holds under another name is not fetched: it would be there twice."""
    remotes = []
    for name in FRED_SERIES:
        path = folder / f"{name}.csv"
        names = FINANCIAL_ASSETS if name in FINANCIAL_ASSETS else (name,)
        held = [file for known in names for file in workspace.files_named(folder, known)]
        if others := [file for file in held if file.name != path.name]:
            notify(f"{name} is not downloaded, because {others[0]} is there.")
        else:
            remotes.append(series_remote(origin, name, path))
    return remotes


def get(
    remotes: list[Remote], refresh: bool, attempts: int, independent: bool = False
) -> list[Row]:
    statuses = download_all(remotes, refresh, attempts, independent)
    return [(r.path, s, bool(r.git_sha1)) for r, s in zip(remotes, statuses, strict=True)]


def get_call_reports(
    origin: str, folder: Path, quarters: pd.PeriodIndex, refresh: bool, attempts: int
) -> list[Row]:
    """Each file is parsed once, and the table is joined again only if a file has changed."""
    parsed: dict[Path, pd.DataFrame] = {}

    def check(name: Path, part: Path) -> None:
        parsed[name] = call_reports.read_part(part, name)

    files = {quarter: call_reports.source_files(folder, quarter) for quarter in quarters}
    paths = [path for pair in files.values() for path in pair]
    remotes = [Remote(f"{origin}/{path.name}", path, check=partial(check, path)) for path in paths]
    rows = get(remotes, refresh, attempts)
    built, stamp = [folder / name for name in call_reports.BUILT], folder / "source" / ".joined"

    def state() -> str:
        return "".join(f"{git_sha1(f)} {f.name}\n" for f in (*paths, *built) if f.exists())

    if stamp.exists() and stamp.read_text(encoding="utf-8") == state():
        return rows + [(path, "present", False) for path in built]
    call_reports.write_holdings(files, folder, parsed)
    stamp.write_text(state(), encoding="utf-8")
    return rows + [(path, "built", False) for path in built]


def fetch(
    source: str,
    *,
    folder: PathLike = "data/raw",
    first: str | None = None,
    last: str | None = None,
    refresh: bool = False,
    attempts: int = 5,
    mirror: str | None = None,
) -> pd.DataFrame:
    """Download public data.

    Parameters
    ----------
    source
        `filings`, `call-reports`, `macro`, or `real-data`, which is all that `data/derived` is
        computed from. That is copied from the folder that BANKCAP_REAL_DATA names, if it is set.
    folder
        Each source gets a folder of its own inside this one.
    first, last
        Quarters such as `2001Q1`, for `filings` and `call-reports`.
    refresh
        Replace the files already there that no checksum shows to be right.
    attempts
        How often to try each file.
    mirror
        Another address that serves the same file names.

    Returns
    -------
    DataFrame
        Each `file`, its `status`, its `bytes`, and whether a checksum `verified` it.
    """
    if source not in SOURCES:
        hint = suggest(source, SOURCES) or f" The sources are {', '.join(SOURCES)}."
        raise InputError(f"There is no source '{source}'.{hint}")
    if attempts < 1:
        raise InputError(f"There must be at least 1 attempt, not {attempts}.")
    if mirror and urlsplit(mirror).scheme not in ("http", "https"):
        raise InputError(f"A mirror starts with http:// or https://, but got '{mirror}'.")
    if source in ("macro", "real-data") and (first or last):
        raise InputError(
            f"The files of {source} come whole, so they take no first or last quarter."
        )
    mirror = mirror and mirror.rstrip("/")
    if source == "real-data":
        from bankcap.filings.real_data import Gatherer

        return _listing(Gatherer(Path(folder), mirror, refresh, attempts).everything())
    origin, place = mirror or ORIGINS[source], Path(folder) / FOLDERS[source]
    if source == "call-reports":
        quarters = _between(call_reports.QUARTERS, first, last)
        return _listing(get_call_reports(origin, place, quarters, refresh, attempts))
    if source == "macro":
        return _listing(get(_macro(origin, place), refresh, attempts, independent=True))
    quarters = _between(pd.PeriodIndex(_checksums().index, freq="Q"), first or FIRST_MAPPED, last)
    return _listing(get(filing_remotes(origin, place, quarters), refresh, attempts))


def _listing(rows: list[Row]) -> pd.DataFrame:
    return pd.DataFrame(
        [(str(path), status, path.stat().st_size, verified) for path, status, verified in rows],
        columns=["file", "status", "bytes", "verified"],
    )
