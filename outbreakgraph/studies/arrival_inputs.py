"""What the forecasts of arrival start from: the places, their cases, and the traffic among them."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.forecasts.arrivals.air import Air, between_places, direct_flights
from outbreakgraph.analytics.forecasts.arrivals.link_prediction import degrees_apart
from outbreakgraph.analytics.forecasts.arrivals.methods import Situation, World
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.catchments import catchments
from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.travel import traffic
from outbreakgraph.graph import reads
from outbreakgraph.graph.transactions import View
from outbreakgraph.places import countries, gazetteer
from outbreakgraph.studies.arguments import dataset, reported_span
from outbreakgraph.studies.journeys import landed_from_outside, trips_on
from outbreakgraph.studies.results import data_notes
from outbreakgraph.studies.study import as_known_each_day, network_airports, read_counts
from outbreakgraph.studies.timetable import Timetable, read_timetable
from outbreakgraph.studies.vintages import edition_of_each, vintage_note


@dataclass(frozen=True)
class Flights:
    timetable: Timetable
    """For the days of the forecasts."""
    airports: pd.DataFrame
    boarders: Boarding
    place_of_airport: np.ndarray
    """A position among the places, or -1."""
    by_table: dict[int, dict[int, Air]] = field(default_factory=dict)
    """Each table of legs is summed once, for all its days. A day's risk rests on no later report."""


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
    flights: Flights | None
    notes: list[str]

    def situation(self, day: int, horizon: int, *, with_air: bool) -> Situation:
        """What is known on `day`. The traffic takes time to work out, so it can be left out."""
        return Situation(
            world=self.world,
            air=self._air(day) if with_air else None,
            day=day,
            eligible=self.eligible[day],
            horizon=horizon,
        )

    def _air(self, day: int) -> Air | None:
        if self.flights is None:
            return None
        table = self.flights.timetable.table_of_day[day - self.forecast_days[0]]
        if table not in self.flights.by_table:
            self.flights.by_table[table] = self._air_by_day(self.flights, table)
        return self.flights.by_table[table][day]

    def _air_by_day(self, flights: Flights, table: int) -> dict[int, Air]:
        """For the days of the forecasts on which this table of legs holds."""
        days = np.array(self.forecast_days)[np.equal(flights.timetable.table_of_day, table)]
        places, span = len(self.places), slice(days[0], days[-1] + 1)
        # Load factors are published late, so the usual one stands for all.
        no_market = pd.Series(np.nan, range(len(flights.airports)))
        legs = traffic.filled(flights.timetable.legs[table], no_market, {})
        journeys, connected_risk = _connected(legs, flights, slice(0, span.stop), places)
        flows, risk = direct_flights(legs, flights.boarders, span, flights.place_of_airport, places)
        return {
            day: Air(
                flows=flows,
                journeys=journeys,
                risk=risk[day - span.start],
                connected_risk=connected_risk[: day + 1],
            )
            for day in days.tolist()
        }


def _connected(
    legs: pd.DataFrame, flights: Flights, days: slice, places: int
) -> tuple[Matrix, Matrix]:
    """The travellers between places; and by day and place, the infectious whose journeys end there."""
    trips, place_of = trips_on(legs, flights.airports), flights.place_of_airport
    start, end = place_of.take(trips.origin), place_of.take(trips.destination)
    between = between_places(start, end, trips.travellers, places)
    risk = landed_from_outside(trips, flights.boarders, days, place_of, places)
    return between, risk


