from threading import Event

import pytest

from bankcap.errors import InputError
from bankcap.pipeline import crew
from bankcap.pipeline.crew import Crew


def test_a_long_run_says_where_it_is_even_when_piped(monkeypatch):
    said, reported = [], Event()
    monkeypatch.setattr(crew, "_SECONDS_BETWEEN_REPORTS", 0.01)
    monkeypatch.setattr(crew, "_say", lambda t: (said.append(t), "cell" in t and reported.set()))

    def work(job):
        job.place = "cell 2 of 9"
        reported.wait(60)

    with Crew(1) as one:
        one.start("toy", work)
    assert "  toy: cell 2 of 9" in said and any(text.startswith("Finished toy") for text in said)


def test_nothing_starts_after_a_failure(monkeypatch):
    monkeypatch.setenv("BANKCAP_JOBS", "1")
    started = []
    with pytest.raises(ZeroDivisionError), Crew(2) as two:
        two.start("first", lambda _: 1 / 0)
        two.start("second", started.append)
    assert started == []


@pytest.mark.parametrize("jobs", ["0", "two", "-1"])
def test_a_bad_number_of_jobs_is_named(monkeypatch, jobs):
    monkeypatch.setenv("BANKCAP_JOBS", jobs)
    with pytest.raises(InputError, match="BANKCAP_JOBS"):
        Crew(2)
