"""What a paper's package may offer the pipeline, in modules that it need not have."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


def own_module(paper: str, module: str) -> ModuleType | None:
    """`bankcap.<paper>.<module>`, if there is one."""
    found = find_spec(f"bankcap.{paper}") and find_spec(f"bankcap.{paper}.{module}")
    return import_module(found.name) if found else None