def read_inputs(
    view: View,
    outbreak: pd.Series,
    network: str | None,
    forecast_days: pd.DatetimeIndex,
    *,
    ahead_days: int,
    by: str,
    distance: str,
    radius: float,
    disease: Disease,
) -> Inputs:
    """`ahead_days` is 0 for a forecast, which then reads nothing after its own day."""
    name = str(outbreak.name)
    days = _days_to_read(outbreak, forecast_days[-1], ahead_days)
    air_network = airports = airport_places = None
    if network or len(reads.networks(view)):
        air_network = dataset(view, "network", network)
        airports = network_airports(view, str(air_network.name))
        airport_places = airports["place"]
    counts = read_counts(
        view, name, days, disease.window_days, also=airport_places, hindsight=False
    )
    final = counts
    if ahead_days:
        counts = as_known_each_day(view, name, final, days, disease.window_days)
    parts = counts.places.iloc[:0]
    if by == "place":
        began = reads.coverage(view, name)["first"]
        parts = _finest_parts(counts.places, reporting=began.index[began <= forecast_days[0]])
    places = _places(parts)
    totals, final_totals = (
        pd.DataFrame(known.total, columns=known.places.index)
        .reindex(columns=places.index)
        .to_numpy()
        for known in (counts, final)
    )
    apart = degrees_apart(places["latitude"].to_numpy(), places["longitude"].to_numpy(), distance)

    datasets = [outbreak]
    notes = data_notes(view, "outbreak", outbreak)
    if ahead_days:
        notes.append(
            vintage_note(edition_of_each(view, name, forecast_days).count(), len(forecast_days))
        )
    eligible = np.ones(totals.shape, bool)
    flights = None
    if air_network is None or airports is None:
        notes.append("No air network is loaded, so only geography and population count.")
    else:
        datasets.append(air_network)
        notes += data_notes(view, "network", air_network)
        timetable = read_timetable(view, air_network, forecast_days, prefer_past=True)
        notes += timetable.notes
        flights = Flights(
            timetable=timetable,
            airports=airports,
            boarders=imported.boarding(catchments(counts, airports), disease),
            place_of_airport=_place_of_airport(airports, places),
        )
        if by == "country":
            is_flown_to = np.isin(np.arange(len(places)), flights.place_of_airport)
            eligible = is_flown_to | ~np.isnan(totals)
    start = days.get_loc(forecast_days[0])
    return Inputs(
        datasets=datasets,
        days=days,
        forecast_days=range(start, start + len(forecast_days)),
        places=places,
        world=World(
            totals=totals,
            final_totals=final_totals,
            population=places["population"].to_numpy(float),
            is_high_income=places["country"].isin(countries.high_income()).to_numpy(),
            apart=apart,
            by_land=_joined_by_land(places["country"]),
            radius=radius,
        ),
        eligible=eligible,
        flights=flights,
        notes=notes,
    )


def _days_to_read(
    outbreak: pd.Series, last_forecast: pd.Timestamp, ahead_days: int
) -> pd.DatetimeIndex:
    """From the first report to the last forecast, and on to its outcome as far as reports go."""
    first, last = reported_span(outbreak)
    last_outcome = min(last_forecast + pd.Timedelta(days=ahead_days), last)
    return pd.date_range(first, max(last_outcome, last_forecast), unit="s")


def _joined_by_land(country_of_place: pd.Series) -> np.ndarray:
    """Places by places: two different ones in the same country, or in neighbouring countries."""
    number, distinct = pd.factorize(country_of_place)
    joined = np.array([distinct.isin([id_, *countries.land_neighbours(id_)]) for id_ in distinct])
    return joined[np.ix_(number, number)] & ~np.eye(len(number), dtype=bool)


def _place_of_airport(airports: pd.DataFrame, places: pd.DataFrame) -> np.ndarray:
    """The position of each airport's own place, or else of its country, or else -1."""
    own = places.index.get_indexer(airports["place"])
    national = places.index.get_indexer(airports["country"])
    return np.where(own >= 0, own, national)


def _finest_parts(known: pd.DataFrame, reporting: pd.Index) -> pd.DataFrame:
    """The `reporting` provinces and counties that hold no other."""
    parts = known[known.index.isin(reporting) & known["kind"].isin(["province", "county"])]
    return parts[~parts.index.isin(parts["parent"])]


def _places(parts: pd.DataFrame) -> pd.DataFrame:
    """The `parts` of countries, and every inhabited country that holds none of them.

    Countries come from the built-in reference, so that the list cannot betray who reports later.
    """
    divided = set(parts["country"])
    rows = {}
    for id_, country in countries.countries().items():
        if id_ in divided or not country.parent:
            continue
        population = countries.population(id_)
        if population:
            latitude, longitude = gazetteer.position(country) or (np.nan, np.nan)
            rows[id_] = (country.name, id_, population, latitude, longitude)
    columns = ["name", "country", "population", "latitude", "longitude"]
    whole = pd.DataFrame.from_dict(rows, orient="index", columns=columns)
    return pd.concat([whole, parts[columns]]).rename_axis("id").sort_index()
