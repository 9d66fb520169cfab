"""same_verdicts.py EXPECTED.csv FOUND.csv [PAPER...]: fail if two ledgers, or retests, disagree."""

import csv
import sys
from pathlib import Path


def verdicts(path: str) -> dict[tuple[str, ...], str]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return {
            (row["paper"], row["exhibit"], row["row"], row["column"], row.get("sample", "")): (
                f"{row['verdict']} ({row.get('basis', 'retest')})"
            )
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
