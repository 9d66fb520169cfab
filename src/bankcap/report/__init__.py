"""The ledger, and the tables and figures behind it. Nothing here knows any paper."""

from typing import TYPE_CHECKING, Any

from bankcap.report.conclusions import read_claims
from bankcap.report.ledger import Claim, read_ledger, scorecard
from bankcap.report.power import read_power
from bankcap.report.retests import read_retests

if TYPE_CHECKING:
    from bankcap.report.notebook import Report

__all__ = [
    "Claim",
    "Report",
    "read_claims",
    "read_ledger",
    "read_power",
    "read_retests",
    "scorecard",
]


def __getattr__(name: str) -> Any:
    """Load `Report` on first use: a command that only writes a table needs no matplotlib."""
    if name == "Report":
        from bankcap.report.notebook import Report

        return Report
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
