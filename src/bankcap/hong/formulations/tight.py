"""The default-cost rows of eqs. 4.3 and 4.16, restated so that their relaxation is tight."""

import cvxpy as cp
import numpy as np
from scipy import sparse

from bankcap.hong.formulations.rows import Rows, by_scenario
from bankcap.hong.model import Problem
from bankcap.hong.network import Array


def default_costs(problem: Problem, c: cp.Variable, y: cp.Expression, cap: Array) -> Rows:
    """A failed bank leaves unpaid its deficit e, plus its default cost.

    Every big M is the pair's own deficit at the least capital, so a bank that is solvent in a
    scenario even then has nothing left to decide there.
    """
    network, own = problem.network, problem.own
    bare = problem.clear(problem.least)
    p_bar = np.tile(network.debt, (len(problem.returns), 1))
    x, e = cp.Variable(p_bar.shape, boolean=True), cp.Variable(p_bar.shape, nonneg=True)
    unpaid = cp.Variable(p_bar.shape, nonneg=True)
    a = y + (p_bar - unpaid) @ sparse.csr_array(network.shares)
    constraints = [x <= bare.defaulted.astype(float), *_thresholds(problem, c, x)]
    spill: cp.Expression | float = 0.0  # assets lost to the failure of others
    own_spill: cp.Expression | float = 0.0  # the same, where the bank itself fails
    kept = np.ones_like(p_bar)
    if problem.cross.size:
        a_bar = problem.returns * (problem.invested + cap) + network.claims
        for j, costs in enumerate(problem.cross.T):
            w = cp.Variable(p_bar.shape)  # a_i·x_j
            constraints += [
                w >= by_scenario(x[:, j], bare.assets),
                w >= a - a_bar + by_scenario(x[:, j], a_bar),
            ]
            spill = spill + w @ np.diag(costs)
        kept = 1 - bare.defaulted @ problem.cross.T
        own_spill = cp.pos(spill - cp.multiply((1 - kept) * a_bar, 1 - x)) @ np.diag(own)
    constraints += [
        e >= p_bar - a + spill,
        e <= cp.multiply(np.maximum(0, p_bar - kept * bare.assets), x),
        unpaid >= x @ np.diag(own * network.debt) + e @ np.diag(1 - own) + own_spill,
    ]
    return Rows(p_bar - unpaid, unpaid, constraints)


def _thresholds(problem: Problem, c: cp.Variable, x: cp.Variable) -> list[cp.Constraint]:
    """Below the capital that it would need even if paid in full, a bank surely fails."""
    constraints, least = [], problem.least
    for i, needs in enumerate((problem.invested * (1 / problem.returns - 1)).T):
        order = np.argsort(-needs, kind="stable")[: (needs > least[i]).sum()]
        if len(order) < 2:
            continue
        below = cp.Variable(len(order), boolean=True)
        steps = -np.diff(needs[order], append=least[i])
        enough = c[i] >= least[i] + steps @ (1 - below)
        constraints += [below[1:] <= below[:-1], enough, x[order, i] >= below]
    return constraints
