"""Drawings of a network, and the figures that `clear` and `capital` write."""

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from bankcap.hong.network import Array, Network
from bankcap.hong.plots import MOST_BARS
from bankcap.hong.results import Clearing, Risk, Solution
from bankcap.report import style
from bankcap.report.canvas import bank_label

MOST_DRAWN, MOST_NAMED, MOST_LINKS = 150, 12, 400


def _draw(network: Network, amounts: Array, what: str, debt: Array) -> Figure:
    """Area is `amounts`, and colour is that as a share of `debt`. Arrows point at creditors."""
    shown = np.lexsort((-debt, -amounts))[:MOST_DRAWN]
    debts, amounts, debt = network.debts[np.ix_(shown, shown)], amounts[shown], debt[shown]
    graph = nx.from_numpy_array(debts, create_using=nx.DiGraph)
    count, links = len(shown), sorted(graph.edges, key=lambda link: -debts[link])[:MOST_LINKS]
    places = nx.circular_layout(graph) if count <= MOST_NAMED else _layout(graph)
    sizes = 12 + min(1400, 50_000 / count) * amounts / (amounts.max() or 1)
    figure, ax = style.subplots(height=5.6, width=7.5)
    widths = [0.3 + 1.7 * debts[link] / debts.max() for link in links]
    _arrows(ax, np.array([[places[i], places[j]] for i, j in links]).reshape(-1, 2, 2), widths)
    percent = 100 * amounts / np.where(debt > 0, debt, 1)
    nodes = nx.draw_networkx_nodes(
        graph, places, ax=ax, node_size=sizes, node_color=percent, cmap="YlGnBu", vmin=0,
        vmax=percent.max() or 1, edgecolors="#444444", linewidths=0.5,
    )  # fmt: skip
    for place in range(min(count, MOST_NAMED)):
        ax.annotate(
            bank_label(network.names[shown[place]]), places[place], ha="center", fontsize=8,
            xytext=(0, 3 + np.sqrt(sizes[place]) / 2), textcoords="offset points",
            path_effects=[withStroke(linewidth=2, foreground="white")],
        )  # fmt: skip
    figure.colorbar(nodes, ax=ax, shrink=0.6, label=f"{what} (% of the bank's debt)")
    title = f"Area shows {what.lower()}; arrows point from debtor to creditor"
    if count < network.size or len(links) < graph.number_of_edges():
        title += (
            f"\n{count} of {network.size:,} banks, and the {len(links)} largest debts among them"
        )
    ax.set_title(title)
    ax.margins(0.1)
    ax.set_axis_off()
    return figure


def _arrows(ax: Axes, ends: Array, widths: list[float]) -> None:
    """Bowed lines, each with a head past its middle. A patch for each would take seconds."""
    start, along = ends[:, :1], ends[:, 1:] - ends[:, :1]
    t = np.linspace(0, 1, 11)[:, None]
    curves = start + t * along + 0.16 * t * (1 - t) * along[..., ::-1] * [1, -1]
    ax.add_collection(LineCollection(list(curves), colors="#AAAAAA", linewidths=widths, zorder=1))
    heading = curves[:, 7] - curves[:, 5]
    heading /= np.linalg.norm(heading, axis=1, keepdims=True) + 1e-12
    ax.quiver(
        *curves[:, 6].T, *heading.T, color="#777777", angles="xy", pivot="middle", units="inches",
        scale=13, width=0.011, headwidth=5, headlength=7, headaxislength=7, zorder=1,
    )  # fmt: skip


def _layout(graph: nx.DiGraph) -> dict[int, Array]:
    """Linked banks lie near each other. The rest are three links apart, so that none flies off."""
    steps = dict(nx.all_pairs_shortest_path_length(graph.to_undirected(), cutoff=3))
    distances = {i: {j: steps[i].get(j, 3) for j in graph} for i in graph}
    return nx.kamada_kawai_layout(graph, dist=distances)


def bar_chart(result: Clearing | Solution | Risk) -> Figure:
    figure, ax = style.subplots(height=1.2 + 0.25 * min(MOST_BARS, len(result.to_frame())))
    result.plot(ax)
    return figure


def capital_network(solution: Solution) -> Figure:
    """The network, with each bank sized by its required capital."""
    debt = solution.to_frame()["debt"].to_numpy()
    return _draw(solution.problem.network, solution.capital, "Required capital", debt)


def capital_figures(solution: Solution) -> dict[str, Figure]:
    return {"capital": bar_chart(solution), "network": capital_network(solution)}


def clearing_figures(result: Clearing) -> dict[str, Figure]:
    unpaid, debt = (result.banks[column].to_numpy() for column in ("shortfall", "debt"))
    return {
        "shortfalls": bar_chart(result),
        "network": _draw(result.network, unpaid, "Unpaid debt", debt),
    }
