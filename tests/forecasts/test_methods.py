import networkx as nx
import numpy as np
import pytest
from scipy import stats

from outbreakgraph.analytics.forecasts import curves, skill
from outbreakgraph.analytics.forecasts.arrivals import hazard, link_prediction, methods

GRAPH = nx.connected_watts_strogatz_graph(14, 4, 0.4, seed=1)
ROOTED = {
    node: nx.pagerank(GRAPH, personalization={node: 1}, tol=1e-13, max_iter=999) for node in GRAPH
}
SIMRANK = nx.simrank_similarity(GRAPH, importance_factor=0.8, tolerance=1e-9)


@pytest.mark.parametrize(
    ("predictor", "oracle", "tolerance"),
    [
        ("common-neighbours", lambda a, b: len(nx.common_neighbors(GRAPH, a, b)), 0),
        ("adamic-adar", lambda a, b: next(nx.adamic_adar_index(GRAPH, [(a, b)]))[2], 1e-10),
        ("rooted-pagerank", lambda a, b: ROOTED[a][b] + ROOTED[b][a], 1e-9),
        ("simrank", lambda a, b: SIMRANK[a][b], 1e-3),
    ],
)
def test_link_predictors_agree_with_networkx(predictor, oracle, tolerance):
    found = link_prediction.pair_scores(nx.to_numpy_array(GRAPH), predictor)
    missing = list(nx.non_edges(GRAPH))
    assert [found[pair] for pair in missing] == pytest.approx(
        [oracle(*pair) for pair in missing], abs=tolerance
    )
    assert not any(found[edge] for edge in GRAPH.edges)


def test_places_link_within_the_radius_or_to_their_nearest_and_across_the_date_line():
    north, east = np.zeros(4), np.array([178.0, -178.0, 170.0, -100.0])

    def edges(distance):
        network = link_prediction.geographic_network(
            link_prediction.degrees_apart(north, east, distance), 10
        )
        return np.argwhere(np.triu(network)).tolist()

    assert edges("great-circle") == [[0, 1], [0, 2], [1, 3]]
    assert edges("degrees") == [[0, 2], [1, 3]]


def test_effective_distance_of_a_worked_example():
    flows = np.array([[0, 99, 1], [0, 0, 10], [0, 0, 0.0]])
    assert methods.effective_distance(flows, np.array([0])) == pytest.approx(
        [0, 1 - np.log(0.99), 2 - np.log(0.99)]
    )


def test_the_hazard_model_starts_at_its_prior_and_learns_what_matters():
    random = np.random.default_rng(0)
    signs = np.tile(random.normal(size=(1500, 2)), (30, 1, 1))
    first_day = np.ceil(random.exponential(50 / np.exp(signs[0] @ [1.0, 0.0])))
    waiting, prior = first_day > np.arange(30)[:, None], np.array([0.5, 0.5])
    assert hazard.fitted_weights(hazard.Past(signs[:1], waiting[:1]), prior, 7).tolist() == [
        0.5,
        0.5,
    ]
    past = hazard.Past(signs, waiting)
    weights = hazard.fitted_weights(past, prior, 7)
    assert weights == pytest.approx([1, 0], abs=0.12)
    came = (waiting[-1] & (first_day <= 29 + 14)).sum()
    assert hazard.probabilities(past, weights, 14).sum() == pytest.approx(came, rel=0.25)


def test_scores_of_a_worked_ranking():
    scores, happened = np.array([3, 2, 2, 1]), np.array([True, True, False, False])
    assert skill.precision_at(2, scores, happened) == 0.75
    assert (
        skill.auc(scores, happened)
        == stats.mannwhitneyu(scores[:2], scores[2:]).statistic / 4
        == 0.875
    )


TABLE_1 = np.array(
    [
        [10, 2, 0, 0, 0],
        [15, 4, 0, 0, 0],
        [20, 8, 3, 0, 0],
        [25, 16, 6, 6, 0],
        [30, 32, 12, 9, 1],
        [35, 64, 24, 12, 2.0],
    ]
)
WORKED = curves.Model("fast-greedy", radius=0.1, clip=False)


def test_the_curve_papers_worked_example():
    rates = curves.growth_rates(TABLE_1)
    assert (rates[:, 0] * 100).round(1).tolist() == [50, 33.3, 25, 20, 16.7]
    shared = curves.shared_communities(rates, WORKED)
    dictionaries = {
        i + 1: {j + 1: n for j, n in enumerate(row) if n}
        for i, row in enumerate(shared)
        if row.any()
    }
    assert dictionaries == {3: {2: 3}, 4: {1: 2}, 5: {2: 1, 3: 1}}
    ahead, reasons = curves.forecast(TABLE_1, np.ones(5, bool), 3, WORKED)
    np.testing.assert_allclose(ahead[:, 2:].T, [[48, 96, np.nan], [15, 18, 21], [4, 8, 16]])
    assert (reasons[0, 0], reasons[2, 2], reasons[0, 2]) == (
        curves.NO_NEIGHBOUR,
        curves.TOO_OLD,
        "",
    )
