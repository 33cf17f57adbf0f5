"""Tables with a column for each day or period, and tables with a column for each place."""

import re
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.cases import (
    calendar,
    locating,
    long,
    measures,
    periods,
    second_look,
    survey,
)
from outbreakgraph.loaders.cases.assembly import assemble
from outbreakgraph.loaders.cases.headings import Heading, heading, says
from outbreakgraph.loaders.cases.kinds import Numbers
from outbreakgraph.loaders.cases.measures import Count
from outbreakgraph.loaders.cases.survey import Survey
from outbreakgraph.loaders.columns import key_of
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.reader.numbers import numbers
from outbreakgraph.loaders.reader.table import Cells, Header, Table
from outbreakgraph.loaders.reading import UnknownTableError
from outbreakgraph.places.resolver import Label, is_total
from outbreakgraph.system.phrases import quoted

_NAMES_TRIED_AS_PLACES = 8


def measure_of_file(source: str, options: Options) -> str | None:
    """What a wide table counts, by `--kind`, or else by its sheet's name or its file's."""
    if options.kind in series.MEASURES:
        return options.kind
    file, _, sheet = source.partition(", sheet ")
    if heading(sheet).is_count:
        return heading(sheet).measure
    name = PurePath(file).name.lower()
    patterns = {"deaths": "death", "recovered": "recover", "cases": "confirm|case"}
    return next((measure for measure, word in patterns.items() if re.search(word, name)), None)


def time_columns(header: Header) -> list[int]:
    """Those headed by a day, or else by a longer period."""
    days = series.date_columns(header)
    longer = [i for i, name in enumerate(header.names) if calendar.names_a_time(name)]
    chosen = days or (longer if len(longer) > 1 else _parts_of_a_year(header))
    return [position for position in chosen if position not in header.given]


def _parts_of_a_year(header: Header) -> list[int]:
    """Those headed like W5, Q1 or March, if a column gives each row's year."""
    if not key_of(header, "year"):
        return []
    parts = [
        position
        for position, name in enumerate(header.names)
        if name[:1].isalpha() and calendar.names_a_time(f"2020 {name}")
    ]
    return parts if len(parts) > 1 else []


def has_place_columns(header: Header, options: Options) -> bool:
    names = [
        name
        for position, name in enumerate(header.names)
        if len(name) > 1 and not _is_something_else(header, position)
    ][:_NAMES_TRIED_AS_PLACES]
    places = [
        name for name in names if survey.is_place(name, options.country) or name in options.aliases
    ]
    return bool(places) and len(places) >= len(names) / 2


def _is_something_else(header: Header, position: int) -> bool:
    name = header.names[position]
    said = heading(name)
    if position in header.given or not name:
        return True
    is_known_word = said.is_count or said.is_other or periods.is_time_column(header, position)
    return is_known_word and (len(name) <= 2 or not survey.is_place(name)) and not _is_code(name)


def _is_code(name: str) -> bool:
    """MA and PER are places, though also words for a mean and a rate. ID seldom is."""
    return name.isupper() and len(name) <= 3 and name != "ID"


def read_time_columns(table: Table, found: Survey, options: Options) -> Tidy:
    tidy = Tidy("cases", rows=len(table))
    positions = time_columns(table.header)
    table.roles |= dict.fromkeys(positions, "counts")
    count = _count(table, options)
    if not (count.heading.kind or options.counts) and _has_sums_of_rows(table, positions, options):
        count = replace(count, heading=replace(count.heading, kind="new"))
        tidy.notes.append("each row adds up to its total, so the numbers are read as new counts.")
    placed = long.placed_rows(table, tidy, found, options)
    if placed.empty:
        return tidy
    ends = _periods_of_cells(table, tidy, positions, options)
    rows = placed.iloc[np.tile(np.arange(len(placed)), len(positions))].reset_index(drop=True)
    rows = rows.assign(first=ends["first"], date=ends["last"])
    counts = _chosen(table, tidy, found, count, options)
    on_one_day = rows.iloc[: len(placed)]
    groups = long.grouping_columns(table, found, on_one_day)
    long.read_populations(table, tidy, on_one_day, groups, options)
    every = _numbers(table, tidy, rows, positions, counts, options)
    return assemble(table, tidy, every, groups, options)


def _has_sums_of_rows(table: Table, positions: list[int], options: Options) -> bool:
    """Whether a column of totals is the sum of the periods. Running totals would end on it instead."""
    totals = [position for position, name in enumerate(table.header.names) if is_total(name)]
    if len(totals) != 1:
        return False
    text = pd.concat(map(table.peek, [*totals, *positions]), ignore_index=True)
    try:
        values = numbers(Cells(text, lambda _: table.source), options.decimal, whole=True)
    except InputError:  # what is wrong is said when the counts are read
        return False
    total, *parts = np.nan_to_num(values).reshape(-1, len(table))
    return bool((np.sum(parts, axis=0) == total).all() and (total > np.max(parts, axis=0)).any())


