"""Store places, airports and look-up tables, writing only what is new or different."""

from collections.abc import Iterable, Mapping
from dataclasses import astuple

import pandas as pd

from outbreakgraph.graph import reads
from outbreakgraph.graph.frames import Changes, as_rows, differs
from outbreakgraph.graph.transactions import Writer
from outbreakgraph.places import countries, gazetteer
from outbreakgraph.places.model import Airport, Place


def add_places(
    writer: Writer,
    places: Iterable[Place],
    positions: Mapping[str, tuple[float, float]],
    regions: Mapping[str, str],
) -> None:
    """New places get the built-in facts. Stored ones only gain a position or change region."""
    stored = reads.places(writer)
    rows = [
        _new_place_row(place, positions.get(place.id))
        for place in gazetteer.with_parents(places).values()
        if place.id not in stored.index
    ]
    new = pd.DataFrame(rows, columns=["id", *stored]).set_index("id")
    every = pd.concat([stored.astype(object), new.astype(object)])
    given_positions = pd.DataFrame(
        list(positions.values()), index=list(positions), columns=["latitude", "longitude"]
    )
    every.update(given_positions, overwrite=False)
    every.update(pd.DataFrame({"parent": regions}, dtype=object))
    different = every[differs(every, stored.reindex(every.index))]
    if len(different):
        changed_rows = as_rows(different.reset_index())
        writer.run("write/regions", rows=[list(pair) for pair in countries.region_names().items()])
        writer.run("write/places", rows=changed_rows)
        writer.run("write/parents", rows=changed_rows)


def set_populations(writer: Writer, populations: pd.DataFrame) -> Changes:
    given = populations.drop_duplicates("place", keep="last").set_index("place")["population"]
    stored = reads.places(writer).loc[given.index]
    different = stored["population"] != given
    writer.run(
        "write/places", rows=as_rows(stored.assign(population=given)[different].reset_index())
    )
    added = int(stored["population"].isna().sum())
    return Changes(
        added=added, changed=int(different.sum()) - added, unchanged=int((~different).sum())
    )


def add_airports(writer: Writer, airports: Iterable[Airport]) -> Changes:
    stored = set(reads.airports(writer).index)
    given = {airport.id: airport for airport in airports}
    new = [airport for id_, airport in given.items() if id_ not in stored]
    if new:
        places = [gazetteer.standard_place(airport.place) for airport in new]
        add_places(writer, [place for place in places if place], positions={}, regions={})
        writer.run("write/airports", rows=[list(astuple(airport)) for airport in new])
    return Changes(added=len(new), unchanged=len(given) - len(new))


def update_look_up(writer: Writer, name: str, given: pd.DataFrame) -> Changes:
    """`name` is aircraft, airlines or load_factors. Columns that are not given stay as stored."""
    stored = reads.look_up(writer, name).set_index("id")
    given = given.drop_duplicates("id", keep="last").set_index("id")
    before = stored.reindex(given.index)
    after = before.assign(**given)
    different = differs(before, after)
    writer.run(f"write/{name}", rows=as_rows(after[different].reset_index()))
    was_unknown = before[list(given)].isna().all(axis=1)
    added = int((different & was_unknown).sum())
    return Changes(
        added=added, changed=int(different.sum()) - added, unchanged=int((~different).sum())
    )


def _new_place_row(place: Place, given_position: tuple[float, float] | None) -> list[object]:
    """In the order of the columns of `reads.places`."""
    latitude, longitude = given_position or gazetteer.position(place) or (None, None)
    market = countries.market(place.id) if place.kind == "country" else None
    return [*astuple(place), gazetteer.population(place), latitude, longitude, market]
