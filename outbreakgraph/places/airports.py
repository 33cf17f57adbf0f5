"""Airports from `airportsdata`, each tied to the finest place known."""

from collections import defaultdict
from functools import cache, lru_cache
from typing import Any

import airportsdata
import numpy as np

from outbreakgraph.places import countries, provinces
from outbreakgraph.places.distance import kilometres
from outbreakgraph.places.model import Airport, facts

_NEIGHBOUR_KM = 60  # an airport with no province takes that of another this near
_NEIGHBOURS_TRIED = 5


@lru_cache(maxsize=20_000)  # a default load asks for the same few thousand several times
def find_airport(code: str) -> Airport | None:
    """The airport with this IATA or ICAO code, or the successor of one that had it."""
    rows = _by_code()
    row = rows.get(code) or rows.get(facts("airports")["successors"].get(code, ""))
    if row is None:
        return None
    id_ = row["iata"] or row["icao"]
    country = countries.by_alpha_2()[row["country"]]
    place = (
        facts("airports")["provinces"].get(id_)
        or _place_of(country, row["subd"])
        or place_at(country, row["lat"], row["lon"])
    )
    return Airport(
        id=id_,
        iata=row["iata"] or None,
        icao=row["icao"],
        name=row["name"],
        city=row["city"] or None,
        latitude=row["lat"],
        longitude=row["lon"],
        place=place,
    )


def place_at(country: str, latitude: float, longitude: float) -> str:
    """The province of a point, judged by the airports around it, or else its country."""
    places, latitudes, longitudes = _positions(country)
    distance_km = kilometres(latitude, longitude, latitudes, longitudes)
    for neighbour in np.argsort(distance_km)[:_NEIGHBOURS_TRIED]:
        place = places[neighbour]
        if place and distance_km[neighbour] < _NEIGHBOUR_KM:
            return place
    return country


def positions_in(country: str, place: str) -> list[tuple[float, float]]:
    """Where the airports of a country, or of one of its provinces, lie."""
    rows = _by_country()[country]
    return [
        (row["lat"], row["lon"])
        for row in rows
        if place == country or place == _place_of(country, row["subd"])
    ]


@cache
def _positions(country: str) -> tuple[list[str | None], np.ndarray, np.ndarray]:
    """The place, latitude and longitude of every airport in a country."""
    rows = _by_country()[country]
    places = [_place_of(country, row["subd"]) for row in rows]
    return places, np.array([row["lat"] for row in rows]), np.array([row["lon"] for row in rows])


def airports_with_iata_codes() -> list[dict[str, Any]]:
    return [row for code, row in _by_code().items() if code == row["iata"]]


@cache
def _place_of(country: str, subdivision: str) -> str | None:
    if not subdivision:
        return None
    if territory := countries.territory_called(subdivision, country):
        return territory
    found = provinces.find_provinces(subdivision, country)
    tops = {provinces.top_level(province) for province in found}
    return tops.pop() if len(tops) == 1 else None


@cache
def _by_code() -> dict[str, Any]:
    by_icao = airportsdata.load()
    return by_icao | {row["iata"]: row for row in by_icao.values() if row["iata"]}


@cache
def _by_country() -> defaultdict[str, list[Any]]:
    rows = defaultdict(list)
    for code, row in _by_code().items():
        if code == row["icao"]:
            rows[countries.by_alpha_2()[row["country"]]].append(row)
    return rows
