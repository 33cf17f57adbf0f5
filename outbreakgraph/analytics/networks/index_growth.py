"""How the network of index cases grew, beside stochastic scale-free (SSF) networks."""

import igraph
import numpy as np
import pandas as pd

from outbreakgraph.analytics.networks import index_cases

_LINKS_BETA = (0.05, 0.95)
_FEWEST_WAVE_DAYS = 3


def by_day(edges: pd.DataFrame) -> pd.DataFrame:
    """The nodes and edges that there were by the end of each day."""
    days = pd.date_range(edges["date"].min(), edges["date"].max(), unit="s", name="date")
    firsts = {
        "nodes": edges.melt("date", ["source", "target"]).groupby("value")["date"].min(),
        "edges": edges.groupby(["source", "target"])["date"].min(),
    }
    table = pd.DataFrame(
        {
            name: first.value_counts().reindex(days, fill_value=0).cumsum()
            for name, first in firsts.items()
        }
    )
    return table.assign(mean_out_degree=table["edges"] / table["nodes"])


def caps(network: igraph.Graph) -> tuple[int, int]:
    """The most nodes a day and links a node: the mean plus one deviation, of degree and of out-degree."""
    a_day, a_node = (
        max(int(np.mean(d) + np.std(d)), 1) for d in (network.degree(), network.outdegree())
    )
    return a_day, a_node


def scale_free(
    nodes: int, days: int, a_day: int, a_node: int, seed: tuple[int, ...]
) -> tuple[np.ndarray, dict[str, float]]:
    """One SSF network's mean out-degree by day, and its final shape.

    Day t adds a Beta(t/T, 1 − t/T) share of the daily cap, with t taken at midday because both ends
    are degenerate. The last day adds any nodes still lacking. Sources are chosen by their degree.
    """
    random = np.random.default_rng(seed)
    midday = (np.arange(days) + 0.5) / days
    sizes = np.minimum(2 + np.cumsum((a_day * random.beta(midday, 1 - midday)).astype(int)), nodes)
    sizes[-1] = nodes
    wanted = np.maximum((a_node * random.beta(*_LINKS_BETA, nodes)).astype(int), 1)
    ends, edges_by_size = [0, 1], [0, 0, 1]
    for node in range(2, nodes):
        sources: set[int] = set()
        while len(sources) < min(wanted[node], node):
            sources.add(ends[int(random.random() * len(ends))])
        ends += [end for source in sorted(sources) for end in (source, node)]
        edges_by_size.append(len(ends) // 2)
    network = igraph.Graph(nodes, np.reshape(ends, (-1, 2)).tolist(), directed=True)
    return np.array(edges_by_size)[sizes] / sizes, index_cases.shape(network)


def curve_fits(values: np.ndarray) -> dict[str, float]:
    """The adjusted R² of each of the paper's curves through a daily series."""
    day = np.arange(1.0, len(values) + 1)
    forms = {"linear": (day, 1), "logarithmic": (np.log(day), 1), "exponential": (day, 1)}
    forms |= {f"polynomial {order}": (day, order) for order in (2, 3, 4)}
    fits = dict.fromkeys(forms, np.nan)
    for name, (x, order) in forms.items():
        if len(values) > order + 1 and np.ptp(values) > 0:
            is_exponential = name == "exponential"
            line = np.polynomial.Polynomial.fit(
                x, np.log(values) if is_exponential else values, order
            )(x)
            unexplained = (
                np.mean((values - (np.exp(line) if is_exponential else line)) ** 2) / values.var()
            )
            fits[name] = 1 - unexplained * (len(values) - 1) / (len(values) - order - 1)
    return fits


def delay_days(nodes: np.ndarray) -> float:
    """How much later the last place was reached than if the first wave had kept growing exponentially.

    The first wave ends where the longest pause begins. NaN if it is too short to have a trend.
    """
    grew = np.flatnonzero(np.diff(nodes, prepend=0))
    wave = grew[: np.diff(grew).argmax() + 1] if len(grew) > 1 else grew
    if len(wave) < _FEWEST_WAVE_DAYS:
        return np.nan
    rate, start = np.polyfit(wave, np.log(nodes[wave]), 1)
    return float(round(grew[-1] - (np.log(nodes[-1]) - start) / rate))
