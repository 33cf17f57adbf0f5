"""PageRank and eigenvector centrality on the air network."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from outbreakgraph.analytics.travel import air_network
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.gds import Gds
from outbreakgraph.studies.air_graph import (
    SCORE_DECIMALS,
    check_network_choices,
    weighted,
    write_scores,
)
from outbreakgraph.studies.arguments import Day, as_it_stood, check_choice
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.exposure import departures, expose, unreported_note
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.scenarios import Closures, ScenarioChoice, as_scenario
from outbreakgraph.studies.study import open_study

_MEASURES = {"pagerank": "PageRank", "eigenvector": "Eigenvector centrality"}


def centrality(
    graph: Graph,
    *,
    date: Day | None = None,
    measure: str = "pagerank",
    weight: str = "risk",
    by: str = "airport",
    flights: str = "international",
    disease: DiseaseChoice = None,
    close: Closures | None = None,
    scenario: ScenarioChoice = None,
    write: bool = False,
    outbreak: str | None = None,
    network: str | None = None,
    as_of: Day | None = None,
) -> pd.DataFrame:
    """How central each airport or country is, with links weighted by the day's risk or passengers.

    The columns are id, name, score and rank; a scenario adds baseline, change and rank_change.
    PageRank sums to 1, and the eigenvector has length 1. `write` stores the scores in the graph.
    Raises `ConvergenceError` where the network has no such scores.
    """
    graph = as_it_stood(graph, as_of)
    check_choice("measure", measure, list(_MEASURES))
    check_network_choices(weight, by, flights)
    what_if = as_scenario(scenario, close)
    if write and what_if:
        raise InputError("A scenario never alters stored data, so it cannot go with --write.")
    study = open_study(graph, outbreak, network, disease, date)
    exposure = expose(study, what_if)
    legs = study.legs_of_day(flights)
    nodes, node_of = air_network.nodes(legs, study.airports, by)
    usual = weighted(legs, exposure.usual, weight, node_of)
    gds = Gds(graph)
    score = None
    if what_if:  # first, since a closure may leave a network that has no scores
        changed = weighted(exposure.changed_legs(legs), exposure.changed, weight, node_of)
        score = _scores(gds, measure, changed)
    baseline = _scores(gds, measure, usual)
    frame = nodes[["id", "name"]].assign(score=baseline, rank=_ranks(baseline))
    if score is not None:
        frame = frame.assign(
            score=score,
            rank=_ranks(score),
            baseline=baseline,
            change=score - baseline,
            rank_change=_ranks(score) - _ranks(baseline),
        )
    method = f"{_MEASURES[measure]} by GDS, converged, on {flights} flights weighted by {weight}."
    notes = [method, *exposure.notes]
    if weight == "risk":
        notes += unreported_note(exposure, departures(exposure, legs)[None])
    if write:
        values = frame.set_index("id")[["score", "rank"]]
        notes.append(
            write_scores(
                graph, study, values, measure=measure, weight=weight, by=by, flights=flights
            )
        )
    title = f"{_MEASURES[measure]} by {by}, {on_days(study.days)}"
    return described(frame.sort_values(["rank", "id"]), title, notes, study.outbreak, study.network)


def _scores(gds: Gds, measure: str, weights: csr_array) -> np.ndarray:
    if measure == "eigenvector":
        return gds.eigenvector(weights)
    scores = gds.pagerank(weights)
    return scores / scores.sum()


def _ranks(scores: np.ndarray) -> np.ndarray:
    """Scores that differ only by rounding share a rank."""
    return (
        pd.Series(scores)
        .round(SCORE_DECIMALS)
        .rank(method="min", ascending=False)
        .to_numpy(np.int64)
    )
