"""Tables 1 to 3 of a study, and the numbers that the text gives beside them."""

import pandas as pd

from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.parameters import UNIFORM_SHOCK
from bankcap.duarte_eisenbach.sample import bounded
from bankcap.duarte_eisenbach.targets import PASSIVE, Regression
from bankcap.duarte_eisenbach.variables import REGRESSORS
from bankcap.filings.mapping import ASSET_CLASSES

BILLION = 1e6  # in thousands of dollars


def _statistics(values: pd.DataFrame) -> pd.DataFrame:
    quantiles = values.quantile([0.05, 0.5, 0.95]).set_axis(["p5", "Median", "p95"]).T
    return quantiles.assign(**{"Mean": values.mean(), "Std.": values.std()})


def table_1(study: Study) -> pd.DataFrame:
    """The variables of the leverage regressions."""
    labels = {"leverage": "Leverage"} | REGRESSORS
    present = study.variables[[name for name in labels if name in study.variables]]
    return _statistics(present).rename(index=labels)[["Mean", "Std.", "p5", "p95"]]


def table_2(fits: dict[str, Regression]) -> pd.DataFrame:
    """Each coefficient above its standard error."""
    labels = REGRESSORS | {PASSIVE: "Passive leverage"}
    rows: dict[str, dict[str, float]] = {}
    for name, label in labels.items():
        having = {column: fit for column, fit in fits.items() if name in fit.coefficients}
        if having:
            rows[label] = {column: fit.coefficients[name] for column, fit in having.items()}
            rows[f"{label}, s.e."] = {c: fit.std_errors[name] for c, fit in having.items()}
    rows["Adj. R-squared"] = {column: fit.adjusted_r_squared for column, fit in fits.items()}
    rows["Observations"] = {column: len(fit.residuals) for column, fit in fits.items()}
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=list(fits))


def table_3(study: Study) -> pd.DataFrame:
    """Balance sheets of the banks in AV. The system's column is a mean over quarters."""
    sample = study.sample
    amounts = pd.DataFrame(sample.holdings(), columns=sample.classes)
    amounts[["assets", "equity"]] = sample.banks[["assets", "equity"]]

    def described(table: pd.DataFrame) -> pd.DataFrame:
        assets, leverage = table["assets"], bounded(table["assets"] / table["equity"] - 1)
        shares = 100 * table[sample.classes].div(assets, axis=0).rename(columns=ASSET_CLASSES)
        sizes = pd.DataFrame({"Assets ($ billions)": assets / BILLION, "Leverage": leverage})
        return sizes.join(shares)

    system = described(amounts.groupby(sample.banks["date"]).sum()).mean()
    table = _statistics(described(amounts)).assign(System=system)
    return table[["System", "p5", "Median", "Mean", "p95"]]


def section_4(study: Study) -> dict[str, float]:
    """How much of the industry the sample holds."""
    large, everyone = (
        sample.banks.groupby("date")["total_assets"].sum() for sample in (study.large, study.filers)
    )
    return {"Sample's share of all filers' assets (%)": 100 * (large / everyone).mean()}


def footnote_16(study: Study) -> dict[str, float]:
    """The two parts of a bank's sales, over its assets and the speed, as means over the sample."""
    b, target = bounded(study.sample.banks["leverage"]), study.sample.banks["target"]
    return {
        "Sales with no shock (footnote 16)": ((b - target) / (b + 1)).mean(),
        "Sales due to the shock (footnote 16)": UNIFORM_SHOCK * target.mean(),
    }


def left_out(study: Study) -> pd.DataFrame:
    """Bank-quarters that were left out or adjusted in the benchmark's quarters."""
    result = study.benchmark
    listed = result.left_out[result.left_out["date"].isin(result.quarters["date"])]
    counts = {f"Left out: {why}": len(rows) for why, rows in listed.groupby("reason")}
    counts["Measured"] = len(result.banks)
    counts["of which with leverage above the cap"] = result.quarters["leverage_capped"].sum()
    counts["of which with more cash than debt"] = result.quarters["leverage_floored"].sum()
    return pd.Series(counts).to_frame("Bank-quarters")
