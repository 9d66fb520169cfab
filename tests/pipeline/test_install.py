import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

SCRIPT = Path(__file__).parents[2] / "install.py"
install = SimpleNamespace(**runpy.run_path(str(SCRIPT)))
LISTING = """\
:env:.cert='/certs/ours.pem'
download.index-url='https://downloads.example.org/simple'
global.cert='/certs/other.pem'
global.find-links='\\n/wheels\\n/more'
global.index-url='https://all.example.org/simple'
global.no-index='false'
install.index-url='https://installs.example.org/simple?a=b'
"""


def test_uv_gets_the_settings_that_pip_would_use():
    options, variables = install.for_uv(install.pip_settings(LISTING), {"SSL_CERT_FILE": "system"})
    assert variables["UV_DEFAULT_INDEX"] == "https://installs.example.org/simple?a=b"
    assert Path(variables["SSL_CERT_FILE"]) == Path("/certs/ours.pem")
    assert (variables["UV_FIND_LINKS"], options) == ("/wheels,/more", [])


@pytest.mark.parametrize("name", ["UV_DEFAULT_INDEX", "UV_INDEX_URL"])
def test_a_users_own_index_for_uv_stands(name):
    variables = install.for_uv(install.pip_settings(LISTING), {name: "mine"})[1]
    assert variables.get("UV_DEFAULT_INDEX", "mine") == variables[name] == "mine"


def test_pip_installs_the_same_pins_when_uv_fails(monkeypatch):
    commands = []

    def run(command, **_):
        commands.append(command)
        return SimpleNamespace(returncode=int(command[1:3] == ("-m", "uv")), stdout="")

    monkeypatch.setattr("subprocess.run", run)
    with pytest.raises(SystemExit) as ending:
        install.main(["pipeline"])
    assert not ending.value.code
    assert commands[-1][2] == "pip"
    assert commands[-1][-4:] == commands[-2][-4:] == ("-c", "requirements.txt", "-e", ".[pipeline]")
