"""Names from earlier releases."""

from importlib import import_module

import pytest

from bankcap import _aliases, rosen


@pytest.mark.parametrize(("old", "new"), _aliases.MODULES.items())
def test_a_moved_module_is_the_same_object(old, new):
    assert import_module(f"bankcap.{old}") is import_module(f"bankcap.{new}")


def test_the_modules_of_a_moved_package_are_loaded_once():
    from bankcap.hong.solvers.search import Search as Old

    from bankcap.hong.methods.search import Search

    assert Old is Search


@pytest.mark.parametrize(
    ("module", "old", "new"),
    [(module, *pair) for module, names in _aliases.NAMES.items() for pair in names.items()],
)
def test_a_moved_name_is_the_same_object(module, old, new):
    home, _, name = new.rpartition(".")
    found = getattr(import_module(f"bankcap.{module}"), old)
    assert found is getattr(import_module(f"bankcap.{home}"), name)


def test_an_unknown_name_is_still_an_error():
    assert not hasattr(import_module("bankcap.rosen.solver"), "Markt")
    with pytest.raises(ModuleNotFoundError):
        import_module("bankcap.hong.solvers.nothing")


def test_a_summary_module_gives_what_solve_does():
    from bankcap.rosen import summary

    assert summary.summarise({"phi": 1}) == rosen.solve(phi=1).to_summary()
    assert summary.describe() == rosen.Parameters().describe()
