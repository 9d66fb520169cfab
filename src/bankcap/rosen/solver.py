"""The fire-sale equilibrium (Definition 1): banks' sales cause the discount that they expect."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from bankcap.errors import ConvergenceError, InputError, NoEquilibriumError
from bankcap.rosen import model
from bankcap.rosen.bank import BankProblem
from bankcap.rosen.model import Bank, Choice
from bankcap.rosen.parameters import MAX_PSI3, Parameters

# Builds a bank's best response to the discount: `BankProblem` or `ReferenceProblem`.
Method = Callable[[Parameters, Bank], Callable[[float], Choice]]

_EXACT = 1e-12  # a gap this small ends the search
_ACCEPTED = 1e-7  # a gap above this is never returned
_DISTINCT = 1e-8  # nearer equilibria are the same one
_LEAST_STEP = 1e-4  # so that selection cannot stall where the map nearly touches the diagonal


class DiscountMap:
    """The fixed-point map, from the discount that banks expect to the one that they cause."""

    def __init__(
        self, p: Parameters, method: Method = BankProblem, banks: tuple[Bank, Bank] | None = None
    ) -> None:
        """`banks` stand in for those of `p`, in a search that tries many requirements."""
        self.psi3 = price_impact(p) if p.psi3 is None else p.psi3
        self.parameters = p.replace(psi3=self.psi3) if p.psi3 is None else p
        self.banks = banks or model.banks(p)
        self._first, self._second = method(p, self.banks[0]), method(p, self.banks[1])
        self._solved: dict[float, tuple[Choice, Choice]] = {}

    def choices(self, Psi: float) -> tuple[Choice, Choice]:
        if Psi not in self._solved:
            self._solved[Psi] = self._first(Psi), self._second(Psi)
        return self._solved[Psi]

    def __call__(self, Psi: float) -> float:
        first, second = self.choices(Psi)
        return model.discount(self.psi3, self.banks[0].E * first.y3 + self.banks[1].E * second.y3)

    def gap(self, Psi: float) -> float:
        return self(Psi) - Psi

    def sign(self, Psi: float) -> int:
        """Whether sales push the discount up (1) or down (-1), or clear the market (0)."""
        gap = self.gap(Psi)
        return int(gap > _EXACT) - int(gap < -_EXACT)

    def root(self, low: float, high: float) -> float:
        """The equilibrium between two discounts whose gaps differ in sign."""
        return float(brentq(self.gap, low, high, xtol=1e-14, disp=False))

    def residual(self, Psi: float) -> float:
        """The gap at an equilibrium. Raises if the market does not clear."""
        residual = self.gap(Psi)
        if abs(residual) > _ACCEPTED:
            raise ConvergenceError(
                f"The market for asset 3 does not clear at Psi = {Psi:.6g} (gap {residual:.1e}): "
                "sales are too sensitive to the discount. Try a larger gamma or sigma3."
            )
        return residual

    def check(self, Psi: float) -> tuple[bool, float]:
        """Whether an equilibrium is stable, and its residual."""
        below, above = max(Psi - 1e-7, 0.0), min(Psi + 1e-7, 1.0)
        return self.gap(above) < self.gap(below) - _EXACT, self.residual(Psi)

    @property
    def evaluations(self) -> int:
        return len(self._solved)


def price_impact(p: Parameters) -> float:
    """The psi3 at which the initial policy gives the initial discount (section 3.1, footnote 4)."""
    initial = p.initial()
    sold = sum(bank.E * BankProblem(initial, bank)(p.Psi0).y3 for bank in model.banks(initial))
    if sold * MAX_PSI3 <= p.Psi0:
        raise NoEquilibriumError(
            f"psi3 cannot be calibrated: under the initial policy (kappa0 = {p.kappa0:g}, "
            f"phi0 = {p.phi0:g}) neither bank sells asset 3 at the discount Psi0 = {p.Psi0:g}. "
            f"Give psi3 a value. The paper's parameters imply {price_impact(Parameters()):.5f}."
        )
    return p.Psi0 / sold


def calibrate(p: Parameters) -> Parameters:
    """Fill in psi3 unless it is given, so that it stays fixed through later changes.

    It is the price impact at which the initial policy (`kappa0`, `phi0`) gives the discount `Psi0`.

    Parameters
    ----------
    p
        The economy.

    Raises
    ------
    NoEquilibriumError
        If no bank sells asset 3 at that discount.
    """
    return p.replace(psi3=price_impact(p)) if p.psi3 is None else p


def selected(market: DiscountMap) -> float:
    """The discount that the market reaches from the initial one, Psi0.

    The paper names no rule of selection (docs/errata.md). Here the discount moves halfway to the
    one that sales cause, again and again. The search ends once a step passes an equilibrium, or
    it is plain where the steps lead. The map is continuous and sends [0, 1] into itself, so an
    equilibrium always exists.
    """
    Psi, aim = market.parameters.Psi0, math.nan
    gap = market.gap(Psi)
    while abs(gap) > _EXACT:
        step = max(abs(gap) / 2, _LEAST_STEP)
        ahead = min(Psi + step, 1.0) if gap > 0 else max(Psi - step, 0.0)
        if gap * (left := market.gap(ahead)) < 0:
            return market.root(Psi, ahead)
        # The map is mostly made of straight pieces. Two steps that aim alike lie on one.
        earlier = aim
        aim = ahead + left * (ahead - Psi) / (gap - left) if abs(left) < abs(gap) else math.nan
        if abs(aim - earlier) < _EXACT:
            if _leads_to(market, ahead, aim):
                return aim
            aim = math.nan
        Psi, gap = ahead, left
    return Psi


def _leads_to(market: DiscountMap, Psi: float, aim: float) -> bool:
    """Whether `aim` is an equilibrium on the same piece as `Psi`, and too wide to step over."""
    if not _LEAST_STEP < aim < 1 - _LEAST_STEP or market.sign(aim):
        return False
    here, there = ([(c.x3 > 0, c.y3 > 0) for c in market.choices(at)] for at in (Psi, aim))
    side = market.sign(Psi)
    return here == there and market.sign(aim + side * _LEAST_STEP) == -side


def fixed_points(market: DiscountMap, points: int) -> list[float]:
    """Every discount that clears the market, in rising order, from a scan at `points` of them.

    Each turning point of the gap is refined, which finds a pair that lie within one step.
    """
    if points < 3:
        raise InputError(f"The scan needs at least 3 points, not {points}.")
    grid = np.linspace(0, 1, points).tolist()
    grid = sorted({*grid, *_turning_points(market, grid)})
    signs = [market.sign(Psi) for Psi in grid]
    around = [1, *signs, 1]
    roots = [Psi for i, Psi in enumerate(grid) if not signs[i] and (around[i] or around[i + 2])]
    roots += [market.root(a, b) for a, b in pairwise(grid) if market.sign(a) * market.sign(b) < 0]
    reached = selected(market)
    others = sorted(Psi for Psi in roots if abs(Psi - reached) > _DISTINCT)
    distinct = [b for a, b in pairwise([-1.0, *others]) if b - a > _DISTINCT]
    return sorted([reached, *distinct])


def _turning_points(market: DiscountMap, grid: list[float]) -> Iterator[float]:
    """The peaks and troughs of the gap."""
    for before, at, after in zip(grid, grid[1:], grid[2:], strict=False):
        rise = market.gap(at) - market.gap(before)
        if market.sign(at) and rise * (market.gap(after) - market.gap(at)) < 0:
            found = minimize_scalar(
                lambda Psi, sign: -sign * market.gap(float(Psi)),
                args=(np.sign(rise),),
                bounds=(before, after),
                options={"xatol": 1e-10},
            )
            yield float(found.x)
