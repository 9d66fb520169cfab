"""What `make repro` installs, in a new clone with empty caches, compiling of bytecode included.

The baseline is the same at commit 081ec2b, with pip. Both depend on the speed of the package index.
**Target: a ratio of at least 3.**
"""

from checkouts import checkout, has_baseline, install
from harness import Row


def _time(side: str) -> tuple[float, float]:
    with checkout(side) as folder:
        return install(side, folder)


def run() -> list[Row]:
    if not has_baseline():
        return []
    (seconds, peak), (baseline, _) = _time("ours"), _time("baseline")
    return [Row("install", seconds, baseline, peak)]
