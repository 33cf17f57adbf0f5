"""Every period's network, measured."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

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


@dataclass(frozen=True)
class Form:
    """A way of making the network."""

    threshold: float
    weighted: bool = False
    """Whether the scores weight every positive correlation, in place of counting links."""


@dataclass(frozen=True)
class Measured:
    by_form: np.ndarray
    """Forms by periods by `MEASURES`."""
    prs_parts: Matrix
    """Periods by places: each one's part of the first form's PRS."""
    srs_parts: Matrix


@dataclass(frozen=True)
class Network:
    vertices: NDArray[np.intp]
    """Positions among the places. The matrices are of these alone."""
    correlation: Matrix
    adjacency: NDArray[np.bool_]


def measure(epidemic: Epidemic, forms: list[Form]) -> Measured:
    """The statistics and scores of every period's network, in each form."""
    periods, places = epidemic.active.shape
    by_form = np.empty((len(forms), periods, len(MEASURES)))
    prs_parts, srs_parts = np.zeros((periods, places)), np.zeros((periods, places))
    windows = links.correlations(epidemic.changes, epidemic.window)
    for period, (vertices, correlation) in enumerate(windows):
        statistics_at = {}  # by threshold, which forms may share
        for number, form in enumerate(forms):
            adjacency = links.linked(correlation, form.threshold)
            if form.threshold not in statistics_at:
                statistics_at[form.threshold] = statistics.of_graph(adjacency)
            prs, srs = scores.parts(
                links=correlation.clip(0) if form.weighted else adjacency,
                susceptible=epidemic.susceptible[period, vertices],
                active=epidemic.active[period, vertices],
                population=epidemic.population,
            )
            row = [len(vertices), *statistics_at[form.threshold], prs.sum(), srs.sum()]
            by_form[number, period] = row
            if number == 0:
                prs_parts[period, vertices] = prs
                srs_parts[period, vertices] = srs
    return Measured(by_form=by_form, prs_parts=prs_parts, srs_parts=srs_parts)


def network_of(epidemic: Epidemic, period: int, threshold: float) -> Network:
    vertices, correlation = links.correlation(epidemic.changes[period : period + epidemic.window])
    adjacency = links.linked(correlation, threshold)
    return Network(vertices=vertices, correlation=correlation, adjacency=adjacency)
