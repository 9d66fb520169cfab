"""The paper's exercise on the Call Reports, whose asset classes and accounts are not its own."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from bankcap.duarte_eisenbach import variables as table_1
from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.parameters import CLASSES, Parameters
from bankcap.duarte_eisenbach.sample import LEFT_OUT
from bankcap.duarte_eisenbach.targets import Targets
from bankcap.filings.panel import KEYS, Panel

# Each class's nearest among the paper's, by judgement (model-labelled). Two count equally.
NEAREST = {
    "treasuries": ["treasuries"],
    "agency_securities": ["agency_securities"],
    "municipal_securities": ["municipal_securities"],
    "mbs": ["agency_mbs"],
    "abs": ["abs_and_other_debt"],
    "other_domestic_debt": ["abs_and_other_debt"],
    "foreign_debt": ["abs_and_other_debt"],
    "residual_securities": ["residual_securities"],
    "repo_and_fed_funds": ["repo_and_fed_funds"],
    "real_estate_loans_domestic": ["residential_loans", "commercial_real_estate_loans"],
    "real_estate_loans_foreign": ["other_real_estate_loans"],
    "ci_loans_domestic": ["ci_loans"],
    "ci_loans_foreign": ["ci_loans"],
    "consumer_loans_domestic": ["consumer_loans"],
    "consumer_loans_foreign": ["consumer_loans"],
    "loans_to_banks": ["residual_loans"],
    "other_loans": ["residual_loans"],
    "unlisted_equities": ["equities_and_other"],
    "other_assets": ["residual_assets"],
}
CALL_REPORT_CLASSES = pd.DataFrame(
    {name: CLASSES.loc[near].mean() for name, near in NEAREST.items()}
).T

# The source gives only RSSD ids. These are the banks that lead a figure.
NAMES = {
    "852218": "JPMorgan Chase Bank",
    "480228": "Bank of America, N.A.",
    "476810": "Citibank",
    "451965": "Wells Fargo Bank",
    "484422": "Wachovia Bank",
    "504713": "U.S. Bank",
}


@dataclass(frozen=True)
class CommercialBanks(Study):
    """Equity is book equity. With no income statements, the only regressor is size."""

    estimated: bool = False  # or else each bank's target is its actual leverage, with speed 1

    @classmethod
    def of(
        cls, holdings: pd.DataFrame, macro: pd.DataFrame, parameters: Parameters, estimated: bool
    ) -> "CommercialBanks":
        named = holdings.assign(name=holdings["bank"].map(NAMES).fillna("RSSD " + holdings["bank"]))
        none = holdings[:0].reindex(columns=LEFT_OUT)
        panel = Panel("real", holdings[KEYS], named, pd.DataFrame(), none, macro=macro)
        return cls(panel, parameters, estimated=estimated)

    @property
    def classes(self) -> pd.DataFrame:
        return CALL_REPORT_CLASSES

    @cached_property
    def variables(self) -> pd.DataFrame:
        return table_1.from_balance_sheets(self.large)

    @cached_property
    def targets(self) -> Targets | None:
        return super().targets if self.estimated else None
