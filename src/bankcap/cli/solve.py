"""`bankcap solve`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict
from decimal import Decimal

from bankcap.cli.output import Output
from bankcap.errors import InputError

WRITES = True


def assignments(words: Sequence[str], option: str, form: str = "NAME=VALUE") -> dict[str, str]:
    """`NAME=VALUE` words as a dictionary."""
    values: dict[str, str] = {}
    for word in words:
        name, _, value = (part.strip() for part in word.partition("="))
        if not name or not value:
            raise InputError(f"{option} takes {form}, not '{word}'.")
        if values.setdefault(name, value) != value:
            raise InputError(f"{option} gives {name} twice: {values[name]} and {value}.")
    return values


def in_full(value: object) -> object:
    """An optimal policy lies on the edge of its constraint, so it is shown with every digit."""
    return Decimal(repr(float(value))) if isinstance(value, float) and value == value else value


def add_model_options(parser: ArgumentParser) -> None:
    parser.add_argument("paper", metavar="PAPER", help="rosen, occhino or denicolo")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="change a parameter"
    )
    parser.add_argument("--optimal", action="store_true", help="choose the optimal policy")


def configure(parser: ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument("--list", action="store_true", help="describe the parameters")


def run(args: Namespace) -> Output:
    import pandas as pd

    from bankcap.studies import describe, solve

    if args.list:
        described = describe(args.paper)
        return Output({"parameters": described}, [described], {"parameters": described})
    parts = asdict(solve(args.paper, assignments(args.set, "--set"), optimal=args.optimal))
    chosen = parts["results"].keys() & parts["parameters"].keys() if args.optimal else set()
    tables = {
        part: pd.DataFrame(
            [(name, in_full(x) if name in chosen else x) for name, x in values.items()],
            columns=[part[:-1], "value"],
            dtype=object,
        )
        for part, values in parts.items()
    }
    shown: list[str | pd.DataFrame] = [
        table[table.iloc[:, 0] != "warning"] for table in tables.values()
    ]
    if warning := parts["diagnostics"].get("warning"):
        shown.append(f"Warning: {warning}")
    return Output(parts, shown, tables)
