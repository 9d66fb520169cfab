"""How soon the package answers. Each time is the least of fifteen alternating whole processes.

`start_import` is `python -c "import bankcap"`. **Target: under 0.1 s.**
`start_help` is the slowest of the commands' `--help`. **Target: under 0.2 s.**
`start_clear` is `bankcap clear` on the example files, and its baseline is a process that only
imports pandas. **Target: at most 1.5 times the baseline's time**, which is a ratio of 0.67.
"""

import subprocess
import sys
from functools import partial

from harness import Row, in_process, timed

from bankcap import examples
from bankcap.cli.app import COMMANDS

RUNS = 15


def _command(*words: str) -> str:
    return f"import sys; sys.argv[1:] = {list(words)!r}; from bankcap.cli import main; main()"


def _seconds(code: str) -> float:
    command = [sys.executable, "-c", code]
    return timed(partial(subprocess.run, command, check=True, capture_output=True))[0]


def run() -> list[Row]:
    clear = _command("clear", *(str(examples() / name) for name in ("banks.csv", "debts.csv")))
    helps = [_command("--help"), *(_command(name, "--help") for name in COMMANDS)]
    programs = ["import bankcap", "import pandas", clear, *helps]
    rounds = [[_seconds(code) for code in programs] for _ in range(RUNS)]
    least = dict(zip(programs, map(min, zip(*rounds, strict=True)), strict=True))
    measured = {
        "start_import": ("import bankcap", None),
        "start_help": (max(helps, key=least.__getitem__), None),
        "start_clear": (clear, least["import pandas"]),
    }
    return [
        Row(name, least[code], baseline, in_process(code)[1])
        for name, (code, baseline) in measured.items()
    ]
