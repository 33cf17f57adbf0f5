"""A day's routes as journeys, and the risk that travellers carry to their journey's end."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.risk.scenario import Measures, by_airport, occupied, still_open
from outbreakgraph.analytics.travel import journeys as model
from outbreakgraph.analytics.travel.journeys import Journeys, Trips, share_of
from outbreakgraph.analytics.travel.rebooking import after_closures
from outbreakgraph.analytics.travel.traffic import is_in_scope
from outbreakgraph.loaders.fleet import point_to_point_airlines
from outbreakgraph.studies import journey_store


@dataclass(frozen=True)
class Travel:
    """The journeys that count, on one day's traffic."""

    routes: pd.DataFrame
    """Every airline's routes or flights, with their passengers."""
    airports: pd.DataFrame
    legs: pd.DataFrame
    """The routes with their airlines joined: origin, destination and passengers."""
    leg_of_route: np.ndarray
    journeys: Journeys

    @cached_property
    def origin(self) -> np.ndarray:
        """By journey, as are `destination`, `hub` and `minutes`."""
        return self.journeys.trip_origin[self.journeys.trip]

    @property
    def destination(self) -> np.ndarray:
        return self.journeys.trip_destination[self.journeys.trip]

    @property
    def hub(self) -> np.ndarray:
        """Where the last flight takes off."""
        return self.legs["origin"].to_numpy()[self.journeys.last_leg]

    @cached_property
    def minutes_of_trip(self) -> np.ndarray:
        """The mean time aloft of its usual travellers.

        One time serves the whole trip, so that whoever rebooks carries the risk that they had.
        """
        routes, journeys = self.routes, self.journeys
        flown = self.by_leg(routes["passengers"] * routes["minutes"])
        aloft = journeys.added(share_of(flown, self.legs["passengers"].to_numpy()))
        mean = share_of(journeys.by_trip(journeys.travellers * aloft), self.travellers_of_trip)
        return mean.round().astype(np.int64)

    @cached_property
    def minutes(self) -> np.ndarray:
        return self.minutes_of_trip[self.journeys.trip]

    @cached_property
    def travellers_of_trip(self) -> np.ndarray:
        return self.journeys.by_trip(self.journeys.travellers)

    def by_leg(self, by_route: np.ndarray | pd.Series) -> np.ndarray:
        return np.bincount(self.leg_of_route, by_route, len(self.legs))

    def of_scope(self, scope: str, is_target: np.ndarray) -> "Travel":
        """The journeys within `scope` that end at a target airport."""
        origin, destination = self.journeys.trip_origin, self.journeys.trip_destination
        counts = is_in_scope(origin, destination, self.airports["country"], scope)
        wanted = counts & is_target[destination]
        return replace(self, journeys=self.journeys.of_trips(wanted))

    def travellers_under(self, measures: Measures) -> np.ndarray:
        """By journey. Those for whom emptier planes have no seat stay at home, and do not rebook."""
        seated = occupied(self.routes, self.airports, measures)
        on_leg = self.by_leg(seated)
        occupancy = share_of(on_leg, self.legs["passengers"].to_numpy())
        travellers = self.journeys.travellers * self.journeys.least(occupancy)
        open_share = still_open(self.routes, self.airports, measures.closures)
        return after_closures(
            replace(self.journeys, travellers=travellers),
            still_open=share_of(self.by_leg(seated * open_share), on_leg),
            untouched=share_of(self.by_leg(seated * (open_share == 1)), on_leg),
            rebook=measures.rebook,
        )

    def stopped_under(self, measures: Measures) -> np.ndarray:
        """By trip: the share of the infected that screening stops. It is only of those from abroad."""
        origin, destination = self.journeys.trip_origin, self.journeys.trip_destination
        is_from_abroad = is_in_scope(origin, destination, self.airports["country"], "international")
        return by_airport(measures.screening, self.airports)[destination] * is_from_abroad

    def landed(
        self,
        travellers: np.ndarray,
        boarders: Boarding,
        days: slice,
        group: np.ndarray,
        groups: int,
    ) -> Matrix:
        """By day and group, the infectious among these travellers when their journeys end."""
        rows = {"origin": self.origin, "minutes": self.minutes, "passengers": travellers}
        return _landed(rows, boarders, days, group, groups)


