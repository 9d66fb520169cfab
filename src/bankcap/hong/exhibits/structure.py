"""The experiments of Section 5.6: random and core–periphery networks with fire sales."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import cvxpy as cp
import numpy as np
import pandas as pd

from bankcap.hong import generators
from bankcap.hong.api import solve
from bankcap.hong.economy import market_of
from bankcap.hong.formulations import rows
from bankcap.hong.formulations.backend import solve_program
from bankcap.hong.model import Problem, worst
from bankcap.hong.network import Array, Network
from bankcap.hong.parameters import FireSales, Goal
from bankcap.hong.results import Solution

BANKS, TAIL, TARGET = 20, 0.1, 0.2  # Table 5.1, with γ as a share of total debt
CORE, PERIPHERY = 10, 90
EVEN_LINKS = (0.1, 0.1, 0.1, 0.1)
TABLE_THETA, TABLE_GAMMA = 2.778e-5, 20.0  # Table 5.1's, with its γ read as money, not percent
PROGRAM_SCENARIOS = 200  # in program 5.28, which is slow

Ratios = Array
"""Capital in percent of debt: a row for each draw and a column for each bank."""


def price_impact(total_debt: float) -> float:
    """θ by the formula after Table 5.1."""
    return 1 / (3 * total_debt)


@dataclass(frozen=True)
class Reading:
    """One way to read the parameters. The defaults are for a total debt of 1,000."""

    theta: tuple[float, ...]
    gamma: float = TARGET * 1000
    alpha: float = TAIL
    interbank: float = 0.2  # a_g

    def times(self, factor: float) -> "Reading":
        return replace(self, theta=tuple(factor * theta for theta in self.theta))

    @property
    def sales(self) -> FireSales:
        weights = np.repeat([[0.2, 0.8], [0.8, 0.2]], [CORE, PERIPHERY], axis=0)
        return FireSales(self.theta, weights if len(self.theta) == 2 else None)


HOMOGENEOUS = Reading((price_impact(100 * BANKS),), TARGET * 100 * BANKS)  # by the text's formulas
ONE_ASSET = Reading((price_impact(1000),))  # the same
TWO_ASSETS = Reading((0.578e-6, 2.720e-6))
STEEPEST = 400  # about the most by which Assumption 1 lets those two impacts be multiplied
TWO_ASSETS_SHOWN = replace(TWO_ASSETS.times(STEEPEST), gamma=TABLE_GAMMA)  # in Figures 5.7 and 5.8


def table_5_1(seed: int, scenarios: int) -> dict[str, float]:
    """The fixed parameters, as the experiments use them."""
    network = generators.random_network(np.random.default_rng(seed), BANKS, 1)
    return {
        "Banks": network.size,
        "Scenarios": scenarios,
        "Debt of each bank": float(network.debt.mean()),
        "Tail": TAIL,
        "Risk limit (% of total debt)": 100 * TARGET,
        "Price impact": price_impact(network.debt.sum()),
        "Mean log return": generators.MU,
        "Deviation of log returns": generators.SIGMA,
        "Correlation": generators.RHO,
    }


def diversification(
    seed: int,
    scenarios: int,
    networks: int,
    gap: float,
    *,
    creditors: Iterable[int] = range(1, BANKS),
    reading: Reading = HOMOGENEOUS,
) -> pd.DataFrame:
    """Risk without capital, and optimal capital, in percent of debt: a row for each network."""
    returns = generators.lognormal_returns(np.random.default_rng(seed), scenarios, BANKS)
    table = []
    for d_g in creditors:
        for draw in range(networks):
            rng = np.random.default_rng([seed, d_g, draw])
            network = generators.random_network(rng, BANKS, d_g, reading.interbank)
            problem = Problem(network, returns, Goal(reading.alpha, reading.gamma), reading.sales)
            found, risk = solve(problem, gap=gap), problem.risk(np.zeros(BANKS))
            debt = network.debt.sum()
            table.append((d_g, 100 * risk / debt, 100 * found.objective / debt, found.gap))
    return pd.DataFrame(table, columns=["Creditors", "Risk", "Capital", "Gap"])


class CorePeriphery:
    """Optimal capital under any reading. All share their returns, and each is solved once."""

    def __init__(self, seed: int, scenarios: int, draws: int, gap: float) -> None:
        self.seed, self.scenarios, self.draws, self.gap = seed, scenarios, draws, gap
        self._solved: dict[tuple[Reading, int, bool], Solution] = {}

    def _economy(self, reading: Reading, draw: int, even: bool = False) -> tuple[Network, Array]:
        rng = np.random.default_rng([self.seed, draw])
        returns = generators.lognormal_returns(rng, self.scenarios, CORE + PERIPHERY)
        links = EVEN_LINKS if even else generators.LINK_PROBABILITIES
        return generators.core_periphery(rng, CORE, PERIPHERY, links, reading.interbank), returns

    def solution(self, reading: Reading, draw: int = 0, even: bool = False) -> Solution:
        if (key := (reading, draw, even)) not in self._solved:
            goal = Goal(reading.alpha, reading.gamma)
            problem = Problem(*self._economy(*key), goal, reading.sales)
            self._solved[key] = solve(problem, gap=self.gap)
        return self._solved[key]

    def first(self, reading: Reading, even: bool = False) -> Ratios:
        """The first draw alone, as the thesis reports one."""
        return ratios(self.solution(reading, 0, even))[None]

    def every(self, reading: Reading) -> Ratios:
        return np.array([ratios(self.solution(reading, draw)) for draw in range(self.draws)])

    def by_program(self, reading: Reading) -> Ratios:
        """Each draw by eq. 5.28 on the rows of eq. 5.15, which does not need Assumption 1."""
        economies = (self._economy(reading, draw) for draw in range(self.draws))
        return np.array([
            100 * planned_capital(network, returns[:PROGRAM_SCENARIOS], reading) / network.debt
            for network, returns in economies
        ])  # fmt: skip

    def table(self) -> pd.DataFrame:
        """Every reading solved so far, on its first draw."""
        found = [
            {
                "Assets": len(reading.theta),
                "θ": ", ".join(f"{theta:.3e}" for theta in reading.theta),
                "γ": reading.gamma,
                "α": reading.alpha,
                "Interbank share": reading.interbank,
                **{name: round(mean, 2) for name, mean in group_means(self.first(reading)).items()},
                "Gap": f"{solution.gap:.0e}",
            }
            for (reading, draw, even), solution in list(self._solved.items())
            if not draw and not even
        ]
        return pd.DataFrame(found).sort_values("Assets", kind="stable").set_index("Assets")


def core_periphery(
    readings: Iterable[Reading], seed: int, scenarios: int, draws: int, gap: float
) -> dict[Reading, list[Solution]]:
    """Each draw's optimal capital under each reading."""
    model = CorePeriphery(seed, scenarios, draws, gap)
    return {each: [model.solution(each, draw) for draw in range(draws)] for each in readings}


