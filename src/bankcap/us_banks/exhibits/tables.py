"""The notebook's tables."""

import pandas as pd

from bankcap.derived import Derived
from bankcap.filings.large_banks import LOANS
from bankcap.us_banks.exhibits.conclusions import rounded_up, span
from bankcap.us_banks.exhibits.stored import CASE, MODEL_NAMES, SCHWAB, SVB, Stored
from bankcap.us_banks.parameters import BEFORE_THE_RUN, METHODS, UNCHANGED, Assumptions
from bankcap.us_banks.plots import short_name


def _by_case(runs: pd.DataFrame, columns: dict[str, pd.Series], digits: int = 1) -> pd.DataFrame:
    table = pd.DataFrame(columns, runs.index).round(digits)
    return table.rename(index=MODEL_NAMES).rename_axis(index=str.capitalize)


def assumptions(stored: Stored) -> pd.DataFrame:
    tried = stored.runs.groupby("changed")["change"].unique()
    rows = {
        row["name"]: (
            row["meaning"][0].upper() + row["meaning"][1:],
            str(row["value"]).removesuffix(".0"),
            ", ".join(change.partition(" = ")[2] for change in tried.get(row["name"], ())),
        )
        for row in Assumptions().replace(**stored.data.settings).describe()
    }
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["Meaning", "Value", "Also tried"])
    return table.rename_axis("Parameter")


def loss_rates(stored: Stored) -> pd.DataFrame:
    kinds = [*LOANS, "trading_assets"]
    rates = {kind.replace("_", " ").capitalize(): stored.inputs[f"rate_{kind}"] for kind in kinds}
    return (100 * pd.Series(rates)).round(1).rename_axis("Class").to_frame("Loss (%)")


def capital(stored: Stored) -> pd.DataFrame:
    """Every bank's optimal capital in each model and network, with that optimum's gap."""
    banks = stored.data.tables["banks"].reset_index().join(stored.base["gap"], on=CASE)
    return banks[["bank", "name", *CASE, "capital", "assets", "gap"]]


def optima(stored: Stored) -> pd.DataFrame:
    runs = stored.base
    columns = {
        "Capital ($bn)": runs["capital"].round(),
        "% of assets": (100 * runs["capital"] / runs["assets"]).round(2),
        "Risk ($bn)": runs["risk"].round(),
        "Fresh risk ($bn)": runs["fresh_risk"].round(),
        "Cost ($bn)": runs["objective"].round(),
        "Gap (%)": rounded_up(runs["gap"]),
    }
    return _by_case(runs, columns, 4)


def what_the_system_adds(stored: Stored) -> pd.DataFrame:
    runs = stored.base
    ends = runs[["debts_add_least", "debts_add_most"]] * 100
    columns = {
        "Alone ($bn)": runs["alone"].round(),
        "Together ($bn)": runs["apart"].round(),
        "With debts ($bn)": runs["capital"].round(),
        "Debts add to cost (%)": ends.apply(span, axis=1, form=".1f"),
        "Alone costs more (%)": 100 * runs["alone_costs"],
    }
    return _by_case(runs, columns)


def by_share(stored: Stored) -> pd.DataFrame:
    """The most that debts can add to the cost, in percent, as their total is cut."""
    runs = stored.runs[stored.runs["changed"].isin([UNCHANGED, "share"])]
    runs = runs.replace({"change": {UNCHANGED: f"share = {stored.data.settings['share']:g}"}})
    most = runs.pivot(index=CASE, columns="change", values="debts_add_most")
    return _by_case(stored.base, {str(name): 100 * most[name] for name in runs["change"].unique()})


def waste(stored: Stored) -> pd.DataFrame:
    runs = stored.base
    columns = {
        "To assets (%)": 100 * runs["waste_assets"],
        "To risk-weighted assets (%)": 100 * runs["waste_risk_weighted_assets"],
    }
    return _by_case(runs, columns, 0)


def agreement(stored: Stored) -> pd.DataFrame:
    runs = stored.base
    columns = {
        "Required": runs["with_required_over_risk_weighted_assets"],
        "Required in 2025": runs["with_required_2025_over_risk_weighted_assets"],
        "Held": runs["with_held_over_risk_weighted_assets"],
        "Required, over assets": runs["with_required_over_assets"],
    }
    return _by_case(runs, columns, 2) + 0.0


def with_surcharge(stored: Stored) -> pd.DataFrame:
    runs = stored.base
    columns = {
        "Optimal capital": runs["with_surcharge_over_risk_weighted_assets"],
        "Optimal capital, given size": runs["with_surcharge_at_size"],
        "What the system adds": runs["added_with_surcharge"],
        "What it adds, given size": runs["added_with_surcharge_at_size"],
    }
    return _by_case(runs, columns, 2) + 0.0


def beside_actual(stored: Stored) -> pd.DataFrame:
    """By bank, in percent of risk-weighted assets. Each model has its range over the networks."""
    banks = stored.banks()
    per_cent = 100 / banks["risk_weighted_assets"]
    table = pd.DataFrame({"Bank": banks["name"].map(short_name)})
    for model, name in MODEL_NAMES.items():
        both = pd.concat(
            [stored.banks(model, way)["capital"] * per_cent for way in METHODS], axis=1
        )
        table[name] = both.apply(span, axis=1, form=".1f")
    actual = {
        "required": "Required",
        "surcharge": "Of which surcharge",
        "required_2025": "Required in 2025",
        "held": "Held",
    }
    ratios = banks[list(actual)].mul(per_cent, axis=0).round(1).rename(columns=actual)
    return table.join(ratios).set_index("Bank")


def before_the_run(stored: Stored) -> pd.DataFrame:
    """The two watched banks' needs in percent of assets, and their places."""
    svb, schwab = (
        table[table["changed"].isin([UNCHANGED, "date"])].reset_index(drop=True)
        for table in map(stored.ranks, (SVB, SCHWAB))
    )
    columns = {
        "Date": svb["to"].fillna(BEFORE_THE_RUN[0]),
        "Model": svb["model"].map(MODEL_NAMES),
        "Network": svb["network"],
        "SVB (%)": (100 * svb["optimal"]).round(1),
        "Its place": svb["rank_optimal"],
        "Its place alone": svb["rank_alone"],
        "Schwab (%)": (100 * schwab["optimal"]).round(1),
        "Schwab's place": schwab["rank_optimal"],
        "Gap (%)": rounded_up(svb["gap"]),
    }
    return pd.DataFrame(columns)


def five_banks(five: Derived, stored: Stored) -> pd.DataFrame:
    """Capital in percent of debt. The gap is the largest of a row's optima."""
    found = five.tables["by_bank"]
    models = {
        "none": "No frictions",
        "cross": "Cross default",
        "sales": "Fire sales",
        "mild_sales": "With θ/10",
    }
    labels = {
        "Network": found["network"],
        "Limit (% of debt)": (100 * found["limit_share"]).round(1),
        "Bank": found.index.map(stored.banks()["name"]).map(short_name),
    }
    ratios = {name: (100 * found[model]).round(2) for model, name in models.items()}
    gap = rounded_up(found.filter(like="_gap").max(axis=1))
    return pd.DataFrame(labels | ratios | {"Gap (%)": gap}).reset_index(drop=True)
