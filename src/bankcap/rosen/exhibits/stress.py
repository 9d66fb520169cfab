"""A stress test as section 4.3 describes it, which the paper does not solve.

A bank picks its portfolio as if the penalty were `severity`. In a crisis it faces only the real
penalty, and sells by Lemma B.0.1.
"""

from collections.abc import Callable, Iterable
from functools import partial

import pandas as pd

from bankcap.rosen.bank import BankProblem
from bankcap.rosen.exhibits import lemmas
from bankcap.rosen.exhibits.experiments import record
from bankcap.rosen.model import Bank, Choice
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.results import select
from bankcap.rosen.solver import DiscountMap


def _tested(
    severity: float, scenario: float | None, p: Parameters, bank: Bank
) -> Callable[[float], Choice]:
    plan = BankProblem(p.replace(phi=severity), bank)

    def respond(Psi: float) -> Choice:
        # The real penalty is weighed at the real discount, and the rest at the test's.
        extra = 0.0 if scenario is None else (1 - p.phi / severity) * (scenario - Psi)
        held = plan(Psi + extra)
        s2, s3 = lemmas.shares_sold(p, bank, held, Psi)
        return held._replace(y2=s2 * held.x2, y3=s3 * held.x3)

    return respond


def path(p: Parameters, severities: Iterable[float], scenario: float | None = None) -> pd.DataFrame:
    """Equilibria as the test gets harder. It assumes the discount `scenario`, or the real one."""
    return pd.DataFrame(
        record(select(DiscountMap(p, partial(_tested, severity, scenario))))
        | {"severity": severity}
        for severity in map(float, severities)
    )
