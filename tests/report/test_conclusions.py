import pandas as pd
import pytest

from bankcap.report import Claim, Report, conclusions, read_claims, read_ledger, read_power
from bankcap.report.conclusions import Conclusion, flipped_by, retested
from bankcap.report.ledger import LedgerError
from bankcap.report.power import Mutant, strength, weak_tables
from bankcap.report.reruns import Rerun
from bankcap.report.retests import COLUMNS as RETESTS
from bankcap.report.retests import Answer

PUBLISHED = """exhibit,row,column,published,tolerance,reason,basis,note,why
Table 1,rounded,,0.30,,,inferred,,
Table 1,again,,0.30,0.05,revisions,inferred,,
Table 1,sampled,,5.0,run,sampling error,inferred,,
Table 1,missed,,9,,,inferred,,
Table 1,given,,7,,,input,,
Figure 2,up,,It rises,,,inferred,,
Figure 2,down,,It falls,,,inferred,,Our cap is low
Figure 3,banks,,Banks fail,,,inferred,,
"""
YES, NO = Claim(True, "yes"), Claim(False, "no")
UP, DOWN, BANKS = ("Figure 2", "up"), ("Figure 2", "down"), ("Figure 3", "banks")
OURS = {"rounded": 0.301, "again": 0.301, "sampled": 5.4, "missed": 3, "given": 7}


@pytest.fixture
def report(tmp_path):
    (tmp_path / "toy.csv").write_text(PUBLISHED)
    report = Report("toy", tmp_path / "out", tmp_path / "toy.csv")
    report.compare("Table 1", OURS, tolerances={"sampled": 0.5})
    report.claims("Figure 2", {"up": YES, "down": NO})
    report.needs_data("Figure 3", "Needs the filings.")
    return report


def judged(report, conclusion, *reruns):
    report.conclude([conclusion], reruns)
    report.finish()
    return read_claims(report.folder / "claims.csv").iloc[0]


def cap(value, **answers):
    return Rerun("the cap", value, {"Figure 2": answers})


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([UP, ("Table 1", "again")], "holds"),
        ([UP, DOWN], "differs"),
        ([UP, BANKS], "needs-data"),
        ([DOWN, BANKS], "differs"),
    ],
)
def test_a_claim_holds_only_if_all_of_its_rows_do(report, rows, verdict):
    claim = judged(report, Conclusion("It works", rows))
    assert (claim["verdict"], claim["robust"]) == (verdict, "untested")


@pytest.mark.parametrize(
    ("rows", "reruns", "robust"),
    [
        ([UP], [cap("5", up=YES), cap("6", up=YES)], "yes"),
        ([UP], [cap("5", up=YES), cap("6", up=NO)], "no"),
        ([UP], [cap("5", down=YES)], "untested"),
        ([UP, DOWN], [cap("5", down=YES)], "no"),
        ([UP, DOWN], [cap("5", up=NO, down=YES)], "yes"),
    ],
)
def test_a_verdict_is_robust_if_reruns_reach_it_and_none_flips_it(report, rows, reruns, robust):
    assert judged(report, Conclusion("It works", rows), *reruns)["robust"] == robust


def test_a_choice_that_is_not_varied_rules_out_yes(report):
    claim = judged(report, Conclusion("It works", [UP], unvaried="the grid"), cap("5", up=YES))
    assert claim["robust"] == "untested"
    assert "Not varied: the grid." in claim["note"]


def test_notes_name_the_values_that_flip_a_verdict_and_those_that_do_not(report):
    seed = Rerun("the seed", "1 (of 2)", {"Figure 2": {"down": YES}})
    reruns = [cap("3.5", down=NO), cap("5.4", down=YES), cap("6", down=YES), seed]
    note = judged(report, Conclusion("It falls", [DOWN]), *reruns)["note"]
    said = "Flips with the cap (5.4, 6); the seed (1 (of 2)). Unchanged with the cap (3.5)."
    assert said in note
    assert flipped_by(note) == ["the cap", "the seed"]
    row = read_ledger(report.folder / "ledger.csv").set_index("row").loc["down"]
    assert (row["verdict"], row["note"]) == ("differs", f"Our cap is low. {said}")


