"""Passengers as a matrix: one end down the side, and the other along the top."""

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import flights
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.passengers import titles
from outbreakgraph.loaders.passengers.columns import kinds_in, level_of, vocabulary
from outbreakgraph.loaders.passengers.ends import SIDES
from outbreakgraph.loaders.passengers.pairs import counted_passengers
from outbreakgraph.loaders.passengers.periods import read_timing
from outbreakgraph.loaders.passengers.routes import as_routes, timed
from outbreakgraph.loaders.reader.table import Cells, Header, Table, column_key
from outbreakgraph.loaders.reading import flag
from outbreakgraph.places import air_cities, countries
from outbreakgraph.places.airports import find_airport
from outbreakgraph.places.resolver import is_total

_NAMES_TRIED = 12
_MOST = 0.6


def _side_of_rows(header: Header) -> str | None:
    """What the first cell says of the rows: origin, destination, or unsaid. None in other tables."""
    given = header.given.get(0, "").partition("_")[0]
    if given:
        return given if given in SIDES else None
    key = header.keys[0]
    for side, corners in vocabulary("corners").items():
        if key in corners:
            return side
    sides = kinds_in(key, "ends").intersection(SIDES)
    if len(sides) == 1:
        return sides.pop()
    return None if key else "unsaid"


def _are_places(names: list[str]) -> bool:
    tried = [name for name in names if name and not is_total(name)][:_NAMES_TRIED]
    if not tried or any(character.isdigit() for character in "".join(tried)):
        return False
    return sum(map(_is_place, tried)) >= _MOST * len(tried)


def _is_place(name: str) -> bool:
    code = name.upper()
    if find_airport(code) or code in air_cities.metropolitan_areas():
        return name == code or bool(air_cities.towns_called(name))
    return bool(countries.find_country(name) or air_cities.towns_called(name.partition(",")[0]))


def _matches(header: Header, _: Options) -> bool:
    has_columns = len(header.names) > 2 or 0 in header.given
    return has_columns and _side_of_rows(header) is not None and _are_places(header.names[1:])


def _read(table: Table, options: Options) -> Tidy:
    header = table.header
    said = _side_of_rows(header)
    down, along = SIDES[::-1] if said == "destination" else SIDES
    table.roles[0] = header.given.get(0, down)
    names = table.stacked([0]).values
    if not _are_places(names.tolist()):
        as_dates = flag("column", "date", header.label(0))
        raise InputError(
            f"{table.source}: it has places along the top, as a matrix of passengers does, but "
            f"none down its first column. If that dates counts of cases, add {as_dates}"
        )
    tidy = Tidy("routes", source=table.source, rows=len(table))
    rows = pd.DataFrame({down: flights.codes(names), along: "", "airline": ""})
    timing = read_timing(table, options, rows, options.per)
    tidy.notes += timing.notes
    columns = [
        position
        for position, name in enumerate(header.names)
        if name
        and position not in table.used
        and position not in header.given
        and (_is_place(name) or table.peek(position).str.contains(r"\d").any())
    ]
    table.roles |= dict.fromkeys(columns, "passengers")
    scale = titles.scale(header, tidy)
    each_column = []
    for position in columns:
        cells = table.stacked([position])
        is_diagonal = names.str.upper() == header.names[position].upper()
        is_crossed_out = is_diagonal & cells.values.isin(["x", "X", "×"])
        cells = Cells(cells.values.mask(is_crossed_out, ""), cells.where, cells.separator)
        column = rows.assign(passengers=counted_passengers(cells, options) * scale, seats=np.nan)
        column[along] = header.names[position]
        each_column.append(timed(column, timing).assign(row=table.numbers))
    frame = pd.concat(each_column, ignore_index=True).assign(minutes=np.nan)
    for column_name in (along, "airline"):
        frame[column_name] = flights.codes(frame[column_name])
    tidy.frame = frame[(frame["passengers"] > 0) & (frame[down] != "")]

    tidy.notes.append(f"a matrix of passengers, with {down}s down the side and {along}s on top.")
    if said == "unsaid":
        turned = flag("column", "destination", header.label(0))
        tidy.notes.append(
            f"Warning: the matrix does not say which way it runs. To turn it: {turned}"
        )
    if options.per is None and timing.columns.empty:
        tidy.notes.append(
            "each figure is taken for a day's; --per says if it is a longer period's."
        )
    level = header.given.get(0, "").partition("_")[2] or level_of(column_key(header.names[0]))
    return as_routes(
        tidy,
        options,
        said=dict.fromkeys(SIDES, level),
        labels={down: header.label(0)},
        is_per_known=options.per is not None,
    )


LAYOUTS = [Layout(OWN, ("passengers",), _matches, _read)]