def _periods_of_cells(
    table: Table, tidy: Tidy, positions: list[int], options: Options
) -> pd.DataFrame:
    """The `first` and `last` day of each cell of these columns, one column under another."""
    names = pd.Series([table.header.names[i] for i in positions], dtype="str")
    name_of_cell = np.repeat(np.arange(len(names)), len(table))
    if not calendar.names_a_time(names[0]):
        years = pd.Series(np.tile(periods.years(table), len(names)), dtype="str")
        names = years + " " + names[name_of_cell].reset_index(drop=True)
        is_void = names.str.endswith("53") & table.stacked(positions).values.isin(["", "0"])
        names, name_of_cell = names.mask(is_void, ""), np.arange(len(names))
    cells = Cells(names, lambda _: f"{table.source}, header")
    ends, weeks = calendar.periods(cells, options.date_order)
    if weeks:
        tidy.notes.append(periods.weeks_note(weeks))
    return ends.astype("datetime64[s]").iloc[name_of_cell].reset_index(drop=True)


def read_place_columns(table: Table, found: Survey, options: Options) -> Tidy:
    header = table.header
    tidy = Tidy("cases", rows=len(table))
    count = _count(table, options)
    survey.refuse_several_diseases(table, found, options)
    for position in range(len(header.names)):
        if periods.is_time_column(header, position):
            table.keep(~table.peek(position).map(is_total).astype(bool))
    ends = periods.row_periods(table, tidy, options)
    if ends["last"].isna().any():
        raise InputError(f"{table.where(int(ends['last'].isna().argmax()))}: the date is empty.")
    places = _places_of_columns(table, tidy, options)
    table.roles |= dict.fromkeys(places, "counts")
    counts = _chosen(table, tidy, found, count, options)
    rows = pd.DataFrame(
        {
            "place": np.repeat(list(places.values()), len(table)),
            "label": np.repeat(list(places), len(table)),
            "first": np.tile(ends["first"], len(places)),
            "date": np.tile(ends["last"], len(places)),
            "row": np.tile(table.numbers, len(places)),
            "at": np.tile(np.arange(len(table)), len(places)),
        }
    )
    if rows.empty:
        return tidy
    groups = long.grouping_columns(table, found, rows)
    every = _numbers(table, tidy, rows, list(places), counts, options)
    return assemble(table, tidy, every, groups, options)


def _places_of_columns(table: Table, tidy: Tidy, options: Options) -> dict[int, str]:
    header = table.header
    names = {
        position: header.names[position]
        for position in survey.free_columns(table)
        if not _is_something_else(header, position)
        and (
            survey.is_place(header.names[position])
            or survey.is_numeric(table, position, or_empty=True)
        )
    }
    if "ID" in header.names and sum(len(name) == 2 for name in names.values()) > 1:
        names[header.names.index("ID")] = "ID"  # among codes, it is Idaho or Indonesia
    tidy.notes += [
        f"left out the column {quoted(name)}, a total." for name in names.values() if is_total(name)
    ]
    names = {position: name for position, name in names.items() if not is_total(name)}
    country = locating.given_country(options) or locating.inferred_country(
        table.source, pd.Series(list(names.values())), None, False, tidy, options
    )
    labels = [Label(name, country or "") for name in names.values()]
    ids, _ = placing.place_labels(labels, lambda _: f"{table.source}, header", tidy, options)
    return {position: id_ for position, id_ in zip(names, ids, strict=True) if id_}


def _count(table: Table, options: Options) -> Count:
    """What the numbers are, by the names of the sheet and the file."""
    sheet = heading(table.sheet or "")
    if says(table.sheet or "", "other_thing") and table.has_sibling_sheets and options.kind is None:
        raise UnknownTableError(
            f"{table.source}: by its name, the sheet does not count cases. If it does, use "
            "--kind cases."
        )
    named = re.search(r"(total|new)[-_ ]?(cases|deaths)", PurePath(table.source).name.lower())
    kind = ""
    if not options.counts and sheet.is_count and sheet.kind in ("cumulative", "total", "new"):
        kind = sheet.kind
    elif not options.counts and named:
        kind = named[1]
    return Count("", Heading(measure_of_file(table.source, options) or "cases", kind))


def _chosen(table: Table, tidy: Tidy, found: Survey, count: Count, options: Options) -> list[Count]:
    """A column may say what each row counts."""
    unnamed = replace(count, heading=replace(count.heading, measure=None))
    counts = measures.by_indicator(table, found, unnamed)
    return [count] if counts == [unnamed] else measures.choose(table, tidy, counts, options)


def _numbers(
    table: Table,
    tidy: Tidy,
    rows: pd.DataFrame,
    positions: list[int],
    counts: list[Count],
    options: Options,
) -> list[Numbers]:
    every = []
    for count in counts:
        cells = table.stacked(positions)
        if count.indicator is not None:
            cells = cells.only(np.tile(table.peek(count.indicator) == count.name, len(positions)))
        values = second_look.counts_or_unknown(cells, tidy, options)
        every.append(Numbers(count, rows.assign(value=values)))
    return every
