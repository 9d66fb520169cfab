"""same_verdicts.py EXPECTED.csv FOUND.csv [PAPER...]: fail if two tables of verdicts disagree."""

import csv
import sys
from pathlib import Path

NAMES = ("paper", "exhibit", "row", "column", "sample", "claim", "mutation")
VERDICTS = ("verdict", "basis", "robust", "matches", "survive")


def verdicts(path: str) -> dict[tuple[str, ...], list[str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return {
            tuple(row[name] for name in NAMES if name in row): [
                row[name] for name in VERDICTS if name in row
            ]
            for row in csv.DictReader(file)
        }


def main(expected_file: str, found_file: str, *papers: str) -> None:
    expected, found = verdicts(expected_file), verdicts(found_file)
    keys = [key for key in expected | found if key[0] in papers or not papers]
    changed = [key for key in keys if expected.get(key) != found.get(key)]
    for key in changed:
        print(f"{' / '.join(key)}: expected {expected.get(key)}, found {found.get(key)}")
    if changed or not keys:
        sys.exit(f"{len(changed)} of {len(keys)} verdicts are not the committed ones.")
    print(f"All {len(keys)} verdicts are the committed ones.")


if __name__ == "__main__":
    main(*sys.argv[1:])
