"""One way to use every paper."""

import pickle
import subprocess
import sys

import matplotlib as mpl
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import bankcap as bc
from bankcap import studies
from bankcap.errors import InputError

FILES = bc.examples()
NETWORK = [FILES / name for name in ("banks.csv", "debts.csv", "scenarios.csv")]
CHANGES = {"rosen": {"kappa1": 0.12}, "occhino": {"kappa": 0.12}, "denicolo": {"k": 0.04}}
CALLS = {
    **{name: lambda name=name: getattr(bc, name).solve(**CHANGES[name]) for name in CHANGES},
    "vulnerability": lambda: bc.vulnerability(
        FILES / "holdings.csv", price_impacts=FILES / "price_impacts.csv"
    ),
    "clear": lambda: bc.clear(*NETWORK[:2], default_cost=0.1),
    "capital": lambda: bc.capital(*NETWORK, tail=0.1, risk_limit=50),
    "evaluate": lambda: bc.evaluate_capital(*NETWORK, 50.0, tail=0.1),
    "optimum": bc.occhino.optimal_requirement,
    "rule": bc.occhino.optimal_rule,
    "scenarios": lambda: bc.hong.clear_scenarios(
        bc.hong.Network([[0, 1], [0, 0]], [1, 1]), [[1, 0], [3, 1]]
    ),
    "network": lambda: bc.estimate_network(FILES / "totals.csv"),
}
pytestmark = pytest.mark.filterwarnings("ignore::bankcap.errors.DataWarning")


@pytest.fixture(scope="module", params=CALLS)
def result(request):
    return CALLS[request.param]()


def in_new_python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_result_shows_a_short_table_and_no_array(result):
    text = repr(result)
    assert 4 < len(text.splitlines()) < 30
    assert "array(" not in text and "object at" not in text
    assert "<table" in result._repr_html_()


def test_the_summary_starts_with_the_answer(result):
    short, long = repr(result).splitlines(), str(result.summary()).splitlines()
    assert long[:4] == short[:4] and len(long) >= len(short)


def test_editing_a_results_table_leaves_the_result(result):
    table = result.to_frame()
    before = table.copy()
    table["mine"] = 1
    pd.testing.assert_frame_equal(pd.DataFrame(result.to_frame()), pd.DataFrame(before))


def test_plot_draws_on_the_given_axes_and_opens_no_figure(result):
    ax, figures = Figure().subplots(), pyplot.get_fignums()
    assert result.plot(ax) is ax
    assert ax.has_data() and ax.get_xlabel()
    assert pyplot.get_fignums() == figures


def test_plot_changes_no_setting(result):
    with mpl.rc_context({"font.size": 17, "axes.spines.top": True}):
        before = dict(mpl.rcParams)
        ax = result.plot()
        assert dict(mpl.rcParams) == before
    assert ax.has_data()
    pyplot.close(ax.figure)


def test_plot_refuses_several_axes(result):
    with pytest.raises(InputError, match="one matplotlib Axes"):
        result.plot(Figure().subplots(2))


def test_a_result_can_be_sent_to_another_process(result):
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


@pytest.mark.parametrize("name", CHANGES)
def test_every_way_to_give_parameters_agrees(name):
    paper, changes = getattr(bc, name), CHANGES[name]
    by_keyword = paper.solve(**changes).results
    assert paper.solve(paper.Parameters(**changes)).results == by_keyword
    assert paper.solve(paper.Parameters(), **changes).results == by_keyword
    assert studies.solve(name, paper.Parameters(**changes)).results == by_keyword
    assert paper.solve().results != by_keyword


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_is_shown_beside_the_baseline_and_nothing_else_is(name):
    paper = getattr(bc, name)
    _, results, changed, *_ = paper.solve(**CHANGES[name]).summary().parts
    assert changed["changed"].tolist() == list(CHANGES[name])
    usual = paper.solve().results
    assert results["baseline"].tolist() == [usual[row] for row in results["result"]]
    assert "baseline" not in repr(paper.solve())


def test_another_papers_parameters_are_refused_by_name():
    with pytest.raises(InputError, match=r"takes rosen\.Parameters, not occhino\.Parameters"):
        bc.rosen.solve(bc.occhino.Parameters())


