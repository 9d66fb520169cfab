"""The paper's claims are judged from its own filings if a run has them, and else only retested."""

from dataclasses import replace

import pytest
from bankcap.duarte_eisenbach.study import Study

from bankcap import filings
from bankcap.duarte_eisenbach import Parameters
from bankcap.duarte_eisenbach.exhibits import conclusions, identities, mutants, reruns
from bankcap.duarte_eisenbach.exhibits.forecasts import Section7
from bankcap.duarte_eisenbach.exhibits.forecasts_report import Exhibits
from bankcap.duarte_eisenbach.exhibits.real_banks import RealBanks
from bankcap.duarte_eisenbach.exhibits.theory import Theory, target_range
from bankcap.duarte_eisenbach.exhibits.theory_claims import one_asset
from bankcap.duarte_eisenbach.forecasts import stand_in
from bankcap.report import Report
from bankcap.report.conclusions import conclude, retested
from bankcap.report.power import measure

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

THEORY = Theory(grids=reruns.COARSE)
RETESTED = [1, 3, 4, 5]  # the places of the claims on the path of the index


@pytest.fixture(scope="module")
def study():
    return Study(filings.simulate_panel(seed=1, banks=40, last="2016Q4"), Parameters())


@pytest.fixture(scope="module")
def own(study):
    """The same banks, passed off as the paper's."""
    other = Study(replace(study.panel, source="real", truth=None), study.parameters)
    vars(other)["targets"] = study.targets
    return other


@pytest.fixture
def report(tmp_path, monkeypatch):
    monkeypatch.setattr(Report, "figure", lambda *_: None)
    monkeypatch.setenv("BANKCAP_SERIES", str(tmp_path))
    return Report("duarte_eisenbach", tmp_path / "out")


def judged(report, study):
    real, section_7 = RealBanks(report, study), Exhibits(report, Section7(study))
    report.claims("Section 2", identities.section_2(identities.random_system(0)))
    report.claims("Figure 2", one_asset(THEORY)["Figure 2"])
    real.figure("Figure 5", "")
    real.retest("Figure 12")
    section_7.figure_12("")
    section_7.text()
    retests = [one for found in report._retests.values() for one in found]
    return conclude(conclusions.every(real, []), report.ledger, retests, [])


def test_without_the_filings_other_banks_are_quoted_and_decide_nothing(report, study):
    found = judged(report, study)
    assert set(found["verdict"][1:7]) == {"needs-data"}
    assert all(map(retested, found["note"][RETESTED]))


def test_stale_samples_are_not_quoted(report, study):
    found = judged(report, Study(study.panel, Parameters(top=50)))
    assert not any(map(retested, found["note"]))


def test_the_papers_filings_decide_from_the_ledger(report, own):
    found = judged(report, own)
    assert set(found["verdict"][RETESTED]) <= {"holds", "differs"}
    assert not found["note"].str.contains("retest|commercial banks").any()


def test_the_papers_data_answers_the_t_statistics(report, own, tmp_path):
    injections = stand_in.tarp(own.benchmark)
    injections.assign(injection=1e9 + injections["injection"]).to_csv(tmp_path / "tarp.csv")
    section = Section7(own)
    Exhibits(report, section).table("Table 5", "")
    ours = section.cells("Table 5", t_values=True).loc["Vulnerability (log)", "(5) 2006Q4"]
    entry = report.ledger.entry(("Table 5", "Vulnerability (log), t", "(5) 2006Q4"))
    assert (entry.published, float(entry.computed)) == ("1.65", ours)
    with_controls = report.ledger.entry(("Table 5", "Vulnerability (log), t", "(6) 2006Q4"))
    assert with_controls.verdict == "needs-data"


def test_the_papers_filings_put_each_table_that_matches_to_a_wrong_model(report, own):
    real = RealBanks(report, own)
    for exhibit in ("Table 1", "Table 2", "Table 3"):
        real.table(exhibit, "")
    power = measure(report.ledger, mutants.every(Section7(own)))
    assert set(power["exhibit"]) == {"Table 1", "Table 2", "Table 3"}
    assert (power.query("mutation == 'The previous column'").eval("survive < matches")).all()


def test_a_rerun_changes_one_parameter_for_every_asset():
    other, value = reruns.scaled(THEORY, "sigma", 1.25)
    assert other.one == THEORY.one.replace(sigma=value)
    assert other.two == THEORY.two.replace(sigma1=1.25 * 0.0354, sigma2=1.25 * 0.0354)
    other, r = reruns.scaled(THEORY, "r", 0.75)
    premiums = [*other.one.market().premium, *other.two.market().premium]
    assert (r, premiums) == (0.03, pytest.approx([THEORY.one.mu - THEORY.one.r] * 3))


def test_there_is_a_target_only_inside_the_stated_discount_rates():
    low, high = target_range(THEORY)
    rates = low - 1e-3, low + 1e-3, high - 1e-3, high + 1e-3
    found = [THEORY.band_with(rho=rho).target is not None for rho in rates]
    assert found == [False, True, True, False]
