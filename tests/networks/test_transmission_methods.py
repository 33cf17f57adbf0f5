import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from outbreakgraph.analytics.networks import index_cases, index_growth


def test_the_shape_of_a_network_of_index_cases_is_networkxs():
    graph = nx.gnp_random_graph(30, 0.08, seed=2, directed=True)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    found = index_cases.shape(
        index_cases.as_network(
            pd.DataFrame(graph.edges, columns=["source", "target"]).astype("str")
        )
    )
    lengths = [n for _, row in nx.shortest_path_length(graph) for n in row.values() if n]
    assert [
        found[name] for name in ("nodes", "edges", "clustering", "path_length", "diameter")
    ] == pytest.approx(
        [
            len(graph),
            graph.size(),
            nx.average_clustering(graph.to_undirected()),
            np.mean(lengths),
            max(lengths),
        ]
    )


def test_both_fits_find_a_known_power_law():
    exact = np.repeat([1, 2, 4, 8], [64, 16, 4, 1])
    assert index_cases.power_law(exact)["power_law_least_squares"] == pytest.approx(-2)
    drawn = stats.zipf.rvs(2.5, size=20_000, random_state=0)
    assert index_cases.power_law(drawn)["power_law_maximum_likelihood"] == pytest.approx(
        -2.5, abs=0.04
    )


def test_a_pause_in_doubling_is_the_delay_and_curves_fit_their_own_kind():
    assert index_growth.delay_days(np.array([2, 4, 8, 8, 8, 8, 8, 16, 32])) == 4
    fits = index_growth.curve_fits(np.exp(np.arange(20) / 5))
    assert fits["exponential"] == pytest.approx(1) and fits["linear"] < 0.9


def test_a_scale_free_network_has_the_nodes_asked_for_within_its_caps():
    out_degree, shape = index_growth.scale_free(100, 40, 6, 5, (0,))
    assert (shape["nodes"], len(out_degree)) == (100, 40) and shape["max_in_degree"] <= 5
    assert out_degree[-1] == shape["edges"] / 100
