"""Tables 3.1 and D.1, and what the text says of the filings."""

import pandas as pd

from bankcap.report import Claim
from bankcap.rosen import measurement
from bankcap.rosen.measurement import CALM, END, START
from bankcap.rosen.sample import LARGEST

Claims = dict[str, Claim]

ROWS = {
    "abs": "Asset-backed",
    "equities": "Equities",
    "private_mbs": "Private MBS",
    "other_debt": "Other debt",
    "municipal": "State and municipal",
    "risky": "Risky subtotal",
    "government_mbs": "Government MBS",
    "agency": "Government agency",
    "treasury": "Treasury",
    "safe": "Safe subtotal",
    "total": "Total",
}
OTHERS = "Under $250bn"
NOTORIOUS = ["abs", "private_mbs"]
LARGEST_RATIO = "Largest banks' tier 1 ratio (%)"


def calm(by_quarter: pd.DataFrame) -> pd.DataFrame:
    return by_quarter.loc[str(CALM[0]) : str(CALM[1])]


def table_3_1(sold: pd.DataFrame) -> pd.DataFrame:
    columns = {"portfolio_share": "Share of portfolio (%)", "sold": "Sold (%)"}
    return 100 * sold[list(columns)].rename(index=ROWS | {"mbs": "All MBS"}, columns=columns)


def table_d_1(shares: pd.DataFrame) -> pd.DataFrame:
    return shares.rename(index="Asset {}".format).reindex(columns=[LARGEST, OTHERS])


def section_d_1(banks: pd.DataFrame, two_groups: pd.Series) -> pd.Series:
    rates = measurement.charge_off_rates(banks)
    equity = calm(measurement.group_shares(banks, two_groups, "equity")).mean()
    ratio = calm(measurement.capital_ratios(banks, two_groups)).mean()
    values = {
        "Usual net charge-offs (% a year)": 100 * measurement.usual_charge_offs(rates),
        "Loss on asset 1 in a crisis (%)": 100 * measurement.loan_shock(rates),
        "Cost of debt (% a quarter)": 100 * measurement.cost_of_debt(banks),
        "Largest banks' share of equity": equity.get(LARGEST),
        LARGEST_RATIO: (100 * ratio).get(LARGEST),
    }
    return pd.Series(values, dtype=float)


def recovery(by_bank: pd.DataFrame, planted: pd.DataFrame) -> pd.DataFrame:
    """The simulator's sales and price falls beside those measured, in per cent, by type."""
    truth = planted.set_index(["bank", "security"])
    pairs = {
        "sold": ("share_sold", "book_sold"),
        "traded": ("trading_share_sold", "trading_sold"),
        "price fall": ("price_decline", "price_decline"),
    }
    columns, errors = {}, []
    for name, (theirs, ours) in pairs.items():
        known = truth[theirs].dropna()
        measured = by_bank[ours].reindex(known.index)
        columns[f"Planted, {name}"] = known.groupby("security").mean()
        columns[f"Measured, {name}"] = measured.groupby("security").mean()
        errors.append((measured - known).abs())
    columns["Largest error for a bank"] = pd.concat(errors).groupby("security").max()
    table = 100 * pd.DataFrame(columns).reindex(list(ROWS)).dropna(how="all")
    return table.rename(index=ROWS).rename_axis(None).round(3)


def _listed(values: pd.Series, form: str = ".1%") -> str:
    return ", ".join(f"{name} {value:{form}}" for name, value in values.items())


def selling(by_size: pd.DataFrame) -> Claims:
    largest, others = by_size.loc[LARGEST], by_size.drop(LARGEST).max()
    evidence = "; ".join(
        f"{ROWS[kind]}: {largest[kind]:.1%}, against at most {others[kind]:.1%}" for kind in by_size
    )
    holds = ((largest > 0) & (others < largest / 2)).all()
    return {"Only the largest banks sell much": Claim(holds, evidence)}


def distress(table: pd.DataFrame) -> Claims:
    shares = table[["banks", "assets"]]
    excess = shares.loc[LARGEST] - shares.drop(LARGEST).max()
    evidence = f"banks: {_listed(table['banks'], '.0%')}; assets: {_listed(table['assets'], '.0%')}"
    return {"The largest banks are no more distressed": Claim(excess.max() <= 0.10, evidence)}


def trading(shares: pd.DataFrame) -> Claims:
    mean = calm(shares).mean()
    holds = 0.45 <= mean[LARGEST] <= 0.65 and 0.10 <= mean[OTHERS] <= 0.20
    return {"The largest banks trade their risky securities": Claim(holds, _listed(mean))}


def figure_d_1(rates: pd.Series) -> Claims:
    before = rates.loc[CALM[0] : 2007].max()
    evidence = f"{rates[2008]:.2%} in 2008, against at most {before:.2%} in 2002–2007"
    return {"Charge-offs rise in 2008": Claim(rates[2008] > before, evidence)}


def figure_d_2(ratios: pd.DataFrame, growth: pd.DataFrame, two_groups: pd.DataFrame) -> Claims:
    rise, before = (ratios.loc[END] - ratios.loc[START]).dropna(), calm(two_groups).mean()
    weighted = growth["risk_weighted_assets"] - 1
    return {
        "The largest banks had lower ratios": Claim(
            before[LARGEST] < before[OTHERS], _listed(before)
        ),
        "Every group's ratio rose": Claim(rise.min() > 0, _listed(100 * rise, "+.1f")),
        "The largest banks' rose most": Claim(
            rise.idxmax() == LARGEST, _listed(100 * rise, "+.1f")
        ),
        "Every group's risk-weighted assets grew": Claim(
            weighted.min() > 0, _listed(weighted, "+.0%")
        ),
    }


def figure_d_3(equity: pd.DataFrame, assets: pd.DataFrame) -> Claims:
    def moved(shares: pd.DataFrame) -> tuple[float, str]:
        first, last = shares.loc[[START, END], LARGEST]
        return last - first, f"from {first:.1%} to {last:.1%}"

    (in_equity, of_equity), (in_assets, of_assets) = moved(equity), moved(assets)
    return {
        "The largest banks' share of equity rose": Claim(in_equity > 0, of_equity),
        "Their share of assets hardly moved": Claim(abs(in_assets) <= 0.03, of_assets),
    }
