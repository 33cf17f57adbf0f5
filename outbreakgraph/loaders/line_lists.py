"""Line lists, with one row a case. Only counts by place and day leave this module."""

import numpy as np
import pandas as pd

from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.columns import (
    PLACE_COLUMNS,
    count_keys,
    key_of,
    place_columns,
    spellings,
)
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.reader import limits
from outbreakgraph.loaders.reader.dates import dates
from outbreakgraph.loaders.reader.table import Header, Table
from outbreakgraph.places.countries import find_country
from outbreakgraph.places.provinces import find_provinces
from outbreakgraph.system.phrases import quoted

_NOT_A_CASE = r"discard|omit|not a case|non.?case|negative|ruled out"
_COUNT_COLUMNS = ("count", "n", "number", "value", "total")


def _matches(header: Header, options: Options) -> bool:
    has_place = any(key_of(header, column) for column in PLACE_COLUMNS)
    date = key_of(header, "case_date")
    if not (has_place and date):
        return False
    if options.kind == "line-list":
        return True
    if count_keys(header, "cases") or header.find(*_COUNT_COLUMNS) is not None:
        return False
    if key_of(header, "person"):
        return True
    # An id beside a name may be a place's, unless the date or a status is that of a case.
    of_a_case = key_of(header, "status") is not None or date not in spellings("date")
    return header.has("id") and (of_a_case or not header.has("name"))


def _read(table: Table, options: Options) -> Tidy:
    tidy = Tidy("cases", rows=len(table))
    date = str(key_of(table.header, "case_date"))
    discarded = table.text(*spellings("status")).str.contains(_NOT_A_CASE, case=False)
    tidy.leave_out(discarded, "whose status says that they are not cases")
    table.keep(~discarded)
    undated = np.isnat(dates(table.cells(date), options.date_order))
    tidy.leave_out(undated, "with no date")
    table.keep(~undated)
    if not len(table):
        return tidy
    placed = placing.place_rows(table, tidy, options, published=False, **_coarse_places(table))
    if placed.empty:
        return tidy
    placed["date"] = dates(table.cells(date), options.date_order)
    daily = placed.groupby(["place", "date"]).size()
    # A list names every case, so a day without a row is a day with none.
    days = pd.date_range(placed["date"].min(), placed["date"].max(), unit="s")
    limits.check(table.source, len(days) * len(tidy.places), limits.ROWS, "days times places")
    every_day = pd.MultiIndex.from_product(
        [daily.index.unique("place"), days], names=daily.index.names
    )
    daily = daily.reindex(every_day, fill_value=0).astype(float)
    frame = daily[daily.groupby("place").cumsum() > 0].rename("new_cases").reset_index()
    name = table.header.name_of(date)
    tidy.notes.append(f"read as one row a case, dated by {quoted(name)}. Only counts are stored.")
    return series.finish(table, tidy, frame)


def _coarse_places(table: Table) -> dict[str, pd.Series]:
    """A country or a standard province. Anything finer could point to a person."""
    columns = place_columns(table)
    columns.pop("county", None)
    if "country" in columns:
        pairs = pd.MultiIndex.from_arrays([columns["place"], columns["country"]])
        standard = [
            (name, country)
            for name, country in pairs.unique()
            if not country or find_provinces(name, find_country(country) or "")
        ]
        columns["place"] = columns["place"].where(pairs.isin(standard), "")
    return columns


LAYOUTS = [Layout(OWN, ("line-list",), _matches, _read)]
