import numpy as np
import pytest

from bankcap.denicolo import Parameters, exact_means, simulate, solve
from bankcap.denicolo.averages import BURN_IN, distribution
from bankcap.denicolo.simulation import observe
from bankcap.denicolo.statistics import headline

ROWS = ["loans", "bonds", "equity", "government", "social", "default_percent"]
PRINTED_MODEL = {"k": 0.04, "zero_bond_node": False, "collateral_at_m_pos": False}

# From a separate implementation: years 51-100, then stationary loans and social value.
KNOWN = [
    ({}, [3.868, -2.467, 3.666, 0.641, 8.761, 0.774], [3.947, 8.942]),
    ({"k": 0.04}, [4.584, -1.948, 3.910, 0.804, 8.672, 0.001], [4.620, 8.795]),
    ({"k": 0.12}, [4.472, -1.698, 3.988, 0.809, 8.504, 0.000], [4.516, 8.636]),
    ({"k": 0.04, "ell": 0.2}, [3.093, 0.471, 4.000, 0.710, 6.249, 0.000], [3.184, 6.431]),
    ({"pca": True}, [5.309, -2.998, 5.217, 0.801, 10.608, 17.680], [5.410, 10.852]),
    (PRINTED_MODEL, [4.557, -1.800, 3.977, 0.808, 8.595, 0.001], None),
]


@pytest.fixture(scope="module")
def unregulated():
    return solve()


@pytest.mark.parametrize(("regime", "means", "limits"), KNOWN)
def test_exact_means_on_the_papers_grid(regime, means, limits):
    solution = solve(Parameters(**regime))
    assert exact_means(solution)[ROWS].tolist() == pytest.approx(means, abs=0.002)
    if limits:
        stationary = exact_means(solution, stationary=True)
        assert stationary[["loans", "social"]].tolist() == pytest.approx(limits, abs=0.002)


@pytest.mark.parametrize("stationary", [False, True])
def test_no_bank_is_lost_from_the_distribution(unregulated, stationary):
    assert distribution(unregulated.chain, stationary).sum() == pytest.approx(1)


def test_simulation_agrees_with_the_exact_means_within_sampling_error(unregulated):
    sample = simulate(unregulated, economies=2000, banks=50, seed=1).to_frame(pooled=True)
    gaps = ((sample["mean"] - exact_means(unregulated)) / sample["standard_error"])[ROWS]
    assert (np.abs(gaps) < 3.5).all()


def test_a_simulation_adds_up_what_following_each_bank_gives(unregulated):
    chain, drawn = unregulated.chain, {}
    statistics = headline(chain)
    rare = np.arange(chain.successor.shape[1]) % 7 == 0
    statistics |= {"rare": np.where(rare, statistics["loans"], np.nan)}
    (sample,) = observe([(chain, statistics)], 53, 400, 0, drawn)
    for economy in 0, 46, 52:
        position, years = np.full(400, chain.start), []
        for shocks in drawn[economy]:
            years.append([values[position, shocks] for values in statistics.values()])
            position = chain.successor[position, shocks]
        kept = np.ma.masked_invalid(np.array(years[BURN_IN:], float))
        assert sample.counts.iloc[economy].tolist() == kept.count(axis=(0, 2)).tolist()
        np.testing.assert_allclose(sample.totals.iloc[economy], kept.sum(axis=(0, 2)).filled(0))
        yearly = kept.mean(axis=2).mean(axis=0).filled(np.nan)
        np.testing.assert_allclose(sample.yearly.iloc[economy], yearly)
    assert 0 < sample.counts["rare"].sum() < sample.counts["loans"].sum()


def test_a_seed_fixes_a_simulation(unregulated):
    one, again, other = (simulate(unregulated, economies=5, banks=20, seed=s) for s in (3, 3, 4))
    assert one.totals.equals(again.totals)
    assert not one.totals.equals(other.totals)


def test_a_binding_grid_bound_is_reported(run_cli):
    found = run_cli("solve", "denicolo", "--set", "k=0.04", "--json").json["diagnostics"]
    assert found["at_least_bonds_percent"] > 1
    assert "lower B_d" in found["grid_advice"]
