"""What the bank sells after a jump, given the boundary that it returns to."""

import numpy as np

from bankcap.errors import InputError

Pair = tuple[float, float]


def _liquidation_value(b: float, recovery: float) -> float:
    """x + (1 - ell) y for a unit of assets, at leverage b."""
    return recovery - b / (b + 1)


def _require_solvent(*values: float) -> None:
    if min(values) <= 0:
        raise InputError("The bank is bankrupt after the jump or at the boundary: nothing is sold.")


def share_sold(b: float, b_sell: float, f: float, ell: float) -> float:
    """Sales over assets before the jump, from leverage b (eq. 17). It is 0 inside the band.

    Parameters
    ----------
    b
        Debt over equity before the jump.
    b_sell
        Debt over equity at the sell boundary, which the bank returns to.
    f
        The share of the asset's value lost in the jump.
    ell
        The share of a sale lost to price impact.
    """
    _require_solvent(
        _liquidation_value(b, (1 - ell) * (1 - f)), _liquidation_value(b_sell, 1 - ell)
    )
    return max((1 - (b_sell + 1) / (b + 1) + b_sell * f) / (1 - ell * (1 + b_sell)), 0.0)


def liquidation_share(f: float, ell: Pair, b0: float, b1: float, m10: float, m1B: float) -> float:
    """Asset 1's share of sales, from leverage b0 and weight m10 to b1 and m1B (eq. 37).

    The closed form after eq. 38 has two sign errors, so it is not used (docs/errata.md).

    Parameters
    ----------
    f
        The share of each asset's value lost in the jump.
    ell
        The price impacts of assets 1 and 2: the share of a sale that is lost.
    b0
        Debt over equity before the jump.
    b1
        Debt over equity at the boundary that the bank returns to.
    m10
        Asset 1's share of assets before the jump.
    m1B
        Asset 1's share of assets at that boundary.
    """
    recovery = 1 - np.array(ell)
    passive, boundary = (1 - f) * np.array([m10, 1 - m10]), np.array([m1B, 1 - m1B])
    wealth = _liquidation_value(b0, passive @ recovery), _liquidation_value(b1, boundary @ recovery)
    _require_solvent(*wealth)
    sold = passive - wealth[0] / wealth[1] * boundary
    if sold.min() < 0 or sold.sum() == 0:
        raise InputError("The bank cannot reach that boundary by selling both assets.")
    return float(sold[0] / sold.sum())


def closed_form_share(
    f: float, ell: Pair, b0: float, b1: float, m10: float, m1B: float, *, as_printed: bool
) -> float:
    """m10 + Theta_1 (eq. 38), as printed or with the signs in Psi and Y_3 put right."""
    sign = 1 if as_printed else -1
    Psi = (ell[0] - 1) * m1B + (ell[1] - 1) * (1 - m1B) - sign * b1 / (b1 + 1)
    Y1, Y2 = ((impact - 1) * (f - 1) / Psi for impact in ell)
    Y = (Y1 - Y2) * m10 + Y2 + sign * b0 / (b0 + 1) / Psi
    return m10 + Y / (Y + 1 - f) * (m1B - m10)


def linearised_share(f: float, m10: float, m1B: float) -> float:
    """Eq. 20, which expands the printed closed form around a total loss, f = 1."""
    return m10 + (3 * f - 4) * (m10 - m1B)
