"""One economy's runs, each solved once, and what they say of the paper's words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from bankcap.rosen.exhibits import claims, experiments, lemmas, policy_claims, stress
from bankcap.rosen.exhibits.checks import Claims
from bankcap.rosen.parameters import Parameters
from bankcap.rosen.results import Equilibrium


@dataclass(frozen=True)
class Study:
    """`p` has its psi3, and the two penalties are Table 3.4's. The ranges are ours.

    With `thin` above 1, paths keep only that fraction of their points, Figure 3.4's apart.
    """

    p: Parameters
    phi_optimal: float
    phi_restricted: float
    small_end: float = 0.16  # of the penalty in Figure 3.3a
    large_end: float = 2.5  # of the penalty in Figure 3.3b, and of a stress test's severity
    kappa_end: float = 0.16  # of the requirement in Figure 3.4
    kappa_step: float = 0.0005
    eta_end: float = 0.08
    alpha: float = 0.5  # of two identical banks
    thin: int = 1

    def _points(self, steps: int) -> int:
        return steps // self.thin + 1

    @cached_property
    def curves(self) -> dict[str, pd.Series]:
        return experiments.selling_function(self.p)

    @cached_property
    def by_q(self) -> pd.DataFrame:
        return experiments.path(self.p, q=np.linspace(0.01, 0.5, self._points(49)))

    @cached_property
    def responses(self) -> dict[int, tuple[str, pd.DataFrame]]:
        discounts, higher = np.linspace(0, 0.25, 251), self.p.replace(phi=self.phi_optimal)
        return {
            1: ("Bank 1, initial policy", experiments.response(self.p, 1, discounts)),
            2: (f"Bank 2, φ = {self.phi_optimal}", experiments.response(higher, 2, discounts)),
        }

    @cached_property
    def by_speed(self) -> pd.DataFrame:
        return experiments.initial_by_speed(self.p)

    @cached_property
    def small(self) -> pd.DataFrame:
        phi = np.linspace(self.p.phi, self.small_end, self._points(146))
        return experiments.path(self.p, phi=phi)

    @cached_property
    def large(self) -> pd.DataFrame:
        phi = np.geomspace(self.p.phi, self.large_end, self._points(249))
        return experiments.path(self.p, phi=phi)

    @cached_property
    def requirements(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        steps = round((self.kappa_end - self.p.kappa0) / self.kappa_step)
        kappa = np.linspace(self.p.kappa0, self.kappa_end, steps + 1).round(10)
        return experiments.two_requirements(self.p, kappa)

    @cached_property
    def policies(self) -> dict[str, Equilibrium]:
        return experiments.four_policies(self.p, self.phi_optimal, self.phi_restricted)

    @property
    def penalty_alone(self) -> Equilibrium:
        return self.policies["Only optimal penalty"]

    @cached_property
    def best(self) -> dict[str, Equilibrium]:
        return experiments.best_policies(self.p)

    @cached_property
    def identical(self) -> dict[str, Equilibrium]:
        """The best policies if the banks are alike. Which of them is surcharged cannot matter."""
        alike = self.p.replace(alpha1=self.alpha, alpha2=self.alpha)
        return experiments.best_policies(alike, ("bank1", "both"))

    def stress_tests(self, scenario: float | None = None) -> pd.DataFrame:
        severities = np.geomspace(self.p.phi, self.large_end, self._points(60))
        return stress.path(self.p, severities, scenario)

    @cached_property
    def buffer(self) -> pd.DataFrame:
        return experiments.path(self.p, eta=np.linspace(0, self.eta_end, self._points(160)))

    def unreleased_buffer(self) -> pd.DataFrame:
        """Eq. 4.1 with eta still required in a crisis, which is a plain rise in requirements."""
        eta = np.linspace(0, self.eta_end, self._points(160))
        return experiments.path(self.p, kappa1=self.p.kappa1 + eta, kappa2=self.p.kappa2 + eta)

    @cached_property
    def rule(self) -> pd.DataFrame:
        return experiments.path(self.p, ell=np.linspace(0, 0.6, self._points(120)))

    def theory(self) -> dict[str, Claims]:
        """The rows on one bank, which no price impact or rule of selection can touch."""
        return {
            "Figure 2.2": claims.figure_2_2(self.p, self.curves),
            "Section 2.4": claims.proposition_3(self.responses),
            "Appendix B": lemmas.claims(lemmas.cases(self.p)),
        }

    def optimum(self, penalties: tuple[float, float] | None = None) -> Claims:
        """The rows on the best policy, within `p`'s bounds or another range of `penalties`."""
        low, high = penalties or (self.p.phi_min, self.p.phi_max)
        best, identical = (
            {name: experiments.with_penalties(found, low, high) for name, found in each.items()}
            for each in (self.best, self.identical)
        )
        tuned = policy_claims.best_penalties(self.policies, best)
        ranked = policy_claims.best_policy(self.policies, best, identical)
        return tuned | ranked | policy_claims.crossover(best, high)

    def trade_offs(self) -> Claims:
        both, one = self.requirements
        cheaper = policy_claims.cheaper_tool(self.penalty_alone, both, one)
        return cheaper | policy_claims.marginal_returns(self.large, one)

    def market(self) -> dict[str, Claims]:
        """The rows on equilibria at the benchmark's pair of alphas."""
        return {
            "Section 2.2": claims.proposition_2(self.by_q),
            "Figure 3.3": claims.figure_3_3(self.small, self.large),
            "Figure 3.4": claims.figure_3_4(*self.requirements),
            "Section 3.3": self.optimum() | self.trade_offs(),
            "Section 4.3": claims.section_4_3(self.stress_tests()),
            "Section 4.4": claims.section_4_4(self.buffer),
            "Section 4.5": claims.section_4_5(self.rule, self.penalty_alone),
        }
