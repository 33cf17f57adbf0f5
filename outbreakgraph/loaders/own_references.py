"""Plain look-up tables: people by place, and seats by aircraft type."""

import pandas as pd

from outbreakgraph.loaders import placing
from outbreakgraph.loaders.cases import second_look
from outbreakgraph.loaders.columns import key_of, names_a_place, place_columns, spellings
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.reader.numbers import numbers
from outbreakgraph.loaders.reader.table import Header, Table

_MOST_SEATS = 1000


def _is_populations(header: Header, options: Options) -> bool:
    """With a date column it is more likely a case table whose counts were not recognised."""
    is_dated = any(key_of(header, role) for role in ("date", "period", "month", "week", "epi_week"))
    undated = options.kind == "populations" or not is_dated
    return bool(names_a_place(header) and key_of(header, "population") and undated)


def _read_populations(table: Table, options: Options) -> Tidy:
    tidy = Tidy("populations")
    placed = placing.place_rows(table, tidy, options, published=False, **place_columns(table))
    places = placed["place"]
    placing.note_positions(table, tidy, places)
    people = placing.populations(table, options, places, *spellings("population"))
    second_look.warn_of_populations(tidy, people)
    return placing.population_table(tidy, people)


def _is_seats(header: Header, _: Options) -> bool:
    return bool(key_of(header, "aircraft") and key_of(header, "seats"))


def _read_seats(table: Table, options: Options) -> Tidy:
    cells = table.cells(*spellings("seats"))
    seats = numbers(cells, options.decimal)
    cells.refuse((seats < 0) | (seats > _MOST_SEATS), "is not a number of seats on an aircraft.")
    frame = pd.DataFrame({"id": table.text(*spellings("aircraft")).str.upper(), "seats": seats})
    return Tidy("seats", frame[frame["id"] != ""].dropna())


LAYOUTS = [
    Layout(OWN, ("populations",), _is_populations, _read_populations),
    Layout(OWN, ("seats",), _is_seats, _read_seats),
]
