"""From callsigns to the passenger services that they stand for."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from outbreakgraph.loaders.fleet import freight_operators
from outbreakgraph.loaders.world import facts
from outbreakgraph.loaders.world.archives import StandingData

_NO_PASSENGERS = re.compile(r"(?i)cargo|freight|logistic|air force|navy|army")
# Schedules change every season, so an airline with fewer new callsigns than this has stopped.
_LEAST_NEW_SHARE = 0.03

AirportId = Callable[[str], str | None]


def services_of_2019(data: StandingData, airport_id: AirportId) -> pd.DataFrame:
    """The services that a commit knows, less the airlines that did not fly in 2019."""
    absent = facts.operators("gone_by_2019") | facts.operators("new_since_2019")
    routes = data.routes[~data.routes["operator"].isin(absent)]
    return _services(routes.assign(is_new=False), data, airport_id)


def recent_services(
    data: StandingData, earlier: StandingData | None, airport_id: AirportId
) -> pd.DataFrame:
    """The services of the airlines that still fly. With no `earlier` commit, all count as new."""
    routes = data.routes.assign(is_new=True)
    if earlier is not None:
        routes["is_new"] = ~_is_in(routes, earlier.routes)
    gone = facts.operators("gone_by_2019") | facts.operators("gone_since")
    new_share = routes.groupby("operator")["is_new"].transform("mean")
    flying = (new_share > _LEAST_NEW_SHARE) & ~routes["operator"].isin(gone)
    return _services(routes[flying], data, airport_id)


def _is_in(routes: pd.DataFrame, others: pd.DataFrame) -> np.ndarray:
    """Which callsigns the others have too, with the same stops."""
    keys = [table["callsign"] + " " + table["stops"] for table in (others, routes)]
    return pd.concat(keys).duplicated().to_numpy()[len(others) :]


def _services(routes: pd.DataFrame, data: StandingData, airport_id: AirportId) -> pd.DataFrame:
    """A row for each operator and leg that it flies both ways, which positioning flights are not.

    `callsigns` is the mean of the two directions, and `is_new` holds if any of them is new.
    `airline` is the IATA code that the operator flies under.
    """
    legs = _legs(routes[routes["operator"].isin(_passenger_operators(data))])
    for end in ("origin", "destination"):
        ids = {code: _airport(code, data, airport_id) for code in legs[end].unique()}
        legs[end] = legs[end].map(ids)
    legs = legs[legs["origin"] != legs["destination"]]
    out = legs.groupby(["operator", "origin", "destination"], as_index=False).sum()
    back = out.rename(columns={"origin": "destination", "destination": "origin"})
    both = out.merge(back, on=["operator", "origin", "destination"], suffixes=("", "_back"))
    iata = data.operators["iata"]
    airline_of = iata[iata != ""].to_dict() | facts.facts()["brands"]
    return both[["operator", "origin", "destination"]].assign(
        airline=both["operator"].map(airline_of).fillna(both["operator"]),
        callsigns=(both["callsigns"] + both["callsigns_back"]) / 2,
        is_new=both["new"] + both["new_back"] > 0,
    )


def _passenger_operators(data: StandingData) -> set[str]:
    operators = data.operators
    carries = operators["is_scheduled"] & ~operators["name"].str.contains(_NO_PASSENGERS)
    return set(operators.index[carries]) - freight_operators() - facts.operators("no_passengers")


def _legs(routes: pd.DataFrame) -> pd.DataFrame:
    """Each hop between two stops, with the number of callsigns that fly it, and of new ones."""
    counts = routes.groupby(["operator", "stops"], as_index=False).agg(
        callsigns=("is_new", "size"), new=("is_new", "sum")
    )
    stops = counts.pop("stops").str.split("-").explode()
    codes, route = stops.to_numpy(), stops.index.to_numpy()
    goes_on = route[:-1] == route[1:]
    legs = counts.iloc[route[:-1][goes_on]].reset_index(drop=True)
    return legs.assign(origin=codes[:-1][goes_on], destination=codes[1:][goes_on])


def _airport(icao: str, data: StandingData, airport_id: AirportId) -> str | None:
    """ICAO's codes change more often than IATA's, so the commit's own list is the second try."""
    return airport_id(icao) or airport_id(data.iata_of_airport.get(icao, ""))
