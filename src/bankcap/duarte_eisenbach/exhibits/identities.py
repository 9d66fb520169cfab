"""What Section 2 says of its own formulas, checked on a random system.

These claims are algebra. They are true or false of any balance sheets, so they need no filings.
"""

from dataclasses import replace

import numpy as np

from bankcap.duarte_eisenbach.model import Array, System, factors
from bankcap.duarte_eisenbach.parameters import PRICE_IMPACTS, UNIFORM_SHOCK, Parameters
from bankcap.duarte_eisenbach.solver import fire_sale
from bankcap.report import Claim

ROUNDING = 1e-10


def random_system(seed: int, banks: int = 40) -> System:
    """Banks that differ in size, portfolio, leverage and target."""
    rng = np.random.default_rng(seed)
    assets = rng.lognormal(0, 1.5, banks)
    return System(
        holdings=assets[:, None] * rng.dirichlet(np.ones(len(PRICE_IMPACTS)), banks),
        equity=assets / rng.uniform(7, 18, banks),
        target=rng.uniform(6, 17, banks),
        speed=0.3,
        impacts=PRICE_IMPACTS.to_numpy(),
        wealth=5 * assets.sum(),
    )


def _equal(left: Array | float, right: Array | float) -> Claim:
    gap = float(np.max(np.abs(np.divide(left, right) - 1)))
    if gap < ROUNDING:
        return Claim(True, f"The two sides agree to a relative {ROUNDING:g}.")
    return Claim(False, f"The two sides differ by up to {gap:.0%} of the second.")


def section_2(system: System) -> dict[str, Claim]:
    """Each printed formula against losses worked out from the banks' sales."""
    f, one_round = UNIFORM_SHOCK, Parameters()
    shock = np.full(len(system.impacts), f)
    sale, parts = fire_sale(system, shock, one_round), factors(system)
    a, ell, lam, w = system.assets, system.impacts, system.speed, system.wealth
    m = system.holdings.sum(axis=0) / a.sum()
    mu, alpha, beta = system.weights / m, parts.size, parts.relative_target
    common = f * parts.relative_size * parts.leverage * lam
    sold = (beta * alpha) @ mu

    matrices = a @ system.weights * ell @ system.weights.T * system.target * a @ system.weights
    eq_7 = common * alpha * beta * (mu @ (m**2 * ell))
    eq_8 = common * m * ((beta * alpha * (mu @ (m**2 * ell))) @ mu)
    eq_9 = f * parts.relative_size * system.target.mean() * lam * a / system.equity
    eq_9 = eq_9 * (mu @ (m**2 * ell * sold))
    connectedness = system.weights @ (system.holdings.sum(axis=0) * ell / w)
    eq_10 = f * np.sum(connectedness * lam * system.target * a) / system.equity.sum()
    alone = np.array([fire_sale(system, only, one_round).aggregate for only in np.diag(shock)])
    alike = replace(
        system,
        holdings=np.tile(system.holdings.mean(axis=0), (len(a), 1)),
        target=np.full(len(a), system.target.mean()),
    )
    spillovers = sale.aggregate * system.equity.sum()
    debt, loss = a - system.equity, f * a
    b = debt / system.equity
    raised = lam * (b - system.target) / (b + 1) * a + system.wanted_sales(loss)
    adjusted = lam * system.target + (1 - lam) * debt / (system.equity - loss)
    return {
        "Sales in two parts give eq. 2's leverage": _equal(
            (debt - raised) / (system.equity - loss), adjusted
        ),
        "Eq. 5 gives total spillovers": _equal(lam / w * matrices @ shock, spillovers),
        "The four factors multiply to AV (eq. 6)": _equal(f * parts.product, sale.aggregate),
        "Eq. 7 is what one bank's sales cause": _equal(eq_7, sale.systemicness),
        "Eq. 8 is AV under a shock to one asset": _equal(eq_8, alone),
        "Eq. 8 is also eq. 6's term for that asset": _equal(eq_8, common * m**2 * ell * sold),
        "Banks' systemicness sums to AV": _equal(eq_7.sum(), sale.aggregate),
        "Assets' systemicness sums to AV": _equal(eq_8.sum(), sale.aggregate),
        "Eq. 9 is one bank's spillover loss": _equal(eq_9, sale.vulnerability),
        "Eq. 10 agrees with eq. 6": _equal(eq_10, f * parts.product),
        "Concentration with identical banks": _equal(
            factors(alike).illiquidity_concentration, float(m**2 @ ell)
        ),
    }
