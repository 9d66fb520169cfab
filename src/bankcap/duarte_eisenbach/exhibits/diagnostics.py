"""What the paper's printed tables imply without any filings. None of it enters the ledger."""

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from bankcap.duarte_eisenbach.exercise import ANCHOR_WEALTH, BOND_IMPACT
from bankcap.duarte_eisenbach.model import System
from bankcap.duarte_eisenbach.parameters import PRICE_IMPACTS, UNIFORM_SHOCK, UNMARKED, Parameters
from bankcap.duarte_eisenbach.solver import fire_sale
from bankcap.filings import ASSET_CLASSES


def one_bank_levels(table_3: pd.DataFrame, speed: float) -> pd.Series:
    """Each variation's AV over the benchmark's, if the system of Table 3 were a single bank."""
    column = table_3["System"]
    shares = column[[ASSET_CLASSES[name] for name in PRICE_IMPACTS.index]].to_numpy(float)
    assets, leverage = 1e6 * column["Assets ($ billions)"], column["Leverage"]
    uniform = np.full(len(shares), UNIFORM_SHOCK)

    def av(
        rule: str = "proportional", marked: bool = True, impacts: pd.Series = PRICE_IMPACTS
    ) -> float:
        system = System(
            holdings=assets * shares[None] / shares.sum(),
            equity=np.array([assets / (leverage + 1)]),
            target=np.array([leverage]),
            speed=speed,
            impacts=impacts.to_numpy(float),
            wealth=ANCHOR_WEALTH,
        )
        shock = uniform if marked else uniform * ~PRICE_IMPACTS.index.isin(UNMARKED)
        return fire_sale(system, shock, Parameters(liquidation=rule)).aggregate

    levels = {
        "Loans not marked to market": av(marked=False),
        "Liquid assets first": av("liquid-first"),
        "Liquid assets last": av("liquid-last"),
        "In proportion to liquidity": av("by-liquidity"),
        "All as liquid as corporate bonds": av(impacts=0 * PRICE_IMPACTS + BOND_IMPACT),
    }
    return pd.Series(levels) / av()


def nickell_speed(speed: float, quarters: int) -> float:
    """The speed that a regression with bank effects finds in a pure autoregression.

    This is the limit for many banks in Nickell (1981), with ρ = 1 - λ.
    """
    rho, t = 1 - speed, quarters
    h = 1 - (1 - rho**t) / (t * (1 - rho))
    return speed + (1 + rho) / (t - 1) * h / (1 - 2 * rho * h / ((1 - rho) * (t - 1)))


def in_shorter_window(estimate: float, quarters: int, window: int) -> float:
    """What a constant speed that was estimated over `quarters` would look like in a `window`."""
    true = brentq(lambda speed: nickell_speed(speed, quarters) - estimate, 1e-3, 1)
    return nickell_speed(true, window)
