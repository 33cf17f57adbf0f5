"""Every period's network, measured."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.networks.comovement import bits, links, scores, statistics
from outbreakgraph.system.parallel import run_parts

MEASURES = ["vertices", *statistics.NAMES, "prs", "srs"]
_PLACES_WORTH_THREADS = 500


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
    thresholds = sorted({form.threshold for form in forms})

    def measure_period(period: int) -> None:
        vertices, scaled = links.standardised(epidemic.changes[period : period + epidemic.window])
        susceptible = epidemic.susceptible[period, vertices].astype(float)
        graphs, reached = bits.correlated(scaled, np.add(thresholds, links.ROUNDING), susceptible)
        of_graphs = [statistics.of_graph(graph) for graph in graphs]
        for number, form in enumerate(forms):
            layer = thresholds.index(form.threshold)
            prs, srs = scores.parts(
                reached=reached[-1 if form.weighted else layer],
                susceptible=susceptible,
                active=epidemic.active[period, vertices],
                population=epidemic.population,
            )
            by_form[number, period] = [len(vertices), *of_graphs[layer], prs.sum(), srs.sum()]
            if number == 0:
                prs_parts[period, vertices] = prs
                srs_parts[period, vertices] = srs

    if places > _PLACES_WORTH_THREADS:
        run_parts(measure_period, [(period,) for period in range(periods)])
    else:
        for period in range(periods):
            measure_period(period)
    return Measured(by_form=by_form, prs_parts=prs_parts, srs_parts=srs_parts)


def network_of(epidemic: Epidemic, period: int, threshold: float) -> Network:
    vertices, correlation = links.correlation(epidemic.changes[period : period + epidemic.window])
    adjacency = links.linked(correlation, threshold)
    return Network(vertices=vertices, correlation=correlation, adjacency=adjacency)
