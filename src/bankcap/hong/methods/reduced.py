"""The exact optimum without default costs, from a good guess, by a small linear program.

Near the optimum nearly every bank in every scenario has plainly failed or plainly survived, and
nearly every scenario is plainly in or out of the tail. Replacing their max(s, 0) by s or by 0
relaxes eq. 3.9 or 3.11 and lets them be eliminated. Only the open cases stay as variables. Any case
that the solution shows to be misjudged is opened too, until clearing confirms the bound.

In a fire sale a bank has one more kink for each asset, where it starts to sell it, and prices are
replaced by their tangents. The program's duals then prove the bound, through `duals`.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import OptimizeResult, linprog

from bankcap.compiled import entry
from bankcap.hong.economy import market_of
from bankcap.hong.kernels import MAX_SWEEPS, SOLVENT
from bankcap.hong.methods.duals import RoundedSales
from bankcap.hong.methods.search import Search, meet_limit
from bankcap.hong.model import Problem
from bankcap.hong.network import Array, BoolArray, IntArray, Links

MARGIN = 0.1  # the share of the tail's scenarios that starts open on each side of its edge
SALE_ROUNDS = 12
NUDGE = 1 + 1e-10  # so that the solver's rounding does not break the limit


@dataclass(frozen=True)
class Kinks:
    """Some scenarios at one capital. Kink m is what a bank still needs after selling m assets."""

    s: Array  # scenarios × kinks × banks; the last kink is the deficit
    passed: BoolArray  # s > 0
    y: Array  # scenarios × assets × banks: units held
    steepness: Array  # scenarios × assets: the fall in price for each unit of money raised
    losses: Array

    @classmethod
    def at(cls, problem: Problem, c: Array) -> "Kinks":
        network, cleared = problem.network, problem.clear(c)
        s = (network.debt - cleared.assets)[:, None]
        y, steepness = np.empty((len(s), 0, network.size)), np.empty((len(s), 0))
        if problem.sales:
            market = market_of(network, problem.sales)
            q = cleared.prices[:, np.argsort(problem.sales.theta, kind="stable")]
            y, steepness = problem.holdings[:, None] * market.weights.T, market.theta / (2 * q - 1)
            unsold = np.cumsum((q[:, :, None] * y)[:, ::-1], axis=1)[:, ::-1]
            s = np.concatenate([s + unsold, s], axis=1)
        y, steepness = np.ascontiguousarray(y), np.ascontiguousarray(steepness)
        return cls(s, s > (1 - SOLVENT) * network.debt, y, steepness, cleared.losses)


@entry
def _slopes(
    links: Links, passed: BoolArray, y: Array, steepness: Array, rows: IntArray,
    mu: Array, weight: Array, kappa: Array,
) -> None:  # fmt: skip
    """Each row is a scenario, and a kink and bank, or -1 for the loss. Find how its value rises
    with each bank's need for cash (μ), its shortfall (`weight`) and each asset's sales (κ)."""
    (first, creditor, share), (assets, size) = links, y.shape[1:]
    gain, sold_out = np.empty(assets), np.empty(assets)
    for row in range(len(rows)):
        w, kink, bank = rows[row, 0], rows[row, 1], rows[row, 2]
        for _ in range(MAX_SWEEPS):
            change = 0.0
            for m in range(assets):
                gain[m], sold_out[m] = 0.0, 0.0
            for i in range(size):
                above, total = 1.0 if bank < 0 else 0.0, 0.0
                for k in range(first[i], first[i + 1]):
                    above += share[k] * mu[row, creditor[k]]
                weight[row, i] = above
                for m in range(assets, -1, -1):
                    below, t = kappa[row, m - 1] if m else 0.0, passed[w, m, i]
                    total += t * (above - below) + (i == bank and m == kink)
                    if m:
                        gain[m - 1] += y[w, m - 1, i] * (total + t * below)
                        sold_out[m - 1] += y[w, m - 1, i] * t
                    above = below
                change, mu[row, i] = max(change, abs(total - mu[row, i])), total
            for m in range(assets):
                value = steepness[w, m] * gain[m] / (1 + steepness[w, m] * sold_out[m])
                change, kappa[row, m] = max(change, abs(value - kappa[row, m])), value
            if change < 1e-12:
                break


def _near_tail(problem: Problem, losses: Array) -> tuple[IntArray, int]:
    """The scenarios in or near the tail, worst first, and how many of them are plainly in it."""
    order, count = np.argsort(-losses, kind="stable"), problem.tail_count
    if count >= len(order):
        return order, len(order)
    reached = np.cumsum(problem.mass[order])
    near = np.searchsorted(reached, count + MARGIN * count) + 1
    sure = np.searchsorted(reached, count - MARGIN * count, side="right")
    return order[: near + 3], max(0, int(sure) - 3)


class Reduction:
    """Which kinks and scenarios are open, and which scenarios are plainly in the tail."""

    def __init__(self, problem: Problem, guess: Array, width: Array) -> None:
        self.problem, self.guess = problem, guess
        ranked, sure = _near_tail(problem, problem.losses(guess))
        self.in_tail, self.open_scenarios = np.zeros((2, len(problem.returns)), bool)
        self.in_tail[ranked[:sure]], self.open_scenarios[ranked[sure:]] = True, True
        s = Kinks.at(problem.restricted(ranked), guess).s
        self.open = np.zeros((len(problem.returns), *s.shape[1:]), bool)
        self.open[ranked] = abs(s) < width
        # The thresholds next to a bank's capital start open. In a fire sale each costs a dense row.
        for side in (s[:sure, -1], -s[:sure, -1]):
            nearest = np.argsort(np.where(side > 0, side, np.inf), axis=0)[
                : 1 if problem.sales else 2
            ]
            self.open[ranked[nearest], -1, np.arange(len(guess))] = True

    @property
    def kept(self) -> IntArray:
        return np.flatnonzero(self.in_tail | self.open_scenarios)

    def solve(self, seconds: float) -> tuple[float, Array] | None:
        """A lower bound, and the relaxation's capital. Variables: c − guess, open kinks, u, ν."""
        kept, size = self.kept, len(self.guess)
        part, opened = self.problem.restricted(kept), self.open[kept]
        kinks, cases = Kinks.at(part, self.guess), np.argwhere(opened)
        # Rows: each open kink's argument, then each kept scenario's loss.
        totals = np.column_stack([np.arange(len(kept)), np.full((len(kept), 2), -1)])
        rows = np.ascontiguousarray(np.vstack([cases, totals]), dtype=np.int64)
        scenario, is_loss = rows[:, 0], rows[:, 2] < 0
        mu, weight = np.zeros((2, len(rows), size))
        kappa, sure = np.zeros((len(rows), kinks.y.shape[1])), kinks.passed & ~opened
        _slopes(part.network.links, sure, kinks.y, kinks.steepness, rows, mu, weight, kappa)
        is_open = ~is_loss | self.open_scenarios[kept][scenario]
        among = _among_open(scenario, cases, weight, kappa)
        now = kinks.s[opened]
        constant = np.append(now, kinks.losses) - among @ (now * kinks.passed[opened])
        slope = mu if part.sales else mu * part.returns[scenario]
        spare = sparse.csr_array((len(rows), int(is_open.sum()) - len(cases)))
        blocks = [sparse.csr_array(-slope), among, spare, sparse.csr_array(-1.0 * is_loss[:, None])]
        excess = sparse.hstack(blocks, "csr")
        limited = excess[is_open] - sparse.eye_array(int(is_open.sum()), excess.shape[1], k=size)
        mass = part.mass[scenario]
        risk = excess.T @ (~is_open * mass / part.tail_count)
        risk[size + len(cases) : -1] += mass[is_open & is_loss] / part.tail_count
        risk[-1] += 1
        base = (mass * constant)[~is_open].sum() / part.tail_count
        found = self._minimise(limited, -constant[is_open], risk, base, seconds)
        if not found.success:
            return None
        price, c = part.goal.risk_price or 0.0, np.maximum(part.least, self.guess + found.x[:size])
        if not part.sales:
            return found.fun + self.guess.sum() + price * base, c
        duals = -found.ineqlin.marginals
        price = price if part.goal.risk_limit is None else duals[-1]
        prices = price * mass / part.tail_count
        prices[is_open] = duals[: is_open.sum()]
        return _sale_bound(part, scenario, prices, price, mu, kappa), c

    def _minimise(
        self, rows: sparse.csr_array, limits: Array, risk: Array, base: float, seconds: float
    ) -> OptimizeResult:
        goal, size = self.problem.goal, len(self.guess)
        cost, bounds = (goal.risk_price or 0.0) * risk, np.tile([0.0, np.inf], (len(risk), 1))
        cost[:size] += 1
        # No bank needs more than capital that would pay its whole debt in its worst scenario.
        bounds[:size, 1] = self.problem.network.debt / self.problem.returns.min(axis=0, initial=1)
        bounds[:size] += self.problem.least[:, None]
        bounds[:size] -= self.guess[:, None]
        if goal.risk_limit is not None:
            rows = sparse.vstack([rows, sparse.csr_array(risk[None])])
            limits = np.append(limits, goal.risk_limit - base)
        options = {"time_limit": seconds, "presolve": False}
        return linprog(cost, rows, limits, bounds=bounds, options=options)

    def open_misjudged(self, c: Array, losses: Array) -> bool:
        """Open whatever is otherwise at `c` than at the guess. Say whether there was any."""
        before = self.open.sum() + self.open_scenarios.sum()
        tail = np.zeros_like(self.in_tail)
        tail[self.problem.worst(losses)] = True
        self.open_scenarios |= (tail & (losses > 0) & ~self.in_tail) | (self.in_tail & ~tail)
        self.open_scenarios |= self.in_tail & (losses == 0)
        part = self.problem.restricted(self.kept)
        self.open[self.kept] |= Kinks.at(part, c).passed != Kinks.at(part, self.guess).passed
        return bool(self.open.sum() + self.open_scenarios.sum() > before)


