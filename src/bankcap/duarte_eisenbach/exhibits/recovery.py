"""What the leverage regressions recover from simulated filings, whose truth is known."""

import pandas as pd
from matplotlib.figure import Figure

from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.exhibits.figures import draw, finish
from bankcap.duarte_eisenbach.targets import PASSIVE
from bankcap.duarte_eisenbach.variables import REGRESSORS
from bankcap.report import style
from bankcap.report.style import BLACK, GREEN, ORANGE


def coefficients(study: Study) -> pd.DataFrame:
    """Eq. 25's coefficients over all quarters, beside those that were planted."""
    truth, fits = study.panel.truth, study.regressions
    assert truth is not None and fits is not None
    dynamic = fits["(3) dynamic"]
    planted = truth.speed * pd.Series(truth.coefficients)
    planted[PASSIVE] = 1 - truth.speed
    table = pd.DataFrame(
        {"Planted": planted, "Estimate": dynamic.coefficients, "Std. error": dynamic.std_errors}
    )
    table["Gap, in std. errors"] = (table["Estimate"] - table["Planted"]) / table["Std. error"]
    # The scale of market-to-book shifts the public dummy's coefficient, so that one has no match.
    labels = {name: label for name, label in REGRESSORS.items() if name != "public"}
    labels[PASSIVE] = "Passive leverage"
    return table.reindex(list(labels)).dropna().rename(index=labels)


def matched_targets(study: Study) -> pd.DataFrame:
    """Each rolling estimate of a target beside the planted one."""
    assert study.panel.truth is not None and study.targets is not None
    planted = study.panel.truth.targets[["date", "bank", "target"]]
    return study.targets.banks.merge(planted, on=["date", "bank"], suffixes=("", "_planted"))


def figure(study: Study) -> Figure:
    """The rolling estimates against the planted targets and speed."""
    assert study.panel.truth is not None and study.targets is not None
    targets, speeds = matched_targets(study), study.targets.speeds
    figure, (left, right) = style.subplots(1, 2, height=3.7)
    left.scatter(
        targets["target_planted"], targets["target"], 3, ORANGE, alpha=0.25, lw=0, rasterized=True
    )
    left.axline((10, 10), slope=1, color=BLACK, linewidth=0.8, label="Estimate = planted")
    left.legend(loc="upper left")
    left.set(xlabel="Planted target (debt over equity)", ylabel="Rolling estimate")
    left.set_title("Targets, one dot for each bank and quarter")
    draw(right, speeds, "Rolling estimate", GREEN)
    draw(right, 0 * speeds + study.panel.truth.speed, "Planted", BLACK, ":")
    finish(right, "Share of the gap closed in a quarter", "Adjustment speed")
    return figure
