"""Flightradar24's flight summaries, light or full."""

import pandas as pd

from outbreakgraph.loaders import tracked
from outbreakgraph.loaders.flights import codes
from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.reader.dates import moments
from outbreakgraph.loaders.reader.numbers import numbers
from outbreakgraph.loaders.reader.table import Table


def _read(table: Table, options: Options) -> Tidy:
    took_off = moments(table.cells("datetimetakeoff"), options.date_order)
    landed = moments(table.cells("datetimelanded"), options.date_order)
    seconds = pd.Series(numbers(table.cells("flighttime"), options.decimal, whole=True))
    seconds = seconds.fillna((landed - took_off).dt.total_seconds())
    diverted_to, operator = table.text("desticaoactual"), table.text("operatingas")
    operator = operator.where(
        operator != "", tracked.operators(table.text("callsign")).astype("str")
    )
    carries_passengers = codes(table.text("category")).isin(["", "PASSENGER"])
    frame = pd.DataFrame(
        {
            "date": took_off.fillna(landed).dt.normalize().astype("datetime64[s]"),
            "origin": codes(table.text("origicao")),
            "destination": codes(diverted_to.where(diverted_to != "", table.text("desticao"))),
            "callsign": table.text("fr24id"),
            "airline": codes(operator.where(carries_passengers, "")),
            "number": tracked.marketing_codes(table.text("flight")),
            "aircraft": codes(table.text("type")),
        }
    )
    return tracked.tracked_flights(frame, took_off, seconds / 60)


LAYOUTS = [
    Layout(
        publisher="Flightradar24",
        kinds=("flights",),
        matches=having("fr24id", "origicao"),
        read=_read,
        default_name="flightradar24",
    )
]
