"""What the paper says in words, checked. Each function answers one exhibit's rows.

The rankings of regimes in Sections 4.2 and 4.3 are in `rankings`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from bankcap.denicolo.averages import average, distribution
from bankcap.denicolo.chain import Chain
from bankcap.denicolo.exhibits.comparisons import NOISE
from bankcap.denicolo.exhibits.layout import CAPITAL, FREE, LIQUIDITY, REGIMES
from bankcap.denicolo.exhibits.policies import LOANS, against
from bankcap.denicolo.shocks import Shocks
from bankcap.denicolo.statistics import at_bounds
from bankcap.denicolo.three_period import ThreePeriods
from bankcap.report import Claim

Claims = dict[str, Claim]


def _listed(values: Iterable[float], digits: int = 2) -> str:
    return ", ".join(f"{round(x, digits) + 0.0:.{digits}f}" for x in values)


def section_1(chain: Chain) -> Claims:
    """Footnote 10, in every state that an unregulated bank can reach."""
    exits, in_debt = ~chain.solvent, chain.incoming[1] < 0
    count = (exits & in_debt).sum()
    evidence = f"Of {exits.sum():,} reachable states with default, {count:,} have bonds outstanding"
    return {"An unregulated bank in debt never defaults": Claim(count == 0, evidence)}


def appendix_c(chains: Mapping[str, Chain]) -> Claims:
    bounds = ["at_most_loans_percent", "at_least_bonds_percent", "at_most_bonds_percent"]
    shares = [average(at_bounds(chains[name]), distribution(chains[name])) for name in REGIMES]
    most = pd.DataFrame(shares)[bounds].max()
    evidence = (
        "Most bank-years in any regime (%) at the top loan node, the lowest bond node and the "
        f"highest: {_listed(most, 1)}"
    )
    return {"The bounds of the grid never bind": Claim(most.max() < NOISE, evidence)}


def figure_2(least_bonds: pd.DataFrame) -> Claims:
    capital_tighter = least_bonds["Capital"] > least_bonds["Collateral"]
    typical = least_bonds.iloc[np.abs(least_bonds.index - LOANS).argmin()]
    return {
        "Neither set contains the other": Claim(
            capital_tighter.any() and not capital_tighter.all(),
            f"The capital rule is tighter on {capital_tighter.mean():.0%} of the range of loans",
        ),
        "The two requirements restrict the bank": Claim(
            typical["Collateral"] < min(typical["Capital"], typical["Liquidity"]),
            f"Fewest bonds at L=4.7 under collateral, capital, liquidity: {_listed(typical)}",
        ),
    }


def figure_3(shocks: Shocks, leeway: float = 1.0) -> Claims:
    factors = np.column_stack([shocks.u, shocks.v])
    (Z_u, Z_v), (D_u, D_v) = (np.corrcoef(x, factors.T)[0, 1:] for x in (shocks.Z, shocks.D))
    return {
        "Returns are procyclical": Claim(Z_u > 0, f"Correlation over the nodes {Z_u:.2f}"),
        "Deposits are countercyclical": Claim(D_u < 0, f"Correlation over the nodes {D_u:.2f}"),
        "Returns fall with v": Claim(Z_v < 0, f"Correlation over the nodes {Z_v:.2f}"),
        "Deposits hardly depend on v": Claim(
            abs(D_v) < 0.1 * leeway, f"Correlation over the nodes {D_v:.2f}"
        ),
    }


def figure_4(policies: Mapping[str, pd.DataFrame]) -> Claims:
    by_u = against("u", policies)
    growth, debt = by_u["growth"], -by_u["bonds"]

    def rises(regime: str) -> Claim:
        slopes = [np.polyfit(by_u.index, x[regime], 1)[0] for x in (growth, debt)]
        return Claim(min(slopes) > 0, f"Slopes in u of loan growth and debt: {_listed(slopes, 1)}")

    def never_below(higher: pd.Series, lower: pd.Series, what: str) -> Claim:
        gap = higher - lower
        return Claim(gap.min() > -NOISE and gap.max() > NOISE, f"{what}, by u: {_listed(gap)}")

    return {
        "Unregulated lending and debt rise with u": rises(FREE),
        "With k=4%, lending and debt rise with u": rises(CAPITAL),
        "k=4% raises lending at every u": never_below(growth[CAPITAL], growth[FREE], "Rise"),
        "k=4% lowers debt at every u": never_below(debt[FREE], debt[CAPITAL], "Fall"),
        "ℓ=20% lowers lending at every u": never_below(growth[CAPITAL], growth[LIQUIDITY], "Fall"),
        "ℓ=20% lowers debt at every u": never_below(debt[CAPITAL], debt[LIQUIDITY], "Fall"),
    }


def conditions(model: ThreePeriods) -> Claims:
    """Section 3's conditions against direct maximisation.

    Eqs. 32 and 33 have no lam or beta, so they are tried where those drop out: on a bank with so
    many deposits that it fails in the bad state, and on one with so few that it survives.
    """

    def agrees(condition: float, direct: float) -> Claim:
        evidence = f"The condition gives loans of {condition:.4f}, direct maximisation {direct:.4f}"
        return Claim(abs(condition / direct - 1) < 1e-5, evidence)

    by_survival = {}
    for D in 100.0, 0.01:
        case = replace(model, lam=0.0, beta=1 / (1 + model.r_f), D=D)
        L, B = case.maximise(ell=0.2)
        survives = bool(case.bad_state_equity(L, B) > 0)
        by_survival[survives] = agrees(case.under_liquidity_as_printed(survives), L)
    return {
        "Equation 30": agrees(model.under_collateral(), model.maximise()[0]),
        "Equation 31": agrees(model.under_capital(0.04), model.maximise(0.04)[0]),
        "Equation 32": by_survival[False],
        "Equation 33": by_survival[True],
    }


def possibilities(model: ThreePeriods) -> Claims:
    """What Section 3 says can happen. One example proves each."""
    free, mild, strict = (model.maximise(k)[0] for k in (None, 0.04, 0.3))
    liquid = model.maximise(0.04, 0.2)[0]
    return {
        "A mild requirement can raise lending": Claim(
            mild > free > strict,
            f"Loans unregulated, at k=4%, at k=30%: {_listed([free, mild, strict])}",
        ),
        "A liquidity rule can lower lending": Claim(
            liquid < mild, f"Loans at k=4%, and with ℓ=20%: {_listed([mild, liquid])}"
        ),
    }
