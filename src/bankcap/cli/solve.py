"""`bankcap solve`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict

from bankcap.cli.output import Output, drawn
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
    from bankcap.studies.single import describe, solved

    if args.list:
        described = describe(args.paper)
        return Output({"parameters": described}, [described], {"parameters": described})
    found = solved(args.paper, assignments(args.set, "--set"), args.optimal)
    shown = found.summary().parts
    return Output(asdict(found.to_summary()), shown, found.tables(), drawn(found, "solution"))
