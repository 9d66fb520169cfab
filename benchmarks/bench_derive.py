"""Every table of `data/derived/`, from the raw files, in one process.

The baseline is a process that only reads the Call Reports with pandas, so the ratio says how many
such readings the derivation costs. **Target: under 3 minutes and 2 GB.**
"""

import tempfile
from pathlib import Path

from harness import Row, in_process, real_data

from bankcap import filings
from bankcap.filings.raw import CALL_REPORTS

PARAMS = Path(__file__).parents[1] / "params.yaml"
PROGRAM = """
from pathlib import Path
from bankcap.pipeline import derive, settings
for paper, values in settings.read_settings(Path({params!r})).papers.items():
    if derive.recipes(paper):
        derive.derive(paper, values, Path({folder!r}), Path({folder!r}, "derived"))
"""


def run() -> list[Row]:
    if not real_data():
        return []
    with tempfile.TemporaryDirectory() as folder:
        filings.fetch("real-data", folder=folder)
        baseline = in_process(f"import pandas; pandas.read_csv({f'{folder}/{CALL_REPORTS}'!r})")[0]
        seconds, peak, _ = in_process(PROGRAM.format(params=str(PARAMS), folder=folder))
    return [Row("derive", seconds, baseline, peak)]
