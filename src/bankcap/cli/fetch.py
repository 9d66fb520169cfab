"""`bankcap fetch`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from bankcap.cli.output import Output


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "source",
        metavar="SOURCE",
        help="filings (FR Y-9C), call-reports, macro, or real-data (the sources of data/derived)",
    )
    add(
        "--from", dest="first", metavar="QUARTER", help="default: 1996Q1, or 2001Q1 in call-reports"
    )
    add("--to", dest="last", metavar="QUARTER", help="default: the last that the source has")
    add("--out", type=Path, default=Path("data/raw"), metavar="DIR", help="default: data/raw")
    add("--refresh", action="store_true", help="replace files that no checksum shows to be right")
    add("--attempts", type=int, default=5, metavar="N", help="for each file (default: 5)")
    add("--mirror", metavar="URL", help="another address that serves the same file names")


def run(args: Namespace) -> Output:
    from bankcap.filings import fetch

    options = {name: getattr(args, name) for name in ("first", "last", "refresh", "attempts")}
    files = fetch(args.source, folder=args.out, mirror=args.mirror, **options)
    return Output({"files": files}, [files])
