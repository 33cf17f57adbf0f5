"""What the rows above a passenger table's header say of its figures."""

import re

from outbreakgraph.loaders.columns import SCALES
from outbreakgraph.loaders.layout import Tidy
from outbreakgraph.loaders.reader.table import Header

_PASSENGERS = re.compile(r"(?i)\b(passengers?|pax)\b")
_FLIGHTS = re.compile(r"(?i)\b(flights?|movements?|aircraft|atms?)\b")
_UNITS = {  # as a unit is written: "in thousands", "(thousands)", "('000)" or "Unit: thousand"
    "thousands": re.compile(r"(?i)(\bin |[(\[]|[:,] )['’]?(thousands?|000s?)\b(?![,.]\d)"),
    "millions": re.compile(r"(?i)(\bin |[(\[]|[:,] )millions?\b"),
}


def counts_only_passengers(header: Header) -> bool:
    return bool(_PASSENGERS.search(header.title) and not _FLIGHTS.search(header.title))


def scale(header: Header, tidy: Tidy) -> float:
    """The unit that the title gives to the passengers, with a note if there is one."""
    for word, written in _UNITS.items():
        if written.search(header.title):
            tidy.notes.append(f"Warning: by its title, the passengers are read as {word}.")
            return SCALES[word]
    return 1
