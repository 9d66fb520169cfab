"""Estimating a network of 5,000 made-up banks from their totals, each run in a fresh process.

`network_5000` is `bankcap network` by maximum entropy, from start-up to the last of 25 million rows
of CSV. `_parquet` writes Parquet instead, `_min_density` uses the other method, and `_python` is
`estimate_network` with no file written. **Target: under 10 s by maximum entropy.**
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from harness import Row, in_process

BANKS = 5_000


def run() -> list[Row]:
    rng = np.random.default_rng(0)
    sides = rng.lognormal(3, 1.5, (BANKS, 1)) * rng.lognormal(0, 0.5, (BANKS, 2))
    names = pd.Index([f"B{bank}" for bank in range(BANKS)], name="bank")
    with tempfile.TemporaryDirectory() as folder:
        totals = str(Path(folder) / "totals.csv")
        pd.DataFrame(sides, names, ["interbank_assets", "interbank_liabilities"]).to_csv(totals)

        def command(out: str, method: str) -> str:
            words = ["network", totals, "--method", method, "--out", str(Path(folder) / out)]
            return f"from bankcap.cli import main; raise SystemExit(main({words!r}))"

        programs = {
            "": command("debts.csv", "max-entropy"),
            "_parquet": command("debts.parquet", "max-entropy"),
            "_min_density": command("few.csv", "min-density"),
            "_python": f"from bankcap import us_banks; us_banks.estimate_network({totals!r})",
        }
        runs = {suffix: in_process(code) for suffix, code in programs.items()}
    return [Row(f"network_{BANKS}{suffix}", run[0], None, run[1]) for suffix, run in runs.items()]
