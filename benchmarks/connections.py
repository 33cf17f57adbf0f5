from collections.abc import Iterator

import networkx as nx
import numpy as np

import outbreakgraph as og
from benchmarks.measure import Row, duration, sample, speed_up, timed
from outbreakgraph.analytics.travel import air_network, connections
from outbreakgraph.studies.study import open_study
from tests.references import exits_by_networkx


def run() -> Iterator[Row]:
    graph = sample()
    study = open_study(graph, "covid-19", "openflights", None, "2020-02-22")
    legs = study.legs_of_day("all")
    flows = air_network.weight_matrix(legs, legs["flow"].to_numpy(), np.arange(len(study.airports)))
    connections.journeys(flows[:99, :99])  # loads the compiled code
    # Doubled, so that `risk` below does not find these journeys already solved.
    ours, found = timed(lambda: connections.journeys(flows * 2))
    network, origins = (
        nx.from_scipy_sparse_array(flows, create_using=nx.DiGraph),
        np.flatnonzero(flows.sum(axis=1)),
    )
    tried = origins[::60]
    baseline, expected = timed(
        lambda: [exits_by_networkx(network, flows, origin) for origin in tried]
    )
    # Equally short paths make more than one tree, so a few shares may differ slightly.
    assert np.median(np.abs(found.exits[tried] - expected).sum(axis=1)) < 0.01
    method = "Against a NetworkX tree and a SciPy solve, run for every 60th origin and scaled"
    yield speed_up(
        f"Journeys from all {len(origins):,} origins",
        10,
        baseline * len(origins) / len(tried),
        ours,
        method,
    )
    first, later = (
        timed(lambda day=day: og.risk(graph, date=day, connections=True, outbreak="covid-19"))[0]  # type: ignore[misc]
        for day in ("2020-02-22", "2020-03-08")
    )
    yield Row(
        "A day of another month, over the first day",
        "reused",
        f"{later / first:.2f} ({duration(later)})",
        later < first / 2,
        "`risk(connections=True)` in one process",
    )
