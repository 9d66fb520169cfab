import numpy as np
import pytest
from bankcap.rosen.summary import summarise

from bankcap import rosen
from bankcap.errors import InputError, NoEquilibriumError
from bankcap.rosen import estimation
from bankcap.rosen.solver import DiscountMap, selected

P = rosen.calibrate(rosen.Parameters())


def test_the_calibration_returns_the_initial_discount():
    found = rosen.solve(P)
    assert P.psi3 == pytest.approx(0.15356, abs=5e-6)
    assert found.Psi == pytest.approx(P.Psi0)
    assert [bank.s3 for bank in found.banks] == [1, 0]


def test_the_initial_policy_has_three_equilibria():
    found = rosen.all_equilibria(P)
    assert [each.Psi for each in found] == pytest.approx([0, 0.1243, 0.1558], abs=5e-5)
    assert [each.stable for each in found] == [True, False, True]


def test_requirements_of_ten_percent_have_five():
    assert len(rosen.all_equilibria(P.replace(kappa1=0.1, kappa2=0.1))) == 5


@pytest.mark.parametrize("seed", range(12))
def test_the_market_clears_and_cvxpy_selects_the_same_point(seed):
    u = np.random.default_rng(seed).uniform
    p = P.replace(kappa1=u(0.06, 0.2), kappa2=u(0.06, 0.2), phi=u(0.1, 2), alpha2=u(0.4, 0.9))
    found = rosen.solve(p)
    sold = sum(bank.equity * bank.choice.y3 for bank in found.banks)
    assert found.Psi == pytest.approx(min(p.psi3 * sold, 1), abs=1e-9)
    assert rosen.solve(p, reference=True).Psi == pytest.approx(found.Psi, abs=1e-5)


def test_swapping_the_banks_swaps_their_outcomes():
    one = rosen.solve(P.replace(kappa1=0.12, phi=0.5))
    other = rosen.solve(P.replace(kappa2=0.12, phi=0.5, alpha1=P.alpha2, alpha2=P.alpha1))
    assert [b.SR for b in one.banks] == pytest.approx([b.SR for b in other.banks][::-1])


@pytest.mark.parametrize(
    ("changes", "Psi", "risk"),
    [
        ({"eta": 0.04}, 0.153, 0.157),
        ({"kappa1": 0.12, "kappa2": 0.12}, 0.277, 0.182),
        ({"ell": 0.25}, 0.1495, 0.633),
        ({"phi": 0.155}, 0.285, 0.688),
    ],
)
def test_answers_from_a_separate_implementation(changes, Psi, risk):
    found = rosen.solve(P.replace(**changes))
    assert (found.Psi, found.SR) == pytest.approx((Psi, risk), abs=6e-4)


@pytest.mark.parametrize(("share", "phi"), [(1, 1.368), (0.5, 2.24), (0, 0.738)])
def test_a_zero_risk_policy_has_no_capital_to_spare(share, phi):
    found = rosen.zero_risk_policy(P.replace(phi=phi), share)
    p = found.parameters
    less = p.replace(kappa1=p.kappa1 - 1e-4 * share, kappa2=p.kappa2 - 1e-4 * (1 - share))
    assert found.SR == 0
    assert rosen.solve(less).SR > 0


def test_under_the_default_cap_a_surcharge_on_the_slow_bank_beats_one_on_the_fast_bank():
    fast, slow = (rosen.optimal_policy(P.replace(surcharge=name)) for name in ("bank1", "bank2"))
    checked = [rosen.solve(each.parameters, reference=True) for each in (fast, slow)]
    assert [each.V for each in checked] == pytest.approx([1.2796, 1.2828], abs=5e-5)
    assert max(each.SR for each in checked) < 1e-6
    assert len(rosen.all_equilibria(slow.parameters)) == 1


def test_under_a_higher_cap_the_fast_bank_wins():
    fast, slow = (
        rosen.optimal_policy(P.replace(surcharge=name, phi_max=5.4)) for name in ("bank1", "bank2")
    )
    assert pytest.approx((1.2902, 1.2835), abs=5e-5) == (fast.V, slow.V)


def test_an_optimum_that_rests_on_the_bounds_names_settings_that_beat_it(run_cli):
    found = run_cli("solve", "rosen", "--optimal", "--json").json
    settings = dict(one.split("=") for one in found["diagnostics"]["better_with"].split(" or "))
    assert found["diagnostics"]["rests_on_bounds"]
    assert set(settings) == {"surcharge", "phi_max", "phi_min", "kappa_min"}
    for name, value in settings.items():
        assert found["results"]["V"] < rosen.optimal_policy(P.replace(**{name: value})).V


def test_an_optimum_that_no_wider_bound_beats_says_so():
    # With no crisis loss there is no risk to remove, and both floors are as low as they go.
    free = {"xi": 0, "psi3": 0, "zeta": 0, "kappa_min": 0.001, "phi_min": 0}
    diagnostics = summarise(free, optimal=True).diagnostics
    assert (diagnostics["rests_on_bounds"], diagnostics["better_with"]) == (False, None)


def test_estimates_that_fit_equally_well_lie_far_apart():
    fits = rosen.estimate(P, starts=6, seed=0)
    best = [fit.parameters for fit in fits if fit.loss < estimation.least_loss() + 1e-5]
    assert estimation.loss(P) == pytest.approx(0.0133, abs=5e-5)
    assert np.ptp([p.gamma for p in best]) > 0.05


def test_psi3_cannot_be_calibrated_if_nobody_sells():
    with pytest.raises(NoEquilibriumError, match="Give psi3 a value"):
        rosen.solve(rosen.Parameters(alpha1=0.9))


def test_bounds_that_leave_risk_are_an_error():
    with pytest.raises(NoEquilibriumError, match="Widen those bounds"):
        rosen.optimal_policy(P.replace(kappa_max=0.09, phi_max=0.3), points=3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"q": 1.5}, "q"), ({"kapa1": 0.1}, "kappa1"), ({"phi": float("nan")}, "phi")],
)
def test_a_bad_parameter_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        P.replace(**changes)


def by_half_steps(market):
    """The rule of selection, with no short cut."""
    Psi = market.parameters.Psi0
    for _ in range(20_000):
        gap = market.gap(Psi)
        ahead = min(max(Psi + np.sign(gap) * max(abs(gap) / 2, 1e-4), 0), 1)
        if abs(gap) < 1e-12:
            return Psi
        if gap * market.gap(ahead) < 0:
            return market.root(Psi, ahead)
        Psi = ahead
    raise AssertionError("The steps did not end.")


def test_selection_ends_where_every_half_step_would_lead():
    u, saved = np.random.default_rng(0).uniform, 0
    for _ in range(300):
        changes = {"phi": np.exp(u(-3, 1)), "kappa1": u(0.06, 0.2), "kappa2": u(0.06, 0.2)}
        p = rosen.Parameters(psi3=u(0.05, 0.3), Psi0=u(0.01, 0.99), **changes)
        quick, slow = DiscountMap(p), DiscountMap(p)
        assert selected(quick) == pytest.approx(by_half_steps(slow), abs=1e-9)
        saved += slow.evaluations - quick.evaluations
    assert saved > 300
