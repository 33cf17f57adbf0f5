"""Johns Hopkins CSSE: time series, daily reports and the table of populations."""

import re
from pathlib import PurePath

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import placing, series
from outbreakgraph.loaders.cases.wide import measure_of_file
from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.reader.dates import dates
from outbreakgraph.loaders.reader.table import Cells, Header, Table

_PUBLISHER = "JHU CSSE"
_DAY_IN_NAME = re.compile(r"(?<!\d)(\d{4}-\d\d-\d\d|\d\d?[-_.]\d\d?[-_.]\d{4})(?!\d)")


def _placed(table: Table, kind: str, options: Options) -> tuple[Tidy, pd.DataFrame]:
    tidy = Tidy(kind)
    placed = placing.place_rows(
        table,
        tidy,
        options,
        published=True,
        place=table.text("provincestate"),
        country=table.text("countryregion"),
        county=table.text("admin2"),
        fips=table.text("fips"),
    )
    placing.note_positions(table, tidy, placed["place"])
    return tidy, placed


def _is_series(header: Header, _: Options) -> bool:
    return header.has("provincestate", "countryregion") and bool(series.date_columns(header))


def _read_series(table: Table, options: Options) -> Tidy:
    tidy, placed = _placed(table, "cases", options)
    tidy.populations = placing.populations(table, options, placed["place"], "population")
    measure = measure_of_file(table.source, options)
    if measure is None:
        measure = "deaths" if table.header.has("population", "uid") else "cases"
        tidy.measure_is_assumed = True
        tidy.notes.append(
            f"Warning: read as {measure}, since its name does not say what it counts. "
            "If that is wrong, use --kind cases, deaths or recovered."
        )
    column = f"{options.counts or 'total'}_{measure}"
    frame, cells = series.unstacked(table, placed, options, usual="mdy")
    frame[column] = series.counts(cells, options)
    return series.finish(tidy, frame)


def _read_daily_report(table: Table, options: Options) -> Tidy:
    tidy, placed = _placed(table, "cases", options)
    columns = dict(zip(series.TOTALS, ("confirmed", "deaths", "recovered"), strict=True))
    frame = series.long_form(table, placed, _day_of_report(table, options), columns, options)
    return series.finish(tidy, frame)


def _day_of_report(table: Table, options: Options) -> np.ndarray | np.datetime64:
    """The rows' own time stamps are often days old, so they are never used."""
    if table.header.has("observationdate"):  # the daily reports, joined into one file
        return series.row_days(table, table.cells("observationdate"), options, "mdy")
    if options.date:
        return series.given_day(options)
    if named := _DAY_IN_NAME.search(PurePath(table.source).name):
        text = pd.Series([re.sub("[_.]", "-", named[0])], dtype="str")
        return dates(Cells(text, lambda _: f"{table.source}, name"), usual="mdy")[0]
    raise InputError(
        f"{table.source}: a JHU daily report is dated by its name, as in 03-13-2020.csv. "
        "Rename it, or give --date."
    )


def _read_populations(table: Table, options: Options) -> Tidy:
    tidy, placed = _placed(table, "populations", options)
    people = placing.populations(table, options, placed["place"], "population")
    return placing.population_table(tidy, people)


LAYOUTS = [
    Layout(
        publisher=_PUBLISHER,
        kinds=series.MEASURES,
        matches=_is_series,
        read=_read_series,
        default_name="covid-19",
    ),
    Layout(
        publisher=_PUBLISHER,
        kinds=("cases",),
        matches=having("countryregion", "lastupdate", "confirmed"),
        read=_read_daily_report,
        default_name="covid-19",
    ),
    Layout(
        publisher=_PUBLISHER,
        kinds=("populations",),
        matches=having("uid", "countryregion", "combinedkey", "population"),
        read=_read_populations,
    ),
]
