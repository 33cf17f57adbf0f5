"""Each country's likely sources, inferred from imported risk on the day of its first case."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.travel import air_network
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.air_graph import leg_weights
from outbreakgraph.studies.arguments import dataset, reported_span
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.exposure import expose
from outbreakgraph.studies.study import Study, open_study, read_counts
from outbreakgraph.system.phrases import counted

_GUESSES = 3


def likely_sources(
    graph: Graph, outbreak: str, network: str | None, disease: DiseaseChoice
) -> tuple[pd.DataFrame, Study, list[str]]:
    """Up to three rows a country: source, target, date, its share of that day's risk, and its rank."""
    arrived = reading(graph, lambda view: _arrival_days(view, outbreak, network))
    if arrived.empty:
        raise InputError(
            "No country was reached after the first report, on a day that the network covers."
        )
    study = open_study(graph, outbreak, network, disease, start=arrived.min(), end=arrived.max())
    exposure, rows = expose(study), []
    for days, legs in study.periods("international"):
        countries, node_of = air_network.nodes(legs, study.airports, "country")
        ids = pd.Index(countries["id"])
        for day in np.flatnonzero(study.days[days].isin(arrived)) + days.start:
            risk = air_network.weight_matrix(
                legs, leg_weights(legs, exposure.usual, "risk", day), node_of
            ).toarray()
            for target in ids.intersection(arrived.index[arrived == study.days[day]]):
                # A country first reached on the same day could close a circle, so it is no source.
                earlier = ~(arrived.reindex(ids) >= study.days[day])
                inbound = pd.Series(risk[:, ids.get_loc(target)], ids)[earlier]
                top = inbound[inbound > 0].nlargest(_GUESSES) / inbound.sum()
                rows += [
                    (s, target, study.days[day], share, rank)
                    for rank, (s, share) in enumerate(top.items(), 1)
                ]
    frame = pd.DataFrame(rows, columns=["source", "target", "date", "share", "rank"])
    if frame.empty:
        raise InputError(
            "No country had a direct flight from a place with cases when it was reached."
        )
    notes = [
        "Warning: these links are inferred from imported risk, not observed.",
        f"{counted(len(arrived) - frame['target'].nunique(), 'country', 'countries')} of {len(arrived)} had no direct "
        "flight from a place with new cases, so no source is proposed.",
        *exposure.notes,
    ]
    return frame, study, notes


def scored(guesses: pd.DataFrame, listed: pd.DataFrame) -> dict[str, float]:
    """Against a list of index cases. A listed country with no guess counts as wrong."""
    targets = listed["target"].nunique()
    right = guesses.merge(listed[["source", "target"]].drop_duplicates())
    return {
        "listed_countries": targets,
        "first_guess_right": right.loc[right["rank"] == 1, "target"].nunique() / targets,
        "within_three_guesses": right["target"].nunique() / targets,
        "always_top_exporter": listed.groupby("source")["target"].nunique().max() / targets,
    }


def _arrival_days(view: View, outbreak: str, network: str | None) -> pd.Series:
    days = pd.date_range(*reported_span(dataset(view, "outbreak", outbreak)), unit="s")
    counts = read_counts(view, outbreak, days, 1)
    reached = pd.DataFrame(counts.total > 0, days, counts.places.index).loc[
        :, counts.places["kind"] == "country"
    ]
    arrived = reached.loc[:, reached.any()].idxmax()
    arrived, air = arrived[arrived > arrived.min()], dataset(view, "network", network)
    return (
        arrived[arrived.dt.strftime("%Y-%m-%d").isin(air["days"])]
        if air["dated"] and len(arrived)
        else arrived
    )
