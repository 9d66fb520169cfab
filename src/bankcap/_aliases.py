"""Names from earlier releases, and where each now lives. Nothing in the package uses them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

MODULES = {
    "denicolo.exhibits.study": "denicolo.exhibits.runs",
    "duarte_eisenbach.analysis": "duarte_eisenbach.api",
    "duarte_eisenbach.study": "duarte_eisenbach.exercise",
    "hong.analysis": "hong.api",
    "hong.programs": "hong.formulations",
    "hong.solvers": "hong.methods",
    "rosen.exhibits.study": "rosen.exhibits.runs",
}
NAMES = {
    "duarte_eisenbach.dynamics.parameters": {
        "Market": "duarte_eisenbach.dynamics.parameters.RiskyAssets"
    },
    "hong.sale_kernels": {"Market": "hong.economy.SaleEconomy"},
    "hong.solver": {
        "Solution": "hong.results.Solution",
        "frictionless_tail": "hong.methods.tails.frictionless_tail",
        "solve": "hong.api.solve",
    },
    "occhino.period2": {"Market": "occhino.period2.Period2Problem"},
    "rosen.solver": {"Market": "rosen.solver.DiscountMap"},
}


class _WithOldNames(SourceFileLoader):
    """Loads a module, and has it look up the names that have left it."""

    def exec_module(self, module: ModuleType) -> None:
        moved = NAMES[module.__name__.removeprefix("bankcap.")]

        def old_name(name: str) -> object:
            if name not in moved:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            home, _, new = moved[name].rpartition(".")
            return getattr(import_module(f"bankcap.{home}"), new)

        super().exec_module(module)
        vars(module)["__getattr__"] = old_name


class _Moved:
    """Loads a module under its old name. It is the same object, so its classes are too."""

    def __init__(self, new: str) -> None:
        self.new = new

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.new)


class Finder:
    """The import hook, which `bankcap` installs. It answers only for the names above."""

    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        package, _, inner = name.partition(".")
        if package != "bankcap":
            return None
        for old, new in MODULES.items():
            if inner == old or inner.startswith(f"{old}."):
                moved = _Moved(f"bankcap.{new}{inner.removeprefix(old)}")
                return ModuleSpec(name, moved)  # type: ignore[arg-type]
        if inner in NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
            return spec
        return None
