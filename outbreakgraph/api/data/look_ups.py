"""Fill in routes and flights from look-up tables: those of this load, over those of the graph.

With no view, as in a dry run, only the load's own tables count.
"""

import pandas as pd

from outbreakgraph.api.data import shared_ends
from outbreakgraph.graph import reads
from outbreakgraph.graph.frames import as_rows
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders import flights
from outbreakgraph.loaders.fleet import Fleet
from outbreakgraph.loaders.layout import LEG_KINDS, Options, Tidy
from outbreakgraph.places.model import Airport

# The stored look-up table that each kind of file adds to.
LOOK_UP_OF = {
    "seats": "aircraft",
    "aircraft": "aircraft",
    "airlines": "airlines",
    "load-factors": "load_factors",
}


def complete_legs(
    view: View | None, tables: list[Tidy], options: Options, over: str | None = None
) -> dict[str, Airport]:
    """Put each table of routes or flights in its stored form, and return the airports used."""
    leg_tables = [tidy for tidy in tables if tidy.kind in LEG_KINDS]
    if not leg_tables:
        return {}
    shared_ends.share_areas(view, leg_tables, over)
    airports = _airports_by_code(view, tables)
    fleet = known_fleet(view, tables)
    used: dict[str, Airport] = {}
    for tidy in leg_tables:
        used |= flights.complete(tidy, fleet, airports, options.aliases)
    return used


def known_fleet(view: View | None, tables: list[Tidy]) -> Fleet:
    return Fleet(
        aircraft=_look_up(view, tables, "aircraft", columns=["id", "icao", "seats"]),
        airlines=_look_up(view, tables, "airlines", columns=["id", "iata", "name"]),
    )


def as_airports(frame: pd.DataFrame) -> list[Airport]:
    return [Airport(*row) for row in as_rows(frame[list(Airport.__annotations__)])]


def _airports_by_code(view: View | None, tables: list[Tidy]) -> dict[str, Airport]:
    """Each loaded airport, under both its ICAO and its IATA code."""
    known = as_airports(reads.airports(view).reset_index()) if view else []
    for tidy in tables:
        if tidy.kind == "airports":
            known += as_airports(tidy.frame)
    return {code: airport for airport in known for code in (airport.icao, airport.iata) if code}


def _look_up(view: View | None, tables: list[Tidy], name: str, columns: list[str]) -> pd.DataFrame:
    """A row for each id, with the latest value given in each column."""
    stored = reads.look_up(view, name) if view else pd.DataFrame(columns=columns)
    given = [tidy.frame for tidy in tables if LOOK_UP_OF.get(tidy.kind) == name]
    return pd.concat([stored, *given]).groupby("id", as_index=False).last()
