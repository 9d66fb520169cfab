"""Figures 3 to 10, and two that the paper does not have."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bankcap.occhino.exhibits import tables
from bankcap.occhino.exhibits.experiments import HIGH_KAPPA, NO_SHOCK, SENSITIVE, Experiments
from bankcap.occhino.exhibits.labels import LABELS, POINTS, RATES
from bankcap.occhino.model import PRINTED_SHOCK, SMALL_SHOCK
from bankcap.report import style

BENCHMARK, RISKY, STRICT = style.BLUE, style.RED, style.GREEN
OURS = "Our solution"
SENSITIVITIES = {
    "d_a2": "Effect on assets",
    "d_l2": "Effect on lending",
    "d_k": "Effect on investment",
    "d_y": "Effect on output",
    "d_q_b_b": "Effect on borrowing",
    "d_Xb": "Effect on the spread",
}


def draw(
    ax: Axes, curve: pd.Series, colour: str, label: str | None = None, dash: str = "-"
) -> None:
    """A line, with a hatched band wherever it has no equilibrium."""
    x = curve.index.to_numpy()
    ax.plot(x, curve.to_numpy(), dash, color=colour, label=label)
    missing = np.r_[False, curve.isna(), False]
    for first, end in np.flatnonzero(np.diff(missing)).reshape(-1, 2):
        left, right = x[max(first - 1, 0)], x[min(end, len(x) - 1)]
        name = f"No equilibrium: {label}" if label not in (None, OURS) else "No equilibrium"
        ax.axvspan(left, right, fc="none", ec=colour, hatch="////", alpha=0.5, lw=0, label=name)


def _legend(figure: Figure, columns: int = 4) -> Figure:
    """One legend for all panels, below them."""
    entries: dict[str, Artist] = {}
    for ax in figure.axes:
        handles, names = ax.get_legend_handles_labels()
        entries.update(zip(names, handles, strict=True))
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
    return figure


def _name(ax: Axes, title: str, unit: str) -> None:
    """Title a small panel. Few ticks and a fixed place for the title also make it quick to draw."""
    ax.set_title(title, y=1)
    ax.set_ylabel(unit)
    ax.locator_params(nbins=4, steps=[1, 2, 5, 10], min_n_ticks=3)


def _panels(names: list[str], across: str) -> tuple[Figure, dict[str, Axes]]:
    figure, axes = style.subplots(len(names) // 3, 3, sharex=True, squeeze=False)
    for ax in axes[-1]:
        ax.set_xlabel(LABELS[across].title)
    return figure, dict(zip(names, axes.flat, strict=True))


def _halves(published: pd.DataFrame, name: str) -> np.ndarray:
    """A variable's row of Table 3, 4 or 6: for each case, before, after and the percent change."""
    row = published.loc[LABELS[name].row]
    percent = row.index.str.endswith(tables.PERCENT)
    return np.column_stack([row[~percent].to_numpy().reshape(2, 2), row[percent]])


def _levels(study: Experiments, shock: str, names: str, published: pd.DataFrame) -> Figure:
    """Period 2 against a shock, with the first two columns of the paper's table on it."""
    figure, axes = _panels(names.split(), shock)
    for name, ax in axes.items():
        draw(ax, study.response(shock)[name], BENCHMARK, OURS)
        _name(ax, LABELS[name].title, LABELS[name].unit)
        if LABELS[name].row in published.index:
            x = NO_SHOCK[shock] + np.array([0, SMALL_SHOCK])
            style.mark_published(ax, x, _halves(published, name)[0, :2])
    return _legend(figure)


def _effects(
    shock: str, names: str, cases: Mapping[str, tuple[pd.DataFrame, str]], published: pd.DataFrame
) -> Figure:
    """The effect of a shock in two economies, each from its own value with no shock."""
    figure, axes = _panels(names.split(), shock)
    for name, ax in axes.items():
        in_points = name in RATES
        for case, (curves, colour) in cases.items():
            base = curves.loc[NO_SHOCK[shock], name]
            effect = curves[name] - base if in_points else 100 * (curves[name] / base - 1)
            draw(ax, effect, colour, case, "-" if colour == BENCHMARK else "--")
        _name(ax, LABELS[name].title, f"change, {POINTS if in_points else 'percent'}")
        if LABELS[name].row in published.index:
            halves = _halves(published, name)
            effects = halves[:, 1] - halves[:, 0] if in_points else halves[:, 2]
            style.mark_published(ax, [NO_SHOCK[shock] + SMALL_SHOCK] * 2, effects)
    return _legend(figure)


def _by_risk(
    study: Experiments, shock: str, reach: float = PRINTED_SHOCK
) -> dict[str, tuple[pd.DataFrame, str]]:
    cases: list[tuple[dict[str, float], str]] = [({}, BENCHMARK), (study.high_risk, RISKY)]
    return {
        rf"$\sigma_\xi$ = {study.parameters.replace(**changes).sigma_xi:.4f}": (
            study.response(shock, reach, **changes),
            colour,
        )
        for changes, colour in cases
    }


def figure_3(study: Experiments, table_3: pd.DataFrame) -> Figure:
    """Period 2 against the net-worth shock."""
    return _levels(study, "tau2", "Xb l2 k y p Ll a2 b Psi", table_3)


