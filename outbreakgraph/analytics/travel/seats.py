"""Seats on every airline's routes, from a count of international seats and a list of callsigns.

The count has no airlines and no domestic flights; the callsigns have both, but no frequencies.
Each fills the other's gaps. Seats are a day's, in one direction. Tables name airports by id, and
`airports` gives each one's country, latitude and longitude.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from outbreakgraph.places.distance import kilometres

PAIR = ["origin", "destination"]
LOAD_FACTOR_2019 = 0.826  # IATA's figure for the whole industry

_SEATS_BY_KM = {200: 90, 1000: 165, 3500: 190, 6000: 290}
_FITTING_ROUNDS = 20
# An airline's own rate outweighs the common one once its callsigns stand for this many seats.
_PRIOR_SEATS = 3000
# Where the count and the callsigns disagree on today's traffic, the callsigns' weight.
_CALLSIGN_WEIGHT = 0.35
# A domestic route of the old list counts as this many flights a day. It matters where volunteers
# track few aircraft, as in much of Africa.
_FLIGHTS_PER_LISTED_ROUTE = 0.5
# With no count to fit them to: the rate of all airlines together, when there is one.
_USUAL_FLIGHTS_PER_CALLSIGN = 0.12
_LEAST_PAIR_SEATS = 5  # a flight a month
_LEAST_AIRLINE_SEATS = 50  # two flights a week


def service_seats(
    services: pd.DataFrame, counted: pd.DataFrame, airports: pd.DataFrame
) -> pd.DataFrame:
    """The services with `seats`: callsigns × an aircraft's seats × the operator's flights a callsign.

    One airline keeps a callsign for years, and another takes a new one each week. So each
    operator's rate is fitted to the counted seats of its international routes.
    """
    nominal = services["callsigns"] * _aircraft_seats(services, airports)
    abroad = ~is_domestic(services, airports)
    if counted.empty or not abroad.any():
        return services.assign(seats=nominal * _USUAL_FLIGHTS_PER_CALLSIGN)
    rates = _flights_per_callsign(services[abroad], nominal[abroad].to_numpy(), counted)
    rate = services["operator"].map(rates).fillna(rates.median())
    return services.assign(seats=nominal * rate)


def recent_international(
    counted: pd.DataFrame, services: pd.DataFrame, airports: pd.DataFrame
) -> pd.DataFrame:
    """Seats by pair: the count, moved towards the routes that callsigns fly now.

    At an airport that the count lacks, only a new callsign is believed: it may have closed.
    """
    abroad = services[~is_domestic(services, airports)]
    tracked = abroad.groupby(PAIR, as_index=False).agg(
        seats=("seats", "sum"), is_new=("is_new", "any")
    )
    if counted.empty:
        return tracked[[*PAIR, "seats"]]
    if tracked.empty:
        return counted
    totals = counted.groupby("origin")["seats"].sum()
    is_known = tracked["origin"].isin(totals.index) & tracked["destination"].isin(totals.index)
    tracked = tracked[is_known | tracked["is_new"]]
    fitted = _fitted_to_airports(tracked, totals)
    parts = [
        counted.assign(seats=counted["seats"] * (1 - _CALLSIGN_WEIGHT)),
        tracked.assign(seats=fitted * _CALLSIGN_WEIGHT),
    ]
    return by_pair(pd.concat(parts))


def domestic(
    services: pd.DataFrame,
    listed: pd.DataFrame,
    millions: Mapping[str, float],
    airports: pd.DataFrame,
) -> pd.DataFrame:
    """Seats by pair, from the callsigns and from an old list that has a row an airline and route.

    They are scaled to a country's `millions` of passengers a year, where those are known.
    """
    listed = listed.assign(seats=_aircraft_seats(listed, airports) * _FLIGHTS_PER_LISTED_ROUTE)
    pairs = by_pair(pd.concat([services, listed]))
    pairs = pairs[is_domestic(pairs, airports)]
    country = pairs["origin"].map(airports["country"])
    known_seats = country.map(millions) * 1e6 / 365 / LOAD_FACTOR_2019
    scale = known_seats / pairs.groupby(country)["seats"].transform("sum")
    return pairs.assign(seats=pairs["seats"] * scale.fillna(1))


def among_airlines(pairs: pd.DataFrame, services: pd.DataFrame) -> pd.DataFrame:
    """Each pair's seats, shared among its airlines as their callsigns' seats are.

    The smallest shares are mostly charters and stale callsigns, and go to the others. A pair that
    no callsign flies has one row, with no airline.
    """
    tracked = services.groupby([*PAIR, "airline"], as_index=False).agg(weight=("seats", "sum"))
    routes = pairs[pairs["seats"] >= _LEAST_PAIR_SEATS].merge(tracked, how="left", on=PAIR)
    routes = routes.fillna({"airline": "", "weight": 1})
    is_largest = routes["weight"] == routes.groupby(PAIR)["weight"].transform("max")
    routes = routes[is_largest | (_airline_seats(routes) >= _LEAST_AIRLINE_SEATS)]
    return routes.assign(seats=_airline_seats(routes)).drop(columns="weight")


def scaled_by_country(
    pairs: pd.DataFrame, factors: Mapping[str, float], airports: pd.DataFrame
) -> pd.DataFrame:
    """Seats times the factor of the country at each end."""
    factor = airports["country"].map(factors).fillna(1)
    return pairs.assign(
        seats=pairs["seats"] * pairs["origin"].map(factor) * pairs["destination"].map(factor)
    )


def by_pair(routes: pd.DataFrame) -> pd.DataFrame:
    return routes.groupby(PAIR, as_index=False)[["seats"]].sum()


def is_domestic(routes: pd.DataFrame, airports: pd.DataFrame) -> pd.Series:
    country = airports["country"]
    return routes["origin"].map(country) == routes["destination"].map(country)


def _airline_seats(routes: pd.DataFrame) -> pd.Series:
    return routes["seats"] * routes["weight"] / routes.groupby(PAIR)["weight"].transform("sum")


def _aircraft_seats(routes: pd.DataFrame, airports: pd.DataFrame) -> np.ndarray:
    """The seats of a typical aircraft for each route's distance."""
    points = airports[["latitude", "longitude"]]
    origin = points.reindex(routes["origin"]).to_numpy().T
    destination = points.reindex(routes["destination"]).to_numpy().T
    km = kilometres(*origin, *destination)
    return np.interp(km, list(_SEATS_BY_KM), list(_SEATS_BY_KM.values()))


