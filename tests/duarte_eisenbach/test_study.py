"""The variations, and which filings earn verdicts."""

from dataclasses import replace

import pandas as pd
import pytest
from bankcap.duarte_eisenbach.study import Study
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

from bankcap import filings
from bankcap.duarte_eisenbach import Parameters
from bankcap.duarte_eisenbach.exhibits import claims, findings, tables
from bankcap.duarte_eisenbach.exhibits.empirical import Empirical
from bankcap.report import Report

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

TOP = Parameters(top=24)  # so that some banks are too small for stress tests
NUMBERS = ["Table 1", "Table 2", "Table 3", "Section 4", "Section 6.3"]


@pytest.fixture(scope="module")
def study():
    return Study(filings.simulate_panel(seed=1, banks=40, last="2017Q1"), TOP)


def as_real(study, **changes):
    """The same banks, passed off as real. The slow rolling estimates are reused."""
    other = Study(replace(study.panel, source="real", truth=None, **changes), TOP)
    vars(other)["targets"] = study.targets
    return other


def ledger_of(study, folder):
    """The rows that the notebook's empirical cells answer."""
    report = Report("duarte_eisenbach", folder)
    empirical = Empirical(report, study)
    empirical.table("Table 1", tables.table_1(study), "")
    empirical.table("Section 4", tables.section_4(study), "")
    empirical.table_2("")
    empirical.table("Table 3", tables.table_3(study), "", inputs=tables.price_impacts())
    empirical.table("Section 6.3", tables.round_correlations(study), "")
    empirical.figure_4("")
    for exhibit in list(claims.BY_FIGURE)[1:]:
        empirical.figure(exhibit, Figure((1, 1)), "")
    unanswered = {key[0] for key in report.ledger.unanswered()}
    assert not unanswered & {*NUMBERS, *claims.BY_FIGURE}
    ledger = pd.DataFrame(report.ledger.entries.values())
    return ledger[ledger["basis"] != "input"]


@pytest.fixture
def unsaved(monkeypatch):
    """Drawing is most of a figure's cost, and no verdict depends on it."""
    monkeypatch.setattr(Report, "figure", lambda *_: None)


def test_the_index_runs_over_the_papers_quarters(study):
    dates = study.benchmark.quarters["date"].astype(str)
    assert (dates.iloc[0], dates.iloc[-1], len(dates)) == ("2000Q1", "2016Q4", 68)


def test_outside_wealth_is_the_financial_sector_less_the_sample(study):
    result = study.benchmark
    outside = study.macro("financial_assets") - result.series("assets")
    assert_allclose(result.series("wealth") / outside, (result.series("wealth") / outside).iloc[0])


def test_all_measures_of_wealth_give_the_same_av_in_2011q3(study):
    paths = study.liquidity.drop(columns="uniform")
    assert_allclose(paths.loc["2011Q3"], paths.loc["2011Q3", "benchmark"])
    assert paths.iloc[0].nunique() == 3


def test_not_marking_loans_removes_the_systemicness_of_those_classes(study):
    assets = study.benchmark.assets.query("date == date.min()").set_index("asset")["systemicness"]
    marked = assets.filter(regex="mbs|repo|treas|abs_|equities|agency|municipal")
    assert study.unmarked["unmarked"].iloc[0] == pytest.approx(100 * marked.sum() / assets.sum())


def test_each_round_adds_to_av(study):
    assert (study.rounds.drop(columns="benchmark").diff(axis=1).iloc[:, 1:] > 0).all(axis=None)


def test_the_equity_shock_has_the_benchmarks_mean_loss(study):
    banks = study.benchmark.banks
    assert study.equity_shock == pytest.approx((banks["direct_loss"] / banks["equity"]).mean())


def test_the_balanced_panel_has_only_banks_with_a_target_in_every_quarter(study):
    counts = study.targets.banks["bank"].value_counts()
    assert counts.min() < 68
    assert set(study.run(balanced=True).banks["bank"]) <= set(counts.index[counts == 68])


def test_table_3s_portfolio_shares_sum_to_100(study):
    assert_allclose(tables.table_3(study)[["System", "Mean"]].iloc[2:].sum(), 100)


def test_simulated_filings_earn_no_verdict(study, tmp_path, unsaved):
    ledger = ledger_of(study, tmp_path)
    assert set(ledger["verdict"]) == {"needs-data"} and set(ledger["computed"]) == {""}
    assert "Simulated filings" in (tmp_path / "table_2.csv").read_text("utf-8")


def test_real_filings_of_the_papers_quarters_give_every_row_a_verdict(study, tmp_path, unsaved):
    ledger = ledger_of(as_real(study), tmp_path)
    assert len(ledger) > 250 and "needs-data" not in set(ledger["verdict"])
    assert not ledger["computed"].str.contains(r"\bnan\b").any()


def test_missing_market_data_drops_those_regressors_with_a_notice(study, tmp_path, unsaved):
    without = as_real(study, market=None)
    ledger = ledger_of(without, tmp_path)
    lacking = ledger[ledger["verdict"] == "needs-data"]
    assert len(lacking) == 20 and lacking["row"].str.startswith("Public").all()
    estimated = ledger.drop(lacking.index).query("exhibit == 'Table 2'")
    assert estimated["note"].str.contains("Estimated without Public").all()
    assert "dropped: Public" in findings.source(without)


def test_the_path_of_the_index_gets_no_verdict_without_outside_wealth(study, tmp_path, unsaved):
    macro = study.panel.macro.drop(columns="financial_assets")
    ledger = ledger_of(as_real(study, macro=macro), tmp_path)
    lacking = set(ledger.loc[ledger["verdict"] == "needs-data", "exhibit"])
    assert lacking == {"Figure 5", "Figure 7", "Figure 14", "Section 6.3"}


def test_one_real_quarter_is_shown_but_earns_no_verdict(study, tmp_path, unsaved):
    parts = {name: getattr(study.panel, name) for name in ("banks", "holdings")}
    last = {name: table[table["date"] == "2016Q4"] for name, table in parts.items()}
    short = Study(replace(study.panel, source="real", truth=None, **last), TOP)
    assert set(ledger_of(short, tmp_path)["verdict"]) == {"needs-data"}
    assert "actual leverage" in findings.source(short)


def test_carrying_on_past_2016_gives_up_the_verdicts(study):
    longer = Study(as_real(study).panel, TOP, to_present=True)
    assert not longer.replicating and str(longer.filers.dates[-1]) == "2017Q1"
