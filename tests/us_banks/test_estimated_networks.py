import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bankcap import hong, memory
from bankcap.errors import DataWarning, InputError
from bankcap.us_banks import estimate_network, matrices
from bankcap.us_banks.parameters import METHODS

pytestmark = pytest.mark.filterwarnings("ignore:Sent outside")
EXAMPLES = Path(__file__).parents[2] / "examples"
both_methods = pytest.mark.parametrize("method", METHODS)


def totals(assets, liabilities, names=None):
    names = names or [f"b{i}" for i in range(len(assets))]
    sides = {"interbank_assets": assets, "interbank_liabilities": liabilities}
    return pd.DataFrame({"bank": names} | sides)


def random_totals(seed):
    """The margins of a matrix, often with zeros, ties, a dominant bank or very unequal sizes."""
    rng = np.random.default_rng(seed)
    size = rng.integers(2, 9)
    owed = rng.lognormal(0, rng.choice([0.1, 2, 8]), (size, size))
    owed = np.ceil(owed) / 10 if seed % 2 else owed
    owed *= rng.random((size, size)) < rng.choice([0.3, 1])
    owed[1:, 1:] *= rng.choice([1, 1, 1e-9, 0])
    np.fill_diagonal(owed, 0)
    return owed.sum(axis=0), owed.sum(axis=1)


def test_maximum_entropy_gives_the_published_matrix(real_data):
    (case,) = json.loads((real_data / "network_estimation" / "cases.json").read_text()).values()
    found = estimate_network(totals(case["assets"], case["liabilities"]))
    assert found.matrix.T.round(2).to_numpy().tolist() == case["maximum_entropy_printed"]


def test_maximum_entropy_is_the_limit_of_iterative_scaling():
    for assets in ([5.0, 1, 2, 0, 3], [8.0, 1, 0.5, 0.5, 1]):  # the second takes the larger root
        assets, liabilities = np.array(assets), np.array([2.5, 4, 0, 3.5, 1])
        slow = 1 - np.eye(5)
        for _ in range(3000):
            slow *= (liabilities / np.maximum(slow.sum(axis=1), 1e-300))[:, None]
            slow *= assets / np.maximum(slow.sum(axis=0), 1e-300)
        np.testing.assert_allclose(matrices.max_entropy(assets, liabilities), slow, atol=1e-10)


def test_both_methods_meet_awkward_totals_and_minimum_density_has_few_links():
    for seed in range(600):
        assets, liabilities = random_totals(seed)
        sparse = matrices.min_density(assets, liabilities, np.random.default_rng(seed))
        for owed in (matrices.max_entropy(assets, liabilities), sparse):
            assert owed.min() >= 0 and not owed.diagonal().any()
            close = {"rtol": 0, "atol": 1e-12 * assets.sum()}
            np.testing.assert_allclose(owed.sum(axis=0), assets, **close)
            np.testing.assert_allclose(owed.sum(axis=1), liabilities, **close)
        assert np.count_nonzero(sparse) <= max(np.count_nonzero([assets, liabilities]) - 1, 0)


def test_links_are_drawn_from_the_prior_that_pairs_small_banks_with_large():
    assets, liabilities, rng = (
        np.array([1.0, 2, 6]),
        np.array([4.0, 2, 3]),
        np.random.default_rng(0),
    )
    drawn = Counter(matrices._draw_link(assets, liabilities, rng) for _ in range(5000))
    ratio = liabilities[:, None] / assets
    prior = np.maximum(ratio, 1 / ratio) * (1 - np.eye(3))
    shares = [[drawn[i, j] / 5000 for j in range(3)] for i in range(3)]
    np.testing.assert_allclose(shares, prior / prior.sum(), atol=0.015)


def test_the_seed_fixes_the_draw():
    table = totals(np.arange(1.0, 13) ** 2, np.arange(12.0, 0, -1) ** 1.5)
    first, again, other = (estimate_network(table, "min-density", seed=s).matrix for s in (1, 1, 2))
    assert first.equals(again) and not first.equals(other)


@both_methods
def test_the_excess_goes_outside_in_proportion_and_is_reported(method):
    with pytest.warns(DataWarning, match=r"9 of interbank liabilities \(50%\).*outside_debt"):
        found = estimate_network(totals([2, 3, 4], [8, 6, 4]), method)
    assert found.banks["liabilities_sent_outside"].tolist() == [4, 3, 2]
    assert found.sent_outside == {"assets": 0, "liabilities": 9}
    owes = found.to_frame().groupby("debtor", observed=True)["amount"].sum()
    assert owes.tolist() == pytest.approx([4, 3, 2])


@both_methods
def test_a_bank_keeps_inside_only_what_the_others_can_take(method):
    found = estimate_network(totals([10, 1, 1], [1, 1, 1]), method)
    assert found.banks["assets_sent_outside"].tolist() == [8, 0.5, 0.5]


