"""The API reference: a page for the front door, and one for each package's `__all__`."""

import inspect
import pkgutil
from importlib import import_module
from types import ModuleType

import bankcap
from bankcap.site import docstrings
from bankcap.site.markup import page

# What a user calls first, in the order of the page. `__all__` alone says what is public.
_FIRST = (
    *("rosen.solve", "occhino.solve", "denicolo.solve", "vulnerability", "clear", "capital"),
    *("estimate_network", "sweep", "ledger"),
)
_OPENING = """\
.. code-block:: python

   import bankcap as bc

   result = bc.rosen.solve(kappa1=0.12)
   result.summary()     # the answer, with its diagnostics
   result.to_frame()    # as a DataFrame
   result.plot()        # on new axes, or on those that you give

Every :py:class:`~bankcap.results.Result` has these three methods. Only the names in this \
reference are public."""


def _packages(parent: ModuleType) -> list[ModuleType]:
    """Its subpackages at any depth, less the exhibits. At the top, plain modules count too."""
    found = []
    for module in pkgutil.iter_modules(getattr(parent, "__path__", ())):
        hidden = module.name.startswith("_") or module.name == "exhibits"
        if not hidden and (module.ispkg or parent is bankcap):
            child = import_module(f"{parent.__name__}.{module.name}")
            found += [child, *_packages(child)]
    return found


def public_names() -> dict[str, dict[str, object]]:
    """Each module's `__all__`, less the modules in it. The first is `bankcap` itself."""
    surface = {}
    for module in (bankcap, *_packages(bankcap)):
        members = {name: getattr(module, name) for name in getattr(module, "__all__", ())}
        members = {name: each for name, each in members.items() if not inspect.ismodule(each)}
        if members:
            surface[module.__name__] = members
    return surface


def _in_order(module: str, members: dict[str, object]) -> list[str]:
    """Entry points, then parameters, other functions, other classes, and constants."""

    def rank(name: str) -> tuple[int, bool, bool, bool]:
        path, member = f"{module}.{name}".removeprefix("bankcap."), members[name]
        place = _FIRST.index(path) if path in _FIRST else len(_FIRST)
        return (
            place,
            not docstrings.is_parameters(member),
            not callable(member),
            inspect.isclass(member),
        )

    return sorted(members, key=rank)


def _listing(rows: dict[str, object]) -> str:
    """A table of links, each beside the opening of its object's docstring."""
    lines = (f"   * - {link}\n     - {docstrings.opening(each)}" for link, each in rows.items())
    return "\n".join([".. list-table::", "   :class: listing", "", *lines])


def _section(title: str, rule: str = "-") -> str:
    return f"{title}\n{rule * len(title)}"


def api_pages() -> dict[str, str]:
    """In reStructuredText, as the docstrings are. An object with two names is described once."""
    surface = public_names()
    named = {
        f"{module}.{name}": members[name]
        for module, members in surface.items()
        for name in _in_order(module, members)
    }
    homes = {id(member): name for name, member in reversed(named.items()) if callable(member)}
    entries: dict[str, list[str]] = {module: [] for module in surface}
    for name, member in named.items():
        entries[name.rpartition(".")[0]].append(docstrings.entry(name, member, homes))

    top = entries.pop("bankcap", [])
    pages = {
        f"api/{module}.rst": page(
            _section(module, "="),
            f".. py:module:: {module}",
            docstrings.as_rst(import_module(module)),
            *own,
        )
        for module, own in entries.items()
    }
    first = {
        f":py:func:`bc.{name} <bankcap.{name}>`": named[f"bankcap.{name}"]
        for name in _FIRST
        if f"bankcap.{name}" in named
    }
    menu = [f"{module.removeprefix('bankcap.')} <api/{module}>" for module in entries]
    pages["api.rst"] = page(
        _section("API reference", "="),
        _OPENING,
        _section("Where to start"),
        _listing(first),
        _section("Packages"),
        _listing({f":py:mod:`{module}`": import_module(module) for module in entries}),
        "\n   ".join([".. toctree::", ":hidden:", "", *menu]),
        _section("bankcap"),
        ".. py:module:: bankcap",
        *top,
    )
    return pages
