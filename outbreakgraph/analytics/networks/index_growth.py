"""How the network of index cases grew, beside stochastic scale-free (SSF) networks."""

import igraph
import numpy as np
import pandas as pd
from scipy import stats

from outbreakgraph.analytics.networks import index_cases

_LINKS_BETA = (0.05, 0.95)
_FEWEST_WAVE_DAYS = 3


def by_day(edges: pd.DataFrame) -> pd.DataFrame:
    """The nodes and edges that there were by the end of each day."""
    days = pd.date_range(edges["date"].min(), edges["date"].max(), unit="s", name="date")

    def so_far(first_dates: pd.Series) -> pd.Series:
        return first_dates.value_counts().reindex(days, fill_value=0).cumsum()

    ends = edges.melt(id_vars="date", value_vars=["source", "target"], value_name="place")
    nodes = so_far(ends.groupby("place")["date"].min())
    links = so_far(edges.groupby(["source", "target"])["date"].min())
    return pd.DataFrame({"nodes": nodes, "edges": links, "mean_out_degree": links / nodes})


def caps(network: igraph.Graph) -> tuple[int, int]:
    """The most nodes a day and links a node: the mean plus one deviation, of degree and of out-degree."""

    def cap(degrees: list[int]) -> int:
        return max(int(np.mean(degrees) + np.std(degrees)), 1)

    return cap(network.degree()), cap(network.outdegree())


def scale_free(
    nodes: int, days: int, nodes_a_day: int, links_a_node: int, seed: tuple[int, ...]
) -> tuple[np.ndarray, dict[str, float]]:
    """One SSF network's mean out-degree by day, and its final shape.

    Day t adds a Beta(t/T, 1 − t/T) share of the daily cap, with t taken at midday because both ends
    are degenerate. The last day adds any nodes still lacking. Sources are chosen by their degree.
    """
    random = np.random.default_rng(seed)
    midday = (np.arange(days) + 0.5) / days
    added = (nodes_a_day * random.beta(midday, 1 - midday)).astype(int)
    nodes_by_day = np.minimum(2 + np.cumsum(added), nodes)
    nodes_by_day[-1] = nodes
    links_wanted = np.maximum((links_a_node * random.beta(*_LINKS_BETA, nodes)).astype(int), 1)
    ends = [0, 1]  # of every link, so that a node is listed as often as its degree
    edges_by_size = [0, 0, 1]  # when there were no nodes, one, two, and so on
    for node in range(2, nodes):
        sources: set[int] = set()
        while len(sources) < min(links_wanted[node], node):
            sources.add(ends[int(random.random() * len(ends))])
        for source in sorted(sources):
            ends += [source, node]
        edges_by_size.append(len(ends) // 2)
    network = igraph.Graph(nodes, np.reshape(ends, (-1, 2)).tolist(), directed=True)
    mean_out_degree = np.array(edges_by_size)[nodes_by_day] / nodes_by_day
    return mean_out_degree, index_cases.shape(network)


def beside_scale_free(growth: pd.DataFrame, out_degrees: list[np.ndarray]) -> pd.DataFrame:
    """Add to `by_day` the SSF networks' mean out-degree, and their central 95%."""
    low, high = np.quantile(out_degrees, [0.025, 0.975], axis=0)
    return growth.assign(scale_free=np.mean(out_degrees, axis=0), low=low, high=high)


def mann_whitney(growth: pd.DataFrame) -> dict[str, float]:
    """The paper's test of whether the real mean out-degree differs from the SSF one."""
    test = stats.mannwhitneyu(growth["mean_out_degree"], growth["scale_free"])
    return {"mann_whitney_u": test.statistic, "mann_whitney_p": test.pvalue}


def curve_fits(values: np.ndarray) -> dict[str, float]:
    """The adjusted R² of each of the paper's curves through a daily series."""
    day = np.arange(1.0, len(values) + 1)
    return {
        "linear": _adjusted_r_squared(day, values, order=1),
        "logarithmic": _adjusted_r_squared(np.log(day), values, order=1),
        "exponential": _adjusted_r_squared(day, values, order=1, through_logs=True),
        "polynomial 2": _adjusted_r_squared(day, values, order=2),
        "polynomial 3": _adjusted_r_squared(day, values, order=3),
        "polynomial 4": _adjusted_r_squared(day, values, order=4),
    }


def _adjusted_r_squared(
    x: np.ndarray, values: np.ndarray, *, order: int, through_logs: bool = False
) -> float:
    """Of a polynomial in x. NaN if the values are too few for it, or all the same."""
    count = len(values)
    if count <= order + 1 or not np.ptp(values) > 0:
        return np.nan
    if through_logs:
        fitted = np.exp(np.polynomial.Polynomial.fit(x, np.log(values), order)(x))
    else:
        fitted = np.polynomial.Polynomial.fit(x, values, order)(x)
    unexplained = np.mean((values - fitted) ** 2) / values.var()
    return 1 - unexplained * (count - 1) / (count - order - 1)


def delay_days(nodes: np.ndarray) -> float:
    """How much later the last place was reached than if the first wave had kept growing exponentially.

    The first wave ends where the longest pause begins. NaN if it is too short to have a trend.
    """
    growth_days = np.flatnonzero(np.diff(nodes, prepend=0))
    if len(growth_days) < _FEWEST_WAVE_DAYS:
        return np.nan
    longest_pause = np.diff(growth_days).argmax()
    wave = growth_days[: longest_pause + 1]
    if len(wave) < _FEWEST_WAVE_DAYS:
        return np.nan
    rate, intercept = np.polyfit(wave, np.log(nodes[wave]), 1)
    day_without_pause = (np.log(nodes[-1]) - intercept) / rate
    return float(round(growth_days[-1] - day_without_pause))
