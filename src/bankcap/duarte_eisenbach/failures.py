"""Does a bank's vulnerability predict that it fails? The paper does not ask this."""

import numpy as np
import pandas as pd
from scipy.stats import norm

from bankcap.duarte_eisenbach.market import Market
from bankcap.duarte_eisenbach.measures import measure
from bankcap.duarte_eisenbach.parameters import UNIFORM_SHOCK, Parameters
from bankcap.duarte_eisenbach.sample import Sample, bounded
from bankcap.econometrics.binary import probit
from bankcap.econometrics.roc import auc, roc

DATES = pd.PeriodIndex([f"{year}Q4" for year in range(2003, 2008)], freq="Q", name="date")
FAILING = pd.period_range("2008Q1", "2012Q4", freq="Q")
SHOWN = DATES[3]  # the last date of the paper's own test, in Table 5
MEASURES = ["vulnerability", "leverage", "size", "linkage", "real_estate_share"]
LOANS = {
    "real_estate_share": ["real_estate_loans_domestic", "real_estate_loans_foreign"],
    "ci_share": ["ci_loans_domestic", "ci_loans_foreign"],
    "consumer_share": ["consumer_loans_domestic", "consumer_loans_foreign"],
}
CONTROLS = {
    "alone": [],
    "size and leverage": ["size", "leverage"],
    "loan shares": list(LOANS),
    "all": ["size", "leverage", *LOANS],
    "loan shares, by rank": list(LOANS),
}
LARGE = 1e6  # $1 billion, in thousands
_Z = float(norm.ppf(0.975))


def cross_sections(sample: Sample, impacts: pd.Series, failed: pd.Series) -> pd.DataFrame:
    """Each bank's measures at each of `DATES`, and whether it went on to fail.

    All banks sell, and return at once to their leverage. Outside wealth scales every bank's
    vulnerability alike, so it changes no ranking. Size and linkage are eq. 7's, and loans are
    shares of total assets. `failed` has the quarters of failures by bank.
    """
    sample = sample.keep(sample.banks["date"].isin(DATES).to_numpy())
    shock = pd.Series(UNIFORM_SHOCK, index=sample.classes)
    market = Market(impacts[sample.classes], float(sample.banks["assets"].sum()))
    measured = measure(sample, market, shock, Parameters(top=None)).banks
    held, banks = pd.DataFrame(sample.holdings(), columns=sample.classes), sample.banks
    own = banks[["date", "bank", "leverage", "total_assets"]].assign(
        failed=banks["bank"].isin(failed.index[failed.isin(FAILING)]).astype(float),
        **{name: held[parts].sum(axis=1) / banks["total_assets"] for name, parts in LOANS.items()},
    )
    found = measured.rename(columns={"illiquidity_linkage": "linkage"})
    return own.merge(
        found[["date", "bank", "vulnerability", "size", "linkage"]], on=["date", "bank"]
    )


def _areas(banks: pd.DataFrame) -> pd.DataFrame:
    fit = auc(banks["failed"], banks[MEASURES])
    area, variance = fit.params, pd.Series(np.diag(fit.covariance), MEASURES)
    gap = area - area["vulnerability"]
    of_gap = variance + variance["vulnerability"] - 2 * fit.covariance["vulnerability"]
    columns = {"auc": area, "banks": len(banks), "failures": int(banks["failed"].sum())}
    columns |= {"auc_low": area - _Z * fit.std_errors, "auc_high": area + _Z * fit.std_errors}
    columns |= {"gap": gap, "gap_low": gap - _Z * of_gap**0.5, "gap_high": gap + _Z * of_gap**0.5}
    return pd.DataFrame(columns).rename_axis("measure")


def areas(sections: pd.DataFrame) -> pd.DataFrame:
    """Each measure's AUC and its gap to vulnerability's, with 95% intervals."""
    by_date = {date: _areas(banks) for date, banks in sections.groupby("date")}
    return pd.concat(by_date, names=["date"]).reset_index("measure")


def curves(sections: pd.DataFrame) -> pd.DataFrame:
    banks = sections[sections["date"] == SHOWN]
    return roc(banks["failed"], banks[MEASURES], np.linspace(0, 1, 201))


def probits(sections: pd.DataFrame) -> pd.DataFrame:
    """Failure on log vulnerability, under each set of `CONTROLS`, with robust errors.

    A few tiny banks with almost no debt lie far out in logs, so the last takes ranks from 0 to 1.
    """
    fits = {}
    for date, banks in sections.groupby("date"):
        x = banks.assign(
            vulnerability=np.log(banks["vulnerability"]),
            size=np.log(banks["size"]),
            leverage=np.log1p(bounded(banks["leverage"])),
            constant=1.0,
        )
        for name, controls in CONTROLS.items():
            design = x[["vulnerability", *controls, "constant"]]
            if name.endswith("by rank"):
                design = design.assign(vulnerability=design["vulnerability"].rank(pct=True))
            fit = probit(x["failed"], design, robust=True)
            fits[date, name] = fit.to_frame().assign(banks=fit.observations)
    table = pd.concat(fits, names=["date", "controls", "regressor"])
    return table.reset_index(["controls", "regressor"])


def variations(sample: Sample, impacts: pd.Series, failed: pd.Series) -> pd.DataFrame:
    """`areas` again, with each choice that was ours made another way."""
    usual = cross_sections(sample, impacts, failed)
    remaining = usual.loc[usual["date"] == DATES[-1], "bank"]
    largest = usual.groupby("date")["total_assets"].rank(ascending=False) <= 100
    cases = {
        "Only banks still filing in 2007Q4": usual[usual["bank"].isin(remaining)],
        "Only banks over $1 billion": usual[usual["total_assets"] > LARGE],
        "Only the largest 100": usual[largest],
        "Only failures in 2008 and 2009": cross_sections(
            sample, impacts, failed[failed.dt.year <= 2009]
        ),
        "One price impact for all classes": cross_sections(sample, 0 * impacts + 1, failed),
    }
    tables = {name: areas(sections) for name, sections in cases.items()}
    return pd.concat(tables, names=["variation"]).reset_index("variation")
