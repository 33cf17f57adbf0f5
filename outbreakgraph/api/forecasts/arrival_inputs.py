"""What the forecasts of arrival start from: the places, their cases, and the traffic among them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from outbreakgraph.analytics.forecasts.arrivals.link_prediction import degrees_apart
from outbreakgraph.analytics.forecasts.arrivals.methods import Air, World
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.catchments import catchments
from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.travel import air_network, traffic
from outbreakgraph.graph import reads
from outbreakgraph.graph.transactions import View
from outbreakgraph.places import countries, gazetteer
from outbreakgraph.studies import journeys
from outbreakgraph.studies.arguments import dataset, reported_span
from outbreakgraph.studies.results import data_notes
from outbreakgraph.studies.study import covered_days, network_airports, read_counts


@dataclass(frozen=True)
class Inputs:
    """`days` begins with the outbreak's first report; `forecast_days` are positions in it."""

    datasets: list[pd.Series]
    days: pd.DatetimeIndex
    forecast_days: range
    places: pd.DataFrame
    world: World
    eligible: np.ndarray
    """Days by places: the network flies there, or it has reported, if only a zero."""
    notes: list[str]
    legs: list[pd.DataFrame]
    boarders: Boarding | None = None
    place_of_airport: np.ndarray | None = None

    def air(self, day: int) -> Air | None:
        """Load factors are published late, so the usual one stands for all."""
        if self.boarders is None or self.place_of_airport is None:
            return None
        node, size = self.place_of_airport, len(self.places)
        legs = self.legs[min(day - self.forecast_days[0], len(self.legs) - 1)]
        legs = traffic.filled(legs, pd.Series(np.nan, range(len(node))), {})
        travel = journeys.travel(legs, self.boarders, slice(0, day + 1), only_risk=True)
        placed = np.flatnonzero(node >= 0)
        ending = travel.journeys.exits @ csr_array(
            (np.ones(len(placed)), (placed, node[placed])), (len(node), size)
        )
        ending[placed, node[placed]] = 0
        legs = legs[(node[legs["origin"]] >= 0) & (node[legs["destination"]] >= 0)]
        landed = imported.landed(legs, self.boarders, slice(day, day + 1), np.arange(len(legs)))[0]
        flows, risk = (
            air_network.weight_matrix(legs, w, node, size)
            for w in (legs["passengers"].to_numpy(), landed)
        )
        return Air(flows.toarray(), risk.sum(axis=0), travel.risk @ ending)


def read_inputs(
    view: View,
    outbreak: pd.Series,
    network: str | None,
    forecast_days: pd.DatetimeIndex,
    ahead_days: int,
    by: str,
    distance: str,
    radius: float,
    disease: Disease,
) -> Inputs:
    """`ahead_days` is 0 for a forecast, which then reads nothing after its own day."""
    first, last = reported_span(outbreak)
    days = pd.date_range(
        first,
        max(min(forecast_days[-1] + pd.Timedelta(days=ahead_days), last), forecast_days[-1]),
        unit="s",
    )
    air = dataset(view, "network", network) if network or len(reads.networks(view)) else None
    airports = None if air is None else network_airports(view, str(air.name))
    counts = read_counts(
        view,
        str(outbreak.name),
        days,
        disease.window_days,
        None if airports is None else airports["place"],
    )
    began = reads.coverage(view, str(outbreak.name))["first"]
    places = _places(
        counts.places, began.index[began <= forecast_days[0]] if by == "place" else began.index[:0]
    )
    totals = (
        pd.DataFrame(counts.total, columns=counts.places.index)
        .reindex(columns=places.index)
        .to_numpy()
    )
    apart = degrees_apart(places["latitude"].to_numpy(), places["longitude"].to_numpy(), distance)
    start = days.get_loc(forecast_days[0])
    inputs = Inputs(
        [outbreak],
        days,
        range(start, start + len(forecast_days)),
        places,
        World(totals, places["population"].to_numpy(), apart, radius),
        np.ones(totals.shape, bool),
        data_notes(view, "outbreak", outbreak),
        [],
    )
    if air is None or airports is None:
        return replace(
            inputs,
            notes=[
                *inputs.notes,
                "No air network is loaded, so only geography and population count.",
            ],
        )
    own, national = (places.index.get_indexer(airports[column]) for column in ("place", "country"))
    node = np.where(own >= 0, own, national)
    return replace(
        inputs,
        datasets=[outbreak, air],
        eligible=~np.isnan(totals) | np.isin(np.arange(len(places)), node) | (by == "place"),
        notes=[*inputs.notes, *data_notes(view, "network", air)],
        legs=[reads.legs(view, air.name, day) for day in covered_days(air, forecast_days)],
        boarders=imported.boarding(catchments(counts, airports), disease),
        place_of_airport=node,
    )


def _places(known: pd.DataFrame, reporting: pd.Index) -> pd.DataFrame:
    """The finest of the `reporting` places, and every inhabited country that holds none of them.

    Countries come from the built-in reference, so that the list cannot betray who reports later.
    """
    parts = known[known.index.isin(reporting) & known["kind"].isin(["province", "county"])]
    parts = parts[~parts.index.isin(parts["parent"])]
    divided = set(parts["country"])
    rows = {
        id_: (place.name, people, *(gazetteer.position(place) or (np.nan, np.nan)))
        for id_, place in countries.countries().items()
        if id_ not in divided and place.parent and (people := countries.population(id_))
    }
    columns = ["name", "population", "latitude", "longitude"]
    whole = pd.DataFrame.from_dict(rows, "index", columns=columns)
    return pd.concat([whole, parts[columns]]).rename_axis("id").sort_index()
