import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

import outbreakgraph as og
from outbreakgraph.analytics.travel import connections
from tests.references import exits_by_networkx
from tests.support import column

HUB = """origin,destination,passengers,minutes
    EBB,DXB,300,0
    EBB,LHR,100,0
    DXB,LHR,500,0
    DXB,DEL,500,0
    LHR,EDI,1000,0
    DEL,BOM,2000,0"""


@pytest.fixture
def hub(graph, write):
    """1% of Entebbe's passengers are infectious: 3 fly to Dubai and 1 to London.

    London is nearer directly (1 − ln ¼) than through Dubai, so Dubai's branch holds Delhi alone, and
    1000 / 3000 leave there. The other 2 split evenly. Nothing flies on from Edinburgh or Mumbai, so
    everyone leaves in London and Delhi.
    """
    og.load(
        graph,
        [
            write("c.csv", "place,date,total_cases,population\nUganda,2026-01-01,100,37500"),
            write("h.csv", HUB),
        ],
    )
    return graph


def test_connections_match_the_hand_worked_hub_and_conserve_travellers(hub):
    result = og.risk(hub, connections=True)
    assert column(result, "risk") == pytest.approx({"GBR": 2, "ARE": 1, "IND": 1})
    assert column(result, "direct") == pytest.approx({"GBR": 1, "ARE": 1, "IND": 0})
    assert result["risk"].sum() == pytest.approx(og.risk(hub)["risk"].sum())
    assert column(og.risk(hub, connections=True, to="UK", by="hub"), "risk") == pytest.approx(
        {"DXB": 1, "EBB": 1}
    )


def test_a_direct_ban_leaks_through_the_hub(hub):
    # London now lies behind Dubai too, so 1000 / 4000 leave there and half the rest go on to it.
    result = og.risk(hub, connections=True, to="UK", close="country:UGA-GBR")
    assert result.iloc[0][["baseline", "risk", "leak"]].tolist() == pytest.approx([2, 1.125, 1.125])
    assert "56% still arrives by other routes" in " ".join(result.attrs["notes"])


def test_optimise_scores_with_connections_as_risk_does(hub):
    compared = og.optimise(hub, to="UK", budget=0.5, show="alternatives")
    assert column(compared, "connected_share", "measure")["Best closures"] == pytest.approx(
        1 - 1.125 / 2
    )


def test_connections_equal_a_tree_and_a_solve_for_each_origin():
    random = np.random.default_rng(0)
    flows = random.lognormal(0, 2, (40, 40)) * (random.random((40, 40)) < 0.08) * (1 - np.eye(40))
    flows[5] = 0  # a dead end
    exits = connections.journeys(csr_array(flows)).exits
    network = nx.from_numpy_array(flows, create_using=nx.DiGraph)
    expected = [
        exits_by_networkx(network, csr_array(flows), origin)
        if flows[origin].any()
        else np.zeros(40)
        for origin in range(40)
    ]
    np.testing.assert_allclose(exits, expected, atol=1e-8)
