"""Plain `dvc repro` in a new clone: every stage, numba's compiling and the site, with no raw data.

The baseline is the same at commit 081ec2b. Each side runs in the environment that its own Makefile
installs, which is not timed. **Target: a ratio of at least 2 on two cores.**
"""

from checkouts import checkout, has_baseline, install, measured
from harness import Row


def _time(side: str) -> tuple[float, float]:
    with checkout(side) as folder:
        install(side, folder)
        return measured(folder, "dvc", "repro")


def run() -> list[Row]:
    if not has_baseline():
        return []
    (seconds, peak), (baseline, _) = _time("ours"), _time("baseline")
    return [Row("pipeline", seconds, baseline, peak)]
