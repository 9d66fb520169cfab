import numpy as np
import pytest

from bankcap import occhino
from bankcap.occhino.policy import observe


def test_ten_percent_is_optimal_at_the_printed_cost_of_equity(study):
    assert study.optimum.interior
    assert study.optimum.kappa == pytest.approx(0.100009, abs=1e-6)


def test_no_requirement_beats_the_optimum(study):
    assert study.by_requirement["welfare"].max() < study.optimum.equilibrium.period1.welfare


@pytest.mark.parametrize("changes", [{"sigma_xi": 0.2}, {"C": 0.3}])
def test_the_optimum_survives_a_finer_grid(changes):
    best = occhino.optimal_requirement(occhino.Parameters(**changes))
    last = best.equilibrium
    for kappa in np.arange(0.07, 0.4, 0.002):
        last = occhino.solve(last.parameters.replace(kappa=kappa), last)
        assert last.period1.welfare <= best.equilibrium.period1.welfare


def test_an_optimum_at_the_end_of_our_search_says_so(run_cli):
    found = run_cli("solve", "occhino", "--set", "tau1=1.3", "--optimal", "--json").json
    assert found["results"]["kappa"] == 0.99
    assert not found["diagnostics"]["interior_optimum"]


def test_optimum_rises_with_each_shock(study):
    responses = study.rule.responses["kappa"].tolist()
    assert responses == pytest.approx([0.3715, 0.5511, 0.1655, 0.6660], abs=2e-4)


def test_rule_predicts_the_optimum_after_a_mix_of_shocks(study, calibrated):
    shocked = calibrated.replace(sigma_xi=0.0855, tau1=-0.001, theta1=1.002, beta=0.9905)
    new = occhino.optimal_requirement(shocked, study.optimum)
    change = observe(new.equilibrium) - observe(study.optimum.equilibrium)
    assert study.rule.coefficients @ change.drop("kappa") == pytest.approx(
        change["kappa"], abs=1e-5
    )


def test_solve_reports_the_benchmark(run_cli):
    results = run_cli("solve", "occhino", "--json").json["results"]
    found = [results[name] for name in ("kappa", "l1", "d", "l2", "Xb", "Psi")]
    assert found == pytest.approx([0.1, 0.7994, 1.2362, 1.25, 5, 0.3979], abs=5e-5)


def test_an_override_does_not_recalibrate(run_cli):
    results = run_cli("solve", "occhino", "--set", "kappa=0.15", "--json").json["results"]
    assert [results["l1"], results["Xb"]] == pytest.approx([0.7509, 1.3039], abs=5e-5)


def test_more_risk_calls_for_a_higher_requirement(run_cli):
    run = run_cli("solve", "occhino", "--set", "sigma_xi=0.105", "--optimal", "--json")
    assert run.json["results"]["kappa"] == pytest.approx(0.1084, abs=2e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "tau2=-0.05", "--set", "theta2=0.95"], "Period 2 has no equilibrium"),
        (["--set", "kappa=0.2", "--optimal"], "kappa cannot also be set"),
    ],
)
def test_solve_refuses_with_the_cause(run_cli, arguments, message):
    run = run_cli("solve", "occhino", *arguments)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
