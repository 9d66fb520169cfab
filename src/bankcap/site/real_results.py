"""Fill `docs/real_results.md` from the pipeline's results, and copy the figures that it shows."""

import json
import re
import shutil
from pathlib import Path

import pandas as pd

from bankcap.files import atomic_folder, atomic_path
from bankcap.report.tables import cell_text
from bankcap.site.markup import between_marks, literal, table

PAGE, FIGURES, RESULTS = "docs/real_results.md", "docs/real_results", "results/duarte_eisenbach"
_SOURCE = "data source"


def _table(path: Path) -> str:
    cells = pd.read_csv(path, encoding="utf-8-sig")
    source = cells.pop(_SOURCE).iloc[0]
    header = ["" if name.startswith("Unnamed") else literal(name) for name in cells]
    rows = ([literal(cell_text(cell)) for cell in row] for row in cells.itertuples(index=False))
    first_number = cells.columns.get_loc(cells.select_dtypes("number").columns[0])
    return f"{table(header, rows, right_from=first_number)}\n\nData: {literal(source)}"


def _findings(path: Path) -> str:
    return "\n".join(f"- {line}" for line in json.loads(path.read_bytes())["findings"]["evidence"])


def filled(page: str, results: Path) -> str:
    """The page, with what lies between `<!-- FILE -->` and `<!-- end -->` drawn from that file."""
    return between_marks(
        page, lambda name: (_table if name.endswith(".csv") else _findings)(results / name)
    )


def write(root: Path) -> None:
    if not (root / RESULTS / "contents.json").is_file():
        print(f"{PAGE} is left as it is, as this run has no {RESULTS}.")
        return
    page = filled((root / PAGE).read_text(encoding="utf-8"), root / RESULTS)
    with atomic_folder(root / FIGURES) as figures, atomic_path(root / PAGE) as new:
        for name in re.findall(r"\]\(real_results/(\S+\.png)\)", page):
            shutil.copyfile(root / RESULTS / name, figures / name)
        new.write_text(page, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write(Path.cwd())
