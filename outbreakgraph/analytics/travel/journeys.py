"""Journeys from origin to final destination that fill every flight exactly.

A *leg* is all the flights from one airport to another. A *trip* is an origin and a final
destination, and a *journey* is one way to make it: nonstop, or with one or two stops.

`itineraries.py` weighs each way with a stop, and `fitting.py` scales the weights to the flights.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from outbreakgraph.places.distance import kilometres
from outbreakgraph.system.parallel import run_parts

# Stored journeys of another version are solved again. Raise it with any change of the model.
MODEL_VERSION = 1

_CONNECTING = 85.0  # gives about 1.25 flights a journey on the world's routes
_HUB_ROUTES = 10  # an airport with this many routes offers half of a large hub's connections
_POINT_TO_POINT = 0.1  # how readily such an airline's passengers connect, against any other's
_UNKNOWN_AIRLINE_SHARE = 0.15  # an unnamed airline's assumed share of its airports' passengers
_ORIGINS_AT_ONCE = 128


@dataclass(frozen=True)
class Journeys:
    """Arrays with an entry for each journey, then for each trip."""

    legs: np.ndarray
    """Three rows: the first, second and third leg. A shorter journey has -1 for the rest."""
    trip: np.ndarray
    travellers: np.ndarray
    trip_origin: np.ndarray
    trip_destination: np.ndarray

    @property
    def is_nonstop(self) -> np.ndarray:
        return self.legs[1] < 0

    @property
    def last_leg(self) -> np.ndarray:
        return _last_leg(self.legs)

    def least(self, by_leg: np.ndarray) -> np.ndarray:
        """For each journey, the least of a value over its legs."""
        return _over_legs(np.minimum, self.legs, by_leg, without_leg=np.inf)

    def added(self, by_leg: np.ndarray) -> np.ndarray:
        """For each journey, the sum of a value over its legs."""
        return _over_legs(np.add, self.legs, by_leg, without_leg=0)

    def by_trip(self, by_journey: np.ndarray) -> np.ndarray:
        return np.bincount(self.trip, by_journey, len(self.trip_origin))

    def of_trips(self, wanted: np.ndarray) -> "Journeys":
        """Only the journeys of the wanted trips."""
        kept = np.flatnonzero(wanted[self.trip])
        new_position = np.cumsum(wanted) - 1
        return Journeys(
            legs=self.legs.take(kept, axis=1),
            trip=new_position[self.trip[kept]],
            travellers=self.travellers[kept],
            trip_origin=self.trip_origin[wanted],
            trip_destination=self.trip_destination[wanted],
        )


@dataclass(frozen=True)
class Trips:
    """Each trip's journeys, added up. Trips are far fewer, so what needs no more is quicker."""

    origin: np.ndarray
    destination: np.ndarray
    travellers: np.ndarray
    minutes: np.ndarray


