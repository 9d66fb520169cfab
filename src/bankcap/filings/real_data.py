"""`make data`: put in `data/raw/` every public file from which tables are derived.

Each comes from the folder that BANKCAP_REAL_DATA names, or else from its source. These files have
folders of their own, so the user's `y9c/`, `call_reports/` and `series/` are never touched.
"""

import os
import shutil
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from bankcap.errors import BankcapError, InputError, notify
from bankcap.files import atomic_path
from bankcap.filings import call_reports, downloads, raw
from bankcap.filings.downloads import GITHUB, ORIGINS, Row
from bankcap.filings.reader import read_filings
from bankcap.filings.transfer import Remote, git_sha1

PINNED = Path(__file__).parent / "mappings" / "pinned_files.csv"
FROM_FRED = (raw.SECTOR, raw.GDP, "macro/GDPC1.csv")
# Of the joined table's figures. See `call_reports.figures_checksum`.
CALL_REPORTS_SHA256 = "0a1c3664a5c155c05c3c3e1f58bdfec242ebbb41c5764bc0f65bb11f9a6d9e91"
_TEN_BANKS_ITEMS = ["BHCK2170", "BHCK3210", "BHCK8274", "BHCA8274", "BHCKA223", "BHCAA223"]
# What else a file may be called in the folder of copies.
_ALSO = {
    raw.CALL_REPORTS: "call_reports/holdings.csv.gz",
    raw.SECTOR: "macro/*FL794090005[_Q]*csv",
    raw.TEN_BANKS: "y9c_ten_banks/*.csv",
    **{name: name.replace("y9c_recent", "y9c") for name in raw.RECENT_FILINGS},
}


def _pinned() -> pd.DataFrame:
    return pd.read_csv(PINNED, index_col="file")


def file_names() -> list[str]:
    """Every file, by its path in `data/raw/`."""
    whole = [raw.CALL_REPORTS, raw.TEN_BANKS, raw.EBA]
    return [*_pinned().index, *FROM_FRED, *raw.RECENT_FILINGS, *whole]


@dataclass(frozen=True)
class Gatherer:
    """A `mirror` serves each file that is downloaded under its own path in `folder`."""

    folder: Path
    mirror: str | None
    refresh: bool
    attempts: int

    def everything(self) -> list[Row]:
        """Get all that can be got, and only then complain of the rest."""
        if copies := os.environ.get("BANKCAP_REAL_DATA"):
            if not Path(copies).is_dir():
                raise InputError(f"BANKCAP_REAL_DATA names {copies}, which is not a folder.")
            steps = [partial(self._copy, Path(copies), name) for name in file_names()]
        else:
            sources = (self._pinned, self._fred, self._recent, self._call_reports, self._ten_banks)
            steps = [partial(source) for source in sources]
        rows, faults = [], []
        for step in steps:
            try:
                rows += step()
            except BankcapError as error:
                faults.append(str(error))
        if not (self.folder / raw.EBA).exists():
            notify(f"{raw.EBA} has to be prepared by hand (data/README.md). One table needs it.")
        if faults:
            held = sum((self.folder / name).exists() for name in file_names())
            faults.append(
                f"{held} of the {len(file_names())} sources are in {self.folder}. `make repro` "
                "recomputes the tables whose sources are all there, and keeps the others."
            )
            raise BankcapError("\n".join(faults))
        return rows

    def _copy(self, copies: Path, name: str) -> list[Row]:
        found = sorted(copies.glob(name)) or sorted(copies.glob(_ALSO.get(name, name)))
        if len(found) > 1:
            names = " and ".join(file.name for file in found)
            raise InputError(f"{copies} has {names}. Call the right one {name}.")
        target, status = self.folder / name, "present"
        if not found and not target.exists():
            if name == raw.EBA:
                return []
            raise InputError(f"{copies} has no {name}.")
        if found and not (target.exists() and git_sha1(target) == git_sha1(found[0])):
            if target.exists() and not self.refresh:
                raise InputError(f"{target} is not the same as {found[0]}: --refresh replaces it.")
            with atomic_path(target) as new:
                shutil.copyfile(found[0], new)
            status = "copied"
        return [(target, status, self._verified(name))]

    def _verified(self, name: str) -> bool:
        """A copy may be of another vintage, so a checksum that differs is only reported."""
        if name == raw.CALL_REPORTS:
            same = self._whole_call_reports()
        elif name in (pinned := _pinned()).index:
            same = git_sha1(self.folder / name) == pinned.loc[name, "git_blob_sha1"]
        else:
            return False
        if not same:
            notify(f"{self.folder / name} does not have the recorded checksum. Results may differ.")
        return bool(same)

    def _whole_call_reports(self) -> bool:
        try:
            table = call_reports.read_whole(self.folder / raw.CALL_REPORTS)
            return call_reports.figures_checksum(table) == CALL_REPORTS_SHA256
        except ValueError:
            return False

    def _origin(self, source: str, place: str) -> str:
        return f"{self.mirror}/{place}" if self.mirror else ORIGINS[source]

    def _pinned(self) -> list[Row]:
        remotes = [
            Remote(
                f"{self.mirror}/{name}" if self.mirror else f"{GITHUB}/{address}",
                self.folder / name,
                checksum,
            )
            for name, address, checksum in _pinned().itertuples()
        ]
        return downloads.get(remotes, self.refresh, self.attempts, independent=True)

    def _fred(self) -> list[Row]:
        origin, paths = self._origin("macro", "macro"), (self.folder / name for name in FROM_FRED)
        remotes = [downloads.series_remote(origin, path.stem, path) for path in paths]
        return downloads.get(remotes, self.refresh, self.attempts, independent=True)

    def _filings(self, place: str, quarters: pd.PeriodIndex) -> list[Row]:
        origin = self._origin("filings", place)
        remotes = downloads.filing_remotes(origin, self.folder / place, quarters)
        return downloads.get(remotes, self.refresh, self.attempts)

    def _recent(self) -> list[Row]:
        return self._filings("y9c_recent", raw.RECENT_QUARTERS)

    def _call_reports(self) -> list[Row]:
        path = self.folder / raw.CALL_REPORTS
        if path.exists() and not self.refresh:
            return [(path, "present", self._verified(raw.CALL_REPORTS))]
        origin = self._origin("call-reports", f"{path.parent.name}/source")
        quarters = call_reports.QUARTERS
        downloads.get_call_reports(origin, path.parent, quarters, self.refresh, self.attempts)
        return [(path, "built", self._verified(raw.CALL_REPORTS))]

    def _ten_banks(self) -> list[Row]:
        """No repository has the extract as it stands, so it is cut from the whole filings."""
        path = self.folder / raw.TEN_BANKS
        if path.exists() and not self.refresh:
            return [(path, "present", False)]
        files = [row[0] for row in self._filings("y9c_ten_banks/source", raw.TEN_BANKS_QUARTERS)]
        items = read_filings(files, _TEN_BANKS_ITEMS).drop(columns="file")
        items = items[items["bank"].isin(raw.TEN_BANKS_IDS)]
        items = items.assign(date=items["date"].dt.strftime("%Y%m%d"))
        items = items.rename(columns={"date": "RSSD9999", "bank": "RSSD9001", "name": "RSSD9017"})
        with atomic_path(path) as new:
            items.to_csv(new, index=False, float_format="%.15g", lineterminator="\n")
        return [(path, "built", False)]
