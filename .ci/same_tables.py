"""same_tables.py EXPECTED FOUND: fail if two folders of derived tables disagree."""

import sys
from pathlib import Path

import pandas as pd

# The tables keep eight digits. Other libraries or processors may move the last two.
RELATIVE, ABSOLUTE = 1e-6, 1e-10


def differences(expected: Path, found: Path) -> list[str]:
    names = {file.relative_to(root) for root in (expected, found) for file in root.rglob("*.csv")}
    faults = [] if names else [f"{expected} has no tables."]
    for name in sorted(names):
        try:
            tables = (pd.read_csv(root / name) for root in (expected, found))
            pd.testing.assert_frame_equal(*tables, check_dtype=False, rtol=RELATIVE, atol=ABSOLUTE)
        except (AssertionError, FileNotFoundError) as error:
            faults.append(f"{name}: {str(error)[:400]}")
    return faults


if __name__ == "__main__":
    if faults := differences(*map(Path, sys.argv[1:])):
        sys.exit("\n".join([*faults, "The derived tables are not the committed ones."]))
    print("The derived tables are the committed ones.")
