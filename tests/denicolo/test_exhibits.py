from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from bankcap import workspace
from bankcap.denicolo import Parameters
from bankcap.denicolo.averages import average, distribution
from bankcap.denicolo.exhibits import readings
from bankcap.denicolo.exhibits.comparisons import above, judge, share_showing
from bankcap.denicolo.exhibits.layout import CAPITAL, COMPARISONS, FREE, LAYOUTS, PCA, ROWS, less
from bankcap.denicolo.exhibits.means import exact, in_papers_order
from bankcap.denicolo.exhibits.regimes import reported, solve_regimes
from bankcap.denicolo.simulation import BANKS, observe
from bankcap.denicolo.statistics import headline
from bankcap.report.published import read_published


def simulated(chain, economies, seed):
    statistics, mass = headline(chain), distribution(chain)
    (sample,) = observe([(chain, statistics)], economies, BANKS, seed)
    return in_papers_order(statistics, mass, sample), average(statistics, mass), sample


def test_the_order_of_averaging_is_idle_when_every_bank_counts(solved):
    in_order, pooled, _ = simulated(solved.chains[PCA], 20, seed=0)
    assert in_order["default_percent"] == pytest.approx(pooled["default_percent"], abs=1e-9)


def test_the_papers_order_agrees_with_a_plain_simulation_where_pooling_does_not(solved):
    in_order, pooled, _ = simulated(solved.chains[PCA], 100, seed=1)
    mean, error = simulated(solved.chains[PCA], 600, seed=2)[2].to_frame().loc["loans"]
    assert abs(in_order["loans"] - mean) < 3 * error < abs(pooled["loans"] - mean)


def test_each_published_difference_is_that_of_two_printed_cells():
    rows = read_published(workspace.sources() / "data" / "published" / "denicolo.csv")
    printed = {
        key: rows[exhibit, *cell].number
        for exhibit in ("Table 5", "Table 6", "Table 7")
        for cell, key in LAYOUTS[exhibit].items()
    }
    for exhibit, pairs in COMPARISONS.items():
        for after, before in pairs:
            for name in {name for _, name in LAYOUTS[exhibit].values()}:
                found = Decimal(rows[exhibit, less(after, before), ROWS[name]].published)
                assert found == printed[after, name] - printed[before, name]


def test_a_sample_shows_a_claim_only_if_every_comparison_goes_its_way():
    samples = pd.DataFrame({("a", "x"): [1, 1, 0, 0], ("a", "y"): [1, 0, 1, 0]})
    assert share_showing(above("a", 0.5, "x", "y"), samples) == 0.25


def test_a_row_is_left_out_when_its_regime_was_not_solved():
    checks = {"known": above("a", "b", "x"), "unknown": above("a", "c", "x")}
    assert list(judge(checks, pd.Series({("a", "x"): 2.0, ("b", "x"): 1.0}))) == ["known"]


def test_next_years_tax_follows_the_printed_recursion(solved):
    chain = solved.chains[CAPITAL]
    bank, G = chain.bank, readings.next_years_tax(CAPITAL, chain)["government"]
    G = np.where(chain.solvent, G, readings.closed_banks_included(CAPITAL, chain)["government"])
    tax = bank.tax(bank.earnings(*chain.incoming, bank.shocks.Z))
    Q, prices = bank.shocks.Q[chain.last_shock], bank.shocks.prices[chain.last_shock]
    right = (Q * tax + prices * G).sum(axis=1)[chain.successor]
    assert G[chain.solvent] == pytest.approx(right[chain.solvent], abs=1e-7)


def test_counting_closed_banks_changes_only_their_states(solved):
    chain = solved.chains[FREE]
    for name, x in readings.closed_banks_included(FREE, chain).items():
        assert np.isfinite(x).all()
        assert np.array_equal(x[chain.solvent], reported(FREE, chain)[name][chain.solvent])


def test_the_loans_left_at_closure_meet_the_printed_shortfall():
    bank = readings.LoanSale.on_grid(Parameters(pca=True))
    p, Z, D_next, (L, B, D) = bank.p, bank.shocks.Z, bank.shocks.D, (6.0, -4.0, 2.0)
    left, tax = bank.loans_left(L, B, D), bank.tax(bank.earnings(L, B, D, Z))
    shortfall = (1 + p.r_d) * D - (1 + p.r_f) * B + tax - (D_next + L**p.alpha * Z)
    assert L - left - bank.adjustment_cost(bank.investment(L, left)) == pytest.approx(shortfall)


@pytest.mark.parametrize("sale", [readings.LoanSale, readings.LoanSaleToppedUp])
def test_only_a_bank_closed_in_debt_keeps_loans(sale):
    chain = solve_regimes(Parameters(), [PCA], sale.on_grid).chains[PCA]
    in_debt, loans = chain.incoming[1] < 0, chain.chosen[0]
    assert loans[~chain.solvent & in_debt].min() > 0
    assert loans[~chain.solvent & ~in_debt].max() == 0


def test_the_correlation_from_moments_is_that_of_the_distribution(solved):
    direct = readings.correlations(solved.chains)[FREE, "investment/Cycle"]
    assert exact({FREE: solved.chains[FREE]})[FREE, "correlation"] == pytest.approx(direct)
