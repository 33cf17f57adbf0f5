from collections.abc import Iterator

import networkx as nx
import numpy as np
import pandas as pd

import outbreakgraph as og
from benchmarks.measure import Row, sample, speed_up, timed
from outbreakgraph.analytics.networks.comovement import history, links, statistics

EVERY = 10


def measured_by_networkx(graph: nx.Graph) -> list[float]:
    return [
        graph.size(),
        nx.density(graph),
        nx.transitivity(graph),
        nx.degree_assortativity_coefficient(graph),
    ]


def by_pandas(changes: pd.DataFrame, end: int) -> list[float]:
    recent = changes.iloc[end - 14 : end]
    linked = recent.loc[:, recent.any()].corr().to_numpy() > 0.5 + 1e-9
    np.fill_diagonal(linked, False)
    return measured_by_networkx(nx.from_numpy_array(linked))


def run() -> Iterator[Row]:
    graph = sample()
    cases = og.cases(graph, start="2020-01-22", outbreak="covid-19")
    totals = np.pad(
        cases.pivot(index="date", columns="id", values="total_cases").to_numpy(float),
        [(15, 0), (0, 0)],
    )
    changes, people = links.changes(totals), np.ones(totals[15:].shape)
    epidemic = history.Epidemic(changes, 14, people[0], people, people)
    ours, found = timed(lambda: history.measure(epidemic, [history.Form(0.5)]).by_form, 3)
    ends = range(14 + EVERY, len(changes) + 1, EVERY)
    baseline, expected = timed(lambda: [by_pandas(pd.DataFrame(changes), end) for end in ends])
    np.testing.assert_allclose(found[0, EVERY::EVERY, 1:5], expected, atol=1e-9)
    method = "Against pandas correlations with NetworkX, run on every tenth day and scaled, with the same values"
    yield speed_up(
        f"Networks and statistics for {len(people):,} days",
        50,
        baseline * len(people) / len(ends),
        ours,
        method,
    )
    baseline, _ = timed(
        lambda: [
            measured_by_networkx(nx.fast_gnp_random_graph(164, 0.1, seed)) for seed in range(100)
        ]
    )
    ours, _ = timed(lambda: statistics.of_random_graphs(164, 0.1, 10_000, (0,)), 3)
    yield speed_up(
        "One null graph of 164 vertices, measured",
        100,
        baseline / 100,
        ours / 10_000,
        "Against NetworkX, on one core",
    )
