"""An airport's own statistics, which name only the other end of each route."""

import calendar
import re
from pathlib import PurePath

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.passengers import pairs
from outbreakgraph.loaders.passengers.columns import (
    bare_directions,
    find_figures,
    has_only_destinations,
)
from outbreakgraph.loaders.reader.table import Header, Table
from outbreakgraph.places.air_cities import sizes

_MONTHS = {month.upper() for month in calendar.month_abbr}


def _matches(header: Header, _: Options) -> bool:
    return has_only_destinations(header) and bool(find_figures(header) or bare_directions(header))


def _read(table: Table, options: Options) -> Tidy:
    airport = _airport_of_name(table.source)
    table.add_column("origin", airport)
    tidy = pairs.read(table, options)
    tidy.notes.append(
        f"Warning: it names no origin, so it is read as the traffic of {airport}, by its name."
    )
    return tidy


def _airport_of_name(source: str) -> str:
    """The one code of a busy airport in the file's name."""
    name = PurePath(source.partition(", sheet ")[0]).stem
    capitals = set(re.findall(r"(?<![A-Za-z])[A-Z]{3}(?![A-Za-z])", name))
    codes = (capitals - _MONTHS) & set(sizes())
    if len(codes) != 1:
        raise InputError(
            f"{source}: it has destinations, but does not say from which airport. Add a column "
            "headed origin, or put a large airport's code in the file's name, as in NBO-2026.xlsx."
        )
    return codes.pop()


LAYOUTS = [Layout(OWN, ("passengers",), _matches, _read)]