def landed_from_outside(
    trips: Trips, boarders: Boarding, days: slice, place_of_airport: np.ndarray, places: int
) -> Matrix:
    """By day and place, the infectious among all who end a trip there that began elsewhere.

    An airport in no place has -1.
    """
    start, end = place_of_airport.take(trips.origin), place_of_airport.take(trips.destination)
    rows = {
        "origin": trips.origin,
        "minutes": trips.minutes,
        "passengers": trips.travellers * ((end >= 0) & (end != start)),
    }
    return _landed(rows, boarders, days, end, places)


def _landed(
    rows: dict[str, np.ndarray], boarders: Boarding, days: slice, group: np.ndarray, groups: int
) -> Matrix:
    has_risk = np.asarray((boarders.infectious[days] > 0).any(axis=0))[boarders.of_airport]
    kept = np.flatnonzero(has_risk.take(rows["origin"]) & (rows["passengers"] > 0))
    flights = pd.DataFrame({name: values[kept] for name, values in rows.items()}, copy=False)
    risk = imported.landed(flights, boarders, days, group[kept])
    return np.pad(risk, [(0, 0), (0, groups - risk.shape[1])])


def travel_on(routes: pd.DataFrame, airports: pd.DataFrame) -> Travel:
    """`routes` must be all flights, domestic ones too, since those feed the hubs.

    Journeys are solved for the routes' `flow`, which is the same in every month, and then fitted
    to the day's passengers.
    """
    usual_legs, leg_of_route = _usual_legs(routes)
    usual = journey_store.JOURNEYS.kept(
        usual_legs, airports, lambda: model.solve(usual_legs, airports)
    )
    flow = usual_legs["passengers"].to_numpy()
    passengers = np.bincount(leg_of_route, routes["passengers"], len(flow))
    return Travel(
        routes=routes,
        airports=airports,
        legs=usual_legs[["origin", "destination"]].assign(passengers=passengers),
        leg_of_route=leg_of_route,
        journeys=model.refilled(usual, solved_for=flow, passengers=passengers),
    )


def trips_on(routes: pd.DataFrame, airports: pd.DataFrame) -> Trips:
    """The trips of `travel_on`. Once they are known, the journeys are not read again."""

    def added_up() -> Trips:
        travel = travel_on(routes, airports)
        return Trips(
            origin=travel.journeys.trip_origin,
            destination=travel.journeys.trip_destination,
            travellers=travel.travellers_of_trip,
            minutes=travel.minutes_of_trip.astype(np.int32),
        )

    legs, leg_of_route = _usual_legs(routes)
    legs["today"] = np.bincount(leg_of_route, routes["passengers"], len(legs))
    legs["aloft"] = np.bincount(leg_of_route, routes["passengers"] * routes["minutes"], len(legs))
    return journey_store.TRIPS.kept(legs, airports, added_up)


def _usual_legs(routes: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """The legs as `solve` takes them, and the leg of each route."""
    legs, leg_of_route = model.join_airlines(routes)

    def by_leg(by_route: pd.Series) -> np.ndarray:
        return np.bincount(leg_of_route, by_route, len(legs))

    def connecting_at(end: str) -> np.ndarray:
        return by_leg(routes["flow"] * model.hub_shares(routes, end, point_to_point_airlines()))

    usual = legs.assign(
        passengers=by_leg(routes["flow"]),
        at_origin=connecting_at("origin"),
        at_destination=connecting_at("destination"),
    )
    return usual, leg_of_route
