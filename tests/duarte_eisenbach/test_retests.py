"""Retests use the ledger's own checks, on what each sample can bear, and never when stale."""

from dataclasses import replace

import pytest
from bankcap.duarte_eisenbach.study import Study

from bankcap import derived, filings
from bankcap.duarte_eisenbach import Parameters
from bankcap.duarte_eisenbach.exhibits import claims, findings, samples
from bankcap.duarte_eisenbach.exhibits.real_banks import RealBanks
from bankcap.duarte_eisenbach.stored import Stored, tabulate
from bankcap.report import Report

pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")

DEFAULTS = Parameters()


@pytest.fixture(scope="module")
def study():
    return Study(filings.simulate_panel(seed=1, banks=40, last="2016Q4"), DEFAULTS)


@pytest.fixture(scope="module")
def real():
    return samples.load(DEFAULTS.to_dict())


@pytest.fixture
def faces(monkeypatch):
    """What each figure would say of its data. None is saved."""
    said = {}
    monkeypatch.setattr(Report, "figure", lambda _, name, *rest: said.update({name: rest[-1]}))
    return said


def test_the_stored_tables_give_the_answers_of_the_whole_study(study, tmp_path):
    derived.save(
        derived.Recipe("set", lambda _: tabulate(study), ()), tmp_path, {}, tmp_path / "p/set"
    )
    stored = Stored.of(derived.load("p", "set", {}, tmp_path).tables)
    assert all(check.suits(stored) and check.suits(study) for check in claims.CHECKS)
    assert [c.test(stored) for c in claims.CHECKS] == [c.test(study) for c in claims.CHECKS]


def test_a_sample_answers_only_what_it_can_bear(real):
    rows = {key: {a.row for a in sample.retests("Figure 5")} for key, sample in real.items()}
    assert rows["holding_companies"] == set()
    assert "No trend to 2003" in rows["commercial_banks"] - rows["estimated_targets"]
    assert "Speed rises into the crisis" in rows["estimated_targets"] - rows["commercial_banks"]


def test_the_note_says_when_a_sample_starts_after_the_base_date(real):
    notes = {answer.row: answer.note for answer in real["estimated_targets"].retests("Figure 5")}
    assert "starts in 2005Q1, after the claim's base date of 2000Q1" in notes["More than doubles"]
    assert "base date of 2004Q1" in notes["Steady rise from 2004"]
    assert notes["Leverage falls in late 2008"] == ""


def test_the_note_says_where_a_verdict_on_the_run_up_flips(real):
    answers = {answer.row: answer for answer in real["commercial_banks"].retests("Figure 5")}
    doubles = answers["More than doubles"]
    assert not doubles.ours.holds
    assert "With constant wealth it holds (Peak of 207)" in doubles.note
    assert "book equity" in doubles.note


def test_simulated_banks_are_in_no_figure_and_retests_leave_the_ledger(study, tmp_path, faces):
    report = Report("duarte_eisenbach", tmp_path)
    banks = RealBanks(report, study)
    banks.figure("Figure 9", "")
    assert [face.split(",")[0] for face in faces.values()] == ["Call Reports", "FR Y-9C"]
    assert list(faces) == ["Figure 9", "Figure 9, holding companies"]
    assert {entry.verdict for entry in report.ledger.entries.values()} == {"needs-data"}
    assert len(report.retests) == 6


def test_the_papers_own_filings_come_first_and_earn_verdicts(study, tmp_path, faces):
    own = Study(replace(study.panel, source="real", truth=None), DEFAULTS)
    vars(own)["targets"] = study.targets
    report = Report("duarte_eisenbach", tmp_path)
    RealBanks(report, own).figure("Figure 9", "")
    assert faces["Figure 9"] == "FR Y-9C filings" and len(faces) == 3
    assert {entry.verdict for entry in report.ledger.entries.values()} <= {"holds", "differs"}
    assert len(report.retests) == 6


def test_a_stale_sample_is_marked_and_gives_no_retest_or_finding(study, tmp_path, faces):
    report = Report("duarte_eisenbach", tmp_path)
    banks = RealBanks(report, Study(study.panel, Parameters(top=50)))
    banks.figure("Figure 5", "")
    assert all(face.startswith("STALE, as top is 50") for face in faces.values())
    assert all("the 100 largest" in face for face in faces.values())
    assert report.retests.empty
    assert [line[:8] for line in findings.index(banks)] == ["**Stale:"] * 3


def test_a_window_makes_only_the_estimated_targets_stale():
    found = samples.load(Parameters(window=12).to_dict())
    assert [key for key, sample in found.items() if sample.data.stale] == ["estimated_targets"]
