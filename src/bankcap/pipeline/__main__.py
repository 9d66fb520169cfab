"""The commands in `dvc.yaml`: `python -m bankcap.pipeline STAGE`, from the checkout's root."""

import sys
from pathlib import Path

from bankcap.errors import BankcapError
from bankcap.files import atomic_path
from bankcap.pipeline import derive, extras, stages
from bankcap.pipeline.settings import check_values, read_settings
from bankcap.report.ledger import scorecard
from bankcap.report.retests import read_retests, tally
from bankcap.report.tables import to_text


def main(arguments: list[str]) -> None:
    settings, folders = read_settings(Path("params.yaml")), stages.Folders()
    match arguments:
        case ["params"]:
            check_values(settings, settings.papers)
        case ["panel"]:
            stages.build_panel(settings, folders)
        case ["derive", paper]:
            said = []
            if (values := settings.papers.get(paper)) is not None:
                said = derive.derive(paper, values, derive.RAW, folders.derived)
            # This file is not committed, so the stage runs, and says what it did, in a new clone.
            with atomic_path(f"build/derived/{paper}.txt") as log:
                log.write_text("".join(f"{line}\n" for line in said), encoding="utf-8")
        case ["extras"]:
            extras.write_checksums(settings.papers, Path("build/extras"))
        case ["stale"]:
            for warning in derive.stale_sets(settings.papers, folders.derived):
                print(f"bankcap: warning: {warning}", file=sys.stderr)
        case ["paper", paper] if paper in settings.papers:
            check_values(settings, [paper])
            stages.run_paper(paper, settings, folders)
        case ["ledger"]:
            print(to_text(scorecard(stages.gather(list(settings.papers), folders))))
            print("\nRetests on other real data, which are no part of the scorecard:")
            print(to_text(tally(read_retests(folders.results / "retests.csv"))))
        case _:
            raise BankcapError(
                "The stages are params, panel, derive NAME, extras, paper NAME, ledger and stale."
            )


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except BankcapError as error:
        print(f"bankcap: error: {error}", file=sys.stderr)
        sys.exit(2)
