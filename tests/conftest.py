import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

os.environ.setdefault("MPLBACKEND", "Agg")

OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@pytest.fixture(scope="session")
def real_data():
    """The folder of real filings and series, which the repository does not include."""
    if not os.environ.get("BANKCAP_REAL_DATA"):
        pytest.skip("needs real data: set BANKCAP_REAL_DATA")
    return Path(os.environ["BANKCAP_REAL_DATA"]).resolve()


@pytest.fixture(scope="session")
def chromium():
    from playwright.sync_api import expect, sync_playwright

    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    if not (executable := next(filter(None, found), None)):
        pytest.skip("needs Chromium on the PATH")
    expect.set_options(timeout=30_000)  # on a busy machine a long page takes seconds to load
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=OFFLINE)


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def run_cli(capfd):
    """Run `bankcap` in this process."""
    from bankcap.cli import main

    def run(*arguments):
        capfd.readouterr()
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return Run(code, *capfd.readouterr())

    return run


@pytest.fixture(scope="session")
def checks_that_hold():
    """Gives the exhibit and row of each check of a paper that holds, in the ledger or a retest."""
    from bankcap.report import read_ledger, read_retests
    from bankcap.report.published import as_number

    results = Path(__file__).parents[1] / "results"
    tables = read_ledger(results / "ledger.csv"), read_retests(results / "retests.csv")

    def of(paper, retested=True):
        return {
            (row.exhibit, row.row)
            for table in (tables if retested else tables[:1])
            for row in table.itertuples()
            if (row.paper, row.verdict) == (paper, "holds")
            and as_number(row.published) is None
            and getattr(row, "basis", "") != "input"
        }

    return of
