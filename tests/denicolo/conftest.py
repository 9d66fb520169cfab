import pytest

from bankcap.denicolo import Parameters
from bankcap.denicolo.exhibits.regimes import solve_regimes


@pytest.fixture(scope="session")
def solved():
    """Every regime of the paper, on its grid."""
    return solve_regimes(Parameters())
