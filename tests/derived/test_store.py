"""When a stored set is fresh, and what a stale one says."""

import json
import runpy
import shutil
from pathlib import Path

import pandas as pd
import pytest

from bankcap import derived
from bankcap.derived import fingerprint
from bankcap.errors import InputError
from bankcap.pipeline import derive

ROOT = Path(__file__).parents[2]
differences = runpy.run_path(str(ROOT / ".ci" / "same_tables.py"))["differences"]


def totals(raw, scale):
    number = float((raw / "number.txt").read_text())
    if number < 0:
        raise InputError("number.txt is negative.")
    dates = pd.PeriodIndex(["2008Q4"], freq="Q", name="date")
    return {"totals": pd.DataFrame({"bank": ["007"], "total": [scale * number / 3]}, dates)}


def constant(raw):
    return {"one": pd.DataFrame({"value": [1.0]})}


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """Two sets, whose code is in a package of their own. Both have been derived once."""
    package, raw, root = (tmp_path / name for name in ("bankcap", "raw", "derived"))
    files = {
        package / "toy.py": "from bankcap.rules import rate\n",
        package / "rules" / "__init__.py": "",
        package / "rules" / "rate.py": 'import bankcap.base\nTABLE = "rates.csv"\n',
        package / "rules" / "mappings" / "rates.csv": "1\n",
        package / "base.py": "X = 1\n",
        package / "plots.py": "X = 1\n",
        raw / "number.txt": "1",
        raw / "other.txt": "",
    }
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    monkeypatch.setattr(fingerprint, "PACKAGE", package)
    monkeypatch.setattr(totals, "__module__", "bankcap.toy")
    recipes = (
        derived.Recipe("sums", totals, ("number.txt",), ("scale",)),
        derived.Recipe("other", constant, ("other.txt",)),
    )
    monkeypatch.setattr(derive, "recipes", lambda paper: recipes)
    derive.derive("toy", {"scale": 1, "seed": 0}, raw, root)
    return tmp_path


def load(toy, **settings):
    return derived.load("toy", "sums", {"scale": 1} | settings, toy / "derived")


def run(toy, scale=1):
    return derive.derive("toy", {"scale": scale}, toy / "raw", toy / "derived")


def test_a_set_opens_with_its_dates_ids_and_eight_digits(toy):
    found = load(toy, seed=5)
    assert found.tables["totals"].loc[pd.Period("2008Q4")].tolist() == ["007", 0.33333333]
    assert (found.stale, found.label("Banks")) == ("", "Banks")


def test_the_record_has_the_sources_settings_and_code(toy):
    record = json.loads((toy / "derived/toy/sums/record.json").read_text())
    assert record["sources"]["number.txt"].startswith("6b86b273ff34")  # SHA-256 of "1"
    assert record["settings"] == {"scale": 1}
    assert list(record["code"]) == [
        "base.py",
        "rules/mappings/rates.csv",
        "rules/rate.py",
        "toy.py",
    ]


def test_a_changed_setting_is_named_on_the_face_of_every_exhibit(toy):
    face = load(toy, scale=2).label("Banks")
    assert face.startswith("STALE, as scale is 2 but the tables were computed with 1.")
    assert "make data" in face


@pytest.mark.parametrize(
    "file",
    [
        "bankcap/toy.py",
        "bankcap/base.py",
        "bankcap/rules/mappings/rates.csv",
        "derived/toy/sums/totals.csv",
    ],
)
def test_changed_code_or_an_edited_table_is_named(toy, file):
    with (toy / file).open("a") as stream:
        stream.write("\n")
    assert Path(file).name in load(toy).stale


def test_other_code_other_line_ends_and_a_new_vintage_leave_a_set_fresh(toy):
    (toy / "bankcap/plots.py").write_text("X = 2\n")
    (toy / "bankcap/base.py").write_bytes(b"X = 1\r\n")
    (toy / "raw/number.txt").write_text("2")
    assert load(toy).stale == ""


def test_with_raw_data_a_set_is_always_recomputed(toy):
    (toy / "raw/number.txt").write_text("3")
    assert all("recomputed" in line for line in run(toy))
    assert load(toy).tables["totals"]["total"].tolist() == [1]


def test_without_its_source_a_set_is_kept_and_the_others_are_recomputed(toy):
    (toy / "raw/number.txt").unlink()
    kept, other = run(toy)
    assert "kept the committed tables" in kept and "STALE" not in kept and "recomputed" in other
    stale, _ = run(toy, scale=2)
    assert "STALE, as scale is 2" in stale and "`make data`" in stale
    assert load(toy).tables["totals"]["total"].tolist() == [0.33333333]
    assert len(derive.stale_sets({"toy": {"scale": 2}}, toy / "derived")) == 1


def test_a_bad_source_is_named_and_loses_nothing(toy):
    (toy / "raw/number.txt").write_text("-1")
    shutil.rmtree(toy / "derived/toy/other")
    with pytest.raises(InputError, match=r"toy/sums: number\.txt is negative"):
        run(toy)
    assert load(toy).stale == "" and (toy / "derived/toy/other/one.csv").exists()


@pytest.mark.parametrize("record", ["", "{}", '{"format": 2}'])
def test_a_damaged_record_says_what_to_do(toy, record):
    (toy / "derived/toy/sums/record.json").write_text(record)
    with pytest.raises(InputError, match=r"cannot be read.*make data"):
        load(toy)


@pytest.mark.parametrize(
    ("ours", "agree"), [("0.33333334", True), ("0.3334", False), ("", False), (None, False)]
)
def test_ci_allows_rounding_and_nothing_more(toy, ours, agree):
    table = shutil.copytree(toy / "derived", toy / "again") / "toy/sums/totals.csv"
    if ours is None:
        table.unlink()
    else:
        table.write_text(table.read_text().replace("0.33333333", ours))
    assert (differences(toy / "derived", toy / "again") == []) == agree