def planned_capital(network: Network, returns: Array, reading: Reading, kept: float = 1.5) -> Array:
    """Eq. 5.28 on the `kept` times αK scenarios in which sales can raise least."""
    market, count = market_of(network, reading.sales), max(1, reading.alpha * len(returns))
    holdings = returns * network.net_debt
    sold = np.minimum(holdings @ market.weights, 0.5 / market.theta)
    holdings = holdings[worst(-(sold * (1 - market.theta * sold)).sum(axis=1), kept * count)]
    c, nu = cp.Variable(network.size, nonneg=True), cp.Variable()
    found = rows.planner(network, market, holdings, c)
    risk = nu + cp.sum(cp.pos(cp.sum(found.unpaid, axis=1) - nu)) / count
    solve_program(cp.Problem(cp.Minimize(cp.sum(c)), [*found.constraints, risk <= reading.gamma]))
    return np.maximum(0, np.asarray(c.value))


def ratios(solution: Solution) -> Array:
    """Each bank's capital in percent of its debt."""
    return 100 * solution.capital / solution.problem.network.debt


def group_means(values: Ratios) -> dict[str, float]:
    return {"Core": float(values[:, :CORE].mean()), "Periphery": float(values[:, CORE:].mean())}


def by_draw(values: Ratios) -> pd.DataFrame:
    means = [group_means(row[None]) for row in values]
    return pd.DataFrame(means, pd.RangeIndex(1, len(values) + 1, name="Draw")).round(1)
