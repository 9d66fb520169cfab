"""`bankcap clear`."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bankcap.cli.output import Output
from bankcap.cli.tables import add_reading, reading_options

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WRITES = True
TABLES = ("banks",)

_OPTIONS = ("default_cost", "cross_default", "price_impacts", "liquidation", "leverage_target")


def share(word: str) -> float:
    """A number, which may be written as a percentage."""
    try:
        return float(word[:-1]) / 100 if word.endswith("%") else float(word)
    except ValueError:
        raise ArgumentTypeError(f"{word!r} is not a number such as 0.05 or 5%") from None


def number_or_path(word: str) -> float | Path:
    try:
        return float(word)
    except ValueError:
        return Path(word)


def add_network(parser: ArgumentParser, banks: str) -> None:
    """The arguments that `clear` and `capital` share."""
    parser.add_argument("banks", metavar="BANKS", help=banks)
    parser.add_argument(
        "debts",
        metavar="DEBTS",
        help="a table of debtor, creditor, amount; or a square one (see --direction)",
    )
    parser.add_argument(
        "--default-cost",
        type=share,
        default=0.0,
        metavar="X",
        help="share of its assets that a failed bank loses (or a column default_cost in BANKS)",
    )
    parser.add_argument(
        "--cross-default",
        type=share,
        default=0.0,
        metavar="X",
        help="share of its assets that a bank loses for each other bank that fails",
    )
    parser.add_argument(
        "--price-impacts",
        "--price-impact",
        type=number_or_path,
        metavar="X|FILE",
        help="turn on fire sales: the fall in price for each unit of money sold; or a table of "
        "asset, price_impact, with a column of portfolio shares for each asset in BANKS",
    )
    parser.add_argument(
        "--liquidation",
        default="prioritized",
        metavar="RULE",
        help="prioritized (default: the most liquid asset first) or planner",
    )
    parser.add_argument(
        "--leverage-target",
        type=float,
        metavar="X",
        help="banks also sell to cut debt over equity to X (BANKS may have long_term_debt)",
    )
    roles = (
        "bank, outside_debt, outside_assets, cash, default_cost, floor, capital, debtor, creditor, "
        "amount or weight"
    )
    add_reading(parser, roles, network=True)


def network_options(args: Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in _OPTIONS} | reading_options(args)


def configure(parser: ArgumentParser) -> None:
    add_network(parser, "a table of bank, outside_debt, outside_assets and, optionally, cash")


def run(args: Namespace) -> Output:
    from bankcap.hong import clear
    from bankcap.hong.parameters import describe

    result = clear(args.banks, args.debts, **network_options(args))
    tables = {"banks": result.banks} | ({"prices": result.prices} if len(result.prices) else {})

    def figures() -> Mapping[str, Figure]:
        from bankcap.hong.exhibits.networks import clearing_figures

        return clearing_figures(result)

    data = {
        "model": describe(result.frictions),
        "loss": result.loss,
        "defaults": result.banks["defaulted"].sum(),
        **{name: getattr(result, name) for name in ("rounds", "residual", "inputs")},
    }
    return Output(data | tables, result.summary().parts, tables, figures)
