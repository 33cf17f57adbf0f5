"""A user's own case table: a row for each place and day, a column for each day, or one a place."""

import re
from pathlib import PurePath

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.columns import (
    count_keys,
    key_of,
    names_a_place,
    place_columns,
    spellings,
)
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.reader.table import Header, Table
from outbreakgraph.places.resolver import Label, Resolver, UnknownPlaceError, candidates, is_total
from outbreakgraph.system.phrases import quoted

_PREFERENCE = ["total", "new", "bare"]
_NAMES_TRIED_AS_PLACES = 8
_ASK_FOR_COUNTS = (
    "could be running totals or new counts. Say which with --counts total or --counts new."
)


def measure_of_file(source: str, options: Options) -> str | None:
    """What a wide table counts, by `--kind` or else by its file's name."""
    if options.kind in series.MEASURES:
        return options.kind
    name = PurePath(source).name.lower()
    patterns = {"deaths": "death", "recovered": "recover", "cases": "confirm|case"}
    return next((measure for measure, word in patterns.items() if re.search(word, name)), None)


def _is_long(header: Header, _: Options) -> bool:
    return names_a_place(header) and any(count_keys(header, measure) for measure in series.MEASURES)


def _read_long(table: Table, options: Options) -> Tidy:
    columns = _count_columns(table, options)
    date = key_of(table.header, "date")
    if date is None and options.date is None:
        raise InputError(f"{table.source}: there is no date column. Add one, or give --date.")
    tidy, placed = _placed(table, options)
    days = series.row_days(table, table.cells(date), options) if date else series.given_day(options)
    frame = series.long_form(table, placed, days, columns, options, published=False)
    return series.finish(table, tidy, frame, published=False)


def _count_columns(table: Table, options: Options) -> dict[str, str]:
    """A running total is taken where there is one. A bare column counts as its neighbours do."""
    keys = {measure: count_keys(table.header, measure) for measure in series.MEASURES}
    stated = {kind for found in keys.values() for kind in found} - {"bare"}
    columns = {}
    for measure, found in keys.items():
        if not found:
            continue
        preferred = min(found, key=_PREFERENCE.index)
        kind = str(options.counts) if options.counts in found else preferred
        key = found[kind]
        if kind == "bare":
            kind = _meaning_of_bare_column(table, key, measure, stated, options)
        columns[f"{kind}_{measure}"] = key
    return columns


def _meaning_of_bare_column(
    table: Table, key: str, measure: str, stated: set[str], options: Options
) -> str:
    """Total or new. Deaths and recoveries may follow what other columns state; cases never do."""
    if options.counts:
        return options.counts
    if measure != "cases" and len(stated) == 1:
        return next(iter(stated))
    name = table.header.name_of(key)
    raise InputError(f"{table.source}: the column {quoted(name)} {_ASK_FOR_COUNTS}")


def _has_day_columns(header: Header, _: Options) -> bool:
    return names_a_place(header) and bool(series.date_columns(header))


def _read_day_columns(table: Table, options: Options) -> Tidy:
    column = _wide_column(table, options)
    tidy, placed = _placed(table, options)
    frame, cells = series.unstacked(table, placed, options)
    frame[column] = series.counts(cells, column, options, published=False)
    return series.finish(table, tidy, frame, published=False)


def _has_place_columns(header: Header, options: Options) -> bool:
    if not key_of(header, "date") or names_a_place(header):
        return False
    names = [name for name in header.names if len(name) > 1][:_NAMES_TRIED_AS_PLACES]
    place_count = sum(bool(candidates(name)) for name in names)
    beside_the_date = max(len(names) - 1, 1)
    return place_count >= beside_the_date / 2


def _read_place_columns(table: Table, options: Options) -> Tidy:
    column = _wide_column(table, options)
    date = str(key_of(table.header, "date"))
    names = {
        position: name
        for position, name in enumerate(table.header.names)
        if name and table.header.keys[position] != date
    }
    resolver = Resolver(map(Label, names.values()), options.aliases, published=False)
    places = {}
    try:
        for position, name in names.items():
            if place := resolver.resolve(Label(name)):
                places[position] = place
    except UnknownPlaceError as error:
        raise InputError(f"{table.source}, header: {error}") from None
    tidy = Tidy("cases", places={place.id: place for place in places.values()}, rows=len(table))
    tidy.notes += [
        f"left out the column {quoted(name)}, a total." for name in names.values() if is_total(name)
    ]
    table.keep(~table.text(date).map(is_total).astype(bool))
    frame = pd.DataFrame(
        {
            "place": np.repeat([place.id for place in places.values()], len(table)),
            "label": np.repeat(list(places), len(table)),
            "date": np.tile(series.row_days(table, table.cells(date), options), len(places)),
            "row": np.tile(table.numbers, len(places)),
            column: series.counts(table.stacked(list(places)), column, options, published=False),
        }
    )
    return series.finish(table, tidy, frame, published=False)


def _wide_column(table: Table, options: Options) -> str:
    named = re.search(r"(total|new)[-_ ]?(cases|deaths)", PurePath(table.source).name.lower())
    counts = options.counts
    if named and not counts:
        counts = named[1]
    if not counts:
        raise InputError(f"{table.source}: its numbers {_ASK_FOR_COUNTS}")
    return f"{counts}_{measure_of_file(table.source, options) or 'cases'}"


def _placed(table: Table, options: Options) -> tuple[Tidy, pd.DataFrame]:
    tidy = Tidy("cases")
    placed = placing.place_rows(table, tidy, options, published=False, **place_columns(table))
    placing.note_positions(table, tidy, placed["place"])
    tidy.populations = placing.populations(
        table, options, placed["place"], *spellings("population")
    )
    return tidy, placed


LAYOUTS = [
    Layout(OWN, series.MEASURES, _has_day_columns, _read_day_columns),
    Layout(OWN, series.MEASURES, _is_long, _read_long),
    Layout(OWN, series.MEASURES, _has_place_columns, _read_place_columns),
]
