"""Plain `dvc repro` in a new clone: every stage, numba's compiling and the site, with no raw data.

The baseline is the same at commit 081ec2b. Each side runs in the environment that its own Makefile
installs, which is not timed. A shared machine's speed can drift by half within minutes, so each
time is the mean of three alternating runs. **Target: a ratio of at least 2 on two cores.**
"""

import sys
from pathlib import Path
from statistics import mean

from checkouts import checkout, has_baseline, install, measured, reset
from harness import Row

RUNS = 3


def _time(folder: Path) -> tuple[float, float]:
    reset(folder)
    seconds, peak = measured(folder, "dvc", "repro")
    print(f"{folder.name} took {seconds:.0f} s", file=sys.stderr)
    return seconds, peak


def run() -> list[Row]:
    if not has_baseline():
        return []
    with checkout("ours") as ours, checkout("baseline") as baseline:
        install("ours", ours)
        install("baseline", baseline)
        rounds = [(*_time(ours), _time(baseline)[0]) for _ in range(RUNS)]
    seconds, peaks, before = zip(*rounds, strict=True)
    return [Row("pipeline", mean(seconds), mean(before), max(peaks))]
