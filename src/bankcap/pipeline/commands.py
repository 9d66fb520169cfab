"""What each command in `dvc.yaml` does."""

import sys
from functools import partial
from pathlib import Path

from bankcap.errors import BankcapError
from bankcap.files import atomic_path
from bankcap.pipeline import extras, parking
from bankcap.pipeline.crew import Crew, Job
from bankcap.pipeline.derive import RAW, derive, stale_sets
from bankcap.pipeline.settings import TOUR, Settings, check_values, read_settings
from bankcap.pipeline.stages import Folders, build_panel, gather, run_paper, run_tour
from bankcap.report.ledger import scorecard
from bankcap.report.retests import read_retests, tally
from bankcap.report.tables import to_text


def notebook_of(arguments: list[str]) -> str:
    """The notebook that a command runs, if any."""
    match arguments:
        case ["paper", name] | ["tour" as name]:
            return name
    return ""


def check(notebook: str, settings: Settings) -> None:
    if notebook in settings.papers:
        check_values(settings, [notebook])
    elif notebook != TOUR:
        raise BankcapError(f"{settings.file} names no paper '{notebook}'.")


def _log(path: Path, lines: list[str]) -> None:
    """A file that is not committed, so that its stage runs in a new clone."""
    with atomic_path(path) as log:
        log.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def perform(arguments: list[str], settings: Settings, job: Job) -> None:
    folders = Folders()
    match arguments:
        case ["params"]:
            check_values(settings, settings.papers)
        case ["ahead"]:
            if run := parking.dvc_run():
                from bankcap.pipeline.ahead import run_ahead

                run_ahead(settings, run)
            _log(parking.FOLDER.with_suffix(".txt"), ["Done."])
        case ["panel"]:
            build_panel(settings, folders)
        case ["derive", paper]:
            values = settings.papers.get(paper)
            said = [] if values is None else derive(paper, values, RAW, folders.derived)
            _log(Path(f"build/derived/{paper}.txt"), said)
        case ["extras"]:
            extras.write_checksums(settings.papers, Path("build/extras"))
        case ["paper", paper]:
            run_paper(paper, settings, folders, job)
        case ["tour"]:
            run_tour(folders, job)
        case ["ledger"]:
            print(to_text(scorecard(gather(list(settings.papers), folders))))
            print("\nRetests on other real data, which are no part of the scorecard:")
            print(to_text(tally(read_retests(folders.results / "retests.csv"))))
        case ["stale"]:
            for warning in stale_sets(settings.papers, folders.derived):
                print(f"bankcap: warning: {warning}", file=sys.stderr)
        case _:
            raise BankcapError(
                "The stages are params, ahead, panel, derive NAME, extras, paper NAME, tour, "
                "ledger and stale."
            )


def run(arguments: list[str]) -> None:
    settings = read_settings(Path("params.yaml"))
    if notebook := notebook_of(arguments):
        check(notebook, settings)
        with Crew(1) as crew:
            crew.start(notebook, partial(perform, arguments, settings))
    else:
        perform(arguments, settings, Job())
