"""The sources of `world` as tables of one period, with every airport under its id of that time."""

from dataclasses import dataclass

import pandas as pd

from outbreakgraph.loaders.world import archives, callsigns, facts
from outbreakgraph.loaders.world.archives import StandingData
from outbreakgraph.loaders.world.sources import CALLSIGNS_2022, CALLSIGNS_NOW, SEATS, Obtained
from outbreakgraph.places import gazetteer
from outbreakgraph.places.airports import find_airport
from outbreakgraph.places.model import Airport

_PAIR = ["origin", "destination"]
_SERVICE_TYPES = {
    **dict.fromkeys(["operator", *_PAIR, "airline"], "str"),
    "callsigns": float,
    "is_new": bool,
}


@dataclass(frozen=True)
class Sources:
    """What could be had. The list of routes is OpenFlights'."""

    listed: pd.DataFrame
    seats: pd.DataFrame | None
    callsigns_2022: StandingData | None
    callsigns_now: StandingData | None


@dataclass(frozen=True)
class Period:
    first: pd.Timestamp
    last: pd.Timestamp
    is_recent: bool


# The years between have no source: the pandemic grounded most flights, and they came back unevenly.
PERIODS = [
    Period(pd.Timestamp("2019-01-01"), pd.Timestamp("2019-12-31"), is_recent=False),
    Period(pd.Timestamp("2024-01-01"), pd.Timestamp("2026-08-31"), is_recent=True),
]


@dataclass(frozen=True)
class Inputs:
    """A source that could not be had gives an empty table."""

    counted: pd.DataFrame
    services: pd.DataFrame
    listed: pd.DataFrame
    airports: pd.DataFrame
    domestic_millions: dict[str, float]


def read_sources(obtained: Obtained, listed: pd.DataFrame) -> Sources:
    seats = obtained.members.get(SEATS)
    earlier, latest = obtained.members.get(CALLSIGNS_2022), obtained.members.get(CALLSIGNS_NOW)
    return Sources(
        listed=listed,
        seats=archives.read_seats(seats) if seats else None,
        callsigns_2022=archives.read_standing_data(earlier) if earlier else None,
        callsigns_now=archives.read_standing_data(latest) if latest else None,
    )


def inputs_of(period: Period, sources: Sources) -> Inputs:
    moves = facts.moves_by(period.last)

    def airport_id(code: str) -> str | None:
        """An airport with no IATA code has no scheduled flights."""
        airport = find_airport(code)
        if airport is None or not airport.iata:
            return None
        return moves.get(airport.id, airport.id)

    counted = pd.DataFrame({"origin": "", "destination": "", "seats": 0.0}, index=[])
    if sources.seats is not None:
        is_miscoded = sources.seats[_PAIR].isin(facts.facts()["miscoded"]).any(axis=1)
        counted = _with_ids(sources.seats[~is_miscoded], airport_id)
        counted = counted.groupby(_PAIR, as_index=False).sum()
    services = _services(period, sources, airport_id)
    listed = _with_ids(sources.listed[_PAIR], airport_id)
    millions = {
        country: recent if period.is_recent else in_2019
        for country, (in_2019, recent) in facts.facts()["domestic_millions"].items()
    }
    return Inputs(
        counted=counted,
        services=services,
        listed=listed,
        airports=_airports([counted, services, listed]),
        domestic_millions=millions,
    )


def _services(period: Period, sources: Sources, airport_id: callsigns.AirportId) -> pd.DataFrame:
    """From the commit nearest to the period."""
    if period.is_recent and sources.callsigns_now:
        return callsigns.recent_services(sources.callsigns_now, sources.callsigns_2022, airport_id)
    data = sources.callsigns_2022 or sources.callsigns_now
    if data is None:
        return pd.DataFrame(columns=list(_SERVICE_TYPES)).astype(_SERVICE_TYPES)
    return callsigns.services_of_2019(data, airport_id)


def _with_ids(routes: pd.DataFrame, airport_id: callsigns.AirportId) -> pd.DataFrame:
    routes = routes.copy()
    for end in _PAIR:
        codes = routes[end].astype("str")
        routes[end] = codes.map({code: airport_id(code) for code in codes.unique()})
    return routes[routes["origin"] != routes["destination"]].dropna(subset=_PAIR)


def _airports(tables: list[pd.DataFrame]) -> pd.DataFrame:
    ids = {id_ for table in tables for end in _PAIR for id_ in table[end].unique()}
    airports = [airport for id_ in sorted(ids) if (airport := find_airport(id_))]
    rows = [(a.id, _country_of(a), a.latitude, a.longitude) for a in airports]
    return pd.DataFrame(rows, columns=["id", "country", "latitude", "longitude"]).set_index("id")


def _country_of(airport: Airport) -> str | None:
    place = gazetteer.standard_place(airport.place)
    return place.country if place else None
