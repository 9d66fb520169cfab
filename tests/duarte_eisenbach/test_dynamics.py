"""Section 3's solvers, in the limits where the answer is known."""

import numpy as np
import pytest

from bankcap.duarte_eisenbach import dynamics
from bankcap.duarte_eisenbach.dynamics import (
    Parameters,
    TwoAssetParameters,
    control,
    lattice,
    sales,
)
from bankcap.duarte_eisenbach.dynamics.control import WAIT
from bankcap.errors import InputError, NoEquilibriumError

P = Parameters()
POINT = (0.05, (0.01, 0.005), 11, 12, 0.5, 0.45)


def test_mertons_leverage_maximises_expected_growth():
    pi = np.linspace(1, 30, 290_001)
    growth = pi * (P.mu - P.r) - P.gamma * (pi * P.sigma) ** 2 / 2
    growth += P.eta * (1 - pi * P.f) ** (1 - P.gamma) / (1 - P.gamma)
    assert dynamics.solve_merton(P).leverage == pytest.approx(pi[growth.argmax()] - 1, abs=1e-3)


def test_the_band_closes_on_mertons_leverage():
    target = dynamics.solve_merton(P).leverage
    bands = [dynamics.solve_band(P.replace(ell=ell)) for ell in (1e-3, 1e-4, 1e-5)]
    distances = [max(band.b_sell - target, target - band.b_buy) for band in bands]
    assert distances == sorted(distances, reverse=True)
    assert bands[-1].b_buy < target < bands[-1].b_sell
    assert distances[-1] < 0.1 * target


def test_without_jumps_the_width_follows_the_cube_root_law():
    pi, ell = 12, 1e-5
    band = dynamics.solve_band(P.replace(eta=0, mu=P.r + P.gamma * P.sigma**2 * pi, ell=ell))
    expected = (3 * pi**2 * (1 - pi) ** 2 * ell / (4 * P.gamma)) ** (1 / 3)
    assert (band.b_sell - band.b_buy) / 2 == pytest.approx(expected, rel=0.03)


def test_a_requirement_clips_the_sell_boundary():
    assert dynamics.solve_band(P).b_sell > 9.5
    assert dynamics.solve_band(P.replace(b_R=0.1)).b_sell == pytest.approx(9, abs=0.03)


def test_a_prohibitive_cost_of_issuing_gives_the_band_without_issues():
    never, band = dynamics.solve_issuance(P.replace(kappa=1e9)), dynamics.solve_band(P)
    middle = len(never.action) // 2
    node = np.flatnonzero(never.action[middle] == WAIT)[-1]
    value = never.value[middle, node] / never.wealth[middle, node] ** (1 - P.gamma)
    assert never.leverage[middle, node] == pytest.approx(band.b_sell, rel=0.05)
    assert value == pytest.approx(band.value[-1], rel=0.005)


def test_equation_17_brings_leverage_to_the_boundary():
    sold = dynamics.share_sold(b=11, b_sell=12, f=0.05, ell=0.01)
    debt, assets = 11 / 12 - 0.99 * sold, 0.95 - sold
    assert sold == pytest.approx(0.593870, abs=1e-6)
    assert debt / (assets - debt) == pytest.approx(12)


def test_the_two_asset_closed_form_needs_two_signs_changed():
    share = dynamics.liquidation_share(*POINT)
    assert share == pytest.approx(0.53278, abs=1e-5)
    assert sales.closed_form_share(*POINT, as_printed=False) == pytest.approx(share)
    assert sales.closed_form_share(*POINT, as_printed=True) == pytest.approx(-1.853, abs=1e-3)


def test_two_like_assets_are_sold_alike():
    p = TwoAssetParameters(ell1=0.002, ell2=0.002)
    sold = dynamics.solve_two_assets(p, step=0.04).sales(dynamics.solve_merton(p).weights)
    assert sold[0] > 0
    assert sold[0] == pytest.approx(sold[1], rel=0.1)


def test_parameters_outside_the_model_are_refused():
    with pytest.raises(InputError, match="gamma"):
        Parameters(gamma=2)
    with pytest.raises(NoEquilibriumError, match="infinite"):
        dynamics.solve_merton(P.replace(rho=0.001))


def test_the_short_cuts_of_policy_iteration_leave_its_answer_alone(monkeypatch):
    def solved():
        issues = dynamics.solve_issuance(Parameters(), 0.1)
        two = dynamics.solve_two_assets(TwoAssetParameters(), 0.05)
        return issues, two

    monkeypatch.setattr(lattice, "_FEW_NODES", 1_000)
    issues, two = solved()
    monkeypatch.setattr(lattice, "_FEW_NODES", np.inf)
    monkeypatch.setattr(control, "_SWEEPS", 0)
    plain_issues, plain_two = solved()
    assert np.array_equal(issues.action, plain_issues.action)
    assert np.array_equal(two.destination, plain_two.destination)
    assert issues.value == pytest.approx(plain_issues.value, rel=1e-8)
    assert issues.iterations + two.iterations < plain_issues.iterations + plain_two.iterations
