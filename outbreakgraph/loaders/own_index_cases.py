"""An edge list of index cases: where each place's first cases came from."""

import pandas as pd

from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.columns import key_of, spellings
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.reader.numbers import MISSING
from outbreakgraph.loaders.reader.table import Cells, Header, Table
from outbreakgraph.places.countries import find_country


def _matches(header: Header, options: Options) -> bool:
    """`origin` and `destination` alone are more likely a passenger table that lacks its numbers."""
    has_columns = all(key_of(header, column) for column in ("source", "target", "date"))
    return has_columns and (
        options.kind == "index-cases" or not header.has("origin", "destination")
    )


def _read(table: Table, options: Options) -> Tidy:
    tidy = Tidy("index-cases")
    ends = {}
    for end in ("source", "target"):
        placed = placing.place_rows(
            table, tidy, options, published=False, place=table.text(*spellings(end))
        )
        ends[end] = pd.Series(placed["place"].array, table.numbers)
    frame = pd.DataFrame({end: places.loc[table.numbers].array for end, places in ends.items()})
    frame["date"] = series.row_days(table, table.cells(*spellings("date")), options)
    frame["nationality"] = _nationalities(table.cells(*spellings("nationality")), options)
    is_loop = frame["source"] == frame["target"]
    tidy.leave_out(is_loop, "whose source is their target")
    tidy.frame = frame[~is_loop].groupby(list(frame)).size().rename("cases").reset_index()
    return tidy


def _nationalities(cells: Cells, options: Options) -> pd.Series:
    """Each row's country id, or empty where it gives none."""
    ids = {}
    for name in cells.values.unique():
        if country := find_country(options.aliases.get(name, name)):
            ids[name] = country
        elif name.lower() in MISSING:
            ids[name] = ""
    nationalities = cells.values.map(ids)
    cells.refuse(nationalities.isna(), "is not a country. Write its name or code, or use --alias.")
    return nationalities


LAYOUTS = [Layout(OWN, ("index-cases",), _matches, _read)]
