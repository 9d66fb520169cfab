"""Names from earlier releases, and where each now lives. Nothing in the package uses them."""

import sys
from collections.abc import Mapping, Sequence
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
SUMMARIES = ("denicolo.summary", "occhino.summary", "rosen.summary")
NAMES = {
    "denicolo.averages": {"exact_means": "denicolo.api.exact_means"},
    "denicolo.solver": {
        "Solution": "denicolo.results.Solution",
        "solve": "denicolo.api.solve",
        "solve_bank": "denicolo.results.solve_bank",
    },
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
    "occhino.solver": {"Equilibrium": "occhino.results.Equilibrium", "solve": "occhino.api.solve"},
    "rosen.solver": {
        "Equilibrium": "rosen.results.Equilibrium",
        "Market": "rosen.solver.DiscountMap",
        "NO_RISK": "rosen.results.NO_RISK",
        "all_equilibria": "rosen.api.all_equilibria",
        "select": "rosen.results.select",
        "solve": "rosen.api.solve",
    },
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


class _Maker:
    """A loader that needs no file. importlib's own base class is slow to import."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None


class _Moved(_Maker):
    """Loads a module under its old name. It is the same object, so its classes are too."""

    def __init__(self, new: str) -> None:
        self.new = new

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(self.new)


class _Summary(_Maker):
    """A paper's module `summary`, whose two functions `solve` and `Parameters` have taken over."""

    def exec_module(self, module: ModuleType) -> None:
        paper = import_module(module.__name__.rpartition(".")[0])

        def summarise(overrides: Mapping[str, object], optimal: bool = False) -> object:
            paper.Parameters().replace(**overrides)
            return paper.solve(optimal=optimal, **overrides).to_summary()

        vars(module).update(describe=paper.Parameters().describe, summarise=summarise)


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
        if inner in SUMMARIES:
            return ModuleSpec(name, _Summary())  # type: ignore[arg-type]
        if inner in NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
            return spec
        return None
