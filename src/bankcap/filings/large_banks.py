"""What the largest holding companies report besides: the FR Y-15, and stress-test results."""

from pathlib import Path

import numpy as np
import pandas as pd

from bankcap.filings import mapping
from bankcap.filings.reader import read_filings
from bankcap.inputs.sheet import read_table

STRESS_TESTS = "stress_tests/dfast_results.csv"
YIELDS = "macro/GS5.csv"
# Each type of loan, and its name in the stress tests' results.
LOANS = {
    "first_mortgages": "dom_first_mtg",
    "junior_mortgages": "dom_jr_lien_heloc",
    "business_loans": "comml_ind_loan",
    "property_loans": "dom_cre_loan",
    "credit_cards": "credit_card_loan",
    "other_consumer_loans": "other_consumer_loan",
    "other_loans": "other_loan",
}

_BILLION = 1e6  # in thousands of dollars
_MINIMUM, _LEAST_BUFFER = 4.5, 2.5  # percent of risk-weighted assets
_SEVERELY_ADVERSE = 3
_QUARTERS_TO_PUBLISH = 2
_ANNOUNCED = Path(__file__).parent / "mappings" / "requirements_2025.csv"


def files_of(date: pd.Period) -> tuple[str, str]:
    """A quarter's FR Y-9C, and the FR Y-15 of the year's end before it, in `data/raw/`."""
    return date.strftime("y9c_recent/bhcf%y%m.txt"), f"y15/fry15_{date.year - 1}.csv"


def read_y15(path: Path) -> pd.DataFrame:
    """Assets and liabilities within the financial system, in billions, by bank.

    A holding company reports under RISK or RISI. RISO is a foreign parent's whole US business.
    """
    table = read_table(path, ["id_rssd"])
    items = {"interbank_assets": "m362", "interbank_liabilities": "m370"}
    totals = {
        name: table.numbers(f"risk{code}", np.nan).fillna(table.numbers(f"risi{code}", np.nan))
        for name, code in items.items()
    }
    banks = pd.Index(table.text("id_rssd", as_ids=True), name="bank")
    return pd.DataFrame(totals).set_axis(banks).dropna() / _BILLION


def read_exposures(path: Path) -> pd.DataFrame:
    """The items of `mappings/large_banks.csv` for one quarter's FR Y-9C, in billions, by bank.

    `requirement` and its part `surcharge` are the percentages of risk-weighted assets then in
    force. `unrecognised_loss` is the loss on securities that common equity leaves out, before tax.
    """
    terms = (t for rule in mapping.rules("large_banks") for each in rule.alternatives for t in each)
    codes = sorted({name for _, name in terms if name.isupper()})
    filers = read_filings(path, codes).set_index("bank")
    reported = {code: filers[code].to_numpy(float) for code in codes}
    items = mapping.apply("large_banks", filers["date"].iloc[0], reported, len(filers))
    table = pd.DataFrame(items, filers.index).fillna(0)
    buffer, surcharge = table.pop("stress_capital_buffer"), table.pop("surcharge")
    for_sale = table.pop("opted_out") * table.pop("loss_for_sale")
    table["unrecognised_loss"] = table.pop("loss_held_to_maturity") + for_sale
    return (table.assign(assets=filers["BHCK2170"]) / _BILLION).assign(
        name=filers["name"],
        requirement=_MINIMUM + np.maximum(buffer, _LEAST_BUFFER) + surcharge,
        surcharge=surcharge,
    )


def announced_requirements() -> pd.DataFrame:
    """The Board's `requirement` of 2025, and its part `surcharge`, by bank (data/README.md)."""
    return pd.read_csv(_ANNOUNCED, dtype={"bank": str}, index_col="bank")


def read_stress_test(path: Path, date: pd.Period) -> pd.DataFrame:
    """The severely adverse losses of the last test published by `date`, by bank.

    Each of `LOANS` has a loss in billions and, as `<loan>_rate`, its share of the loans. The loss
    on `trading` has no rate. The row without an id is that of all banks together.
    """
    table = read_table(path, ["id_rssd", "scenario_id", "dt_exercise_quarter"])
    columns = {"trading": table.numbers("loss_trading_counterparty_amt", np.nan)}
    for loan, name in LOANS.items():
        columns[loan] = table.numbers(f"loss_{name}_amt", np.nan)
        columns[f"{loan}_rate"] = table.numbers(f"loss_{name}_rate", np.nan) / 100
    start = table.quarters("dt_exercise_quarter")
    known = (table.numbers("scenario_id") == _SEVERELY_ADVERSE) & (
        start <= date - _QUARTERS_TO_PUBLISH
    )
    if not known.any():
        raise table.error(f"no severely adverse scenario had been published by {date}.")
    losses = pd.DataFrame(columns).assign(bank=table.text("id_rssd", as_ids=True))
    return losses[known & (start == start[known].max())].set_index("bank")
