"""JupyterLab, in a real browser."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TOKEN = "for-this-test-only"
WAIT = 180_000  # milliseconds: the tour may have to compile a solver


@pytest.fixture(scope="module")
def lab(tmp_path_factory, chromium):
    """A server on a copy of the tour, and that copy's folder."""
    home = tmp_path_factory.mktemp("lab")
    (notebooks := home / "project" / "notebooks").mkdir(parents=True)
    shutil.copy(ROOT / "pyproject.toml", notebooks.parent)
    for kind in ("py", "ipynb"):
        shutil.copy(ROOT / f"notebooks/tour.{kind}", notebooks)
    settings = home / "settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    settings.parent.mkdir(parents=True)
    settings.write_text(json.dumps({"windowingMode": "none"}))  # so that every cell is on the page
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    own = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    own |= {f"JUPYTERLAB_{k.upper()}_DIR": str(home / k) for k in ("settings", "workspaces")}
    own["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {name: x for name, x in os.environ.items() if name != "MPLBACKEND"} | own
    options = [f"--port={port}", "--ip=127.0.0.1", f"--IdentityProvider.token={TOKEN}"]
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        *options,
        *offline,
    ]
    with (home / "log").open("w") as log:
        server = subprocess.Popen(command, cwd=notebooks.parent, env=environment, stderr=log)
    address, direct = f"http://127.0.0.1:{port}", urllib.request.ProxyHandler({})
    try:
        while server.poll() is None:
            with suppress(OSError), urllib.request.build_opener(direct).open(f"{address}/api"):
                break
            time.sleep(0.2)
        assert server.poll() is None, (home / "log").read_text()
        yield address, notebooks
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture(scope="module")
def tour(lab, chromium):
    """The tour, after Run All Cells."""
    page = chromium.new_page(viewport={"width": 1280, "height": 1000})
    page.set_default_timeout(WAIT)
    page.goto(f"{lab[0]}/lab/tree/notebooks/tour.ipynb?token={TOKEN}")
    # The toolbar's indicator says idle before there is a kernel. The status bar names it.
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    page.locator(".noUi-handle").first.wait_for()
    page.wait_for_function("!document.querySelector('.jp-Notebook').innerText.includes('[*]')")
    yield page
    page.close()


def test_the_tour_runs_to_its_end_with_a_slider_for_each_model(tour):
    assert tour.locator("[data-mime-type='application/vnd.jupyter.error']").count() == 0
    assert "Traceback" not in tour.locator(".jp-Notebook").inner_text()
    assert tour.locator(".widget-vbox").count() == 3
    assert tour.locator(".jp-RenderedImage img").count() == 1  # a plot shows without pyplot.show


def test_a_slider_solves_the_model_again(tour):
    from bankcap import rosen

    widget = tour.locator(".widget-vbox").first
    before = widget.locator("img").get_attribute("src")
    widget.locator(".noUi-handle").first.press("ArrowRight")
    widget.get_by_role("cell", name=f"{rosen.solve(phi=0.55).Psi:.5g}", exact=True).wait_for()
    assert widget.locator("img").get_attribute("src") != before


def test_saving_the_notebook_keeps_its_script_in_step(lab, tour):
    script = lab[1] / "tour.py"
    before = script.read_text(encoding="utf-8")
    tour.locator(".jp-CodeCell .cm-content").first.click()
    tour.keyboard.press("End")
    tour.keyboard.insert_text("  # edited")
    with tour.expect_response(lambda r: r.request.method == "PUT" and "tour.ipynb" in r.url):
        tour.keyboard.press("ControlOrMeta+s")
    expected = before.replace("import bankcap as bc", "import bankcap as bc  # edited")
    assert script.read_text(encoding="utf-8") == expected
