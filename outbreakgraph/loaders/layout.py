"""What a layout is, what steers its reading, and the tidy table that comes out."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from outbreakgraph.loaders.reader.table import Header, Table
from outbreakgraph.loaders.reading import Reading
from outbreakgraph.places.air_cities import Area
from outbreakgraph.places.model import Place
from outbreakgraph.system.phrases import counted, listed

OWN = "own table"
LEG_KINDS = ("routes", "flights")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flags of `load` that settle what a file leaves open."""

    kind: str | None = None
    counts: str | None = None
    date: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    per: str | None = None
    as_of: dt.date | None = None
    aliases: Mapping[str, str] = field(default_factory=dict)
    columns: tuple[tuple[str, str], ...] = ()  # role, name
    where: tuple[tuple[str, str], ...] = ()  # name, value
    sheets: tuple[str, ...] = ()
    country: str | None = None


@dataclass
class Tidy:
    """One table, read. Its `kind` fixes the columns of `frame`:

    cases         place, date, and total_ or new_ cases, deaths, recovered
    populations   place, population
    stringency    place, date, value
    index-cases   source, target, date, nationality, cases
    routes        origin, destination, airline, and any of aircraft, seats, passengers, minutes;
                  first and last where they hold for a period; row, for messages
    flights       the same with date for a period, and with key where each row is one tracked flight
    the rest      the properties of their nodes, with id first

    Routes that are `is_whole` are all that their network has: its other stored routes are deleted.
    """

    kind: str
    frame: pd.DataFrame = field(default_factory=pd.DataFrame)
    editions: dict[dt.date, pd.DataFrame] = field(default_factory=dict)  # by day of publication
    places: dict[str, Place] = field(default_factory=dict)
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    populations: dict[str, float] = field(default_factory=dict)
    regions: dict[str, str] = field(default_factory=dict)
    areas: dict[str, Area] = field(default_factory=dict)  # the ends that are cities or countries
    notes: list[str] = field(default_factory=list)
    left_out: int = 0
    vague_countries: list[str] = field(default_factory=list)  # given rows whose province is NA
    measure_is_assumed: bool = False
    source: str = ""
    sha256: str = ""
    rows: int = 0
    publisher: str = OWN
    is_published: bool = False
    default_name: str | None = None
    is_whole: bool = False
    is_quiet: bool = False  # a default file, whose notes would bury those of the user's own
    stated_diseases: frozenset[str] = frozenset()  # named by every row
    options: Options | None = None  # the flags that it was read with, if they are its own
    reading: Reading = field(default_factory=Reading)

    def leave_out(
        self, rows: np.ndarray | pd.Series, reason: str, names: pd.Series | None = None
    ) -> None:
        """Count the rows where `rows` is true as left out, naming the commonest of `names`."""
        mask = np.asarray(rows, bool)
        count = int(mask.sum())
        if not count:
            return
        self.left_out += count
        share = count / max(self.rows, len(mask))
        note = f"left out {counted(count, 'row')} ({share:.1%}) {reason}"
        if names is not None:
            common = Counter(names[mask].tolist()).most_common()
            note += ": " + listed((name or "(blank)" for name, _ in common), most=12)
        self.notes.append(note + ".")

    def notes_with_source(self) -> list[str]:
        """The reading and the notes, each naming its file. A warning still starts with that word."""
        named = []
        for note in self.reading.lines() + self.notes:
            if note.startswith("Warning: "):
                named.append(f"Warning: {self.source}: {note.removeprefix('Warning: ')}")
            elif not self.is_quiet:
                named.append(f"{self.source}: {note}")
        return named


@dataclass(frozen=True)
class Layout:
    """How to know a table by its header, and how to read it.

    A file with no header is known by a row of data, and `names` stands in for the header.
    `columns` lists the only columns needed, which spares memory in very large files.
    """

    publisher: str
    kinds: tuple[str, ...]
    matches: Callable[[Header, Options], bool]
    read: Callable[[Table, Options], Tidy]
    default_name: str | None = None
    names: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()


def having(*keys: str) -> Callable[[Header, Options], bool]:
    return lambda header, _: header.has(*keys)
