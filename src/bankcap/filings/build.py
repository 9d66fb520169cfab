"""Build the panel, from simulated or real filings."""

import dataclasses
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from bankcap.errors import InputError, notify
from bankcap.files import keeping_inputs
from bankcap.filings.forms import write_filings
from bankcap.filings.macro import read_macro, read_market
from bankcap.filings.panel import Panel, assemble, read_panel
from bankcap.filings.reader import each_filing
from bankcap.filings.simulator import simulate
from bankcap.filings.sources import PathLike, is_filing
from bankcap.filings.store import check_destination, save_panel
from bankcap.parameters import ParameterSet, parameter

PAPERS_QUARTERS = pd.period_range("1996Q1", "2016Q4", freq="Q")


@dataclass(frozen=True)
class Settings(ParameterSet):
    """Which filings the notebooks run on."""

    source: str = parameter(
        "simulated",
        "which filings to use; auto takes the real ones if they cover 1996 to 2016",
        choices=("simulated", "real", "auto"),
    )
    folder: str = parameter("data/raw/y9c", "where the real filings are")
    seed: int = parameter(1, "seed of the simulated filings", at_least=0)


def simulate_panel(
    seed: int | None = None, banks: int = 160, first: str = "1996Q1", last: str = "2025Q4"
) -> Panel:
    """Make up banks, write their filings as bulk files, and read those as real ones are read.

    Parameters
    ----------
    seed
        By default that of `Settings`, and so of `params.yaml`.
    banks
        How many banks ever exist. About four in five file in any one quarter.
    first, last
        The first and last quarters.
    """
    world = simulate(Settings().seed if seed is None else seed, banks, first, last)
    with tempfile.TemporaryDirectory() as folder:
        write_filings(world, Path(folder))
        panel = assemble(folder, "simulated", notify)
    return dataclasses.replace(panel, macro=world.macro, market=world.market, truth=world.truth)


def _real_panel(folder: str) -> Panel:
    if not Path(folder).expanduser().exists():
        raise InputError(
            f"The source of filings is 'real', but {folder} does not exist. Run "
            "`bankcap fetch filings`, or set the source to 'simulated'."
        )
    panel = read_panel(folder)
    notes: list[str] = []
    macro, market = read_macro(notes.append), read_market(notes.append)
    for note in notes:
        notify(note)
    return dataclasses.replace(panel, macro=macro, market=market, notes=(*panel.notes, *notes))


def _holds_papers_quarters(folder: str) -> bool:
    if not is_filing(folder):
        return False
    read = each_filing(folder, (), notice=lambda _: None)
    dates = {date for filing in read for date in filing.filers["date"].unique()}
    if len(absent := PAPERS_QUARTERS.difference(list(dates))):
        notify(
            f"The filings in {folder} are not used: they lack {len(absent)} of the quarters from "
            f"{PAPERS_QUARTERS[0]} to {PAPERS_QUARTERS[-1]}, first {absent[0]}. To use them as "
            "they are, set filings.source to 'real'."
        )
    return absent.empty


def build_panel(settings: Settings, out_folder: PathLike) -> Panel:
    """Build the panel that `settings` asks for, and save it for `load_panel`.

    Parameters
    ----------
    settings
        Whether the filings are real or simulated, with their folder or seed.
    out_folder
        Where to save the panel.
    """
    check_destination(Path(out_folder))
    with keeping_inputs():
        real = settings.source == "real" or (
            settings.source == "auto" and _holds_papers_quarters(settings.folder)
        )
        panel = _real_panel(settings.folder) if real else simulate_panel(settings.seed)
        save_panel(panel, Path(out_folder))
    return panel
