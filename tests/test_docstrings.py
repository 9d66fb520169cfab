"""In Jupyter, `solve?` is the manual."""

import doctest
import inspect
import re
from importlib import import_module

import pytest
from matplotlib import pyplot

import bankcap as bc

PACKAGES = [
    "denicolo",
    "duarte_eisenbach",
    "duarte_eisenbach.dynamics",
    "duarte_eisenbach.forecasts",
    "econometrics",
    "filings",
    "hong",
    "inputs",
    "occhino",
    "pipeline",
    "report",
    "results",
    "rosen",
    "studies",
    "us_banks",
]
MODULES = [bc, *(import_module(f"bankcap.{name}") for name in PACKAGES)]
PUBLIC = {
    f"{thing.__module__}.{thing.__name__}": thing
    for module in MODULES
    for thing in (getattr(module, name) for name in module.__all__)
    if inspect.isroutine(thing) or inspect.isclass(thing)
}
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if not inspect.isclass(thing)}
ENTRY_POINTS = [
    bc,
    *filter(inspect.isroutine, (getattr(bc, name) for name in bc.__all__)),
    *(paper.solve for paper in (bc.rosen, bc.occhino, bc.denicolo)),
]


def described(function):
    """The names under `Parameters`, each of which has a description below it."""
    section = re.search(
        r"Parameters\n-+\n(.*?)(\n\n\w[\w ]*\n-+\n|$)", inspect.getdoc(function), re.S
    )
    lines = re.findall(r"^(\S.*)\n +\S", section[1], re.M) if section else []
    return [name.strip(" *") for line in lines for name in line.split(" : ")[0].split(",")]


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_has_a_docstring_of_its_own(name):
    doc = PUBLIC[name].__doc__
    assert doc and not doc.startswith(f"{PUBLIC[name].__name__}(")
    assert not re.search(r"^\s*(Args|Attributes|Raises|Returns):$", doc, re.M), "use NumPy's style"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_describes_each_argument_and_no_other(name):
    function = FUNCTIONS[name]
    assert sorted(described(function)) == sorted(inspect.signature(function).parameters)


@pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")
@pytest.mark.parametrize(
    "entry", ENTRY_POINTS, ids=lambda entry: getattr(entry, "__module__", "") + entry.__name__
)
def test_an_entry_point_has_an_example_that_runs(entry, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(entry.__doc__, {}, entry.__name__, None, None)
    outcome = doctest.DocTestRunner(verbose=False).run(example)
    pyplot.close("all")
    assert outcome.attempted > 1 and not outcome.failed