def _seats_of(routes: pd.DataFrame, counted: pd.DataFrame) -> np.ndarray:
    """The counted seats of each route's pair."""
    return routes[PAIR].merge(counted, how="left", on=PAIR)["seats"].fillna(0).to_numpy()


def _flights_per_callsign(
    services: pd.DataFrame, nominal: np.ndarray, counted: pd.DataFrame
) -> pd.Series:
    """By operator. Each round shares a pair's counted seats by the rates, then refits the rates."""
    operator, operators = pd.factorize(services["operator"])
    pair = services.groupby(PAIR).ngroup().to_numpy()
    pair_seats = _seats_of(services, counted)
    rates = np.ones(len(operators))
    for _ in range(_FITTING_ROUNDS):
        expected = nominal * rates[operator]
        credited = pair_seats * expected / np.bincount(pair, expected)[pair]
        common_rate = max(credited.sum(), 1) / nominal.sum()
        evidence = np.bincount(operator, credited) + common_rate * _PRIOR_SEATS
        rates = evidence / (np.bincount(operator, nominal) + _PRIOR_SEATS)
    return pd.Series(rates, operators)


def _fitted_to_airports(pairs: pd.DataFrame, totals: pd.Series) -> np.ndarray:
    """Proportional fitting of the seats to each airport's total. One with no total is left free."""
    ends, ids = pd.factorize(pd.concat([pairs["origin"], pairs["destination"]]))
    origin, destination = np.split(ends, 2)
    wanted = totals.reindex(ids).to_numpy()
    seats = pairs["seats"].to_numpy()
    for _ in range(_FITTING_ROUNDS):
        shortfall = np.nan_to_num(wanted / np.bincount(origin, seats, len(ids)), nan=1)
        seats = seats * np.sqrt(shortfall[origin] * shortfall[destination])
    return seats
