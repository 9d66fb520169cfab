"""Reading a table of holdings: the Call Reports panel as plain CSV, and ten copies of it.

Each copy has its own bank ids. The time is that of `inputs.read_holdings`, with every check, and
the baseline is `pandas.read_csv`. Memory is the peak of the whole process, and the rows `_pandas`
give the baseline's. The rows `_parse` time Arrow's parser alone, which bounds our ratio.
**Target: at least as fast as pandas, in at most twice its memory.**
"""

import gzip
import tempfile
from pathlib import Path

from harness import Row, in_process, real_data


def measure(name: str, file: Path) -> list[Row]:
    def read(setup: str, reader: str) -> tuple[float, float]:
        call = f"print(harness.timed(lambda: {reader}({str(file)!r}))[0])"
        runs = [in_process(f"{setup}\n{call}") for _ in range(2)]
        return min((float(seconds), memory) for _, memory, seconds in runs)

    seconds, memory = read("from bankcap import inputs", "inputs.read_holdings")
    baseline, its_memory = read("import pandas", "pandas.read_csv")
    parsing, parsing_memory = read("from pyarrow import csv", "csv.read_csv")
    return [
        Row(name, seconds, baseline, memory),
        Row(f"{name}_pandas", baseline, None, its_memory),
        Row(f"{name}_parse", parsing, baseline, parsing_memory),
    ]


def run() -> list[Row]:
    if not (data := real_data()):
        return []
    packed = (data / "call_reports" / "holdings.csv.gz").read_bytes()
    header, *lines = gzip.decompress(packed).splitlines(keepends=True)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for copies in (1, 10):
            with (file := Path(folder) / "holdings.csv").open("wb") as out:
                out.write(header)
                for copy in range(copies):  # the id follows the first comma
                    out.writelines(line.replace(b",", b",%d-" % copy, 1) for line in lines)
            rows += measure(f"inputs_{copies}x", file)
    return rows
