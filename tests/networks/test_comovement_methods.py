import networkx as nx
import numpy as np
import pandas as pd
import pytest

from outbreakgraph.analytics.networks.comovement import history, links, scores, statistics


def measured(adjacency):
    """The statistics of a graph, packed by NumPy."""
    size = len(adjacency)
    padded = np.pad(np.triu(adjacency, 1), [(0, 0), (0, -size % 512)])
    return statistics.of_graph(np.packbits(padded, axis=1, bitorder="little").view(np.uint64))


def test_a_network_wider_than_a_chunk_has_the_measures_of_its_correlation_matrix():
    random = np.random.default_rng(0)
    changes, people = random.normal(size=(14, 600)), random.uniform(1e3, 1e6, 600)
    epidemic = history.Epidemic(changes, 14, people, people[None], people[None] / 1000)
    forms = [history.Form(0.5), history.Form(0.5, weighted=True)]
    by_links, weighted = history.measure(epidemic, forms).by_form[:, 0]
    correlation = np.corrcoef(changes.T) - np.eye(600)
    graph = nx.from_numpy_array(correlation > 0.5)
    contacts = people.sum() ** 2 - people @ people
    assert by_links[[1, 3]] == pytest.approx([graph.size(), nx.transitivity(graph)])
    assert by_links[5] == pytest.approx(people @ (correlation > 0.5) @ people / contacts)
    assert weighted[5] == pytest.approx(people @ correlation.clip(0) @ people / contacts)


@pytest.mark.parametrize(
    ("size", "density"), [(7, 0.5), (64, 0.1), (65, 0.6), (150, 0.05), (200, 0.3)]
)
def test_the_statistics_equal_networkxs(size, density):
    graph = nx.gnp_random_graph(size, density, seed=size)
    expected = [
        graph.size(),
        nx.density(graph),
        nx.transitivity(graph),
        nx.degree_assortativity_coefficient(graph),
    ]
    assert measured(nx.to_numpy_array(graph) > 0) == pytest.approx(expected, abs=1e-10)


def test_what_is_undefined_is_nan():
    assert measured(~np.eye(4, dtype=bool)) == pytest.approx([6, 1, 1, np.nan], nan_ok=True)
    assert measured(np.zeros((0, 0), bool)) == pytest.approx(
        [0, np.nan, np.nan, np.nan], nan_ok=True
    )


@pytest.mark.parametrize("density", [0.001, 0.13, 0.5, 0.97])
def test_random_graphs_have_a_binomial_number_of_edges(density):
    edges, pairs = statistics.of_random_graphs(70, density, 20_000, (1,))[:, 0], 70 * 69 / 2
    variance = pairs * density * (1 - density)
    assert edges.mean() == pytest.approx(pairs * density, abs=4 * (variance / 20_000) ** 0.5)
    assert edges.var() == pytest.approx(variance, rel=0.05)


def test_random_graphs_cluster_and_mix_as_networkxs_do():
    graphs = [nx.gnp_random_graph(25, 0.3, seed=seed) for seed in range(400)]
    theirs = np.array(
        [(nx.transitivity(g), nx.degree_assortativity_coefficient(g)) for g in graphs]
    )
    ours = statistics.of_random_graphs(25, 0.3, 10_000, (0,))[:, 2:]
    assert ours.mean(axis=0) == pytest.approx(theirs.mean(axis=0), abs=0.015)
    assert ours.std(axis=0) == pytest.approx(theirs.std(axis=0), rel=0.12)


def test_correlations_are_pandas_on_the_changes_of_the_root_of_new_cases():
    new = pd.DataFrame(np.random.default_rng(0).poisson(9, (30, 5)) - 6)  # some are corrections
    new[3] = 0
    expected = (new.clip(0) ** 0.5).diff().tail(14).drop(columns=3).corr() - np.eye(4)
    *_, (vertices, found) = links.correlations(links.changes(new.cumsum().to_numpy(float)), 14)
    assert vertices.tolist() == [0, 1, 2, 4]
    np.testing.assert_allclose(found, expected, atol=1e-12)


def test_the_scores_of_one_link_among_three_places():
    one_link = np.array([[0, 1], [1, 0]])
    parts = scores.parts(
        one_link @ [90, 180], np.array([90, 180]), np.array([10, 5]), np.array([100, 200, 300])
    )
    contacts = 2 * (100 * 200 + 100 * 300 + 200 * 300)
    np.testing.assert_allclose(
        parts * contacts, [[90 * 180, 180 * 90], [10 * 180 * 1000, 5 * 90 * 1000]]
    )


def test_under_reported_recoveries_take_the_rate_of_the_others():
    totals, none = np.full((3, 3), 100.0), np.nan
    recovered = np.array([[80, 10, none], [20, 10, none], [none, none, none]])
    active, estimated = scores.active_cases(
        totals, np.full((3, 3), 5.0), recovered, np.full((3, 3), 7.0)
    )
    assert active.tolist() == [[15, 15, 15], [75, 85, 7], [7, 7, 7]]
    assert estimated.tolist() == [False, False, True]
