"""`bankcap capital`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from bankcap.cli.clear import add_network, network_options, share
from bankcap.cli.output import Output

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from bankcap.hong import Solution

WRITES = True
TABLES = ("banks", "summary")

_SEARCH = ("tail", "risk_limit", "risk_price", "method", "gap", "time_limit", "node_limit")
_STATUS = {
    "optimal": "This capital is optimal",
    "time limit": "The time limit was reached. This is the best capital so far",
    "node limit": "The node limit was reached (--node-limit). This is the best capital so far",
    "local optimum": "This is a local optimum, and better capital may exist",
    "stalled": "The method could not close the gap. This is the best capital that it found",
}


def configure(parser: ArgumentParser) -> None:
    add_network(parser, "a table of bank, outside_debt")
    parser.add_argument(
        "scenarios", metavar="SCENARIOS", help="a column of gross returns for each bank"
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
        "--risk-limit", type=float, metavar="G", help="least capital with risk at most G, in money"
    )
    goal.add_argument(
        "--risk-price", type=float, metavar="L", help="minimise capital plus L times risk"
    )
    parser.add_argument(
        "--method", default="auto", help="auto (default), smoothing, boxes, algorithm-1 or program"
    )
    parser.add_argument(
        "--gap", type=share, default=1e-6, metavar="X", help="stop at this gap (default: 1e-6)"
    )
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="then return the best capital so far"
    )
    parser.add_argument(
        "--node-limit", type=int, metavar="N", help="the same, by a count that is repeatable"
    )


def _summary(found: Solution) -> dict[str, Any]:
    from bankcap.hong.parameters import describe

    return {
        "model": describe(found.problem.frictions),
        "objective": found.objective,
        "total_capital": float(found.capital.sum()),
        **{
            name: getattr(found, name)
            for name in ("risk", "lower_bound", "gap", "status", "method")
        },
    }


def run(args: Namespace) -> Output:
    import pandas as pd

    from bankcap.hong import capital, rounding

    options = network_options(args) | {name: getattr(args, name) for name in _SEARCH}
    found = capital(args.banks, args.debts, args.scenarios, **options)
    # JSON has every digit. The screen and the tables have figures that were cleared as printed.
    printed = found.rounded_up()
    banks, said = rounding.as_shown(printed.to_frame()), _summary(printed)
    said |= {name: rounding.up(said[name]) for name in ("objective", "total_capital", "risk")}
    said |= {"lower_bound": rounding.down(printed.lower_bound), "gap": rounding.up(printed.gap, 2)}
    shown = [
        f"Model: {said['model']}. Method: {found.method}.",
        banks,
        f"Total capital: {said['total_capital']:,f}. Risk, confirmed by clearing: {said['risk']:,f}"
        f".\n{_STATUS[found.status]}: objective {said['objective']:,f}, "
        f"lower bound {said['lower_bound']:,f}, gap {float(said['gap']):.2g}.",
    ]

    def figures() -> Mapping[str, Figure]:
        from bankcap.hong.exhibits.networks import capital_figures

        return capital_figures(printed)

    data = _summary(found) | {"banks": found.to_frame(), "inputs": found.inputs}
    return Output(data, shown, {"banks": banks, "summary": pd.DataFrame([said])}, figures)
