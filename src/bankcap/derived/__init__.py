"""Small tables computed from real data, kept with a record of what they were computed from."""

from bankcap.derived.store import REMEDY as REMEDY
from bankcap.derived.store import Derived as Derived
from bankcap.derived.store import Recipe as Recipe
from bankcap.derived.store import Tables as Tables
from bankcap.derived.store import load as load
from bankcap.derived.store import save as save

__all__: list[str] = []
