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

_PREFIX = re.compile(r"(?is)\s*(country|province|airport)\s*:(.*)")
_ANY = ("country", "province", "airport")


class Named(NamedTuple):
    kind: str
    id: str
    name: str

    def holds(self, airports: pd.DataFrame) -> np.ndarray:
        """Which of the airports are this one, or are in this place."""
        column = {"country": airports["country"], "province": airports["place"]}
        return np.asarray(column.get(self.kind, airports.index) == self.id)


def find(text: str, airports: pd.DataFrame, kinds: Collection[str] = _ANY) -> Named:
    """Any country can be named; a province or an airport only if the network flies there."""
    name = str(text).strip()
    if (prefix := _PREFIX.fullmatch(name)) and prefix[1].lower() in kinds:
        kinds, name = [prefix[1].lower()], prefix[2].strip()
    code = facts("airports")["successors"].get(name.upper(), name.upper())
    only_airports = set(kinds) == {"airport"}
    if only_airports and code in airports.index:
        return Named("airport", code, airports["name"][code])
    found = [] if only_airports else _places(name, airports, kinds)
    if "airport" in kinds:
        found += _airports(airports[(airports.index == code) | (airports["icao"] == code)])
        for column in ("name", "city"):
            found = found or _airports(airports[airports[column].str.lower() == name.lower()])
    if len(found) > 1:
        choices = listed((f"{n.kind}:{n.id} ({n.name})" for n in found), 8, "or")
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

        ids = {place.id for place in served}
        known = [p for p in candidates(name) if p.kind == "country" or p.id in ids]
        named = [Named(p.kind, p.id, p.name) for p in known]
        found = list({place.id: place for place in named + found}.values())
    found = [place for place in found if place.kind in kinds]
    # Luxembourg the country is meant, not Luxembourg the district within it.
    inner = set(airports.loc[airports["country"].isin([p.id for p in found]), "place"])
    return [place for place in found if place.kind == "country" or place.id not in inner]


def _served(airports: pd.DataFrame) -> list[Named]:
    provinces = airports[airports["place"] != airports["country"]]
    return [
        Named(kind, id_, name)
        for kind, rows in [
            ("country", airports[["country", "country_name"]]),
            ("province", provinces[["place", "place_name"]]),
        ]
        for id_, name in rows.drop_duplicates().to_numpy().tolist()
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
