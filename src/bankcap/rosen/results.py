"""An equilibrium, with what each bank does in it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bankcap.rosen import model
from bankcap.rosen.meanings import BY_BANK, MEANINGS
from bankcap.rosen.model import Outcome
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.solver import DiscountMap, fixed_points, selected
from bankcap.solved import Solved

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NO_RISK = 1e-9  # a net shortfall this small is zero
SCAN = 401  # discounts at which the map is searched for other equilibria


@dataclass(frozen=True)
class Equilibrium(Solved):
    """A fire-sale equilibrium. `plot` draws the map of which it is a fixed point.

    Attributes
    ----------
    parameters
        Those that gave it, psi3 included.
    Psi
        The fire-sale discount.
    banks
        Each bank's `Outcome`.
    stable
        Whether a small change in the discount dies away.
    residual
        The discount that sales cause, less `Psi`.
    evaluations
        How many discounts the search tried.
    search
        After `solve(optimal=True)`, whether the optimum rests on the regulator's bounds.
    """

    _TITLE = "Rosen (2018)"
    meanings = MEANINGS
    _HEADLINE = ("Psi", "SR", "SR_1", "SR_2", "V", "V_1", "V_2", "s3_1", "s3_2")
    _POLICY = ("kappa1", "kappa2", "phi")

    parameters: Parameters
    Psi: float
    banks: tuple[Outcome, Outcome]
    stable: bool
    residual: float
    evaluations: int
    search: Mapping[str, Any] = field(default_factory=dict, compare=False)

    @property
    def net_shortfall(self) -> float:
        """The banks' contributions to systemic risk, summed before the floor at zero."""
        net = self.banks[0].SR + self.banks[1].SR
        return net if abs(net) > NO_RISK else 0.0

    @property
    def SR(self) -> float:
        """Systemic risk (eq. 2.14)."""
        return max(0.0, self.net_shortfall)

    @property
    def V(self) -> float:
        """The regulator's objective: the plain average of the banks' values (eq. 3.4)."""
        return (self.banks[0].V + self.banks[1].V) / 2

    def to_records(self) -> list[dict[str, float | None]]:
        """One flat record for each bank. What is undefined is None."""
        records = []
        for bank in self.banks:
            record = asdict(bank)
            shares = {f"share{i}": share for i, share in enumerate(record.pop("shares"), 1)}
            records.append(record.pop("choice")._asdict() | shares | record)
        return records

    def to_frame(self) -> pd.DataFrame:
        """One column for each bank."""
        return pd.DataFrame(self.to_records(), index=["bank 1", "bank 2"], dtype=object).T

    @property
    def results(self) -> dict[str, Any]:
        p, records = self.parameters, self.to_records()
        results: dict[str, Any] = {name: getattr(p, name) for name in self._POLICY}
        results |= {"Psi": self.Psi, "SR": self.SR, "V": self.V}
        for name in BY_BANK:
            results |= {f"{name}_{b}": record[name] for b, record in enumerate(records, 1)}
        if self.search:  # a result too, so that sweeps show it
            results["rests_on_bounds"] = self.search["rests_on_bounds"]
        return results

    @property
    def diagnostics(self) -> dict[str, Any]:
        every = self._every_discount
        return {
            "residual": self.residual,
            "evaluations": self.evaluations,
            "stable": self.stable,
            "equilibria": len(every),
            "lowest_Psi": every[0],
            "highest_Psi": every[-1],
            "price_falls_to_zero": self.Psi == 1,
            **self.search,
        }

    @classmethod
    @cache
    def baseline(cls) -> "Equilibrium":
        return select(DiscountMap(Parameters()))

    @cached_property
    def _every_discount(self) -> list[float]:
        return fixed_points(DiscountMap(self.parameters), SCAN)

    def _draw(self, ax: "Axes") -> None:
        from bankcap.rosen import plots

        every, usual = self._every_discount, self.baseline()
        top = min(1.0, 1.3 * max(every[-1], usual.Psi))
        expected = np.union1d(np.linspace(0, top, 301), every)
        curves = {"These parameters": self} | ({"The paper's": usual} if self._changed() else {})
        maps = {name: DiscountMap(found.parameters) for name, found in curves.items()}
        caused = {name: [market(Psi) for Psi in expected] for name, market in maps.items()}
        plots.discount_map(pd.DataFrame(caused, index=expected), self.Psi, every, ax)


def equilibrium_at(market: DiscountMap, Psi: float) -> Equilibrium:
    stable, residual = market.check(Psi)
    first, second = (
        model.outcome(market.parameters, bank, choice, Psi)
        for bank, choice in zip(market.banks, market.choices(Psi), strict=True)
    )
    return Equilibrium(
        market.parameters, Psi, (first, second), stable, residual, market.evaluations
    )


def select(market: DiscountMap) -> Equilibrium:
    """The equilibrium that the market reaches from the initial discount."""
    return equilibrium_at(market, selected(market))
