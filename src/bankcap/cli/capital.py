"""`bankcap capital`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import TYPE_CHECKING

from bankcap.cli.clear import add_network, network_options, number_or_path, share
from bankcap.cli.output import Output
from bankcap.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WRITES = True

_SEARCH = ("risk_limit", "risk_price", "floor", "method", "gap", "time_limit", "node_limit")


def _written(args: Namespace) -> tuple[str, ...]:
    """Evaluating writes no banks.csv, so it may read the one that an earlier run left."""
    return ("banks", "summary") if args.evaluate is None else ("risk",)


TABLES = _written


def configure(parser: ArgumentParser) -> None:
    add_network(parser, "a table of bank, outside_debt")
    parser.add_argument(
        "scenarios",
        metavar="SCENARIOS",
        help="a column of gross returns for each bank and, optionally, weight or probability",
    )
    parser.add_argument(
        "--tail",
        type=share,
        required=True,
        metavar="A",
        help="risk is mean unpaid debt in this worst share of scenarios; 1 gives expected loss",
    )
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument(
        "--evaluate",
        nargs="?",
        const="",
        metavar="FILE",
        help="measure the risk of given capital: a table of bank, capital; or that column of BANKS",
    )
    goal.add_argument(
        "--risk-limit", type=float, metavar="G", help="least capital with risk at most G, in money"
    )
    goal.add_argument(
        "--risk-price", type=float, metavar="L", help="minimise capital plus L times risk"
    )
    parser.add_argument(
        "--floor",
        type=number_or_path,
        metavar="X|FILE",
        help="least capital of a bank, in money; a table of bank, floor; or that column of BANKS",
    )
    parser.add_argument("--method", help="auto (default), smoothing, boxes, algorithm-1 or program")
    parser.add_argument("--gap", type=share, metavar="X", help="stop at this gap (default: 1e-6)")
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="then return the best capital so far"
    )
    parser.add_argument(
        "--node-limit", type=int, metavar="N", help="the same, by a count that is repeatable"
    )


def _evaluate(args: Namespace) -> Output:
    from bankcap.hong import evaluate_capital

    if unused := [name for name in _SEARCH if getattr(args, name) is not None]:
        raise InputError(
            f"--evaluate searches for nothing, so it takes no --{unused[0].replace('_', '-')}."
        )
    tables = args.banks, args.debts, args.scenarios, args.evaluate or None
    found = evaluate_capital(*tables, tail=args.tail, **network_options(args))

    def figures() -> Mapping[str, Figure]:
        from bankcap.hong.exhibits.networks import bar_chart

        return {"risk": bar_chart(found)}

    data = {"risk": found.risk, "banks": found.banks, "inputs": found.inputs}
    return Output(data, found.summary().parts, {"risk": found.banks}, figures)


def run(args: Namespace) -> Output:
    from bankcap.hong import capital

    if args.evaluate is not None:
        return _evaluate(args)
    search = {name: x for name in _SEARCH if (x := getattr(args, name)) is not None}
    options = search | network_options(args)
    found = capital(args.banks, args.debts, args.scenarios, tail=args.tail, **options)

    def figures() -> Mapping[str, Figure]:
        from bankcap.hong.exhibits.networks import capital_figures

        return capital_figures(found)

    # JSON has every digit. The screen and the tables have figures that were cleared as printed.
    data = found.totals() | {"banks": found.to_frame(), "inputs": found.inputs}
    return Output(data, found.summary().parts, found.tables(), figures)