def figure_4(study: Experiments, table_3: pd.DataFrame) -> Figure:
    """Risk, the spillover and the sensitivities to net worth, against volatility."""
    levels = ["default_probability", "Xb", "Psi"]
    figure, axes = _panels(levels + [f"d_{name}" for name in SENSITIVE], "sigma_xi")
    for name, ax in axes.items():
        ax.axvline(
            study.parameters.sigma_xi,
            color=style.GREY,
            lw=0.8,
            ls=":",
            label="Benchmark volatility",
        )
        draw(ax, study.by_volatility[name], BENCHMARK, OURS)
        if name in levels:
            _name(ax, LABELS[name].title, LABELS[name].unit)
        else:
            label = LABELS[name.removeprefix("d_")]
            title = rf"{SENSITIVITIES[name]}, $\mathrm{{d}}({label.maths})/\mathrm{{d}}\tau_2$"
            _name(ax, title, f"{label.unit.removeprefix('percentage ')} per unit of shock")
    risks = [study.parameters.sigma_xi, study.high_risk["sigma_xi"]]
    style.mark_published(axes["Xb"], risks, _halves(table_3, "Xb")[:, 0])
    return _legend(figure)


def figure_5(study: Experiments, table_3: pd.DataFrame) -> Figure:
    """The net-worth shock at two levels of risk."""
    return _effects("tau2", "l2 k y Xb Ll a2", _by_risk(study, "tau2"), table_3)


def figure_6(study: Experiments, table_4: pd.DataFrame) -> Figure:
    """Period 2 against the technology shock."""
    return _levels(study, "theta2", "l2 k y_theta p pz Ll a2 Xb Psi", table_4)


def figure_7(study: Experiments, table_4: pd.DataFrame) -> Figure:
    """The technology shock at two levels of risk, a little past where equilibrium is lost."""
    return _effects("theta2", "l2 k y_theta Xb Ll a2", _by_risk(study, "theta2", 0.06), table_4)


def figure_8(study: Experiments, table_5: pd.DataFrame) -> Figure:
    """Lending now, and the spread and spillover later, against the requirement."""
    figure, axes = _panels(["E", "q_d_d", "l1", "default_probability", "Xb", "Psi"], "kappa")
    for name, ax in axes.items():
        draw(ax, study.by_requirement[name], BENCHMARK, OURS)
        _name(ax, LABELS[name].title, LABELS[name].unit)
        if LABELS[name].row in table_5.index:
            values = table_5.loc[LABELS[name].row].drop(tables.PERCENT)
            style.mark_published(ax, [study.parameters.kappa, HIGH_KAPPA], values)
    return _legend(figure)


def figure_9(study: Experiments, table_6: pd.DataFrame) -> Figure:
    """The technology shock at two capital requirements."""
    cases = {
        rf"$\kappa$ = {kappa:.2f}": (study.response("theta2", kappa=kappa), colour)
        for kappa, colour in ((study.parameters.kappa, BENCHMARK), (HIGH_KAPPA, STRICT))
    }
    return _effects("theta2", "l2 k y_theta Xb Ll a2", cases, table_6)


def figure_10(study: Experiments) -> Figure:
    """The optimal requirement, lending and the spread, against each period-1 shock."""
    figure, axes = style.subplots(4, 3, height=9)
    for row, (shock, curves) in zip(axes, study.by_shock.items(), strict=True):
        for ax, name in zip(row, ("kappa", "l1", "Xb"), strict=True):
            draw(ax, curves[name], BENCHMARK, r"Optimal $\kappa$")
            draw(ax, curves[f"fixed_{name}"], style.GREY, r"Fixed $\kappa$", "--")
            _name(ax, LABELS[name].title, LABELS[name].unit)
            ax.set_xlabel(LABELS[shock].title)
    return _legend(figure)


def welfare(study: Experiments) -> Figure:
    """What each requirement costs households."""
    figure, ax = style.subplots()
    draw(ax, study.welfare_loss, BENCHMARK)
    ax.axvline(study.optimum.kappa, color=style.GREY, lw=0.8, ls=":", label="Our optimum")
    style.mark_published(ax, [study.parameters.kappa], [0], "Published optimum")
    ax.set(xlabel=LABELS["kappa"].title, ylabel="Welfare loss, % of period-1 consumption")
    return _legend(figure)


def existence(study: Experiments) -> Figure:
    """Eq. 32 against lending: two equilibria with no shock, and none in the worst printed state."""
    figure, ax = style.subplots()
    ax.axhline(0, color=style.GREY, lw=0.8)
    colours = (BENCHMARK, style.ORANGE, style.PURPLE)
    for size, colour in zip((0, PRINTED_SHOCK / 2, PRINTED_SHOCK), colours, strict=True):
        market = study.economy().market(0 - size, 1 - size)
        grid = np.linspace(0.2, 1.5, 1301)
        gap = pd.Series(map(market.lending_gap, grid.tolist()), index=grid)
        name = rf"$\tau_2$ = {market.tau2:g}, $\theta_2$ = {market.theta2:g}".replace("-", "−")
        ax.plot(100 * gap[np.isfinite(gap)], color=colour, label=name)
    ax.plot(study.economy().period2().l2, 0, "o", color=BENCHMARK, label="The equilibrium taken")
    ax.set(xlabel=f"{LABELS['l2'].title}, goods", ylabel="Excess return on a loan, percent of cost")
    return _legend(figure, 2)
