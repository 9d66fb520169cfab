"""What Section 3 says of the bank with one asset and no share issues, checked on its solution."""

import numpy as np

from bankcap.duarte_eisenbach import dynamics
from bankcap.duarte_eisenbach.dynamics import Band, Merton
from bankcap.duarte_eisenbach.exhibits.theory import Theory
from bankcap.report import Claim

Claims = dict[str, Claim]
ByExhibit = dict[str, Claims]

COST_STEP = 1.25  # the costs that are compared are ours over this, and ours times it
CAP = 0.5  # the requirement caps leverage this far along the way from the start to b_sell


def claim(holds: object, evidence: str) -> Claim:
    return Claim(bool(holds), evidence)


def _leverage_after(b: float, f: float, sold: float, ell: float) -> float:
    """From the balance sheet, for a unit of assets before the jump."""
    debt = b / (b + 1) - (1 - ell) * sold
    return debt / (1 - f - sold - debt)


def free_trading(merton: Merton, p: dynamics.Parameters) -> Claims:
    b = merton.leverage
    after, left = _leverage_after(b, p.f, b * p.f, p.ell), 1 - (b + 1) * p.f
    return {
        "The sale after a jump": claim(
            np.isclose(after, b), f"Selling {b * p.f:.1%} of assets gives leverage {after:.2f}"
        ),
        "No bankruptcy": claim(left > 0, f"A jump leaves {left:.0%} of equity"),
    }


def sale(band: Band, start: float) -> Claims:
    """The band, and the sale after a jump from the leverage `start`."""
    p, jump = band.parameters, band.jump(start)
    after = _leverage_after(start, p.f, jump.sold, p.ell)
    return {
        "Leverage stays in a band": claim(
            band.b_buy < band.b_sell, f"{band.b_buy:.2f} to {band.b_sell:.2f}"
        ),
        "Equation 17": claim(
            jump.sold > 0 and np.isclose(after, band.b_sell),
            f"Selling {jump.sold:.1%} of assets gives leverage {after:.2f}",
        ),
    }


def cost(cheap: Band, dear: Band, start: float) -> Claims:
    """What a higher cost does to the band, and to a sale from `start` and from the band's top."""
    bands = cheap, dear

    def compared(values: list[float], sign: int, form: str, lead: str = "") -> Claim:
        pairs = zip(values, bands, strict=True)
        shown = ", ".join(f"{value:{form}} at ℓ = {x.parameters.ell:.3g}" for value, x in pairs)
        return claim(sign * (values[1] - values[0]) > 0, lead + shown)

    def sales(b: float) -> Claim:
        return compared([x.jump(b).sold for x in bands], -1, ".1%", f"From leverage {b:.1f}: ")

    return {
        "The band and the cost": compared([x.b_sell - x.b_buy for x in bands], 1, ".2f"),
        "The sell boundary and the cost": compared([x.b_sell for x in bands], 1, ".2f"),
        "Sales and the cost": sales(start),
        "Sales and the cost, at high leverage": sales(min(x.b_sell for x in bands)),
    }


def roots(band: Band, drift: np.ndarray) -> list[float]:
    """The leverages inside the band at which `drift` changes sign."""
    i = np.flatnonzero(np.diff(drift > 0))
    steps = np.diff(band.leverage)[i] * drift[i] / np.diff(drift)[i]
    return (band.leverage[i] - steps).tolist()


def targets(band: Band) -> Claims:
    """Footnote 45 holds debt over assets steady, and the text holds leverage steady."""

    def found(drift: np.ndarray, what: str, form: str) -> Claim:
        if inside := roots(band, drift):
            return claim(len(inside) == 1, "At " + " and ".join(f"{b:.2f}" for b in inside))
        change = f"{drift.min():{form}} to {drift.max():{form}}"
        return claim(False, f"Across the band, {what} is expected to change by {change} a year")

    return {
        "A target by equation 18": found(band.debt_ratio_drift, "debt over assets", "+.4f"),
        "A target as the text defines it": found(band.leverage_drift, "leverage", "+.1f"),
    }