@pytest.mark.parametrize(
    ("far", "said"), [(YES, "retests are mixed"), (NO, "retests differ")], ids=["mixed", "alike"]
)
def test_retests_are_quoted_beside_a_claim_and_decide_nothing(report, far, said):
    report.retest("Figure 3", [Answer("Near", "banks", NO), Answer("Far", "banks", far)])
    claim = judged(report, Conclusion("Banks fail", [BANKS]))
    assert (claim["verdict"], claim["robust"]) == ("needs-data", "untested")
    assert retested(claim["note"]) == said
    assert "'banks' differs on Near (no)" in claim["note"]


@pytest.mark.parametrize("rows", [[], [("Table 1", "given")], [("Table 1", "unknown")]])
def test_a_claim_cannot_rest_on_nothing_or_on_an_input(report, rows):
    with pytest.raises(LedgerError):
        report.conclude([Conclusion("It works", rows)])


def test_a_rerun_of_a_row_without_a_verdict_is_refused(report):
    with pytest.raises(LedgerError, match="no verdict"):
        report.conclude([], [Rerun("the seed", "1", {"Figure 3": {"banks": YES}})])


@pytest.mark.parametrize(
    ("wrong", "survive", "weak"),
    [
        (OURS, 3, True),
        ({"rounded": 0.31, "again": 0.34, "sampled": 5.6, "missed": 9}, 1, False),
        ({"rounded": 1, "again": float("inf"), "sampled": 4.4}, 0, False),
        ({"rounded": 1, "again": float("nan")}, 2, True),
    ],
)
def test_power_counts_the_scored_matches_that_a_wrong_model_keeps(report, wrong, survive, weak):
    report.mutate([Mutant("Wrong", {"Table 1": wrong})])
    report.finish()
    power = read_power(report.folder / "power.csv")
    assert power.to_numpy().tolist() == [["toy", "Table 1", "Wrong", 3, survive]]
    assert bool(weak_tables(power)) == weak


def test_a_mutant_with_other_labels_is_refused(report):
    with pytest.raises(LedgerError, match="answers no row"):
        report.mutate([Mutant("Wrong", {"Table 1": {"Rounded": 1}})])


def test_the_model_as_printed_is_scored_beside_the_ledger(report):
    report.as_printed({"Table 1": OURS | {"rounded": 0.5, "again": 0.5}}, "Without D1.")
    report.mutate([Mutant("Wrong", {"Table 1": OURS})])
    report.finish()
    ledger, printed = (read_ledger(report.folder / f"{n}.csv") for n in ("ledger", "as_printed"))
    assert printed["verdict"].tolist() == ["differs", "differs", "close", "differs"]
    assert strength(ledger, read_power(report.folder / "power.csv"), printed).loc[
        "toy"
    ].to_dict() == {
        "matches": 3,
        "distinct numbers": 2,
        "in weak tables": 3,
        "matches as printed": 1,
    }


def test_another_notebooks_retests_join_the_claims_that_rest_on_their_rows():
    note = "Needs the banks. Rests on: Figure 1 / Gaps; Figure 2 / Rounds."
    row = ["hong", "A claim.", "Figure 1", "needs-data", "untested", note]
    claims = pd.DataFrame([row, ["rosen", *row[1:]]], columns=conclusions.COLUMNS)

    def joined(claims, *found):
        rows = [("hong", *key, "", "Real banks", "", "7%", verdict, "") for key, verdict in found]
        return conclusions.with_retests(claims, pd.DataFrame(rows, columns=RETESTS), "hong")

    gaps, other = (("Figure 1", "Gaps"), "differs"), (("Figure 1", "Gap"), "holds")
    once = joined(claims, gaps, other)
    assert list(map(conclusions.retested, once["note"])) == ["retests differ", ""]
    assert joined(once, gaps, other).equals(once)
    assert joined(once, other).equals(claims)
