"""The three tables that a user supplies for Section 7."""

import numpy as np
import pandas as pd

from bankcap import inputs
from bankcap.errors import notify, suggest

# The controls of eq. 29, in the order of Table 11.
CONTROLS = (
    *("delta_covar", "mes", "stock_return", "stock_volatility", "capm_beta"),
    *("default_probability", "value_at_risk", "maturity_mismatch", "subsidiaries"),
)


def _banks(table: inputs.Table) -> pd.Series:
    """RSSD ids as the filings give them, although a spreadsheet may have made them decimals."""
    banks = table.text("bank").str.replace(r"\.0+$", "", regex=True)
    if (empty := np.flatnonzero(banks == "")).size:
        raise table.error("the bank's id is empty.", int(empty[0]), "bank")
    return banks


def _refuse_repeats(table: inputs.Table, keys: pd.DataFrame, advice: str) -> None:
    if (twice := np.flatnonzero(keys.duplicated())).size:
        what = " in ".join(map(str, keys.iloc[twice[0]]))
        raise table.error(f"bank {what} is given twice. {advice}", int(twice[0]), "bank")


def read_srisk(source: inputs.Source) -> pd.DataFrame:
    """SRISK and the controls of eq. 29, with a row for each bank and quarter.

    Parameters
    ----------
    source
        A path or DataFrame with `date`, `bank` and `srisk`. A control that it lacks, or leaves
        wholly empty, is dropped with a `DataWarning`. Other cells may be empty.
    """
    table = inputs.read_table(source, required=("date", "bank", "srisk"))
    frame = pd.DataFrame({"bank": _banks(table), "date": table.quarters("date")})
    _refuse_repeats(table, frame, "Give one row a quarter.")
    for name in ("srisk", *CONTROLS):
        if name in table.columns and (values := table.numbers(name, empty=np.nan)).notna().any():
            frame[name] = values
    if "srisk" not in frame:
        raise table.error("there are no figures.", column="srisk")
    if missing := [name for name in CONTROLS if name not in frame]:
        unused = [name for name in table.columns if name not in (*frame, *CONTROLS)]
        hints = "".join(dict.fromkeys(suggest(name, missing) for name in unused))
        message = f"{table.label} has no {', '.join(missing)}, so those controls are dropped."
        notify(message + hints)
    return frame.sort_values(["bank", "date"], ignore_index=True)


def read_tarp(source: inputs.Source) -> pd.DataFrame:
    """Read the capital that each bank had from TARP.

    Parameters
    ----------
    source
        A path or DataFrame with one row for each `bank`, and its `injection` in dollars. A bank
        that is not listed had none.
    """
    table = inputs.read_table(source, required=("bank", "injection"))
    frame = pd.DataFrame({"bank": _banks(table), "injection": table.numbers("injection")})
    _refuse_repeats(table, frame[["bank"]], "Add up its injections.")
    if (negative := np.flatnonzero(frame["injection"] < 0)).size:
        raise table.error("an injection cannot be negative.", int(negative[0]), "injection")
    if frame["injection"].max() < 1e6:  # the units set the limit at which the log is censored
        raise table.error("no injection reaches a million. Give dollars.", column="injection")
    return frame


def read_measures(source: inputs.Source) -> pd.DataFrame:
    """Read other measures of systemic risk, and average each over the quarter.

    Parameters
    ----------
    source
        A path or DataFrame with `date` and a column for each measure.
    """
    table = inputs.read_table(source, required=("date",))
    names = [h for h, name in zip(table.headings, table.columns, strict=True) if name != "date"]
    if not names:
        raise table.error("there is no measure beside the dates.")
    return pd.DataFrame({name: inputs.read_series(source, name) for name in names})
