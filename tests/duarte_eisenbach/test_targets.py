"""Section 4: the variables, the regressions and the rolling windows."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from bankcap.duarte_eisenbach.study import Study
from numpy.testing import assert_allclose

from bankcap import filings
from bankcap.duarte_eisenbach import Parameters, variables
from bankcap.duarte_eisenbach.exhibits import diagnostics, recovery
from bankcap.duarte_eisenbach.sample import from_panel
from bankcap.duarte_eisenbach.targets import lagged, regress, rolling_targets, window_targets
from bankcap.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

EVERY_BANK = Parameters(top=None)


@pytest.fixture(scope="module")
def panel():
    return filings.simulate_panel(seed=3, banks=60, first="2010Q1", last="2015Q4")


@pytest.fixture(scope="module")
def study(panel):
    return Study(panel, EVERY_BANK)


def autoregression(speed, banks, quarters):
    rng = np.random.default_rng(0)
    target, b = rng.uniform(8, 14, banks), np.full((quarters + 50, banks), 11.0)
    for t in range(1, len(b)):
        b[t] = speed * target + (1 - speed) * b[t - 1] + rng.normal(0, 0.5, banks)
    dates = pd.period_range("2000Q1", periods=quarters, freq="Q")
    index = pd.MultiIndex.from_product([map(str, range(banks)), dates], names=["bank", "date"])
    return pd.DataFrame(
        {"leverage": b[50:].T.ravel(), "passive_leverage": b[49:-1].T.ravel()}, index
    )


def test_passive_leverage_is_the_papers_formula(panel, study):
    bank = panel.banks["bank"].iloc[0]
    own = panel.banks[panel.banks["bank"] == bank].set_index("date")
    before, now = own.loc["2013Q2"], own.loc["2013Q3"]
    usual = own.loc["2011Q3":"2013Q2", "dividends"].mean()
    equity = before["equity"] + now["net_income"] - usual + now["net_issuance"]
    expected = (before["assets"] - before["equity"] - before["cash"]) / equity
    found = study.variables.loc[(bank, pd.Period("2013Q3")), "passive_leverage"]
    assert found == pytest.approx(expected)


def test_passive_leverage_is_at_the_cap_when_losses_wipe_out_equity():
    debt, equity = pd.DataFrame([[90.0, 90, 90, np.nan]]), pd.DataFrame([[9.0, 1, -1, -1]])
    assert_allclose(variables.passive_leverage(debt, equity).iloc[0], [10, 30, 30, np.nan])


def test_no_lag_crosses_a_missing_quarter(panel):
    bank = panel.banks["bank"].iloc[0]
    gap = (panel.banks["bank"] == bank) & (panel.banks["date"] == "2012Q2")
    found = variables.from_filings(replace(panel, banks=panel.banks[~gap]), from_panel(panel))
    after = lagged(found).loc[(bank, pd.Period("2012Q3"))]
    assert after.dropna().index.tolist() == ["leverage"]


def test_the_dynamic_regression_recovers_the_planted_coefficients(study):
    table = recovery.coefficients(study)
    assert len(table) >= 10
    assert table["Gap, in std. errors"].abs().max() < 4


def test_rolling_windows_recover_the_planted_speed_and_targets(panel, study):
    matched = recovery.matched_targets(study)
    assert study.targets.speeds.mean() == pytest.approx(panel.truth.speed, abs=0.03)
    assert matched["target"].corr(matched["target_planted"]) > 0.98


def test_bank_effects_equal_a_dummy_for_each_bank(study):
    rows = lagged(study.variables).dropna()
    fit = regress(rows, dynamic=True)
    dummies = pd.get_dummies(rows.index.get_level_values("bank")).to_numpy(float)
    X, b = np.hstack([rows[fit.coefficients.index], dummies]), rows["leverage"]
    beta, squares, *_ = np.linalg.lstsq(X, b)
    assert_allclose(fit.coefficients, beta[: len(fit.coefficients)], rtol=1e-6)
    adjusted = 1 - squares[0] / (len(X) - X.shape[1]) / b.var()
    assert fit.adjusted_r_squared == pytest.approx(adjusted)


def test_targets_average_to_actual_leverage_in_their_window(study):
    data = lagged(study.variables)
    targets, _ = window_targets(data)
    assert targets.mean() == pytest.approx(data.loc[targets.index, "leverage"].mean())


def test_no_estimate_for_a_quarter_uses_later_data(panel, study):
    """Every table of the panel is scrambled after the cut, and the banks are held fixed."""
    cut, rng = pd.Period("2014Q3"), np.random.default_rng(0)

    def scrambled(table, dates):
        numbers = table.select_dtypes(float)
        noise = np.where(np.asarray(dates > cut)[:, None], rng.uniform(1, 1.1, numbers.shape), 1)
        return table.assign(**(numbers * noise))

    tables = {name: getattr(panel, name) for name in ("banks", "holdings", "market")}
    changed = {name: scrambled(table, table["date"]) for name, table in tables.items()}
    other = Study(
        replace(panel, macro=scrambled(panel.macro, panel.macro.index), **changed), EVERY_BANK
    )
    for name in ("quarters", "banks"):
        ours, theirs = getattr(study.benchmark, name), getattr(other.benchmark, name)
        early = ours["date"] <= cut
        assert early.any() and not ours[~early].equals(theirs[~early])
        pd.testing.assert_frame_equal(ours[early], theirs[early], check_exact=True)


def test_a_quarters_estimate_uses_exactly_its_window():
    data = autoregression(0.3, 30, 12)
    dates = data.index.get_level_values("date")
    expected = regress(data[dates > dates.max() - 8], dynamic=True).speed
    assert rolling_targets(data, 8).speeds.iloc[-1] == pytest.approx(expected)


def test_a_regressor_that_is_constant_in_a_window_is_dropped(study):
    data = lagged(study.variables).assign(recession=0.0)
    assert "recession" not in regress(data, dynamic=True).coefficients


def test_short_windows_overstate_the_speed_as_nickell_predicts():
    found = regress(autoregression(0.1, 2000, 16), dynamic=True).speed
    assert found == pytest.approx(diagnostics.nickell_speed(0.1, 16), abs=0.015)
    assert found > 0.2


def test_leverage_that_never_returns_has_no_target():
    data = autoregression(0.3, 5, 6)
    with pytest.raises(InputError, match="does not return to a target"):
        rolling_targets(data.assign(leverage=1.1 * data["passive_leverage"]), 5)


@pytest.mark.parametrize("first", ["2014Q1", "2014Q2", "2014Q4"])
def test_a_new_filer_is_in_the_index_from_its_second_filing(panel, first):
    """Eq. 24 needs one earlier quarter, and nothing else may hold a bank back."""
    bank, first = panel.banks["bank"].value_counts().index[0], pd.Period(first)
    banks, holdings = (
        table[(table["bank"] != bank) | (table["date"] >= first)].copy()
        for table in (panel.banks, panel.holdings)
    )
    if first.quarter > 1:  # year-to-date flows give no quarter's flow in a first filing
        unknown = (banks["bank"] == bank) & (banks["date"] == first)
        banks.loc[unknown, ["net_income", "dividends", "net_issuance"]] = np.nan
    measured = Study(replace(panel, banks=banks, holdings=holdings), EVERY_BANK).benchmark.banks
    assert measured.loc[measured["bank"] == bank, "date"].min() == first + 1


def test_a_stored_panel_with_blank_cash_loses_no_bank(panel):
    older = replace(panel, banks=panel.banks.assign(cash=np.nan))
    found, expected = (variables.from_filings(one, from_panel(one)) for one in (older, panel))
    pd.testing.assert_frame_equal(found, expected)