def test_a_share_scales_the_network_and_sends_the_rest_outside():
    table = totals([2, 3, 4], [4, 3, 2])
    whole, part = estimate_network(table), estimate_network(table, share=0.25)
    np.testing.assert_allclose(part.matrix, whole.matrix / 4)
    assert part.sent_outside == {"assets": 6.75, "liabilities": 6.75}


@both_methods
def test_banks_that_only_lend_have_no_network(method):
    found = estimate_network(totals([2, 3], [0, 0]), method)
    assert found.to_frame().empty and found.sent_outside["assets"] == 5


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (
            totals([1, 9, 2], [2, 7, 3]),
            {},
            "totals of 'b1'.*lends 9 where the other banks borrow 5",
        ),
        (totals([1, -2], [1, 1]), {}, "negative, for bank 'b1'"),
        (totals([1, 2, 3], [2, 1, 3], ["a", "b", "Total"]), {}, "totals row"),
        (totals([1, 2, 3], [2, 1, 3], ["a", "b", "a"]), {}, "also in row"),
        (totals([1, 2], [2, 1]).assign(date=["2020Q1", "2021Q1"]), {}, "cannot be added up"),
        (totals([1e308, 1], [1, 1e308]), {}, "too large"),
        (totals([1, 2], [2, 1]), {"method": "maxentropy"}, "Did you mean 'max-entropy'"),
        (totals([1, 2], [2, 1]), {"seed": -1}, "seed"),
        (totals([1, 2], [2, 1]), {"share": 2}, "share"),
        (totals([1, 2], [2, 1]), {"ignore": ["c"]}, "No table has 'c'"),
    ],
)
def test_bad_input_is_refused_with_its_cause(table, options, message):
    with pytest.raises(InputError, match=message):
        estimate_network(table, **options)


def test_a_network_too_large_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 10)
    with pytest.raises(InputError, match="The debts of 2 banks"):
        estimate_network(totals([1, 2], [2, 1]))


@both_methods
def test_the_short_display_lists_the_largest_debts(method):
    rng = np.random.default_rng(0)
    found = estimate_network(totals(*rng.uniform(1, 9, (2, 12))), method)
    shown, largest = found.summary().parts[2], found.to_frame().nlargest(5, "amount")
    assert shown.to_numpy().tolist() == largest.to_numpy().tolist()


def test_the_plot_shows_the_largest_bank_first():
    ax = estimate_network(totals([2, 4, 3], [2, 4, 3])).plot()
    assert [label.get_text() for label in ax.get_yticklabels()] == ["b1", "b2", "b0"]


@pytest.mark.parametrize("name", ["debts.csv", "debts.parquet"])
def test_the_command_writes_debts_that_clear_reads_back_exactly(run_cli, tmp_path, name):
    names = ["007", 'Smith, "Old" & Co', "Crédit"]
    table = totals([2, 3, 4], [4.1, 3, 2], names)
    table.rename(columns={"interbank_assets": "due"}).to_csv(tmp_path / "t.csv", index=False)
    words = ["--out", tmp_path / name, "--column", "interbank_assets=due", "--json"]
    run = run_cli("network", tmp_path / "t.csv", *words, "--outside", tmp_path / "rest.csv")
    assert run.json["links"] == 6 and "interbank_assets = due" in run.err
    assert pd.read_csv(tmp_path / "rest.csv")["liabilities_sent_outside"].sum() == pytest.approx(
        0.1
    )
    banks = pd.DataFrame({"bank": names, "outside_assets": 1.0, "outside_debt": 1.0})
    found = estimate_network(table)
    from_file, direct = (hong.clear(banks, debts) for debts in (tmp_path / name, found.to_frame()))
    assert from_file.loss == direct.loss > 0


@pytest.mark.parametrize(
    ("out", "message"), [("t.csv", "replace the input"), (".", "a folder"), ("d.xlsx", "not .xlsx")]
)
def test_the_command_refuses_a_wrong_target(run_cli, tmp_path, out, message):
    (tmp_path / "t.csv").write_bytes(content := (EXAMPLES / "totals.csv").read_bytes())
    run = run_cli("network", tmp_path / "t.csv", "--out", tmp_path / out)
    assert run.code == 2 and message in run.err
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [content]


def test_estimating_a_network_loads_no_compiler_or_plotting():
    code = (
        "import sys; from bankcap.us_banks import estimate_network as estimate\n"
        f"repr(estimate({str(EXAMPLES / 'totals.csv')!r}))\n"
        "print({'numba', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_name_is_not_written_as_a_formula(run_cli, tmp_path):
    totals([1, 2], [2, 1], ["=1+1", "b"]).to_csv(tmp_path / "t.csv", index=False)
    assert "apostrophe" in run_cli("network", tmp_path / "t.csv", "--out", tmp_path / "d.csv").err
    assert pd.read_csv(tmp_path / "d.csv")["debtor"].tolist() == ["'=1+1", "b"]
