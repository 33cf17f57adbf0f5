"""Oxford's Government Response Tracker: the stringency index, 0 to 100, by place and day."""

import re

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.layout import Layout, Options, Tidy
from outbreakgraph.loaders.reader.numbers import small_numbers
from outbreakgraph.loaders.reader.table import Header, Table

_OTHER_INDEX = re.compile(
    r"(?i)economic|containment|government.?response|confirmed|(?<![a-z])[cehv][1-8](m|ev|nv|v)?_"
)


def _matches(header: Header, _: Options) -> bool:
    return header.has("countrycode", "jurisdiction") and bool(series.date_columns(header))


def _check_is_stringency(source: str, options: Options) -> None:
    """All of OxCGRT's indices and indicators have this header, so only the name can tell."""
    name = re.split(r"/|, sheet ", source)[-1]
    if options.kind == "stringency" or "stringency" in name.lower():
        return
    if _OTHER_INDEX.search(name):
        raise InputError(
            f"{source}: by its name, this is not OxCGRT's stringency index, which is the only one "
            "used. Load the file with StringencyIndex in its name, or that sheet with --sheet."
        )
    raise InputError(
        f"{source}: all of OxCGRT's indices have this header, and its name does not say which this "
        "is. If it is the stringency index, say so with --kind stringency. No other is used."
    )


def _read(table: Table, options: Options) -> Tidy:
    _check_is_stringency(table.source, options)
    tidy = Tidy("stringency", rows=len(table))
    is_city = table.text("cityname", "citycode") != ""
    tidy.leave_out(is_city, "of cities")
    table.keep(~is_city)
    placed = placing.place_rows(
        table,
        tidy,
        options,
        published=True,
        place=table.text("regionname"),
        country=table.text("countrycode"),
    )
    frame, cells = series.unstacked(table, placed, options)
    frame["value"] = small_numbers(cells)
    cells.refuse((frame["value"] < 0) | (frame["value"] > 100), "is not an index from 0 to 100.")
    tidy.frame = frame[["place", "date", "value"]].dropna().drop_duplicates(["place", "date"])
    tidy.frame = tidy.frame.sort_values(["place", "date"])
    return tidy


LAYOUTS = [Layout(publisher="OxCGRT", kinds=("stringency",), matches=_matches, read=_read)]
