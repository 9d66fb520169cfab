"""Leverage targets and the speed of adjustment, by panel regression (Section 4)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bankcap.duarte_eisenbach.sample import bounded
from bankcap.duarte_eisenbach.variables import AGGREGATES, REGRESSORS
from bankcap.errors import InputError
from bankcap.progress import progress

PASSIVE = "passive_leverage"


@dataclass(frozen=True)
class Regression:
    """One regression of leverage, with bank effects and errors clustered by bank."""

    coefficients: pd.Series
    std_errors: pd.Series
    residuals: pd.Series
    adjusted_r_squared: float  # counts the effects as regressors

    @property
    def speed(self) -> float:
        """λ in eq. 25."""
        return 1 - float(self.coefficients[PASSIVE])


@dataclass(frozen=True)
class Targets:
    """Each quarter's estimates, from the window that ends in it."""

    banks: pd.DataFrame  # date, bank, leverage, target
    speeds: pd.Series


def lagged(variables: pd.DataFrame) -> pd.DataFrame:
    """Leverage and passive leverage beside the previous quarter's regressors (eq. 24)."""
    regressors = [name for name in REGRESSORS if name in variables]
    before = variables[regressors].reset_index()
    before = before.assign(date=before["date"] + 1).set_index(["bank", "date"])
    return variables.reindex(columns=["leverage", PASSIVE]).join(before)


def _within_banks(x: pd.DataFrame) -> np.ndarray:
    return (x - x.groupby(level=0).transform("mean")).to_numpy()


def _identified(x: pd.DataFrame, date_effects: bool) -> list[str]:
    """The columns that neither the bank effects nor earlier columns absorb.

    A short window often has no recession or no stress test in it.
    """
    within = _within_banks(x)
    if date_effects:
        dates = pd.get_dummies(x.index.get_level_values("date"), dtype=float).set_axis(x.index)
        effects = _within_banks(dates)
        within = within - effects @ np.linalg.lstsq(effects, within)[0]
    kept: list[int] = []
    for k, scale in enumerate(np.linalg.norm(x, axis=0)):
        basis = within[:, kept]
        rest = within[:, k] - basis @ np.linalg.lstsq(basis, within[:, k])[0]
        if np.linalg.norm(rest) > 1e-7 * scale:
            kept.append(k)
    return list(x.columns[kept])


def _usable(data: pd.DataFrame, date_effects: bool = False) -> pd.DataFrame:
    """Leverage and then the regressors that are identified, in the rows that have them all."""
    rows = data.dropna(axis="columns", how="all").dropna()
    names = [] if rows.empty else _identified(rows.drop(columns="leverage"), date_effects)
    if PASSIVE in data and PASSIVE not in names:
        raise InputError("no bank's leverage changes between consecutive quarters")
    if not names or len(rows) <= len(names) + rows.index.get_level_values("bank").nunique():
        raise InputError(f"{len(rows)} complete observations are too few for a regression")
    return rows[["leverage", *names]]


def regress(data: pd.DataFrame, *, dynamic: bool, date_effects: bool = False) -> Regression:
    """A column of Table 2, from `lagged` data. Date effects take the aggregates' place."""
    from linearmodels.panel import PanelOLS

    dropped = ([] if dynamic else [PASSIVE]) + (list(AGGREGATES) if date_effects else [])
    rows = _usable(data.drop(columns=dropped, errors="ignore"), date_effects)
    b = rows["leverage"]
    timed = rows.set_axis(
        pd.MultiIndex.from_arrays(
            [rows.index.get_level_values("bank"), rows.index.get_level_values("date").asi8]
        )
    )
    model = PanelOLS(
        timed["leverage"],
        timed.drop(columns="leverage"),
        entity_effects=True,
        time_effects=date_effects,
        check_rank=False,
    )
    fit = model.fit(cov_type="clustered", cluster_entity=True, group_debias=True)
    residuals = pd.Series(fit.resids.to_numpy(), index=b.index)
    unexplained = (residuals**2).sum() / fit.df_resid / b.var()
    return Regression(fit.params, fit.std_errors, residuals, float(1 - unexplained))


def window_targets(window: pd.DataFrame) -> tuple[pd.Series, float]:
    """The targets that eq. 25 implies for every row of one window, and the speed.

    A window needs no standard errors, so plain least squares within banks does for `regress`.
    """
    rows = _usable(window)
    b, within = rows["leverage"], _within_banks(rows)
    y, x = within[:, 0], within[:, 1:]
    slopes = np.linalg.lstsq(x, y)[0]
    speed = 1 - float(slopes[rows.columns[1:].get_loc(PASSIVE)])
    if speed <= 1e-6:
        raise InputError(f"leverage does not return to a target (its speed is {speed:.3f})")
    passive = window[PASSIVE].reindex(b.index)
    passive += b.mean() - passive.mean()  # footnote 52; the bank effects absorb the constant
    fitted = b - (y - x @ slopes)
    return (fitted - (1 - speed) * passive) / speed, speed


def window_ends(dates: pd.Series | pd.Index, window: int) -> list[pd.Period]:
    """The quarters that end a whole window, with the one before it for the lags."""
    present = set(dates.unique())
    return [t for t in sorted(present) if all(t - lag in present for lag in range(window + 1))]


def rolling_targets(variables: pd.DataFrame, window: int, files: str = "The data") -> Targets:
    """Estimate eq. 25 on each window of quarters, and keep what it says of its last."""
    data = lagged(variables)
    dates = data.index.get_level_values("date")
    if not (ends := window_ends(dates, window)):
        raise InputError(
            f"{files}: too few quarters for the window. Estimated targets need {window + 1} "
            f"consecutive quarters (a window of {window}, and one before it), and the data has "
            f"{dates.nunique()} in all. Use actual targets, more quarters or a shorter window."
        )
    speeds, targets = {}, []
    for t in progress(ends, "Leverage targets"):
        try:
            target, speeds[t] = window_targets(data[(dates > t - window) & (dates <= t)])
        except InputError as cause:
            message = f"{files}: no targets can be estimated for {t}, as in its window {cause}."
            raise InputError(f"{message} Use actual targets, or a longer window.") from None
        targets.append(bounded(target[target.index.get_level_values("date") == t]))
    banks = data[["leverage"]].join(pd.concat(targets).rename("target"), how="inner")
    return Targets(banks.reset_index(), pd.Series(speeds).rename_axis("date"))
