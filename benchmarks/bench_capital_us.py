"""`bankcap capital` on 38 US holding companies of 2024Q1, with 5,000 made-up scenarios.

Each row is one command with `--tail 0.05 --risk-price 2` and no limit on its search, from start-up
and with an empty cache, so compiling is timed. `capital_us` has a default cost of 10%.
`capital_us_fire_sales` splits each bank's assets as its FR Y-9C does, over cash and Duarte and
Eisenbach's classes, with their relative price impacts: one basis point for $10 billion of
asset-backed securities. **Targets: proven gaps of 2% and of 0.1%, each within 60 s.**
"""

import json
import tempfile
from pathlib import Path

import pandas as pd
from capital_cases import record_gaps
from harness import Row, in_process, real_data

from bankcap.duarte_eisenbach.parameters import PRICE_IMPACTS
from bankcap.filings import ASSET_CLASSES
from bankcap.filings.panel import assemble

PROGRAM = """
import os
os.environ["NUMBA_CACHE_DIR"] = {cache!r}
from bankcap.cli import main
raise SystemExit(main({words!r}))
"""


def write_portfolios(data: Path, banks: Path, impacts: Path) -> None:
    """The system's banks with their portfolio shares, and each class's price impact."""
    sheets = pd.read_csv(data / "us_system/banks.csv", dtype={"bank": str}).set_index("bank")
    panel = assemble(data / "y9c/bhcf2403.txt", "real", lambda notice: None)
    held = panel.holdings.set_index("bank").loc[sheets.index, ["cash", *ASSET_CLASSES]]
    held = held.clip(lower=0).rename(columns={"cash": "reserves"})
    sheets.join(held.div(held.sum(axis=1), axis=0)).to_csv(banks)
    relative = PRICE_IMPACTS.reindex(held.columns).fillna(0) / PRICE_IMPACTS["abs_and_other_debt"]
    (1e-5 * relative).rename("price_impact").rename_axis("asset").to_csv(impacts)


def run() -> list[Row]:
    if not (data := real_data()):
        return []
    system, rows, gaps = data / "us_system", [], []
    shared = [system / "debts.csv", system / "scenarios.csv", "--tail", 0.05, "--risk-price", 2]
    with tempfile.TemporaryDirectory() as folder:
        banks, impacts = Path(folder, "banks.csv"), Path(folder, "impacts.csv")
        write_portfolios(data, banks, impacts)
        commands = {
            "capital_us": [system / "banks.csv", *shared, "--default-cost", 0.1],
            "capital_us_fire_sales": [banks, *shared, "--price-impacts", impacts],
        }
        for name, arguments in commands.items():
            words = ["capital", *map(str, arguments), "--json"]
            code = PROGRAM.format(cache=str(Path(folder, name)), words=words)
            seconds, peak, printed = in_process(code)
            found = json.loads(printed)
            rows.append(Row(name, seconds, None, peak))
            gaps.append((name, "", found["gap"], found["status"]))
    record_gaps(gaps)
    return rows
