"""`bankcap examples`."""

from argparse import ArgumentParser, Namespace

from bankcap.cli.output import Output


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", default="examples", metavar="DIR", help="default: examples"
    )


def run(args: Namespace) -> Output:
    from bankcap.compendium import examples

    folder = examples(args.folder)
    names = [*sorted(file.name for file in examples().glob("*.csv")), "params.yaml"]
    said = f"{folder} has {', '.join(names)}. The banks in them are made up."
    return Output({"folder": str(folder), "files": names}, [said])
