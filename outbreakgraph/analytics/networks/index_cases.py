"""The network of index cases (Singh and Singh 2020): its shape, its exporters and its communities."""

import igraph
import numpy as np
import pandas as pd
from scipy import optimize, special


def as_network(edges: pd.DataFrame) -> igraph.Graph:
    """One directed link for each pair, however many cases it carried."""
    return igraph.Graph.TupleList(
        edges[["source", "target"]].drop_duplicates().to_numpy().tolist(), directed=True
    )


def shape(network: igraph.Graph) -> dict[str, float]:
    """Density is over unordered pairs, as in the paper. Paths are directed, among pairs that have one."""
    nodes, edges = network.vcount(), network.ecount()
    reach = np.array(network.eccentricity(mode="out"))
    return {
        "nodes": nodes,
        "edges": edges,
        "density": 2 * edges / (nodes * (nodes - 1)),
        "mean_degree": 2 * edges / nodes,
        "max_out_degree": max(network.outdegree()),
        "max_in_degree": max(network.indegree()),
        "exporters": np.count_nonzero(network.outdegree()),
        "clustering": network.as_undirected().transitivity_avglocal_undirected(mode="zero"),
        "path_length": network.average_path_length(directed=True, unconn=True),
        "diameter": reach.max(),
        "radius": reach[reach > 0].min(),
    }


def power_law(degrees: np.ndarray) -> dict[str, float]:
    """The exponent of P(k), by the paper's straight line on log-log axes, and by maximum likelihood
    for a discrete power law from k = 1, which is the sounder of the two."""
    values, counts = np.unique(degrees, return_counts=True)
    least_squares = maximum_likelihood = np.nan
    if len(values) > 1:
        least_squares = np.polyfit(np.log(values), np.log(counts), 1)[0]
        mean_log = np.log(degrees).mean()

        def minus_log_likelihood(exponent: float) -> float:
            return exponent * mean_log + np.log(special.zeta(exponent))

        maximum_likelihood = -optimize.minimize_scalar(minus_log_likelihood, bounds=(1.001, 20)).x
    return {
        "power_law_least_squares": least_squares,
        "power_law_maximum_likelihood": maximum_likelihood,
    }


def degree_counts(network: igraph.Graph) -> pd.DataFrame:
    """How many places have each degree."""
    counts = pd.Series(network.degree(), name="degree").value_counts().sort_index()
    return counts.rename("places").reset_index()


def export_potential(edges: pd.DataFrame) -> pd.DataFrame:
    """By nationality: the index cases who were foreign where they arrived, and their share of all such."""
    foreign = edges[edges["nationality"].notna() & (edges["nationality"] != edges["target"])]
    carriers = foreign.groupby("nationality")["cases"].sum()
    carriers = carriers.sort_values(ascending=False, kind="stable").rename_axis("id")
    return pd.DataFrame({"carriers": carriers, "potential": carriers / carriers.sum()})


def girvan_newman(network: igraph.Graph) -> tuple[pd.Series, float]:
    """Each place's community, at the cut of highest modularity, and that modularity."""
    found = network.as_undirected().community_edge_betweenness(directed=False).as_clustering()
    return pd.Series(found.membership, network.vs["name"]), found.modularity


def regions_of_communities(places: pd.DataFrame) -> pd.DataFrame:
    """How many of each community's places lie in each region, and what share of it they are."""
    table = places.groupby(["community", "region"]).size().rename("places").reset_index()
    community_size = table.groupby("community")["places"].transform("sum")
    return table.assign(share=table["places"] / community_size)
