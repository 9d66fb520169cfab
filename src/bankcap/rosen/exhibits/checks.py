"""What the checks of the paper's words have in common."""

import pandas as pd

from bankcap.report import Claim

Claims = dict[str, Claim]

NOISE = 1e-8  # a smaller change is no change


def never_rises(values: pd.Series) -> bool:
    return bool(values.diff().max() < NOISE)


def change(rows: pd.DataFrame, column: str) -> float:
    return float(rows[column].iloc[-1] - rows[column].iloc[0])


def span(rows: pd.DataFrame, column: str, form: str = ".3f") -> str:
    return f"from {rows[column].iloc[0]:{form}} to {rows[column].iloc[-1]:{form}}"
