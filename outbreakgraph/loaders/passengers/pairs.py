"""A table with a row for each pair of airports, cities or countries, and passengers or seats."""

from dataclasses import replace

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import corrections, flights
from outbreakgraph.loaders.columns import spellings
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.passengers import titles
from outbreakgraph.loaders.passengers.columns import (
    End,
    Figure,
    bare_directions,
    find_ends,
    find_figures,
    flights_column,
    period_columns,
)
from outbreakgraph.loaders.passengers.ends import SIDES, are_sums
from outbreakgraph.loaders.passengers.guesses import ask_for_passengers, refuse_unread_periods
from outbreakgraph.loaders.passengers.periods import named_timing, read_timing, stated_per
from outbreakgraph.loaders.passengers.routes import as_routes, timed
from outbreakgraph.loaders.passengers.strata import Parts, read_parts
from outbreakgraph.loaders.reader.numbers import numbers
from outbreakgraph.loaders.reader.table import Cells, Header, Table
from outbreakgraph.loaders.reading import flag
from outbreakgraph.system.phrases import quoted

_ROUTE = [*SIDES, "airline"]
_LARGEST_CABIN = 620


def _matches(header: Header, _: Options) -> bool:
    has_figures = find_figures(header) or period_columns(header) or bare_directions(header)
    return bool(find_ends(header) and has_figures)


def read(table: Table, options: Options) -> Tidy:
    ends = find_ends(table.header)
    assert ends is not None
    figures = find_figures(table.header)
    if not (figures or period_columns(table.header)):
        ask_for_passengers(table, options)
    if not figures:
        return _read_wide(table, options, ends)
    return read_pairs(table, options, ends, figures, stated_per(table, options, figures))


def read_pairs(
    table: Table,
    options: Options,
    ends: tuple[End, End],
    figures: list[Figure],
    per: str | None,
    *,
    is_published: bool = False,
) -> Tidy:
    """Read a table whose columns are known. A publisher's rows of one route are all its parts."""
    tidy = Tidy("routes", source=table.source, rows=len(table), is_published=is_published)
    table.roles |= {figure.position: figure.role for figure in figures}
    if not is_published and all(figure.scale == 1 and not figure.times for figure in figures):
        scale = titles.scale(table.header, tidy)
        figures = [replace(figure, scale=scale) for figure in figures]
    frame = _routes(table, options, ends, tidy)
    values = {figure: _figures(table, figure, options) for figure in figures}
    leading = _first_given(values)
    if np.isnan(leading).any() and not is_published:
        raise InputError(
            f"{table.where(int(np.isnan(leading).argmax()))}: the number of passengers is empty. "
            "Give one, or remove the row."
        )
    timing = read_timing(table, options, frame[_ROUTE], per)
    if per is None and timing.columns.empty:
        refuse_unread_periods(table)
    tidy.notes += timing.notes
    if is_published:
        parts = Parts(np.ones(len(table), bool), np.full(len(table), ""), are_explained=True)
    else:
        parts = _parts(table, options, frame[_ROUTE].assign(**timing.columns), leading)
        _refuse_pairs_of_no_direction(table, ends, figures, frame, parts)
        _warn_of_unread_flights(table, tidy, figures[0], leading)

    each_way = []
    for way in dict.fromkeys(figure.way for figure in figures):
        given = {figure.measure: values[figure] for figure in figures if figure.way == way}
        rows = timed(frame.assign(**given), timing)
        if any(figure.way for figure in figures) or parts.has_ways:
            rows["way"] = way or parts.ways
        each_way.append(rows[parts.keep & rows[["passengers", "seats"]].notna().any(axis=1)])
    tidy.frame = pd.concat(each_way, ignore_index=True)
    if is_published:
        carried = [values[figure] > 0 for figure in figures if figure.measure == "passengers"]
        tidy.leave_out(~np.any(carried, axis=0), "with no passengers")
        tidy.frame = tidy.frame[tidy.frame["passengers"] > 0]
    return _finish(tidy, table, options, ends, parts, per)


def _first_given(values: dict[Figure, np.ndarray]) -> np.ndarray:
    """Each row's passengers, or what else it has."""
    found, *others = values.values()
    for other in others:
        found = np.where(np.isnan(found), other, found)
    return found


def _read_wide(table: Table, options: Options, ends: tuple[End, End]) -> Tidy:
    """A column for each period. An empty cell is no figure."""
    tidy = Tidy("routes", source=table.source, rows=len(table))
    periods = period_columns(table.header)
    table.roles |= dict.fromkeys(periods, "passengers")
    routes = _routes(table, options, ends, tidy)
    cells = table.stacked(list(periods))
    figures = counted_passengers(cells, options) * titles.scale(table.header, tidy)
    totals = np.nansum(figures.reshape(len(periods), -1), axis=0)
    parts = _parts(table, options, routes[_ROUTE], totals)
    if parts.has_ways:
        routes["way"] = parts.ways
    frame = pd.concat([routes] * len(periods), ignore_index=True).assign(passengers=figures)
    names = Cells(pd.Series(np.repeat(list(periods.values()), len(table))), cells.where)
    timing = named_timing(table, options, frame[_ROUTE], names, options.per, are_days=True)
    tidy.notes += timing.notes
    is_kept = np.tile(parts.keep, len(periods)) & ~np.isnan(figures)
    tidy.frame = timed(frame, timing)[is_kept]
    return _finish(tidy, table, options, ends, parts, options.per)


