"""`bankcap sweep`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from bankcap.cli.output import Output
from bankcap.cli.solve import add_model_options, assignments

_FORM = "NAME=FROM:TO:STEP"
_ROWS_SHOWN = 20


def configure(parser: ArgumentParser) -> None:
    add_model_options(parser)
    parser.add_argument(
        "--grid",
        action="extend",
        nargs="+",
        required=True,
        metavar=_FORM,
        help="an axis of the grid, both ends included; NAME=A,B,C lists the values",
    )
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="FILE.csv",
        help="the table; the same command resumes an interrupted sweep",
    )
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--jobs", type=int, metavar="N", help="cores to use (default: all)")
    place.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def run(args: Namespace) -> Output:
    from bankcap.solved import in_full
    from bankcap.studies import describe, sweep
    from bankcap.studies.single import result_class

    grid = assignments(args.grid, "--grid", _FORM)
    table = sweep(
        args.paper,
        grid,
        assignments(args.set, "--set"),
        optimal=args.optimal,
        out=args.out,
        jobs=args.jobs,
        scheduler=args.scheduler,
    )
    solved = int((table["status"] == "ok").sum())
    kind = result_class(args.paper)
    results = [name for name in kind._leading(args.optimal) if name in table and name not in grid]
    shown = table.loc[: _ROWS_SHOWN - 1, [*grid, "status", *results]]
    if args.optimal:
        chosen = shown.columns.intersection(describe(args.paper)["name"]).difference(list(grid))
        shown = shown.assign(**{name: shown[name].map(in_full) for name in chosen})
    key = "\n".join(f"{name}: {kind.meanings[name]}" for name in results)
    return Output(
        {"out": str(args.out), "points": len(table), "solved": solved, "rows": table},
        [
            shown,
            *filter(None, [key]),
            f"Solved {solved} of {len(table)} points. All rows and columns are in {args.out}.",
        ],
    )
