"""The options that say how to read a user's tables."""

import csv
from argparse import ArgumentParser, Namespace
from typing import Any

from bankcap.cli.solve import assignments


def add_reading(parser: ArgumentParser, roles: str, network: bool) -> None:
    group = parser.add_argument_group("how the tables are read")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=HEADING",
        help=f"the column that has a role: {roles} (may be repeated)",
    )
    lists = {
        "assets": "the asset classes; no other column is then one",
        "ignore": "columns, items of a long table or banks to leave out",
        "keep": "banks that only look like summary rows",
    }
    if network:
        del lists["assets"]
    for name, meaning in lists.items():
        group.add_argument(f"--{name}", action="append", default=[], metavar="A,B", help=meaning)
    if network:
        group.add_argument(
            "--direction",
            choices=("owes", "lends"),
            help="in DEBTS, the row or 'from' bank owes the other, or lends to it (default: what "
            "the table says; a square one that says nothing is read as row owes column)",
        )
    group.add_argument("--decimal", choices=(".", ","), metavar=".|,", help="the decimal mark")


def _names(words: list[str]) -> list[str]:
    """Names are set apart by commas, as in CSV: one that holds a comma goes in double quotes."""
    return [name for row in csv.reader(words, skipinitialspace=True) for name in row if name]


def reading_options(args: Namespace) -> dict[str, Any]:
    """As the Python twins take them."""
    given = vars(args)
    options: dict[str, Any] = {
        n: _names(given[n]) for n in ("assets", "ignore", "keep") if n in given
    }
    options |= {name: given[name] for name in ("direction", "decimal") if name in given}
    return options | {"columns": assignments(args.column, "--column", "ROLE=HEADING")}
