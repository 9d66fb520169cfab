"""The settings of a fire sale, and the paper's liquidity and risk weights."""

from dataclasses import dataclass

import pandas as pd

from bankcap.parameters import ParameterSet, parameter

RULES = ("proportional", "liquid-first", "liquid-last", "by-liquidity", "risk-weights")

LEVERAGE_CAP = 30.0  # Section 4
UNIFORM_SHOCK = 0.01

# In percent: Appendix E's NSFR haircuts and Appendix F's risk weights.
_WEIGHTS = pd.DataFrame.from_dict(
    {
        "residential_loans": (60, 65),
        "ci_loans": (75, 100),
        "repo_and_fed_funds": (10, 0),
        "agency_mbs": (15, 20),
        "consumer_loans": (75, 75),
        "commercial_real_estate_loans": (75, 100),
        "abs_and_other_debt": (35, 100),
        "treasuries": (5, 0),
        "equities_and_other": (55, 100),
        "non_agency_mbs": (65, 35),
        "agency_securities": (15, 20),
        "leases": (75, 100),
        "municipal_securities": (60, 10),
        "other_real_estate_loans": (75, 100),
        "residual_loans": (75, 100),
        "residual_securities": (100, 100),
        "residual_assets": (100, 100),
    },
    orient="index",
    columns=["haircut", "risk_weight"],
)
HAIRCUTS = _WEIGHTS["haircut"]
PRICE_IMPACTS = HAIRCUTS / HAIRCUTS["treasuries"]
RISK_WEIGHTS = _WEIGHTS["risk_weight"] / 100
# Section 6.1: what a bank need not mark to market.
UNMARKED = [name for name in PRICE_IMPACTS.index if name.endswith(("loans", "leases"))]
UNMARKED += ["residual_securities", "residual_assets"]
CLASSES = pd.DataFrame(
    {
        "price_impact": PRICE_IMPACTS,
        "risk_weight": RISK_WEIGHTS,
        "marked": 1.0 - PRICE_IMPACTS.index.isin(UNMARKED),
    }
)


@dataclass(frozen=True)
class Parameters(ParameterSet):
    """Which banks count, and how they react to a loss."""

    top: int | None = parameter(100, "largest banks kept each quarter; none for all", at_least=1)
    balanced: bool = parameter(False, "keep only banks that are in the sample in every quarter")
    targets: str = parameter("actual", "leverage targets", choices=("actual", "estimated"))
    window: int = parameter(16, "quarters in each regression for the targets", at_least=3)
    speed: float | None = parameter(
        None, "adjustment speed λ; none for 1, or the estimate", above=0, at_most=1
    )
    liquidation: str = parameter("proportional", "which assets are sold", choices=RULES)
    kappa: float = parameter(0.06, "capital requirement of eq. 31", above=0, below=1)
    rounds: int | None = parameter(1, "rounds of sales; none to convergence", at_least=1)
    losses_on: str = parameter(
        "opening",
        "holdings that bear a round's price falls: eq. 5's or eq. 28's",
        choices=("opening", "remaining"),
    )
    equity_shock: float | None = parameter(
        None, "share of equity lost, in place of a shock to assets", above=0, at_most=1
    )
