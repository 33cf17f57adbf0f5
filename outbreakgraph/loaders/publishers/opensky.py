"""The OpenSky Network's flight lists."""

import pandas as pd

from outbreakgraph.loaders import tracked
from outbreakgraph.loaders.flights import codes
from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.reader.dates import moments
from outbreakgraph.loaders.reader.table import Table

_COLUMNS = (
    "callsign",
    "number",
    "typecode",
    "origin",
    "destination",
    "firstseen",
    "lastseen",
    "day",
)


def _read(table: Table, options: Options) -> Tidy:
    first = moments(table.cells("firstseen"), options.date_order)
    last = moments(table.cells("lastseen"), options.date_order)
    day = moments(table.cells("day"), options.date_order)
    frame = pd.DataFrame(
        {
            "date": day.fillna(last).dt.normalize().astype("datetime64[s]"),
            "origin": codes(table.text("origin")),
            "destination": codes(table.text("destination")),
            "callsign": table.text("callsign"),
            "airline": tracked.operators(table.text("callsign")),
            "number": tracked.marketing_codes(table.text("number")),
            "aircraft": codes(table.text("typecode")),
        }
    )
    return tracked.tracked_flights(frame, first, (last - first).dt.total_seconds() / 60)


LAYOUTS = [
    Layout(
        publisher="OpenSky",
        kinds=("flights",),
        matches=having("callsign", "origin", "destination", "firstseen", "lastseen"),
        read=_read,
        default_name="opensky",
        columns=_COLUMNS,
    )
]