def adjustment(band: Band, start: float, target: float | None) -> Claims:
    """Eq. 2 after a jump from the leverage `start`."""
    jump = band.jump(start)
    if target is None:
        order = f"Passive {jump.passive:.1f}, actual {jump.leverage:.1f}, no target"
        partial = claim(False, "No target lies in the band, so eq. 2 has no speed")
    else:
        order = f"Passive {jump.passive:.1f}, actual {jump.leverage:.1f}, target {target:.1f}"
        speed = (jump.passive - jump.leverage) / (jump.passive - target)
        partial = claim(0 < speed < 1, f"The speed is {speed:.2f}")
    return {
        "Order of leverages after a jump": claim(
            target is not None and jump.passive < jump.leverage < target, order
        ),
        "Adjustment is partial": partial,
    }


def slopes(band: Band, start: float) -> Claims:
    """Eq. 17's slopes, each from a change of 1%."""
    point = {"b": start, "b_sell": band.b_sell, "f": band.parameters.f, "ell": band.parameters.ell}

    def slope(name: str, words: str, sign: int) -> Claim:
        raised = point | {name: 1.01 * point[name]}
        change = dynamics.share_sold(**raised) - dynamics.share_sold(**point)
        return claim(sign * change > 0, f"1% more {words} changes sales by {change:+.2%} of assets")

    return {
        "Sales and leverage": slope("b", "leverage", 1),
        "Sales and the jump": slope("f", "loss", 1),
        "Sales and the sell boundary": slope("b_sell", "b_sell", -1),
    }


def regulation(free: Band, bound: Band, start: float) -> Claims:
    """Eq. 22: the band without a requirement, and with one that binds."""
    cap = 1 / bound.parameters.b_R - 1
    sales = [band.jump(start).sold for band in (free, bound)]
    widths = [band.b_sell - band.b_buy for band in (free, bound)]
    return {
        "Regulation replaces the sell boundary": claim(
            np.isclose(bound.b_sell, cap, rtol=1e-3),
            f"b_sell goes from {free.b_sell:.2f} to {bound.b_sell:.2f} under a cap of {cap:.2f}",
        ),
        "Regulation narrows the band": claim(
            widths[1] < widths[0], f"From {widths[0]:.2f} to {widths[1]:.2f}"
        ),
        "Regulation enlarges a fire sale": claim(
            sales[1] > sales[0], f"From {sales[0]:.1%} to {sales[1]:.1%} of assets"
        ),
    }


def cost_of(theory: Theory, start: float, step: float = COST_STEP) -> Claims:
    """The edges move little, so these bands are solved on a grid of twice as many points."""
    p, points = theory.one, 2 * theory.grids.points
    cheap, dear = (dynamics.solve_band(p.replace(ell=p.ell * x), points) for x in (1 / step, step))
    return cost(cheap, dear, start)


def regulation_of(theory: Theory, start: float, cap: float = CAP) -> Claims:
    most = start + cap * (theory.band.b_sell - start)
    return regulation(theory.band, theory.band_with(b_R=1 / (1 + most)), start)


def after_a_jump(theory: Theory, start: float) -> ByExhibit:
    """The rows that depend on the leverage from which the jump starts."""
    band = theory.band
    return {
        "Figure 2": sale(band, start)
        | cost_of(theory, start)
        | adjustment(band, start, band.target),
        "Section 3": slopes(band, start) | regulation_of(theory, start),
    }


def one_asset(theory: Theory) -> ByExhibit:
    """Every row above. Jumps start from b_M."""
    found = after_a_jump(theory, theory.merton.leverage)
    found["Figure 2"] |= targets(theory.band)
    return {"Figure 1": free_trading(theory.merton, theory.one.replace(ell=0))} | found
