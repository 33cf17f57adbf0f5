"""OpenTravelData's aircraft types, which lead from IATA's codes to ICAO's."""

from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.publishers.openflights import aircraft_types
from outbreakgraph.loaders.reader.table import Table


def _read(table: Table, _: Options) -> Tidy:
    return aircraft_types(table.text("iatacode"), table.text("icaocode"))


LAYOUTS = [
    Layout(
        publisher="OpenTravelData",
        kinds=("aircraft",),
        matches=having("iatacode", "icaocode", "model"),
        read=_read,
    )
]
