import numpy as np
import pandas as pd
import pytest

from bankcap.filings import real_data as gathering
from bankcap.filings.large_banks import LOANS
from bankcap.filings.mapping import ASSET_CLASSES
from bankcap.us_banks import derive
from bankcap.us_banks.sources import Sources

SECURITIES = ["short_securities", "medium_securities", "long_securities"]


@pytest.fixture(scope="session")
def made_up():
    """Six made-up banks. The last has half of its assets in long securities, and few loans."""
    rng, ids = np.random.default_rng(0), pd.Index(list("ABCDEF"), name="bank")
    assets = pd.Series([900.0, 700, 500, 400, 300, 200], ids)
    mix = pd.DataFrame(
        rng.uniform(0.03, 0.09, (6, 11)), ids, [*LOANS, "trading_assets", *SECURITIES]
    )
    mix.loc["F"] = 0.01
    mix.loc["F", "long_securities"] = 0.5
    banks = mix.mul(assets, axis=0).assign(
        name=ids,
        assets=assets,
        debt=0.9 * assets,
        common_equity=assets * rng.uniform(0.06, 0.1, 6),
        risk_weighted_assets=assets * rng.uniform(0.4, 0.8, 6),
        unrecognised_loss=0.01 * assets,
        requirement=[11, 10, 8, 7.5, 7.2, 7],
        surcharge=[3, 2, 0, 0, 0, 0],
        interbank_assets=0.1 * assets,
        interbank_liabilities=0.09 * assets,
    )
    rates = pd.Series(np.linspace(0.03, 0.12, len(LOANS)), list(LOANS))
    luck = pd.Series(np.exp([-0.3, 0.3, -0.3, 0.3, -0.3, 0.3, 0]), [*ids, ""])
    loans = pd.concat([banks[list(LOANS)], banks[list(LOANS)].sum().to_frame("").T])
    own = pd.DataFrame(np.outer(luck, rates), luck.index, rates.index)
    tested = (own * loans).join(own.add_suffix("_rate"))
    quarters = pd.period_range("1985Q1", periods=120, freq="Q")
    wave = pd.Series(np.sin(np.arange(120) / 6), quarters)
    holdings = pd.DataFrame(rng.uniform(1, 2, (6, 18)), ids, ["cash", *ASSET_CLASSES])
    return Sources(
        banks,
        holdings,
        tested.assign(trading=0.04 * banks["trading_assets"]),
        1.2 + wave,
        5 - 0.3 * wave.cumsum() + rng.normal(size=120),
    )


@pytest.fixture(scope="session")
def raw(real_data, tmp_path_factory):
    """The study's sources, as `bankcap fetch real-data` lays them out."""
    folder = tmp_path_factory.mktemp("raw")
    gatherer = gathering.Gatherer(folder, None, False, 1)
    for name in derive.SOURCES:
        gatherer._copy(real_data, name)
    return folder
