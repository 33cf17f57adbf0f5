"""Each country's likely sources, inferred from imported risk on the day of its first case."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.networks import likely_sources
from outbreakgraph.analytics.travel import air_network
from outbreakgraph.errors import NoAnswerError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.air_graph import leg_weights
from outbreakgraph.studies.arguments import dataset, reported_span
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.exposure import expose
from outbreakgraph.studies.study import open_study, read_counts
from outbreakgraph.system.phrases import counted


def infer_index_cases(
    graph: Graph, outbreak: str, network: str | None, disease: DiseaseChoice
) -> tuple[pd.DataFrame, pd.Series, list[str]]:
    """The guesses, the air network that they rest on, and notes.

    A country has up to three rows: source, target, date, its share of that day's risk, and its rank.
    """
    arrived = reading(graph, lambda view: _arrival_days(view, outbreak, network))
    if arrived.empty:
        raise NoAnswerError(
            "No country was reached after the first report, on a day that the network covers."
        )
    study = open_study(graph, outbreak, network, disease, start=arrived.min(), end=arrived.max())
    exposure = expose(study)
    rows = []
    for days, legs in study.periods("international"):
        countries, node_of = air_network.nodes(legs, study.airports, "country")
        ids = pd.Index(countries["id"])
        for day in days.start + np.flatnonzero(study.days[days].isin(arrived)):
            landed = leg_weights(legs, exposure.usual, "risk", day)
            risk = air_network.weight_matrix(legs, landed, node_of).toarray()
            rows += likely_sources.guesses_on(study.days[day], risk, ids, arrived)
    if not rows:
        raise NoAnswerError(
            "No country had a direct flight from a place with cases when it was reached."
        )
    guesses = pd.DataFrame(rows)
    unexplained = len(arrived) - guesses["target"].nunique()
    notes = [
        "Warning: these links are inferred from imported risk, not observed.",
        f"{counted(unexplained, 'country', 'countries')} of {len(arrived)} had no direct "
        "flight from a place with new cases, so no source is proposed.",
        *exposure.notes,
    ]
    return guesses, study.network, notes


def _arrival_days(view: View, outbreak: str, network: str | None) -> pd.Series:
    """By country, for the days that the network covers."""
    first, last = reported_span(dataset(view, "outbreak", outbreak))
    days = pd.date_range(first, last, unit="s")
    counts = read_counts(view, outbreak, days, window_days=1)
    totals = pd.DataFrame(counts.total, index=days, columns=counts.places.index)
    arrived = likely_sources.arrival_days(totals.loc[:, counts.places["kind"] == "country"])
    air = dataset(view, "network", network)
    if air["dated"] and len(arrived):
        return arrived[arrived.dt.strftime("%Y-%m-%d").isin(air["days"])]
    return arrived
