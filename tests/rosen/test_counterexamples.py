"""The errata's counterexamples, in cvxpy and under the risk weights of eq. 3.1 as well as ours."""

import pytest

from bankcap import rosen
from bankcap.rosen import model
from bankcap.rosen.exhibits import experiments, lemmas, stress
from bankcap.rosen.reference import ReferenceProblem

P = rosen.calibrate(rosen.Parameters())
both_weights = pytest.mark.parametrize("p", [P, experiments.with_printed_weights(P)])


@both_weights
def test_a_bank_that_sells_everything_loses_less_at_a_larger_discount(p):
    p = p.replace(phi=1.368)
    bank = model.banks(p)[1]
    choices = {Psi: ReferenceProblem(p, bank)(Psi) for Psi in (0.166, 0.175)}
    losses = [model.fire_sale_loss(bank, c, Psi) for Psi, c in choices.items()]
    freed = [bank.kappa * p.w3 * c.y3 for c in choices.values()]
    assert max(choices) < model.loss_bound(p, bank)
    assert all(c.y3 == pytest.approx(c.x3) and c.x3 > 1 for c in choices.values())
    assert losses[1] < losses[0]
    assert losses[1] - freed[1] < losses[0] - freed[0]


@both_weights
def test_a_bank_with_no_shortfall_holds_what_lemma_b_0_2_does_not_give(p):
    p = p.replace(phi=6)
    bank = model.banks(p)[0]
    c = ReferenceProblem(p, bank)(p.Psi0)
    beta = model.outcome(p, bank, c, p.Psi0).buffer
    assert (c.y2, c.y3) == pytest.approx((c.x2, c.x3), abs=1e-4)
    assert abs(lemmas.portfolio(p, bank, 1, 1, beta, p.Psi0) - c[:3]).max() > 0.1


@both_weights
def test_a_bank_with_no_shortfall_sells_more_cheaply_than_by_lemma_b_0_1(p):
    p = p.replace(phi=1.368, xi=0.005)
    bank = model.banks(p)[0]
    c = ReferenceProblem(p, bank)(0.0)
    s2, s3 = lemmas.shares_sold(p, bank, c, 0.0)
    printed = c._replace(y2=s2 * c.x2, y3=s3 * c.x3)
    assert model.value(p, bank, c, 0.0) > model.value(p, bank, printed, 0.0) + 1e-6


def test_a_stress_test_no_harder_than_the_penalty_changes_nothing():
    for scenario in (None, 0.3):
        assert stress.path(P, [P.phi], scenario)["SR"][0] == pytest.approx(rosen.solve(P).SR)


@pytest.mark.parametrize(("low", "high"), [(0.1454, 1.0), (0.1454, 5.4), (0.1, 4.5)])
def test_moving_the_bounds_of_a_search_is_the_same_as_searching_again(low, high):
    moved = experiments.with_penalties(rosen.optimal_policy(P), low, high)
    afresh = rosen.optimal_policy(P.replace(phi_min=low, phi_max=high))
    assert pytest.approx(afresh.V, abs=1e-6) == moved.V
