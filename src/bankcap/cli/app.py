"""Find the command, run it, and turn what the user can fix into a short message."""

import argparse
import contextlib
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from bankcap import __version__
from bankcap.cli import stopping
from bankcap.cli.output import Output
from bankcap.errors import BankcapError, DataWarning, InputError, suggest
from bankcap.files import keeping_inputs

COMMANDS = {
    "replicate": "Run the notebooks and write the ledger.",
    "solve": "Solve a paper's model at your own parameters.",
    "sweep": "Solve a paper's model over a grid of parameters.",
    "vulnerability": "Measure fire-sale vulnerability from filings or a table of holdings.",
    "clear": "Find the greatest clearing payments of a network of banks.",
    "capital": "Find the optimal capital of a network of banks.",
    "network": "Estimate who owes whom from each bank's totals.",
    "fetch": "Download public data.",
    "examples": "Write the example files and a params.yaml into a folder.",
}


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    """Only the chosen command's module is imported."""
    parser = argparse.ArgumentParser(
        prog="bankcap", description="Five studies of bank capital and fire sales."
    )
    parser.add_argument("--version", action="version", version=f"bankcap {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name != chosen:
            continue
        module = import_module(f"bankcap.cli.{name}")
        module.configure(command)
        if getattr(module, "WRITES", False):
            command.add_argument("--out", type=Path, metavar="DIR", help="write tables and figures")
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(module=module)
    return parser


def _notice(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
    word = "note" if issubclass(category, DataWarning) else "warning"
    print(f"bankcap: {word}: {message}", file=sys.stderr)


def _output(args: argparse.Namespace) -> Output:
    """Run the command and write its files. It says how it reads each table, and replaces none."""
    out = args.out if getattr(args.module, "WRITES", False) else None
    tables = getattr(args.module, "TABLES", ())
    tables = tables(args) if callable(tables) else tables
    with contextlib.ExitStack() as stack:
        stack.enter_context(keeping_inputs(out / f"{name}.csv" for name in tables if out))
        if tables:
            from bankcap.inputs.reading import readings

            stack.enter_context(
                readings(lambda read: print(f"bankcap: read {read}", file=sys.stderr))
            )
        output: Output = args.module.run(args)
        if out:
            output.write(out)
    return output


def _run(arguments: Sequence[str]) -> None:
    chosen = next((word for word in arguments if not word.startswith("-")), None)
    if chosen and chosen not in COMMANDS:
        hint = suggest(chosen, COMMANDS) or f" The commands are {', '.join(COMMANDS)}."
        raise InputError(f"There is no command '{chosen}'.{hint}")
    args = _parser(chosen).parse_args(arguments)
    if getattr(args, "out", None):
        args.out = args.out.expanduser()  # A shell leaves the ~ in --out=~/results as it is.
    # Whatever a library prints must not get into the JSON.
    with warnings.catch_warnings(), contextlib.redirect_stdout(sys.stderr):
        warnings.simplefilter("always", DataWarning)
        warnings.showwarning = _notice
        output = _output(args)
    if args.json:
        sys.stdout.writelines(output.json_parts())
    else:
        encoding = sys.stdout.encoding or "utf-8"
        sys.stdout.write(output.to_text().encode(encoding, "backslashreplace").decode(encoding))
    print(flush=True)


def _message(error: Exception) -> str | None:
    """What to say of an error that is the user's to fix."""
    if isinstance(error, BankcapError) and not isinstance(error.__cause__, MemoryError):
        return str(error)
    if stopping.is_out_of_memory(error):
        return "out of memory. Give fewer banks, scenarios or grid points, or allow more memory."
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}." if error.filename else str(error)
    return None


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. The status is 0 on success, 2 on bad input and 130 if interrupted."""
    own_process = arguments is None
    try:
        if own_process:
            stopping.watch_for_interrupts()
            stopping.spare_address_space()
        _run(sys.argv[1:] if arguments is None else arguments)
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return stopping.interrupted(own_process)
    except Exception as error:
        if (message := _message(error)) is None:
            raise
        print(f"bankcap: error: {message}", file=sys.stderr)
        return 2
    return 0
