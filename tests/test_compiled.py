import os
import subprocess
import sys

import pytest

KERNEL = """
from bankcap.compiled import kernel
from toy.parts import RATE

@kernel()
def rate():
    return RATE
"""


@pytest.fixture
def run(tmp_path):
    """Gives the kernel's answer, and whether it came from the cache."""
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy/kernels.py").write_text(KERNEL)
    (tmp_path / "toy/parts.py").write_text("from toy.constants import RATE\n")
    (tmp_path / "toy/constants.py").write_text("RATE = 1\n")

    def run(**variables):
        code = "from toy.kernels import rate; print(rate(), len(rate.stats.cache_hits))"
        own = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
        done = subprocess.run(
            [sys.executable, "-B", "-c", code],
            cwd=tmp_path,
            env=own | variables,
            capture_output=True,
            text=True,
        )
        assert done.stderr == ""
        return done.stdout.split()

    return run


def test_the_cache_is_used_until_an_imported_file_changes_or_it_is_damaged(run, tmp_path):
    assert [run(), run()] == [["1", "0"], ["1", "1"]]
    (tmp_path / "toy/constants.py").write_text("RATE = 2\n")
    assert run() == ["2", "0"]
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(index.read_bytes()[:40])
    assert [run(), run()] == [["2", "0"], ["2", "1"]]


def test_with_nowhere_to_write_the_kernel_still_runs(run, tmp_path):
    (blocked := tmp_path / "toy/__pycache__").write_text("a file, so no folder can be made here")
    places = ("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR")
    assert run(**dict.fromkeys(places, str(blocked))) == ["1", "0"]