def _routes(table: Table, options: Options, ends: tuple[End, End], tidy: Tidy) -> pd.DataFrame:
    """All but the figures and dates of each row. Totals, and rows that lack an end, leave the table."""
    frame = pd.DataFrame()
    for side, end in zip(SIDES, ends, strict=True):
        table.roles[end.position] = table.header.given.get(end.position, side)
        frame[side] = flights.codes(_end_text(table, end))
    frame["airline"] = flights.codes(table.text(*spellings("airline")))
    frame["minutes"] = _minutes(table.cells(*spellings("minutes")), options)
    has_ends = ((frame["origin"] != "") & (frame["destination"] != "")).to_numpy()
    tidy.leave_out(~has_ends, "with no origin or no destination")
    is_sum = has_ends & are_sums(frame, options.aliases)  # such a row often has no date
    tidy.leave_out(is_sum, "that are totals of other rows")
    is_route = has_ends & ~is_sum
    table.keep(is_route)
    if not len(table):
        raise InputError(f"{table.source}: no row could be used. {' '.join(tidy.notes)}")
    frame = frame[is_route].reset_index(drop=True)
    return frame.assign(passengers=np.nan, seats=np.nan, row=table.numbers)


def _end_text(table: Table, end: End) -> pd.Series:
    """A city's name has its country after it, if the table gives that."""
    text = _cells(table, end.position).values
    if end.level != "city" or end.country_position is None or (text.str.len() <= 3).all():
        return text
    country = _cells(table, end.country_position).values
    table.roles[end.country_position] = "the city's country"
    return text.mask((text != "") & (country != ""), text + ", " + country)


def _cells(table: Table, position: int) -> Cells:
    """By its key where that finds it, so that two different columns of one name are refused."""
    key = table.header.keys[position]
    return table.cells(key) if table.header.find(key) == position else table.stacked([position])


def _figures(table: Table, figure: Figure, options: Options) -> np.ndarray:
    cells = _cells(table, figure.position)
    values = counted_passengers(cells, options, figure.measure) * figure.scale
    if figure.times is None:
        return values
    table.roles[figure.times] = "flights"
    return values * counted_passengers(_cells(table, figure.times), options, "flights")


def _warn_of_unread_flights(table: Table, tidy: Tidy, figure: Figure, values: np.ndarray) -> None:
    """Figures that would fit in one aircraft, beside several flights, may be each flight's."""
    position = flights_column(table.header)
    if position is None or position in table.used or np.nanmax(values) > _LARGEST_CABIN:
        return
    if (pd.to_numeric(table.peek(position), errors="coerce") > 1).any():
        name = table.header.label(figure.position)
        tidy.notes.append(
            f"Warning: {quoted(name)} is read as the sum of all {quoted(table.header.label(position))}. "
            f'If it is one flight\'s, head it "{figure.measure} per flight".'
        )


def counted_passengers(cells: Cells, options: Options, measure: str = "passengers") -> np.ndarray:
    values = numbers(cells, options.decimal)
    cells.refuse(values < 0, f"is negative, which a number of {measure} cannot be.")
    return values


def _parts(table: Table, options: Options, keys: pd.DataFrame, figures: np.ndarray) -> Parts:
    return read_parts(table, keys, figures, chosen=set(corrections.filters(table.header, options)))


def _refuse_pairs_of_no_direction(
    table: Table, ends: tuple[End, End], figures: list[Figure], frame: pd.DataFrame, parts: Parts
) -> None:
    """Under `city1` and `city2`, with no pair given both ways, a figure may be of both ways."""
    first = figures[0]
    is_said = first.way or parts.has_ways or first.position in table.header.given
    if is_said or all(end.is_directed for end in ends):
        return
    pairs = set(zip(frame["origin"], frame["destination"], strict=True))
    if any((destination, origin) in pairs for origin, destination in pairs):
        return
    one, other = (table.header.label(end.position) for end in ends)
    name = table.header.label(first.position)
    raise InputError(
        f"{table.source}: {quoted(one)} and {quoted(other)} do not say which way passengers fly. "
        f"If a figure is of both ways, add {flag('column', 'passengers_both_ways', name)} . If "
        f"it is from the first to the second, add {flag('column', 'passengers', name)}"
    )


def _finish(
    tidy: Tidy, table: Table, options: Options, ends: tuple[End, End], parts: Parts, per: str | None
) -> Tidy:
    tidy.notes += parts.notes
    if per is None and not {"date", "first"} & set(tidy.frame):
        tidy.notes.append(
            "each figure is taken for a day's; --per says if it is a longer period's."
        )
    of_side = dict(zip(SIDES, ends, strict=True))
    return as_routes(
        tidy,
        options,
        said={side: end.level for side, end in of_side.items()},
        labels={side: table.header.label(end.position) for side, end in of_side.items()},
        is_per_known=per is not None,
        add_up=parts.are_explained,
    )


def _minutes(cells: Cells, options: Options) -> np.ndarray:
    """Minutes, or hours and minutes as in 2:35."""
    clock = cells.values.str.extract(r"^(\d{1,2}):([0-5]\d)(?::\d\d)?$").astype(float)
    is_clock = clock[0].notna()
    clock_minutes = clock[0] * 60 + clock[1]
    rest = Cells(cells.values.mask(is_clock, ""), cells.where, cells.separator)
    minutes = np.where(is_clock, clock_minutes, numbers(rest, options.decimal))
    impossible = (minutes < 0) | (minutes > flights.LONGEST_MINUTES)
    cells.refuse(
        impossible, f"is not a flight's length: give 0 to {flights.LONGEST_MINUTES} minutes."
    )
    return minutes


LAYOUTS = [Layout(OWN, ("passengers",), _matches, read)]
