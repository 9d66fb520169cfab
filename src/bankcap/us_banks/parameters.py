"""Every assumption of the study, and the other values that it is tried with."""

from dataclasses import dataclass

from bankcap.parameters import ParameterSet, parameter

MODELS = ("no-frictions", "default-costs", "fire-sales")
METHODS = ("max-entropy", "min-density")
BASES = ("assets", "risk_weighted_assets")  # of a uniform ratio
BEFORE_THE_RUN = ("2022Q1", "2022Q3")  # on Silicon Valley Bank, in March 2023
DATES = (*BEFORE_THE_RUN, "2023Q1", "2024Q1")
WATCHED = {"Silicon Valley Bank": "1031449", "Schwab": "1026632"}  # their holding companies


@dataclass(frozen=True)
class Assumptions(ParameterSet):
    """What the study of US banks takes as given."""

    date: str = parameter("2024Q1", "the quarter of the balance sheets", choices=DATES)
    share: float = parameter(
        1.0, "part of the FR Y-15 totals that is with these banks", above=0, at_most=1
    )
    severity: float = parameter(
        1.0, "loss rates at the cycle's worst, over the stress test's", at_least=0, at_most=2
    )
    dispersion: float = parameter(
        1.0, "spread of banks' own luck, over the stress test's spread", at_least=0, at_most=2
    )
    comovement: float = parameter(
        1.0, "correlation of charge-offs and yields, over history's", at_least=-1, at_most=1
    )
    yields_since: int = parameter(1985, "first year of yields", at_least=1953, at_most=2010)
    short_duration: float = parameter(
        0.5, "duration of securities with up to a year to run", at_least=0, at_most=1
    )
    medium_duration: float = parameter(
        3.0, "duration of securities with one to five years to run", at_least=0, at_most=5
    )
    long_duration: float = parameter(
        6.0, "duration of securities with over five years to run", at_least=0, at_most=12
    )
    mortgage_duration: float = parameter(0.0, "duration of first mortgages", at_least=0, at_most=8)
    marked: float = parameter(
        1.0, "part of a change in value from yields that counts", at_least=0, at_most=1
    )
    income: float = parameter(
        0.0, "earnings beyond average losses, as a share of assets", at_least=0, at_most=0.1
    )
    tail: float = parameter(0.05, "share of scenarios that risk averages", above=0, at_most=1)
    risk_price: float = parameter(2.0, "capital worth one unit of risk", above=1)
    default_cost: float = parameter(0.1, "share of assets lost in default", above=0, at_most=1)
    price_impact: float = parameter(
        1.5, "basis points off corporate bonds for $10 billion sold", above=0
    )
    scenarios: int = parameter(2000, "scenarios that capital is fitted to", at_least=100)
    seed: int = parameter(0, "fixes the scenarios and the minimum-density network", at_least=0)


# Each is changed by itself.
VARIATIONS: dict[str, tuple[object, ...]] = {
    "share": (0.5, 0.1),
    "severity": (0.5, 1.5),
    "dispersion": (0.0, 2.0),
    "comovement": (0.0,),
    "yields_since": (1953,),
    "short_duration": (1.0,),
    "medium_duration": (2.0,),
    "long_duration": (4.0, 8.0),
    "mortgage_duration": (4.0,),
    "marked": (0.0, 0.5),
    "income": (0.01,),
    "tail": (0.01, 0.1),
    "risk_price": (5.0,),
    "default_cost": (0.05, 0.2),
    "price_impact": (0.5, 3.0, 7.5),
    "scenarios": (6000,),
    "date": ("2022Q1", "2023Q1"),
}
ONLY_IN = {"default_cost": "default-costs", "price_impact": "fire-sales"}
UNCHANGED = "nothing"
