"""Which columns of a passenger table are its ends and its figures, by the words of their headings."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from outbreakgraph.loaders.columns import SCALES, spellings
from outbreakgraph.loaders.passengers import titles
from outbreakgraph.loaders.reader.spans import is_span
from outbreakgraph.loaders.reader.table import Header, column_key

LEVELS = ("airport", "city", "country")
_PERIODS = ("day", "week", "month", "quarter", "year")
_WAY_OF_ROLE = {"passengers": "", "passengers_back": "back", "passengers_both_ways": "both"}


@dataclass(frozen=True)
class End:
    """`level` is what the heading or the user says that the column holds, if either does."""

    position: int
    level: str | None = None
    is_directed: bool = True
    country_position: int | None = None


@dataclass(frozen=True)
class Figure:
    """A column of passengers or seats. `way` is out, back, both, or empty where it is not said."""

    position: int
    measure: str = "passengers"
    way: str = ""
    per: str | None = None
    scale: float = 1
    times: int | None = None  # the column of flights, if the figure is of one of them

    @property
    def role(self) -> str:
        suffix = {"back": "_back", "both": "_both_ways"}.get(self.way, "")
        return self.measure + suffix


@cache
def vocabulary(section: str) -> dict[str, frozenset[str]]:
    text = (Path(__file__).parents[1] / "data" / "passengers.toml").read_text("utf-8")
    return {kind: frozenset(found.split()) for kind, found in tomllib.loads(text)[section].items()}


def find_ends(header: Header) -> tuple[End, End] | None:
    origin = _end(header, "origin", "one")
    destination = _end(header, "destination", "other")
    return (origin, destination) if origin and destination else None


def has_only_destinations(header: Header) -> bool:
    """`to` alone may be a date, so it takes the word itself."""
    end = _end(header, "destination", "other")
    if end is None or _end(header, "origin", "one"):
        return False
    return end.position in header.given or "dest" in header.keys[end.position]


def bare_directions(header: Header) -> tuple[int, int] | None:
    """The columns headed only like Departures and Arrivals, which may count passengers or flights."""
    ways = [kinds_in(key, "figures") for key in header.keys]
    if {"out"} in ways and {"back"} in ways:
        return ways.index({"out"}), ways.index({"back"})
    return None


def find_figures(header: Header) -> list[Figure]:
    """The columns to read. A total beside its two directions is not among them."""
    given = [
        _with_units(header, position, "passengers", _WAY_OF_ROLE[role])
        for position, role in header.given.items()
        if role in _WAY_OF_ROLE
    ]
    headed = [
        figure for position in range(len(header.keys)) if (figure := _figure(header, position))
    ]
    headed = headed or _by_the_title(header)
    passengers = given or [figure for figure in headed if figure.measure == "passengers"]
    seats = [figure for figure in headed if figure.measure == "seats"]
    chosen = _without_totals(header, passengers)
    if any(figure.way for figure in chosen):
        return chosen  # it is not known which way the seats go
    return chosen + _without_totals(header, seats)


def _by_the_title(header: Header) -> list[Figure]:
    """Bare Departures and Arrivals are passengers where the title speaks of nothing else."""
    directions = bare_directions(header)
    if not (directions and titles.counts_only_passengers(header)):
        return []
    return [
        _with_units(header, position, "passengers", way)
        for position, way in zip(directions, ("", "back"), strict=True)
    ]


def period_columns(header: Header) -> dict[int, str]:
    """The period that each column is headed with, as in `2024-01` or `passengers_2019`."""
    found = {}
    for position, name in enumerate(header.names):
        text = re.sub(r"(?i)passengers|pax", "", name[:60]).strip(" _()")
        if position not in header.given and re.search(r"\d\d", text) and is_span(text):
            found[position] = text
    return found


def flights_column(header: Header) -> int | None:
    for position, key in enumerate(header.keys):
        if "flights" in kinds_in(key, "frequencies") and position not in header.given:
            return position
    return None


def level_of(key: str) -> str | None:
    kinds = kinds_in(key, "ends")
    return next((level for level in LEVELS if level in kinds), None)


def kinds_in(key: str, section: str) -> set[str]:
    """The kinds of word that make up a heading; none if it has any other word."""
    pattern, kind_of = _words(section)
    found = pattern.findall(key)
    return {kind_of[word] for word in found} if "".join(found) == key else set()


@cache
def _words(section: str) -> tuple[re.Pattern[str], dict[str, str]]:
    kind_of = {word: kind for kind, found in vocabulary(section).items() for word in found}
    return re.compile("|".join(sorted(kind_of, key=len, reverse=True))), kind_of


def _end(header: Header, side: str, side_of_pair: str) -> End | None:
    """The column that the user names, else the finest; a country beside it tells its cities apart."""
    headed = _headed_ends(header, side) or _headed_ends(header, side_of_pair)
    country = next((end.position for end in headed if end.level == "country"), None)
    for position, role in header.given.items():
        if role.partition("_")[0] == side:
            said = level_of(column_key(header.names[position]))
            return End(position, role.partition("_")[2] or said, country_position=country)
    if not headed:
        return None
    best = min(headed, key=lambda end: _rank(header, end, side))
    return End(best.position, best.level, best.is_directed, country)


def _headed_ends(header: Header, side: str) -> list[End]:
    is_directed = side in ("origin", "destination")
    ends = []
    for position, key in enumerate(header.keys):
        kinds = kinds_in(key, "ends")
        sides = kinds - {*LEVELS, "plain"}
        says_enough = is_directed or len(kinds) > 1
        if position not in header.given and sides == {side} and says_enough:
            ends.append(End(position, level_of(key), is_directed))
    return ends


def _rank(header: Header, end: End, side: str) -> tuple[bool, int, int, bool]:
    key, usual = header.keys[end.position], spellings(side)
    return (
        key in vocabulary("columns")["doubtful_ends"],
        LEVELS.index(end.level or "airport"),
        usual.index(key) if key in usual else len(usual),
        "name" in key,
    )


def _figure(header: Header, position: int) -> Figure | None:
    key = header.keys[position]
    kinds = kinds_in(key, "figures")
    for measure in ("passengers", "seats"):
        if measure in kinds or key in spellings(measure):
            way = next((way for way in ("both", "out", "back") if way in kinds), "")
            return _with_units(header, position, measure, way)
    return None


def _with_units(header: Header, position: int, measure: str, way: str) -> Figure:
    key = column_key(header.names[position])
    kinds = kinds_in(key, "figures")
    per = next((per for per in _PERIODS if per in kinds), None)
    if key in spellings("daily_figure"):
        per = "day"
    scale = next((scale for word, scale in SCALES.items() if word in kinds), 1)
    times = flights_column(header) if "flight" in kinds else None
    if times is not None:
        said = kinds_in(header.keys[times], "frequencies")
        per = next((per for per in _PERIODS if per in said), None)
    return Figure(position, measure, way, per, scale, times)


def _without_totals(header: Header, figures: list[Figure]) -> list[Figure]:
    """One figure for each direction, or else the one with the most usual heading."""

    def rank(figure: Figure) -> tuple[int, bool]:
        usual, key = spellings(figure.measure), header.keys[figure.position]
        is_vague = any(word in key for word in vocabulary("columns")["doubtful_figures"])
        return usual.index(key) if key in usual else len(usual), is_vague

    of_way: dict[str, Figure] = {}
    for figure in sorted(figures, key=rank):
        of_way.setdefault(figure.way, figure)
    if "out" in of_way and "back" in of_way:
        return [of_way["out"], of_way["back"]]
    if "" in of_way and "back" in of_way and "total" not in header.keys[of_way[""].position]:
        return [of_way[""], of_way["back"]]
    return [of_way[way] for way in ("out", "", "both", "back") if way in of_way][:1]
