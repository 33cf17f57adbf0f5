"""Refusals of a table of routes in which a column's heading does not say what it holds."""

from typing import NoReturn

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.columns import role_of_key
from outbreakgraph.loaders.layout import OWN, Layout, Options
from outbreakgraph.loaders.passengers.columns import (
    bare_directions,
    find_ends,
    find_figures,
    vocabulary,
)
from outbreakgraph.loaders.reader.dates import is_date
from outbreakgraph.loaders.reader.spans import is_span
from outbreakgraph.loaders.reader.table import Header, Table
from outbreakgraph.loaders.reading import DoubtError, Flag, flag
from outbreakgraph.system.phrases import listed, quoted

_CELLS_TRIED = 20
_TIME_ROLES = ("date", "year", "quarter", "month", "week")


def refuse_unread_periods(table: Table) -> None:
    """Of a table that was found to have no dates: its figures may be those of such periods."""
    for position, key in enumerate(table.header.keys):
        if position in table.used or position in table.header.given:
            continue
        values = table.peek(position).iloc[:_CELLS_TRIED].tolist()
        may_be_numbers = "year" not in key and key != "time" and all(map(str.isdecimal, values))
        has_fractions = any("." in text for text in values)
        if may_be_numbers or has_fractions:
            continue
        if all(is_span(text) and not is_date(text) for text in values):
            name = table.header.label(position)
            raise InputError(
                f"{table.source}: {quoted(name)} holds periods, such as {quoted(values[0])}. If "
                f"the figures are theirs, add {flag('column', 'date', name)} . If not, add "
                f"{flag('column', 'ignore', name)}"
            )


def advice_on_ends(source: str, names: list[str]) -> str:
    """For a table that no layout knows: what to do if it counts passengers, or else nothing."""
    header = Header(names, source)
    vague = vocabulary("columns")["doubtful_figures"]
    figures = [one for one in find_figures(header) if header.keys[one.position] not in vague]
    if not figures or find_ends(header):
        return ""
    counted = listed(quoted(header.label(figure.position)) for figure in figures)
    return (
        f"{source}: it has passengers under {counted}, but no heading says between where they "
        "fly. Name the two ends with --column origin=NAME --column destination=NAME. "
        "Departures run from the first to the second."
    )


def _has_only_ends(header: Header, _: Options) -> bool:
    """`from` and `to` alone may be the dates of a table of cases."""
    ends = find_ends(header)
    return ends is not None and any("dest" in header.keys[end.position] for end in ends)


def ask_for_passengers(table: Table, _: Options) -> NoReturn:
    header = table.header
    for side, end in zip(("origin", "destination"), find_ends(header) or (), strict=True):
        table.roles[end.position] = header.given.get(end.position, side)
    if directions := bare_directions(header):
        out, back = map(header.label, directions)
        both_ways = [Flag("column", f"passengers={out}"), Flag("column", f"passengers_back={back}")]
        raise DoubtError(
            f"{table.source}: {quoted(out)} and {quoted(back)} may count passengers or flights. If "
            f"they are passengers, say so with {both_ways[0]} {both_ways[1]}.",
            both_ways,
        )
    numeric = [
        header.label(position)
        for position, key in enumerate(header.keys)
        if key
        and role_of_key(key) not in _TIME_ROLES
        and table.peek(position).iloc[:_CELLS_TRIED].str.fullmatch(r"[\d., ]+").any()
    ]
    advice = "Add a column of passengers or seats."
    if numeric:
        flags = " or ".join(flag("column", "passengers", name) for name in numeric[:4])
        advice = f"If one counts them, say so: {flags}"
    raise InputError(f"{table.source}: it has routes, but no column headed passengers. {advice}")


LAYOUTS = [Layout(OWN, ("passengers",), _has_only_ends, ask_for_passengers)]
