"""Bank policies sorted by risk and by the state of the economy (Section 4.2)."""

import numpy as np

from bankcap.denicolo.chain import Chain, Nodes
from bankcap.denicolo.model import Mask
from bankcap.denicolo.shocks import Array, Shocks, node_weights
from bankcap.denicolo.statistics import Statistics, intervention

TURN = 0.0352  # the u of an upturn; a downturn has minus this
PANELS = ("Unconditional", "Upturn", "Downturn")
MOMENTS = ("I", "u", "I²", "u²", "I u")  # of investment and the systematic shock
QUARTILES = ("Quartile 1", "Quartile 2", "Quartile 3", "Quartile 4")


def quartile_edges(shocks: Shocks) -> Array:
    """The 25th, 50th, 75th and 100th percentiles of v in the long run."""
    n = len(shocks.Q_v) - 1
    cumulative = node_weights(n + 1).cumsum()
    return shocks.v[np.append(np.searchsorted(cumulative, [0.25, 0.5, 0.75]), n)]


def panels(shocks: Shocks) -> dict[str, Mask]:
    """The shocks that each panel counts."""
    u = shocks.u
    upturn, downturn = (u == u[np.abs(u - level).argmin()] for level in (TURN, -TURN))
    return dict(zip(PANELS, (np.ones(len(u), bool), upturn, downturn), strict=True))


def by_cycle(chain: Chain, values: Statistics) -> Statistics:
    """Each of the values in each panel and quartile, named `value/panel/quartile`.

    Banks in one economy share u, so sorting on u + v sorts on v. A bank on an edge joins the
    higher quartile (docs/errata.md).
    """
    shocks = chain.bank.shocks
    quartile = _quartile(shocks)
    return {
        f"{name}/{panel}/{column}": np.where(in_panel & (quartile == q), x, np.nan)
        for panel, in_panel in panels(shocks).items()
        for q, column in enumerate(QUARTILES)
        for name, x in values.items()
    }


def headings(chain: Chain) -> Statistics:
    """What heads a quartile's column: exp(u + its upper edge)."""
    shocks = chain.bank.shocks
    edge = np.exp(shocks.u + quartile_edges(shocks)[_quartile(shocks)])
    return {"edge": np.broadcast_to(edge, chain.solvent.shape)}


def debt_by_panel(chain: Chain) -> Statistics:
    """Net borrowing by solvent banks. No table sorts it, so it has no quartiles."""
    return {
        f"debt/{panel}": np.where(in_panel & chain.solvent, -chain.chosen[1], np.nan)
        for panel, in_panel in panels(chain.bank.shocks).items()
    }


def lending_moments(chain: Chain) -> Statistics:
    """What the correlation of solvent banks' investment with u is made of."""
    I, u = chain.bank.investment(chain.incoming[0], chain.chosen[0]), chain.bank.shocks.u
    terms = zip(MOMENTS, (I, u, I**2, u**2, I * u), strict=True)
    return {name: np.where(chain.solvent, x, np.nan) for name, x in terms}


def _quartile(shocks: Shocks) -> Nodes:
    return np.searchsorted(quartile_edges(shocks)[:3], shocks.v, side="right")


def interventions_by_shock(chain: Chain) -> Statistics:
    """Corrective actions in a slump, by the sign of v, and in a boom. Each is a percentage of all
    bank-years, so that they can be added (Section 4.3.3).
    """
    u, v, percent = chain.bank.shocks.u, chain.bank.shocks.v, 100.0 * intervention(chain)
    return {
        "intervention/u<0, v>0": percent * ((u < 0) & (v > 0)),
        "intervention/u<0, v<0": percent * ((u < 0) & (v < 0)),
        "intervention/u>0": percent * (u > 0),
    }


def top_state(chain: Chain) -> Statistics:
    """Whether the economy is in its highest state, in percent."""
    u = chain.bank.shocks.u
    return {"top_state_percent": np.broadcast_to(100.0 * (u == u.max()), chain.solvent.shape)}
