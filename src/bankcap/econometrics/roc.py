"""How well scores rank an event: the ROC curve and its area, with DeLong's covariance."""

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from bankcap.econometrics.estimates import Array, Estimates, complete_rows
from bankcap.errors import InputError


def _split(y: pd.Series, scores: pd.DataFrame) -> tuple[Array, Array]:
    outcome, values = complete_rows(y, scores)
    if set(outcome) != {0, 1} or min(outcome.sum(), (1 - outcome).sum()) < 2:
        raise InputError("The outcome must hold two or more zeros and ones, and nothing else.")
    return values[outcome == 1], values[outcome == 0]


def _share_below(own: Array, other: Array) -> Array:
    """For each of `own`, the share of `other` with a lower score. A tie counts half."""
    together = rankdata(np.vstack([own, other]), axis=0)[: len(own)]
    return (together - rankdata(own, axis=0)) / len(other)


def auc(y: pd.Series, scores: pd.DataFrame) -> Estimates:
    """For each column, the chance that a case with y = 1 scores above one with y = 0.

    The covariance is that of DeLong, DeLong and Clarke-Pearson (1988), so it gives the error of
    a difference between two scores of the same cases.
    """
    events, others = _split(y, scores)
    beaten, beating = _share_below(events, others), _share_below(others, events)
    covariance = sum(np.atleast_2d(np.cov(part.T)) / len(part) for part in (beaten, beating))
    names = scores.columns
    return Estimates(
        pd.Series(beaten.mean(axis=0), names),
        pd.DataFrame(covariance, names, names),
        len(events) + len(others),
    )


def roc(y: pd.Series, scores: pd.DataFrame, false_alarms: Array) -> pd.DataFrame:
    """The share of events caught by the cut that flags each given share of the other cases."""
    events, others = _split(y, scores)
    flagged = 1 - _share_below(events, others)  # the alarms that it costs to catch each event
    caught = (flagged[None] <= false_alarms[:, None, None] + 1e-12).mean(axis=1)
    return pd.DataFrame(caught, pd.Index(false_alarms, name="false_alarms"), scores.columns)