def test_an_argument_of_solve_does_not_pass_for_a_parameter(run_cli):
    run = run_cli("solve", "rosen", "--set", "reference=1")
    assert run.code == 2 and "no parameter 'reference'" in run.err


def test_a_result_with_nothing_to_average_still_shows():
    solution = bc.denicolo.solve(r_d=0.9, pca=True, n_v=2, n_L=15, n_B=12)
    assert "No bank stays open" in repr(solution)


def test_vulnerability_takes_its_parameters():
    holdings, impacts = FILES / "holdings.csv", FILES / "price_impacts.csv"
    given = bc.duarte_eisenbach.Parameters(top=3)
    found = bc.vulnerability(holdings, given, price_impacts=impacts, rounds=2)
    same = bc.vulnerability(holdings, price_impacts=impacts, top=3, rounds=2)
    pd.testing.assert_frame_equal(found.to_frame(), same.to_frame())
    assert set(found.quarters["banks"]) == {3}


def test_a_sweep_holds_a_parameter_set_fixed_but_for_its_axes():
    fixed = bc.rosen.Parameters(phi=0.5, kappa1=0.2)
    table = bc.sweep(bc.rosen, {"kappa1": [0.1]}, fixed, jobs=1)
    assert table["Psi"][0] == bc.rosen.solve(phi=0.5, kappa1=0.1).Psi


def test_parameters_show_their_meanings_as_code_that_remakes_them():
    p = bc.rosen.Parameters(kappa1=0.1 + 1e-12)
    assert "# capital requirement of bank 1" in repr(p)
    assert "capital requirement of bank 1" in p._repr_html_()
    assert "Capital requirement of bank 1" in bc.rosen.Parameters.__doc__
    assert eval(repr(p), {"Parameters": bc.rosen.Parameters}) == p


def test_a_banks_name_stays_text_in_jupyter():
    banks = pd.DataFrame({"bank": ["<b>A</b>", "B"], "outside_debt": 1, "outside_assets": [0, 2]})
    debts = pd.DataFrame({"debtor": ["<b>A</b>"], "creditor": ["B"], "amount": [1]})
    assert "<b>" not in bc.clear(banks, debts)._repr_html_()


def test_a_long_table_is_cut_at_a_prompt_but_not_in_the_summary():
    names = [f"b{i}" for i in range(60)]
    banks = pd.DataFrame({"bank": names, "outside_debt": 1, "outside_assets": range(60)})
    found = bc.clear(banks, pd.DataFrame({"debtor": names[1:], "creditor": "b0", "amount": 1}))
    assert "b59" not in repr(found) and "first 40 rows of 60" in repr(found)
    assert "b59" in str(found.summary())


def test_the_ledger_of_one_paper():
    assert set(bc.ledger("rosen")["paper"]) == {"rosen"}
    assert len(bc.ledger()) > len(bc.ledger("rosen")) > 0
    with pytest.raises(InputError, match="Did you mean 'rosen'"):
        bc.ledger("rosn")


def test_importing_the_package_loads_no_library():
    code = "import sys, bankcap; print(sorted({'numpy', 'pandas'} & set(sys.modules)))"
    assert in_new_python(code) == "[]\n"


def test_a_small_clearing_loads_no_solver():
    heavy = "{'numba', 'scipy', 'matplotlib', 'cvxpy'}"
    call = "print(bc.clear(bc.examples() / 'banks.csv', bc.examples() / 'debts.csv'))"
    code = f"import sys, bankcap as bc; {call}; print(sorted({heavy} & set(sys.modules)))"
    assert in_new_python(code).endswith("[]\n")


def test_a_type_checker_sees_through_the_lazy_loading(tmp_path):
    (script := tmp_path / "use.py").write_text(
        "import bankcap as bc\nreveal_type(bc.rosen.solve().Psi)\nbc.clear()\n"
    )
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(script)]
    said = subprocess.run(command, capture_output=True, text=True).stdout
    assert 'float"' in said and 'Missing positional arguments "banks", "debts"' in said