def _among_open(
    scenario: IntArray, cases: IntArray, weight: Array, kappa: Array
) -> sparse.csr_array:
    """The slope of each row in each open kink of its scenario."""

    def members(places: IntArray) -> sparse.csr_array:
        ones = np.ones(len(places)), (np.arange(len(places)), places)
        return sparse.csr_array(ones, shape=(len(places), scenario.max() + 1))

    row, case = (members(scenario) @ members(cases[:, 0]).T).nonzero()
    kink, bank, padded = cases[case, 1], cases[case, 2], np.pad(kappa, ((0, 0), (1, 1)))
    above = np.where(kink == kappa.shape[1], weight[row, bank], padded[row, kink + 1])
    return sparse.csr_array((above - padded[row, kink], (row, case)), (len(scenario), len(cases)))


def _sale_bound(
    part: Problem, scenario: IntArray, prices: Array, price: float, mu: Array, kappa: Array
) -> float:
    """Weigh the rows' slopes by their dual `prices`, for marginal values that fit the optimum."""
    if price <= 0:
        return 0.0
    tail = np.maximum(prices[-len(part.returns) :], 0)
    shares = np.divide(prices, tail[scenario], out=np.zeros_like(prices), where=tail[scenario] > 0)
    mix = sparse.csr_array((shares, (scenario, np.arange(len(scenario)))))
    duals = RoundedSales(part, np.zeros(part.network.size))
    duals.mu, duals.kappa = np.maximum(0, mix @ mu), mix @ kappa
    Q = np.minimum(tail / price, part.mass / part.tail_count)
    return duals.bound(Q / max(1, Q.sum()), price)


def run(search: Search, problem: Problem, guess: Array, width: Array) -> None:
    """Finish from `guess`, where kinks within `width` of zero are in doubt."""
    reduction, rounds = Reduction(problem, guess, width), 0
    while not search.done and (found := reduction.solve(search.seconds_left)):
        (bound, c), rounds, before = found, rounds + 1, search.gap
        search.prove(bound)
        losses = search.offer(np.where(c > search.least, c * NUDGE, c))
        if search.done:
            return
        changed = reduction.open_misjudged(c, losses)
        if problem.goal.risk_limit is not None and (problem.sales or not changed):
            search.offer(meet_limit(problem.restricted(reduction.kept), c, search.tolerance))
        if problem.sales and not changed and search.gap < before / 2:
            reduction.guess = c  # take the tangents again
        elif not changed:
            return
        if problem.sales and rounds == SALE_ROUNDS:
            return
