import numpy as np
import pytest

from bankcap import occhino
from bankcap.occhino.exhibits import Experiments, moments, mutants, reruns, tables
from bankcap.occhino.exhibits.choices import VARIED, Choices


def test_every_choice_is_rerun_at_other_values():
    assert set(VARIED) == set(Choices._fields)
    for field, (_, values) in VARIED.items():
        assert getattr(Choices(), field) not in values.values()


def test_without_uncertainty_three_readings_change_nothing(study, calibrated):
    switched = occhino.Parameters(rate_at_mean_price=False, shock_in_loan_return=True)
    other = Experiments(occhino.calibrate(switched), False, study.optimum)
    assert reruns.alike_if_certain(study, other)
    assert other.economy().values() == pytest.approx(study.economy().values())
    weights = study.rule.coefficients.tolist()
    assert other.rule.coefficients.tolist() == pytest.approx(weights, rel=1e-4)
    assert not reruns.alike_if_certain(study, Experiments(calibrated.replace(fair_equity=False)))


@pytest.mark.parametrize("fair_equity", [True, False])
def test_curves_followed_from_the_benchmark_end_at_the_searched_equilibria(fair_equity):
    study = Experiments(occhino.calibrate(occhino.Parameters(fair_equity=fair_equity)))
    for name, curves in (("sigma_xi", study.by_volatility), ("kappa", study.by_requirement)):
        for value, followed in curves["l1"].dropna().iloc[[0, -1]].items():
            assert study.economy(**{name: value}).period1.l1 == pytest.approx(followed)


def test_shutting_off_the_spillover_leaves_banks_only_the_shock(study):
    before = study.after("theta2", 0)
    assert study.without_spillover("theta2", 0.01)["a2"] == pytest.approx(before["a2"])
    after, alone = study.after("theta2", 1e-5), study.without_spillover("theta2", 1e-5)
    multiplier = (after["l2"] - before["l2"]) / (alone["l2"] - before["l2"])
    assert multiplier == pytest.approx(1 + before["Psi"], abs=1e-3)


@pytest.mark.parametrize("variable", ["revenue", "profit", "default"])
def test_the_correlation_of_two_banks_agrees_with_a_simulation(benchmark, variable):
    states = [benchmark.period2(0, theta2) for theta2 in (0.96, 1, 1.04)]
    y, debt = np.repeat([[x.y, benchmark.period1.d + x.b] for x in states], 200_000, axis=0).T
    sigma = benchmark.parameters.sigma_xi
    revenue = y * np.random.default_rng(0).lognormal(-(sigma**2) / 2, sigma, (2, len(y)))
    drawn = {"revenue": revenue, "profit": (revenue - debt).clip(0), "default": revenue < debt}
    found = moments.correlation(benchmark, (0, 0.04), variable)
    assert found == pytest.approx(np.corrcoef(drawn[variable])[0, 1], abs=0.004)


def test_swapping_two_economies_reverses_their_difference(study):
    swapped, table = mutants.wrong_columns(study).answers["Table 5"], tables.table_5(study)
    old, new, percent = swapped.loc["Period-1 lending (l1)"]
    assert [new, old] == table.loc["Period-1 lending (l1)"].iloc[:2].tolist()
    assert percent == pytest.approx(100 * (new / old - 1))
