"""A claim about an empirical figure, and what a sample needs in order to test it.

"Roughly" is read as within a quarter of the stated level, or of the stated change.
"""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from bankcap.duarte_eisenbach.exhibits.figures import FACTOR_STYLES
from bankcap.duarte_eisenbach.stored import Results
from bankcap.report import Claim

Test = Callable[[Results], Claim]

BASE, END = "2000Q1", "2016Q4"  # the paper's index


@dataclass(frozen=True)
class Check:
    """One claim, and what a sample must have for it to be tested."""

    exhibit: str
    row: str
    test: Test
    span: str  # the first and last quarters that the claim is about
    needs: str  # the quarters without which it cannot be tested
    estimated: bool  # whether it is about estimated targets or speeds
    gdp: bool

    def suits(self, study: Results) -> bool:
        dates = set(study.benchmark.quarters["date"].astype(str))
        return (
            dates.issuperset(self.needs.split())
            and not (self.estimated and study.adjustment is None)
            and not (self.gdp and "gdp" not in study.liquidity)
        )


class Checks(list[Check]):
    def add(
        self,
        figure: int,
        row: str,
        *,
        span: str = f"{BASE} {END}",
        needs: str = "",
        estimated: bool = False,
        gdp: bool = False,
    ) -> Callable[[Test], Test]:
        """A decorator that lists a test under its figure and row."""

        def register(test: Test) -> Test:
            self.append(Check(f"Figure {figure}", row, test, span, needs, estimated, gdp))
            return test

        return register


def roughly(value: float, stated: float, unit: str = "") -> Claim:
    return Claim(bool(abs(value - stated) <= abs(stated) / 4), f"{value:.3g}{unit}")


def listed(values: pd.Series, form: str = ".0%") -> str:
    names = {name: label.lower() for name, (label, _) in FACTOR_STYLES.items()}
    return ", ".join(f"{names.get(name, name)} {value:{form}}" for name, value in values.items())
