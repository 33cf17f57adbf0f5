"""A user's own table of passengers between airports."""

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import flights
from outbreakgraph.loaders.columns import key_of, spellings
from outbreakgraph.loaders.layout import OWN, Layout, Options, Tidy
from outbreakgraph.loaders.passenger_periods import read_timing
from outbreakgraph.loaders.reader.numbers import numbers
from outbreakgraph.loaders.reader.table import Cells, Header, Table


def _matches(header: Header, _: Options) -> bool:
    has_ends = key_of(header, "origin") and key_of(header, "destination")
    return bool(has_ends and (key_of(header, "passengers") or key_of(header, "seats")))


def _read(table: Table, options: Options) -> Tidy:
    frame = pd.DataFrame(
        {
            end: flights.codes(table.text(*spellings(end)))
            for end in ("origin", "destination", "airline")
        }
    )
    for column in ("passengers", "seats"):
        cells = table.cells(*spellings(column))
        frame[column] = numbers(cells, options.decimal)
        cells.refuse(frame[column] < 0, f"is negative, which a number of {column} cannot be.")
    frame["minutes"] = _minutes(table.cells(*spellings("minutes")), options)
    tidy = Tidy("routes", rows=len(table))
    has_ends = ((frame["origin"] != "") & (frame["destination"] != "")).to_numpy()
    blank = has_ends & frame["passengers"].isna() & frame["seats"].isna()
    if blank.any():
        raise InputError(
            f"{table.where(int(np.argmax(blank)))}: the number of passengers is empty. "
            "Give one, or remove the row."
        )
    tidy.leave_out(~has_ends, "with no origin or no destination")
    table.keep(has_ends)
    frame = frame[has_ends].reset_index(drop=True)

    timing = read_timing(table, options, frame[["origin", "destination", "airline"]])
    for column in ("passengers", "seats"):
        frame[column] /= timing.days_covered
    tidy.frame = frame.assign(**timing.columns, row=table.numbers)
    tidy.notes += timing.notes
    if "date" in tidy.frame:
        tidy.kind = "flights"
    return tidy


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


LAYOUTS = [Layout(OWN, ("passengers",), _matches, _read)]
