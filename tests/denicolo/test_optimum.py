import numpy as np
import pytest

from bankcap import memory, studies
from bankcap.denicolo import Parameters
from bankcap.denicolo.model import Bank, refined

NOISY = {"n_v": 2, "n_L": 15, "n_B": 12}
SMALL = NOISY | {"lam": 0.0}


def options(settings):
    return [word for name, value in settings.items() for word in ("--set", f"{name}={value}")]


@pytest.mark.parametrize("grid", [{}, {"n_L": 10}, {"n_L": 20, "n_split": 3}])
def test_a_refined_grid_keeps_every_loan_node_and_adds_one_between_each_pair(grid):
    p = Parameters(**grid)
    coarse, fine = Bank.on_grid(p).loans[1:], Bank.on_grid(refined(p)).loans[1:]
    assert np.allclose(fine[::2], coarse)


def test_the_optimum_on_the_papers_grid_is_reported_as_noise(run_cli):
    found = run_cli("solve", "denicolo", "--optimal", "--json").json
    diagnostics = found["diagnostics"]
    assert found["results"]["k"] == 0.03
    assert (diagnostics["finer_grid"], diagnostics["survives_finer_grid"]) == ("56 x 101", False)
    assert "8.980 with k = 0.03 and 9.260 with no requirement" in diagnostics["warning"]


def test_an_optimum_that_survives_is_the_optimum_of_the_finer_grid():
    found = studies.solve("denicolo", SMALL, optimal=True)
    assert found.diagnostics["survives_finer_grid"] is True
    assert "warning" not in found.diagnostics
    fine = refined(Parameters(**SMALL)).to_dict()
    assert studies.solve("denicolo", fine, optimal=True).results["k"] == found.results["k"]


def test_the_text_ends_with_the_warning(run_cli):
    run = run_cli("solve", "denicolo", "--optimal", *options(NOISY))
    assert run.out.splitlines()[-1].startswith("Warning: This optimum does not survive a finer")


def test_an_optimum_is_still_given_when_the_finer_grid_does_not_fit(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 1_000_000)
    found = studies.solve("denicolo", SMALL, optimal=True)
    assert found.diagnostics["survives_finer_grid"] is None
    assert "could not be checked" in found.diagnostics["warning"]
