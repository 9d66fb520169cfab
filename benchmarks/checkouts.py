"""Clean copies of this working tree and of the commit that it is compared with."""

import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
BASELINE = "081ec2b"
# What each side's `make repro` installs.
INSTALL = {"baseline": ".venv/installed", "ours": ".venv/installed-pipeline"}
_CACHES = ("PIP_CACHE_DIR", "UV_CACHE_DIR", "MPLCONFIGDIR", "DVC_SITE_CACHE_DIR")
_NOT_INHERITED = ("PYTHONPATH", "VIRTUAL_ENV", "MAKEFLAGS", "BANKCAP_", "NUMBA_", "_NUM_THREADS")


def _git(*words: object, folder: Path = ROOT) -> str:
    return subprocess.check_output(["git", *map(str, words)], cwd=folder, text=True)


def has_baseline() -> bool:
    with suppress(OSError, subprocess.CalledProcessError):
        return bool(_git("rev-parse", "--verify", "--quiet", f"{BASELINE}^{{commit}}"))
    print(f"Skipped: this benchmark needs git, and the commit {BASELINE}.", file=sys.stderr)
    return False


@contextmanager
def checkout(side: str) -> Iterator[Path]:
    """As a new clone has it: no environment, exhibits, raw data or compiled code."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, side)
        if side == "baseline":
            _git("archive", "-o", f"{folder}.tar", BASELINE)
            with tarfile.open(f"{folder}.tar") as archive:
                archive.extractall(folder, filter="data")
        else:
            names = _git("ls-files", "-z", "--cached", "--others", "--exclude-standard")
            for name in (name for name in names.split("\0") if (ROOT / name).is_file()):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, folder / name)
        (folder / "dvc.lock").unlink(missing_ok=True)  # so that every stage runs
        _git("init", "--quiet", folder=folder)
        _git("add", "--all", "--force", folder=folder)
        yield folder


def reset(folder: Path) -> None:
    """Undo a run, and empty its caches. The environment stays."""
    _git("clean", "-xdfq", "--exclude=/.venv", folder=folder)
    _git("checkout", "--quiet", ".", folder=folder)
    for name in _CACHES:
        shutil.rmtree(folder.parent / name.lower(), ignore_errors=True)


def _environment(folder: Path) -> dict[str, str]:
    """Every cache starts empty."""
    kept = {k: v for k, v in os.environ.items() if not any(word in k for word in _NOT_INHERITED)}
    kept["PATH"] = f"{folder / '.venv/bin'}{os.pathsep}{kept['PATH']}"
    return kept | {name: str(folder.parent / name.lower()) for name in _CACHES}


def _megabytes(top: psutil.Process) -> float:
    with suppress(psutil.Error):
        return sum(one.memory_info().rss for one in (top, *top.children(recursive=True))) / 2**20
    return 0.0


def measured(folder: Path, *command: str) -> tuple[float, float]:
    """A command's wall time, and the most memory that its processes held at once."""
    start, peak = time.perf_counter(), 0.0
    process = psutil.Popen(command, cwd=folder, env=_environment(folder), stdout=sys.stderr)
    while True:
        with suppress(psutil.TimeoutExpired):
            if process.wait(0.5):
                raise RuntimeError(f"{' '.join(command)} failed in {folder}.")
            return time.perf_counter() - start, peak
        peak = max(peak, _megabytes(process))


def install(side: str, folder: Path) -> tuple[float, float]:
    return measured(folder, "make", INSTALL[side], f"PYTHON={sys.executable}")
