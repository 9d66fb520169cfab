"""Capital as a reader sees it.

Optimal capital lies on default thresholds. Rounded down by any amount, it lets a bank fail.
"""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

import pandas as pd

DIGITS = 8


def up(value: float, digits: int = DIGITS) -> Decimal:
    return _plain(Context(digits, ROUND_CEILING), value)


def down(value: float, digits: int = DIGITS) -> Decimal:
    return _plain(Context(digits, ROUND_FLOOR), value)


def _plain(context: Context, value: float) -> Decimal:
    """From the float's shortest spelling, so that a figure that is rounded already stays put."""
    return Decimal(f"{context.create_decimal(repr(float(value) + 0.0)).normalize():f}")


def as_shown(banks: pd.DataFrame) -> pd.DataFrame:
    """A table of capital whose figures are written in full, and none of them too low."""
    digits = {"capital": DIGITS, "capital_to_debt": 5}
    shown = {name: [up(x, digits[name]) for x in banks[name]] for name in digits if name in banks}
    return pd.DataFrame(banks).assign(**shown)


class CapitalFrame(pd.DataFrame):
    """It holds exact figures, and shows them rounded up. Any table made from it is a plain one."""

    def __repr__(self) -> str:
        return repr(as_shown(self))

    def _repr_html_(self) -> Any:
        return as_shown(self)._repr_html_()