def join_airlines(routes: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """The legs, sorted by origin and destination, and the leg of each airline's route or flight."""
    ends = routes[["origin", "destination"]].to_numpy(np.int64)
    keys, leg_of_route = np.unique(ends[:, 0] << 32 | ends[:, 1], return_inverse=True)
    return pd.DataFrame({"origin": keys >> 32, "destination": keys & 0xFFFFFFFF}), leg_of_route


def hub_shares(routes: pd.DataFrame, end: str, point_to_point: set[str]) -> np.ndarray:
    """For each route, how readily its passengers change planes at one `end`, from 0 to 1.

    Connections are sold by an airline through the airport that it dominates. So this is the root
    of the airline's share of the airport's passengers: high for Qatar Airways at Doha, and low for
    every airline at Gatwick or Palma.
    """
    own = routes.groupby([end, "airline"], observed=True)["flow"].transform("sum")
    everyone = routes.groupby(end)["flow"].transform("sum")
    share = (own / everyone).fillna(0).mask(routes["airline"] == "", _UNKNOWN_AIRLINE_SHARE)
    sells_connections = np.where(routes["airline"].isin(point_to_point), _POINT_TO_POINT, 1)
    return np.sqrt(share.to_numpy()) * sells_connections


def solve(legs: pd.DataFrame, airports: pd.DataFrame) -> Journeys:
    """The journeys of legs as `join_airlines` sorts them. The first are the legs' own, nonstop.

    `legs` has origin, destination and passengers, and how many of those might connect at each
    end: `at_origin` and `at_destination`. `airports` has country, latitude and longitude.
    """
    from outbreakgraph.analytics.travel.fitting import fitted

    passengers = np.array(legs["passengers"], float)
    with_stops, weights = _weighed_ways(legs, airports)
    connecting = fitted(with_stops, weights, passengers)
    nonstop = np.full((3, len(legs)), -1, np.int32)
    nonstop[0] = np.arange(len(legs))
    ways = np.hstack([nonstop, with_stops])

    origin = legs["origin"].to_numpy(np.int64)[ways[0]]
    destination = legs["destination"].to_numpy(np.int64)[_last_leg(ways)]
    trip, ends = pd.factorize(origin * len(airports) + destination)
    return Journeys(
        legs=ways,
        trip=trip.astype(np.int32),
        travellers=_filled(with_stops, connecting, passengers),
        trip_origin=(ends // len(airports)).astype(np.int32),
        trip_destination=(ends % len(airports)).astype(np.int32),
    )


def refilled(journeys: Journeys, solved_for: np.ndarray, passengers: np.ndarray) -> Journeys:
    """The same journeys on legs with other passengers, as in another month.

    A journey with stops changes as the leg that falls most. Nonstop travellers take up the rest.
    """
    with_stops = slice(len(passengers), None)
    connecting = journeys.travellers * journeys.least(share_of(passengers, solved_for))
    travellers = _with_nonstop(journeys.legs[:, with_stops], connecting[with_stops], passengers)
    return replace(journeys, travellers=travellers)


def on_legs(ways: np.ndarray, travellers: np.ndarray, legs: int) -> np.ndarray:
    """The travellers whom these ways put on each leg."""
    first, second, third = (np.bincount(row + 1, travellers, legs + 1)[1:] for row in ways)
    return first + second + third


def share_of(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """`part` over `whole`, or 0 where there is no whole."""
    return np.divide(part, whole, out=np.zeros(len(whole)), where=whole > 0)


def _over_legs(
    combine: np.ufunc, ways: np.ndarray, by_leg: np.ndarray, without_leg: float
) -> np.ndarray:
    """Combine a value over each way's legs, in place, since there are millions of ways."""
    values = np.append(by_leg, without_leg)
    combined = values[ways[0]]
    for later_legs in ways[1:]:
        combine(combined, values[later_legs], out=combined)
    return combined


def _last_leg(ways: np.ndarray) -> np.ndarray:
    first, second, third = ways
    return np.where(third >= 0, third, np.where(second >= 0, second, first))


def _weighed_ways(legs: pd.DataFrame, airports: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Three rows of legs, and a weight for each column."""
    from outbreakgraph.analytics.travel import itineraries

    flown = legs[legs["passengers"] > 0]
    origin, destination = flown["origin"].to_numpy(), flown["destination"].to_numpy()
    routes = np.bincount(origin, minlength=len(airports))
    departing = np.bincount(origin, flown["passengers"], len(airports))
    hub_pull = share_of(_CONNECTING * routes / (routes + _HUB_ROUTES), departing)
    degrees = airports[["latitude", "longitude"]].to_numpy(float)
    network = itineraries.Network(
        starts=np.concatenate([[0], np.cumsum(routes)]),
        destination=np.array(destination, np.int64),
        km=kilometres(*degrees[origin].T, *degrees[destination].T),
        passengers=np.array(flown["passengers"], float),
        arriving=flown["at_destination"].to_numpy() * hub_pull[destination],
        leaving=np.array(flown["at_origin"], float),
        country=pd.factorize(airports["country"])[0],
        points=_on_sphere(degrees),
    )

    def from_each(origins: range) -> list[tuple[np.ndarray, np.ndarray]]:
        return [itineraries.ways_from(airport, network) for airport in origins]

    everywhere = range(len(airports))
    parts = [(everywhere[i : i + _ORIGINS_AT_ONCE],) for i in everywhere[::_ORIGINS_AT_ONCE]]
    found = [result for part in run_parts(from_each, parts) for result in part]
    ways = np.concatenate([ways for ways, _ in found]).T
    position_in_legs = np.append(np.flatnonzero(legs["passengers"] > 0), -1).astype(np.int32)
    weights = np.concatenate([weights for _, weights in found])
    return np.ascontiguousarray(position_in_legs[ways]), weights


def _on_sphere(degrees: np.ndarray) -> np.ndarray:
    north, east = np.radians(degrees).T
    x, y = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east)
    return np.column_stack([x, y, np.sin(north)])


def _filled(ways: np.ndarray, connecting: np.ndarray, passengers: np.ndarray) -> np.ndarray:
    """All journeys' travellers. Fitting only nears its answer, so an overfull leg is thinned."""
    room = share_of(passengers, on_legs(ways, connecting, len(passengers))).clip(max=1)
    return _with_nonstop(ways, connecting * _over_legs(np.minimum, ways, room, 1), passengers)


def _with_nonstop(ways: np.ndarray, connecting: np.ndarray, passengers: np.ndarray) -> np.ndarray:
    """Whoever on a leg is not connecting flies nonstop."""
    nonstop = (passengers - on_legs(ways, connecting, len(passengers))).clip(min=0)
    return np.concatenate([nonstop, connecting])
