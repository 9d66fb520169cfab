"""What one bank chooses under each shock: the data of Figure 4."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from bankcap.denicolo.model import Bank
from bankcap.denicolo.results import Solution
from bankcap.denicolo.shocks import node_weights

DEPOSITS, LOANS = 2.0, 4.7  # the state in the captions of Figures 2 and 4


def loan_node(bank: Bank) -> int:
    """The node nearest the loans in the caption."""
    return int(np.abs(bank.loans - LOANS).argmin())


def choices(solution: Solution) -> pd.DataFrame:
    """Loan growth and bonds under each shock, from the state in the caption."""
    L = solution.bank.loans[loan_node(solution.bank)]
    policy = solution.policy(L, 0.0, DEPOSITS)
    return policy.assign(growth=policy["loans"] / ((1 - solution.parameters.delta) * L))


def against(shock: str, policies: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Columns of (choice, regime) against u or v, averaged over the long-run law of the other."""
    columns = {}
    for regime, policy in policies.items():
        for name in "growth", "bonds":
            table = policy.pivot(index=shock, columns="v" if shock == "u" else "u", values=name)
            columns[name, regime] = table @ node_weights(table.shape[1])
    return pd.DataFrame(columns)
