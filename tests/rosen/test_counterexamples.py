"""The errata's counterexamples, in cvxpy and under the risk weights of eq. 3.1 as well as ours."""

from functools import partial

import cvxpy as cp
import pytest

from bankcap import rosen
from bankcap.rosen import model
from bankcap.rosen.exhibits import experiments, lemmas, stress
from bankcap.rosen.reference import ReferenceProblem

P = rosen.calibrate(rosen.Parameters())
PRINTED = experiments.with_printed_weights(P)
both_weights = pytest.mark.parametrize("p", [P, PRINTED])


def value_of_buying(p, bank, Psi, charged=True):
    """Appendix A's other strategy: meet the requirement in a crisis, and swap asset 2 for asset 3.

    If `charged`, what is bought bears risk and needs capital.
    """
    x1, x2, x3, y2, bought = (cp.Variable(nonneg=True) for _ in range(5))
    plan = model.Choice(x1, x2, x3, y2, -bought if charged else 0)
    equity = 1 - p.xi * x1 - Psi * x3
    calm = sum(
        map(
            partial(model.payoff, p),
            (p.mu1, p.mu2, p.mu3),
            (p.sigma1, p.sigma2, p.sigma3),
            plan[:3],
        )
    )
    crisis = (
        model.payoff(p, p.mu1 * (1 - p.xi), p.sigma1 * (1 - p.xi), x1)
        + model.payoff(p, p.mu2, p.sigma2, x2 - y2)
        + model.payoff(p, p.mu3, p.sigma3, x3 - plan.y3)
        + Psi * bought
    )
    rows = [
        bank.kappa * (p.w1 * x1 + p.w2 * x2 + p.w3 * x3) <= 1,
        bank.kappa * model.crisis_risk_weighted_assets(p, plan, Psi) <= equity,
        (1 - Psi) * bought <= y2,
        y2 <= x2,
    ]
    return cp.Problem(cp.Maximize(p.R_D + (1 - p.q) * calm + p.q * crisis), rows).solve(cp.CLARABEL)


def gain_from_buying(found, charged=True):
    p = found.parameters
    pairs = zip(model.banks(p), found.banks, strict=True)
    return max(value_of_buying(p, bank, found.Psi, charged) - each.V for bank, each in pairs)


@pytest.mark.parametrize(
    ("p", "fast", "slow", "values"),
    [(P, 0.1516, 0.15, [1.2796, 1.2820]), (PRINTED, 0.152, 0.1504, [1.2827, 1.2852])],
)
def test_at_the_erratas_digits_a_surcharge_on_the_slow_bank_beats_table_3_4(p, fast, slow, values):
    policies = p.replace(kappa1=fast, phi=1.368), p.replace(kappa2=slow, phi=1.368)
    for policy, value in zip(policies, values, strict=True):
        (found,), check = rosen.all_equilibria(policy), rosen.solve(policy, reference=True)
        assert found.net_shortfall < 0 and check.net_shortfall < 0
        assert round(found.V, 4) == round(check.V, 4) == value
        assert [bank.buffer for bank in found.banks] == [0, 0]
        assert gain_from_buying(found) < 0  # Assumption 1
    assert p.mu1 > p.mu3 > p.mu2 > p.R_D  # Assumption 3


def test_the_slow_banks_best_policy_has_no_risk_but_tempts_it_to_buy():
    found = rosen.solve(P.replace(kappa2=0.1622, phi=0.738))
    assert found.net_shortfall < 0 and round(found.V, 4) == 1.2827
    assert 0 < gain_from_buying(found) < 0.001


def test_buying_that_is_free_of_risk_and_capital_pays_even_in_the_initial_equilibrium():
    assert gain_from_buying(rosen.solve(P), charged=False) > 0


def test_a_penalty_alone_removes_risk_only_through_voluntary_buffers():
    low, high = (rosen.solve(P.replace(phi=phi)) for phi in (4.8, 5.62))
    assert low.SR > 0 and [bank.buffer for bank in low.banks] == [0, 0]
    assert high.SR == 0 and [round(bank.buffer, 2) for bank in high.banks] == [0.21, 0.23]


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
