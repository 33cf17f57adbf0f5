"""Which place or airport a user means, among those of one air network."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.places.model import facts
from outbreakgraph.studies.study import Study
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

_PREFIX = re.compile(r"(?is)\s*(?P<kind>country|province|airport)\s*:(?P<name>.*)")
_ANY = ("country", "province", "airport")


class Named(NamedTuple):
    kind: str
    id: str
    name: str

    def holds(self, airports: pd.DataFrame) -> np.ndarray:
        """Which of the airports are this one, or are in this place."""
        if self.kind == "country":
            return np.asarray(airports["country"] == self.id)
        if self.kind == "province":
            return np.asarray(airports["place"] == self.id)
        return np.asarray(airports.index == self.id)


def find(text: str, airports: pd.DataFrame, kinds: Collection[str] = _ANY) -> Named:
    """Any country can be named; a province or an airport only if the network flies there."""
    name = str(text).strip()
    prefixed = _PREFIX.fullmatch(name)
    if prefixed and prefixed["kind"].lower() in kinds:
        kinds, name = [prefixed["kind"].lower()], prefixed["name"].strip()
    code = facts("airports")["successors"].get(name.upper(), name.upper())
    only_airports = set(kinds) == {"airport"}
    if only_airports and code in airports.index:
        return Named("airport", code, airports["name"][code])
    found = [] if only_airports else _places(name, airports, kinds)
    if "airport" in kinds:
        found += _airports(airports[(airports.index == code) | (airports["icao"] == code)])
        if not found:
            found = _airports(airports[airports["name"].str.lower() == name.lower()])
        if not found:
            found = _airports(airports[airports["city"].str.lower() == name.lower()])
    if len(found) > 1:
        choices = listed((f"{one.kind}:{one.id} ({one.name})" for one in found), 8, "or")
        raise InputError(f"{quoted(name)} is ambiguous. Write {choices}.")
    if not found:
        raise InputError(_not_found(name, airports, kinds))
    return found[0]


def find_destination(text: str, study: Study) -> Named:
    place = find(text, study.airports)
    if not place.holds(study.airports).any():
        raise InputError(f"No flight of the network {study.network.name} lands in {place.name}.")
    return place


def _places(name: str, airports: pd.DataFrame, kinds: Collection[str]) -> list[Named]:
    served = _served(airports)
    found = [place for place in served if name.lower() in (place.id.lower(), place.name.lower())]
    # The reference is slow to open, so it comes second.
    if not found or found[0].kind == "province":
        from outbreakgraph.places.resolver import candidates

        served_ids = {place.id for place in served}
        known = [
            Named(place.kind, place.id, place.name)
            for place in candidates(name)
            if place.kind == "country" or place.id in served_ids
        ]
        found = list({place.id: place for place in known + found}.values())
    found = [place for place in found if place.kind in kinds]
    # Luxembourg the country is meant, not Luxembourg the district within it.
    in_found_country = airports["country"].isin([place.id for place in found])
    inner = set(airports.loc[in_found_country, "place"])
    return [place for place in found if place.kind == "country" or place.id not in inner]


def _served(airports: pd.DataFrame) -> list[Named]:
    """The countries and provinces that have an airport."""
    countries = airports[["country", "country_name"]].drop_duplicates()
    in_province = airports["place"] != airports["country"]
    provinces = airports.loc[in_province, ["place", "place_name"]].drop_duplicates()
    return [
        *(Named("country", id_, name) for id_, name in countries.to_numpy().tolist()),
        *(Named("province", id_, name) for id_, name in provinces.to_numpy().tolist()),
    ]


def _airports(rows: pd.DataFrame) -> list[Named]:
    return [Named("airport", id_, name) for id_, name in rows["name"].items()]


def _not_found(name: str, airports: pd.DataFrame, kinds: Collection[str]) -> str:
    served = [place for place in _served(airports) if place.kind in kinds]
    nations = [place.name for place in served if place.kind == "country"]
    others = [place.name for place in served]
    if "airport" in kinds:
        others += [*airports["city"].dropna(), *airports.index]
    near = did_you_mean(name, nations) or did_you_mean(name, others)
    return f"This network has no {listed(kinds, last='or')} called {quoted(name)}.{near}"
