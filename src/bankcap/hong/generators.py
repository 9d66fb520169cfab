"""The networks and returns of the thesis's experiments (Sections 4.6 and 5.6)."""

from collections.abc import Callable

import numpy as np

from bankcap.errors import InputError
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import check_number

Rng = np.random.Generator
Blocks = tuple[
    float, float, float, float
]  # core to core, to periphery; periphery to core, to itself

LINK_PROBABILITIES: Blocks = (0.66, 0.15, 0.07, 0.001)
DEBT_SHARES: Blocks = (0.35, 0.16, 0.47, 0.02)
MU, SIGMA, RHO = 0.03, 0.03, 0.5  # Table 5.1
MAX_DRAWS = 1000


def correlated_normals(rng: Rng, scenarios: int, banks: int, rho: float = RHO) -> Array:
    """Standard normals with one correlation between every pair of banks."""
    common = rng.standard_normal((scenarios, 1))
    return np.sqrt(rho) * common + np.sqrt(1 - rho) * rng.standard_normal((scenarios, banks))


def lognormal_returns(rng: Rng, scenarios: int, banks: int) -> Array:
    """Table 5.1, read as the mean and deviation of log returns (docs/errata.md)."""
    return np.exp(MU + SIGMA * correlated_normals(rng, scenarios, banks))


def five_bank_stand_in(rng: Rng, scenarios: int) -> tuple[Network, Array]:
    """Made-up banks and normal returns in place of Section 4.6's data, which are not public."""
    debt = np.array([1500.0, 1200.0, 1000.0, 800.0, 500.0])
    others = debt * (1 - np.eye(5))
    debts = 0.2 * debt[:, None] * others / others.sum(axis=1, keepdims=True)
    return Network(debts, 0.8 * debt), 1.03 + 0.05 * correlated_normals(rng, scenarios, 5)


def random_network(rng: Rng, banks: int, d_g: float, a_g: float = 0.2) -> Network:
    """Draw the network of Section 5.6.1, in which each bank owes 100.

    Parameters
    ----------
    rng
        A NumPy generator.
    banks
        How many there are.
    d_g
        A bank's expected number of creditors.
    a_g
        The share of its debt that a bank splits equally over its creditors, if it has any.
    """
    if banks < 2:
        raise InputError(f"A random network needs at least 2 banks, not {banks}.")
    check_number(d_g, "expected number of creditors", at_most=banks - 1)
    check_number(a_g, "interbank share of debt", at_most=1)

    def draw() -> Network:
        G = (rng.random((banks, banks)) < d_g / (banks - 1)) & ~np.eye(banks, dtype=bool)
        debts = 100 * a_g * G / np.maximum(1, G.sum(axis=1, keepdims=True))
        return Network(debts, 100 - debts.sum(axis=1))

    return _with_net_borrowers(draw)


def core_periphery(
    rng: Rng,
    core: int = 10,
    periphery: int = 90,
    probabilities: Blocks = LINK_PROBABILITIES,
    a_g: float = 0.2,
) -> Network:
    """Draw the network of Section 5.6.3, with total debt of 10 for each bank.

    Parameters
    ----------
    rng
        A NumPy generator.
    core, periphery
        The number of banks in each group. The core banks come first.
    probabilities
        Of a debt from core to core, core to periphery, periphery to core, and within the periphery.
    a_g
        The share of all debt that is owed to banks.
    """
    if min(core, periphery) < 2:
        raise InputError("The core and the periphery each need at least 2 banks.")
    check_number(a_g, "interbank share of debt", at_most=1)
    for probability in probabilities:
        check_number(probability, "probability of a link", at_most=1, positive=True)
    size = core + periphery
    total, C, P = 10.0 * size, slice(core), slice(core, size)
    core_share = DEBT_SHARES[0] + DEBT_SHARES[1]
    outside = np.repeat([core_share / core, (1 - core_share) / periphery], [core, periphery])

    def draw() -> Network:
        debts = np.zeros((size, size))
        blocks = (C, C), (C, P), (P, C), (P, P)
        for block, probability, share in zip(blocks, probabilities, DEBT_SHARES, strict=True):
            allowed = ~np.eye(size, dtype=bool)[block]
            G = np.zeros_like(allowed)
            while not G.any():
                G = (rng.random(allowed.shape) < probability) & allowed
            debts[block] = a_g * total * share * G / G.sum()
        return Network(debts, (1 - a_g) * total * outside)

    return _with_net_borrowers(draw)


def _with_net_borrowers(draw: Callable[[], Network]) -> Network:
    """Redraw until every bank borrows more than it lends, as Section 3.1.1 assumes."""
    for _ in range(MAX_DRAWS):
        network = draw()
        if (network.net_debt > 0).all():
            return network
    raise InputError(f"Each of {MAX_DRAWS} networks had a net lender. Lower a_g.")
