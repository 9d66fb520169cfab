"""The checks again, under other readings and other values of our choices."""

from collections.abc import Mapping
from typing import Any

from bankcap.occhino.exhibits import readings
from bankcap.occhino.exhibits.choices import VARIED
from bankcap.occhino.exhibits.claims import CHECKS
from bankcap.occhino.exhibits.experiments import Experiments
from bankcap.occhino.exhibits.tables import SECTIONS
from bankcap.report.reruns import Rerun

Answers = dict[str, dict[str, Any]]

READINGS = "the inferred readings"
# The versions that are rerun, each with the choice that it changes and its value.
RERUN = {
    **{f"Default without D{n}": (READINGS, f"D{n} off") for n in (1, 2, 3, 4)},
    readings.RECALIBRATED: (READINGS, "all off"),
    readings.WITH_D5: (READINGS, "D5 on"),
    readings.FLOORED: ("the payoff of junior bonds", "floored at zero"),
    readings.ROUNDED: ("the digits of the parameters", "Table 2's four decimals"),
}
# These exhibits have no aggregate uncertainty, and without it D2, D3 and D5 change nothing.
CERTAIN = ("Section 4.1", "Figure 4", "Figure 8", "Figure 10", "Section 4.3.1", "Section 4.3.2")


def answers(study: Experiments, certain: Experiments | None = None) -> Answers:
    """Every check, and every number in the text. `certain` answers those that foresee no shock."""
    found: Answers = {}
    for exhibit in dict.fromkeys([*CHECKS, *SECTIONS]):
        source = certain if certain and exhibit in CERTAIN else study
        checked = CHECKS[exhibit](source) if exhibit in CHECKS else {}
        found[exhibit] = checked | (SECTIONS[exhibit](source) if exhibit in SECTIONS else {})
    return found


def alike_if_certain(one: Experiments, other: Experiments) -> bool:
    """Whether two studies differ only in how they treat foreseen shocks."""
    same = {"rate_at_mean_price": True, "shock_in_loan_return": False}
    return one.parameters.replace(**same) == other.parameters.replace(**same)


def of_readings(study: Experiments, versions: Mapping[str, Experiments]) -> list[Rerun]:
    """Every row under each version of the model."""
    return [
        Rerun(*named, answers(other, study if alike_if_certain(study, other) else None))
        for version, named in RERUN.items()
        for other in [versions[version]]
    ]


def of_choices(study: Experiments) -> list[Rerun]:
    """At each other value of each choice, the rows whose answer or standard it changes."""
    ours = answers(study)

    def touched(found: Answers) -> Answers:
        return {
            exhibit: {row: one for row, one in rows.items() if one != ours[exhibit][row]}
            for exhibit, rows in found.items()
        }

    return [
        Rerun(choice, name, touched(answers(study.choosing(**{field: value}))))
        for field, (choice, values) in VARIED.items()
        for name, value in values.items()
    ]
