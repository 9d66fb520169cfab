"""The commands in `dvc.yaml`: `python -m bankcap.pipeline STAGE`, from the checkout's root."""

import os
import signal
import sys

from bankcap.errors import BankcapError
from bankcap.pipeline import parking


def main(arguments: list[str]) -> None:
    if (run := parking.dvc_run()) and parking.collect(os.environ["DVC_STAGE"], run):
        print("Already run, by the stage 'ahead'.", file=sys.stderr)
        return
    from bankcap.pipeline import commands

    commands.run(arguments)


if __name__ == "__main__":
    # JupyterLab installs this parser of URLs. nbformat would spend two seconds to load it unused.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        main(sys.argv[1:])
    except BankcapError as error:
        print(f"bankcap: error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("bankcap: interrupted.", file=sys.stderr)
        sys.exit(130)
