"""Oxford's Government Response Tracker: the stringency index, 0 to 100, by place and day."""

from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.layout import Layout, Options, Tidy
from outbreakgraph.loaders.reader.numbers import small_numbers
from outbreakgraph.loaders.reader.table import Header, Table


def _matches(header: Header, _: Options) -> bool:
    return header.has("countrycode", "jurisdiction") and bool(series.date_columns(header))


def _read(table: Table, options: Options) -> Tidy:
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
