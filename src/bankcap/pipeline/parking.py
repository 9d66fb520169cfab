"""Hold what a stage wrote when it was run ahead, until DVC comes to that stage."""

import hashlib
import json
import os
import re
import shutil
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache, reduce
from pathlib import Path

import psutil
import yaml

from bankcap.files import atomic_path
from bankcap.pipeline.extras import files_in

FOLDER = Path("build/ahead")


@dataclass(frozen=True)
class Run:
    """One DVC command."""

    identity: str
    forced: bool


@cache
def dvc_run() -> Run | None:
    """The DVC command that started this stage. DVC tells a stage only its name."""
    with suppress(psutil.Error):
        for process in psutil.Process().parents() if "DVC_STAGE" in os.environ else ():
            words = process.cmdline()
            if any(Path(word).stem == "dvc" for word in words[:3]):
                forced = any(re.fullmatch(r"--forc.*|-[a-zA-Z]*f[a-zA-Z]*", w) for w in words)
                return Run(f"{process.pid} {process.create_time()}", forced)
    return None


def _stamp(paths: list[str]) -> str:
    """Changes whenever a file is written. Raw data can be too large to read for a checksum."""
    files = ((file, file.stat()) for path in paths for file in files_in(Path(path)))
    facts = [(str(file), found.st_size, found.st_mtime_ns) for file, found in files]
    return hashlib.sha256(repr(facts).encode()).hexdigest()


@dataclass(frozen=True)
class Ticket:
    """What a stage reads and writes."""

    stage: str
    deps: list[str]
    params: list[str]
    outs: list[str]  # those that DVC deletes before it runs the stage
    persistent: list[str]

    def inputs(self) -> str:
        document = yaml.safe_load(Path("params.yaml").read_bytes())
        values = [reduce(dict.__getitem__, key.split("."), document) for key in self.params]
        return f"{_stamp(self.deps)} {values!r}"


def park(ticket: Ticket, inputs: str, run: Run) -> None:
    """Take a finished stage's outputs away. `inputs` is what the ticket gave before it began."""
    folder = FOLDER / ticket.stage
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for number, out in enumerate(ticket.outs):
        shutil.move(out, folder / str(number))
    receipt = {"ticket": asdict(ticket), "run": run.identity, "inputs": inputs}
    with atomic_path(folder / "receipt.json") as path:
        path.write_text(json.dumps(receipt | {"left": _stamp(ticket.persistent)}), "utf-8")


def collect(stage: str, run: Run) -> bool:
    """Put a stage's parked outputs in place, if they are what running it now would give.

    They are offered once. A forced run takes only what it has computed itself.
    """
    folder = FOLDER / stage
    try:
        receipt = json.loads((folder / "receipt.json").read_bytes())
        (folder / "receipt.json").unlink()
        ticket = Ticket(**receipt["ticket"])
        same = (receipt["inputs"], receipt["left"]) == (ticket.inputs(), _stamp(ticket.persistent))
        if not same or (run.forced and receipt["run"] != run.identity):
            return False
        for number, out in enumerate(map(Path, ticket.outs)):
            if out.is_dir():
                shutil.rmtree(out)
            out.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(folder / str(number), out)
        return True
    except (OSError, ValueError, KeyError, TypeError, yaml.YAMLError):
        return False
    finally:
        shutil.rmtree(folder, ignore_errors=True)
