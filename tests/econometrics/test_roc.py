import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from bankcap.econometrics.roc import auc, roc
from bankcap.errors import InputError


def draw(rng, n=300):
    """Two correlated scores, rounded so that they have ties."""
    y = pd.Series(np.arange(n) < n // 5, dtype=float)
    common = y + rng.normal(size=n)
    return y, pd.DataFrame({"a": common.round(1), "b": (common + rng.normal(size=n)).round()})


def test_the_area_is_the_share_of_pairs_in_the_right_order():
    y, scores = draw(np.random.default_rng(0))
    gaps = scores[y == 1].to_numpy()[:, None] - scores[y == 0].to_numpy()
    assert_allclose(auc(y, scores).params, ((gaps > 0) + (gaps == 0) / 2).mean(axis=(0, 1)))


def test_the_covariance_is_that_of_repeated_samples():
    rng = np.random.default_rng(0)
    fits = [auc(*draw(rng)) for _ in range(600)]
    stated = np.mean([fit.covariance for fit in fits], axis=0)
    assert_allclose(stated, np.cov([fit.params for fit in fits], rowvar=False), rtol=0.2)


def test_the_curve_encloses_the_area():
    y, scores = draw(np.random.default_rng(0))
    curve = roc(y, scores, np.linspace(0, 1, 2001))
    assert_allclose(curve.mean(), auc(y, scores).params, atol=1e-3)


def test_an_outcome_that_never_varies_is_refused():
    y, scores = draw(np.random.default_rng(0))
    with pytest.raises(InputError, match="zeros and ones"):
        auc(0 * y, scores)
