"""FR Y-9C filings: download them, read them, map them to asset classes, or simulate them."""

from typing import TYPE_CHECKING, Any

from bankcap.filings.build import Settings, build_panel, simulate_panel
from bankcap.filings.mapping import ASSET_CLASSES
from bankcap.filings.on_demand import load_panel
from bankcap.filings.panel import Panel, read_panel
from bankcap.filings.reader import read_filings
from bankcap.filings.sources import is_filing

if TYPE_CHECKING:
    from bankcap.filings.downloads import fetch

__all__ = [
    "ASSET_CLASSES",
    "Panel",
    "Settings",
    "build_panel",
    "fetch",
    "is_filing",
    "load_panel",
    "read_filings",
    "read_panel",
    "simulate_panel",
]


def __getattr__(name: str) -> Any:
    """Load `fetch` on first use: reading filings needs no downloader."""
    if name == "fetch":
        from bankcap.filings.downloads import fetch

        return fetch
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
