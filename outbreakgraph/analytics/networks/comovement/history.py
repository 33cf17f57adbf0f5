"""Every period's network, measured."""

from dataclasses import dataclass

import numpy as np

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.networks.comovement import links, scores, statistics

MEASURES = ["vertices", *statistics.NAMES, "prs", "srs"]


@dataclass(frozen=True)
class Epidemic:
    """`changes` reaches a window further back than the other matrices. Unknown populations are 0."""

    changes: Matrix
    window: int
    population: np.ndarray
    susceptible: Matrix
    active: Matrix


def measure(epidemic: Epidemic, forms: list[tuple[float, bool]]) -> tuple[np.ndarray, np.ndarray]:
    """`MEASURES` by form and period, and the first form's parts of both scores, by period and place.

    A form is a threshold, and whether the scores weight every positive correlation in its place.
    """
    periods, places = epidemic.active.shape
    found = np.empty((len(forms), periods, len(MEASURES)))
    contributions = np.zeros((2, periods, places))
    for period, (vertices, correlation) in enumerate(
        links.correlations(epidemic.changes, epidemic.window)
    ):
        people = epidemic.susceptible[period, vertices], epidemic.active[period, vertices]
        measured = {}
        for form, (threshold, is_weighted) in enumerate(forms):
            adjacency = links.linked(correlation, threshold)
            if threshold not in measured:
                measured[threshold] = statistics.of_graph(adjacency)
            parts = scores.parts(
                correlation.clip(0) if is_weighted else adjacency, *people, epidemic.population
            )
            found[form, period] = len(vertices), *measured[threshold], *parts.sum(axis=1)
            if form == 0:
                contributions[:, period, vertices] = parts
    return found, contributions
