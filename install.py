"""Build `.venv` for make: `python install.py [EXTRA...]`, with the extras of `pyproject.toml`.

Every version comes from `requirements.txt`. uv does the work, from inside the environment and with
pip's settings. If it cannot, pip does.
"""

import ast
import os
import subprocess
import sys
from pathlib import Path

PINS = "requirements.txt"
PYTHON = str(Path(".venv", "Scripts" if os.name == "nt" else "bin", "python"))
PIP = [PYTHON, "-m", "pip", "--disable-pip-version-check"]
# uv reads neither pip.conf nor pip's variables. Its own name for each, and what it joins lists by.
SAME_IN_UV = {
    "index-url": ("UV_DEFAULT_INDEX", None),
    "extra-index-url": ("UV_EXTRA_INDEX_URL", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "trusted-host": ("UV_INSECURE_HOST", " "),
    "client-cert": ("SSL_CLIENT_CERT", None),
    "keyring-provider": ("UV_KEYRING_PROVIDER", None),
    "timeout": ("UV_HTTP_TIMEOUT", None),
    "default-timeout": ("UV_HTTP_TIMEOUT", None),
}


def pip_settings(listing):
    """What `pip config list` says that `pip install` would use."""
    found = dict(line.split("=", 1) for line in listing.splitlines() if "=" in line)
    return {
        key.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")
        for key, value in found.items()
        if key.startswith(section)
    }


def is_on(value):
    return value.lower() in ("1", "true", "yes", "on")


def for_uv(settings, environment):
    """The options and variables that make uv look where pip would. The user's own for uv stand."""
    ours = {"UV_INDEX_STRATEGY": "unsafe-best-match", "UV_SYSTEM_CERTS": "true"}  # as pip does
    for key, (name, comma) in SAME_IN_UV.items():
        if value := settings.get(key):
            ours[name] = comma.join(value.split()) if comma else value
    if "UV_INDEX_URL" in environment:
        ours.pop("UV_DEFAULT_INDEX", None)
    variables = ours | dict(environment)
    bundle = environment.get("REQUESTS_CA_BUNDLE") or environment.get("CURL_CA_BUNDLE")
    if bundle := settings.get("cert", bundle):
        variables["SSL_CERT_FILE"] = str(Path(bundle).expanduser())
    if proxy := settings.get("proxy"):
        variables |= dict.fromkeys(("HTTP_PROXY", "HTTPS_PROXY"), proxy)
    flags = {"no-index": "--no-index", "no-cache-dir": "--no-cache"}
    options = [flag for key, flag in flags.items() if is_on(settings.get(key, ""))]
    return options + [
        f"--constraint={f}" for f in settings.get("constraint", "").split()
    ], variables


def works(*command, **options):
    return subprocess.run(command, check=False, **options).returncode == 0


def with_uv(wanted):
    if not works(*PIP, "install", "--quiet", "--no-deps", "--only-binary=uv", "-c", PINS, "uv"):
        return False
    listing = subprocess.run([*PIP, "config", "list"], capture_output=True, text=True).stdout
    options, variables = for_uv(pip_settings(listing), os.environ)
    command = [PYTHON, "-m", "uv", "pip", "install", "--quiet", "--python", PYTHON]
    if not works(*command, *options, "--build-constraint", PINS, *wanted, env=variables):
        return False
    # uv leaves this to the first run. Packages' own tests are half of their code, and never run.
    unused = r"[/\\](tests?|examples|benchmarks)[/\\]"
    library = next(Path(".venv").glob("[lL]ib/**/site-packages"))
    works(PYTHON, "-Wignore", "-m", "compileall", "-qq", "-j0", "-x", unused, str(library))
    return True


def main(extras):
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("bankcap needs Python 3.11 or later. Try: make PYTHON=python3.11")
    print(f"Installing into .venv, with the extras: {', '.join(extras) or 'none'}", flush=True)
    has_pip = Path(PYTHON).exists() or Path(f"{PYTHON}.exe").exists()
    has_pip = has_pip and works(PYTHON, "-c", "import pip", stderr=subprocess.DEVNULL)
    if not has_pip and not works(sys.executable, "-m", "venv", ".venv"):
        sys.exit("Python could not make .venv.")
    wanted = ["-c", PINS, "-e", f".[{','.join(extras)}]" if extras else "."]
    if not with_uv(wanted):
        print("uv did not work here, so pip is installing. That takes a few minutes.", flush=True)
        sys.exit(not works(*PIP, "install", "--quiet", *wanted))


if __name__ == "__main__":
    main(sys.argv[1:])
