"""Centrality and communities, against NetworkX and SciPy."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
import scipy.linalg

import outbreakgraph as og
from outbreakgraph.graph import gds
from tests.support import column, cypher

DAY = {"date": "2020-02-22"}


def oracle(graph, weight, by, **choice):
    routes = og.risk(graph, by="route", **choice)
    airports = og.airports(graph).set_index("id")
    network = nx.DiGraph()
    for id_, value in column(routes, weight).items():
        a, b = (end if by == "airport" else airports.at[end, "country"] for end in id_.split("-"))
        network.add_edge(a, b, weight=value + network.get_edge_data(a, b, {"weight": 0})["weight"])
    return network


def projections(graph):
    return cypher(graph, "CALL gds.graph.list() YIELD graphName RETURN graphName")


@pytest.mark.parametrize("by", ["airport", "country"])
def test_on_the_sample_scores_equal_networkx_and_scipy(sample, by):
    found = {
        m: column(og.centrality(sample, measure=m, by=by, **DAY), "score")
        for m in ("pagerank", "eigenvector")
    }
    network = oracle(sample, "risk", by, **DAY)
    network.add_nodes_from(found["pagerank"])
    assert found["pagerank"] == pytest.approx(
        nx.pagerank(network, tol=1e-13, max_iter=1000), abs=1e-7
    )
    values, vectors = scipy.linalg.eig(nx.to_numpy_array(network).T)
    leading = np.abs(vectors[:, values.real.argmax()])
    assert found["eigenvector"] == pytest.approx(dict(zip(network, leading, strict=True)), abs=1e-7)


def test_passenger_weights_and_a_scenario(small):
    edges = [
        ("ITA", "ESP", 1400),
        ("ITA", "FRA", 600),
        ("FRA", "ESP", 2000),
        ("ESP", "ITA", 1000),
        ("DEU", "ESP", 300),
    ]
    before = nx.DiGraph()
    before.add_weighted_edges_from(edges)
    after = nx.restricted_view(before, [], [("ITA", "ESP")])
    result = og.centrality(small, weight="passengers", by="country", close="country:ITA-ESP")
    for name, network in (("baseline", before), ("score", after)):
        assert column(result, name) == pytest.approx(
            nx.pagerank(network, tol=1e-12, max_iter=999), abs=1e-8
        )
    with pytest.raises(og.InputError, match="never alters stored data"):
        og.centrality(small, close="country:ITA", write=True)


def test_a_network_without_cycles_has_no_eigenvector(small):
    with pytest.raises(og.ConvergenceError, match="no cycle"):
        og.centrality(small, measure="eigenvector", close="country:ESP-ITA")


def test_non_convergence_is_reported_and_leaves_no_projection(small, monkeypatch):
    monkeypatch.setattr(gds, "_ITERATION_LIMITS", (2,))
    with pytest.raises(og.ConvergenceError, match="had not converged after 2 iterations"):
        og.centrality(small)
    assert projections(small) == []


def test_calls_at_once_agree_and_leave_no_projection(small):
    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(lambda _: og.centrality(small), range(3))
    assert all(first.equals(other) for other in others)
    assert projections(small) == []


def test_a_killed_processs_projection_is_dropped_and_a_users_is_kept(small):
    pid = subprocess.run(
        [sys.executable, "-c", "import os; print(os.getpid())"], capture_output=True
    ).stdout
    for name in (f"outbreakgraph-{gds._this_machine()}-{int(pid)}-x", "mine"):
        cypher(small, "CALL gds.graph.project($name, 'Airport', 'ROUTE')", name=name)
    og.centrality(small)
    assert projections(small) == [("mine",)]
    cypher(small, "CALL gds.graph.drop('mine')")


@pytest.mark.parametrize("method", ["leiden", "louvain"])
def test_two_clusters_are_found_with_networkxs_modularity(small, write, method):
    clusters = [("FCO", "MXP", "NAP", "VCE"), ("JFK", "LAX", "ORD")]
    edges = [(a, b, 100) for c in clusters for a in c for b in c if a < b] + [("FCO", "JFK", 10)]
    rows = "origin,destination,passengers,minutes\n" + "".join(
        f"{a},{b},{n},0\n" for a, b, n in edges
    )
    og.load(small, write("two.csv", rows), network="two")
    result = og.communities(small, method=method, network="two")
    assert column(result, "community") == {a: i for i, c in enumerate(clusters, 1) for a in c}
    network = nx.Graph()
    network.add_weighted_edges_from(edges)
    assert result["modularity"][0] == pytest.approx(
        nx.community.modularity(network, map(set, clusters))
    )
    assert column(result, "community_share", "community") == pytest.approx(
        {1: 600 / 610, 2: 10 / 610}
    )


def test_leiden_repeats_for_a_seed(sample):
    assert og.communities(sample, seed=3, **DAY).equals(og.communities(sample, seed=3, **DAY))


def test_written_scores_are_tied_to_their_outbreak_and_day_and_replaced_when_repeated(small):
    for _ in range(2):
        scores = og.centrality(small, by="country", write=True)
    og.centrality(small, by="country", date="2020-02-15", write=True)
    groups = og.communities(small, write=True)
    stored = """MATCH (s:Score {outbreak: 'flu', date: date('2020-02-22'), measure: $measure})-[:OF]->(n)
                RETURN n.id, coalesce(s.score, s.community)"""
    assert sorted(cypher(small, stored, measure="pagerank")) == sorted(
        column(scores, "score").items()
    )
    assert dict(cypher(small, stored, measure="leiden")) == column(groups, "community")
    og.remove(small, outbreak="flu")
    assert cypher(small, "MATCH (s:Score) RETURN s") == []
