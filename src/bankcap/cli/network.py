"""`bankcap network`."""

import warnings
from argparse import ArgumentParser, Namespace
from pathlib import Path

from bankcap.cli.clear import share
from bankcap.cli.output import Output
from bankcap.cli.tables import reading_options
from bankcap.errors import InputError
from bankcap.files import atomic_path, keeping_inputs

TABLES = ("totals",)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "totals", metavar="TOTALS", help="a table of bank, interbank_assets, interbank_liabilities"
    )
    parser.add_argument(
        "--method",
        default="max-entropy",
        metavar="METHOD",
        help="max-entropy (default: debts as even as can be, which tends to understate contagion) "
        "or min-density (few debts, drawn at random, which tends to overstate it)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="DEBTS.csv",
        help="the table of debtor, creditor, amount; for thousands of banks, name a .parquet file",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="fixes min-density's draw")
    parser.add_argument(
        "--share",
        type=share,
        default=1.0,
        metavar="X",
        help="the part of every total that is with banks in the table (default: all)",
    )
    parser.add_argument(
        "--outside",
        type=lambda word: Path(word).expanduser(),
        metavar="FILE.csv",
        help="also write what each bank has sent outside the system",
    )
    reading = parser.add_argument_group("how the table is read")
    for name, form, meaning in (
        ("column", "ROLE=HEADING", "the column of bank, interbank_assets or interbank_liabilities"),
        ("ignore", "A,B", "columns or banks to leave out"),
        ("keep", "A,B", "banks that only look like summary rows"),
    ):
        reading.add_argument(f"--{name}", action="append", default=[], metavar=form, help=meaning)
    reading.add_argument("--decimal", choices=(".", ","), metavar=".|,", help="the decimal mark")


def run(args: Namespace) -> Output:
    from bankcap.report.tables import _inert, write_csv
    from bankcap.us_banks.debt_files import check_target, write_debts
    from bankcap.us_banks.network import estimate_network

    targets = [path for path in (args.out, args.outside) if path]
    for target in targets:
        check_target(target)
    if args.outside and (
        args.outside.resolve() == args.out.resolve() or args.outside.suffix == ".parquet"
    ):
        raise InputError("--outside must name a CSV file other than that of --out.")
    with keeping_inputs(targets), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sent outside")  # the summary says it
        options = {"seed": args.seed, "share": args.share} | reading_options(args)
        found = estimate_network(args.totals, args.method, **options)
        write_debts(found.matrix, args.out, _inert)
        if args.outside:
            with atomic_path(args.outside) as partial:
                write_csv(found.banks, partial)
    facts = ("method", "seed", "links", "total", "sent_outside", "residual", "banks", "inputs")
    data = {"out": str(args.out)} | {name: getattr(found, name) for name in facts}
    return Output(data, [*found.summary().parts, f"The debts are in {args.out}."])
