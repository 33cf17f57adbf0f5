"""Turn the ends of a passenger table into airports' codes, and the names of cities and countries."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.layout import Tidy
from outbreakgraph.loaders.passengers.levels import both_meanings, decide_levels, is_code
from outbreakgraph.loaders.reading import flag
from outbreakgraph.places import air_cities, countries
from outbreakgraph.places.air_cities import Area, Town
from outbreakgraph.places.airports import find_airport
from outbreakgraph.places.resolver import is_total
from outbreakgraph.system.phrases import listed, quoted

SIDES = ("origin", "destination")
_CODE_IN_NAME = re.compile(r"\(([A-Z]{3,4})\)$|^([A-Z]{3,4}) [-–] ")
_RIVAL = 0.2  # a namesake with this share of the largest town's people could be meant
_SMALL_TOWN = 100_000
_MOST_UNKNOWN = 0.05  # of the passengers
_FEW_CODES = 20
_SUM, _UNKNOWN = "(sum)", "(unknown)"


def place_ends(
    tidy: Tidy,
    aliases: Mapping[str, str],
    *,
    said: dict[str, str | None],
    labels: dict[str, str],
) -> dict[str, str]:
    """Resolve the ends of `tidy.frame`, fill `tidy.areas`, and return the level of each side.

    `said` is the level that each side's heading gives, and `labels` the name of its column.
    """
    frame = tidy.frame
    meant = {name.upper(): target.upper() for name, target in aliases.items()}
    rows = {
        side: Counter(frame[side].value_counts().loc[lambda n: n > 0].to_dict()) for side in SIDES
    }
    places = {
        side: [meant.get(text, text) for text in rows[side] if not _is_sum(text)] for side in SIDES
    }
    levels = decide_levels(tidy.source, places, said, labels)
    ends = {}
    for side in SIDES:
        column = _Column(levels[side], meant, rows[side])
        ids = {text: column.id_of(text, tidy.areas) for text in rows[side]}
        ends[side] = frame[side].map(ids).astype("category")
        tidy.notes += [note for note in column.notes() if note not in tidy.notes]
        if levels[side] == "airport" and not said[side] and side in labels:
            tidy.notes += _countries_taken_for_airports(side, places[side], labels[side])

    is_sum = (ends["origin"] == _SUM) | (ends["destination"] == _SUM)
    tidy.leave_out(is_sum, "that are totals of other rows")
    is_unknown = ~is_sum & ((ends["origin"] == _UNKNOWN) | (ends["destination"] == _UNKNOWN))
    if is_unknown.any():
        names = [frame.loc[ends[side] == _UNKNOWN, side].astype("str") for side in SIDES]
        _leave_out_unknown(tidy, is_unknown, is_sum, pd.concat(names))
    tidy.frame = frame.assign(**ends)[~(is_sum | is_unknown)]
    return levels


class _Column:
    """Resolves one column, in which the country of most rows settles a name such as Hyderabad."""

    def __init__(self, level: str, meant: Mapping[str, str], rows: Counter[str]) -> None:
        self._level, self._meant, self._rows = level, meant, rows
        self._are_codes = all(is_code(text) or _is_sum(text) for text in rows)
        self._doubts: list[tuple[str, Area, Area]] = []
        self._home = self._country_of_most() if level == "city" and not self._are_codes else None

    def id_of(self, text: str, areas: dict[str, Area]) -> str:
        """An airport's code, or the key under which a city or country is added to `areas`."""
        if text not in self._meant and _is_sum(text):
            return _SUM
        found = self._meaning(self._meant.get(text, text), is_alias=text in self._meant)
        if isinstance(found, Area) and found.airports:
            key = f"{found.name} ({found.country}, {found.airports[0]}, {len(found.airports)})"
            areas[key] = found
            return key
        if self._level == "airport" and (found is None or text in self._meant):
            return text  # it may be an airport of a loaded table
        return found if isinstance(found, str) else _UNKNOWN

    def notes(self) -> list[str]:
        if not self._doubts:
            return []
        taken = [f"{quoted(text)} in {area.country}" for text, area, _ in self._doubts]
        text, _, rival = self._doubts[0]
        return [
            f"Warning: several cities have one name, and the largest is taken: "
            f"{listed(taken, most=12)}. To choose another, give its airport, as in "
            f"{flag('alias', text, rival.airports[0])}"
        ]

    def _meaning(self, text: str, *, is_alias: bool) -> Area | str | None:
        if self._level == "country":
            return _country(text)
        if text.startswith("AIRPORT:"):
            return text.removeprefix("AIRPORT:")
        if found := _CODE_IN_NAME.search(text):
            return self._coded(found[1] or found[2])
        if self._level == "airport" and len(text) <= 4:
            return self._coded(text)
        if is_code(text) and (self._are_codes or is_alias):
            return self._coded(text) or text
        if text in air_cities.metropolitan_areas() or (len(text) == 3 and not _towns(text)):
            return self._coded(text)
        return self._named(text) or self._coded(text)

    def _coded(self, code: str) -> Area | str | None:
        known = (other for other in (code, air_cities.current_code(code)) if find_airport(other))
        airport = next(known, None)
        if airport and self._level == "airport":
            return airport
        return air_cities.metropolitan_areas().get(code) or airport

    def _named(self, text: str) -> Area | str | None:
        towns = _towns(text)
        if self._level == "airport" or not towns or towns[0].weight < _SMALL_TOWN:
            if len(text) > 3 and (country := _country(text)):
                return country
            airport = air_cities.airport_called(text)
            if airport and (airport in air_cities.sizes() or not towns):
                return airport
        if not towns:
            return None
        rivals = [town.area for town in towns if town.weight >= _RIVAL * towns[0].weight]
        at_home = [area for area in rivals if area.country == self._home]
        chosen, *others = dict.fromkeys(at_home or rivals)
        if chosen.airports[0] in air_cities.sizes():
            others = [area for area in others if area.airports[0] in air_cities.sizes()]
        if others:
            self._doubts.append((text, chosen, others[0]))
        return chosen

    def _country_of_most(self) -> str | None:
        rows: Counter[str] = Counter()
        for text, count in self._rows.items():
            if towns := _towns(text):
                rows[towns[0].area.country] += count
        for country, count in rows.most_common(1):
            if count > self._rows.total() / 2 and len(self._rows) > 2:
                return country
        return None


def _towns(text: str) -> list[Town]:
    """`Paris`, `Paris, France` or `Portland, OR`."""
    name, _, region = text.rpartition(",")
    if not name:
        return air_cities.towns_called(text)
    return [town for town in _towns(name) if air_cities.lies_in(town, region.strip())]


def _country(text: str) -> Area | None:
    country = countries.find_country(text.removeprefix("COUNTRY:"))
    return air_cities.country_area(country) if country else None


def are_sums(frame: pd.DataFrame, aliases: Mapping[str, str]) -> np.ndarray:
    """The rows that have a word for a total at either end."""
    texts = {text for side in SIDES for text in frame[side].unique()}
    words = {text for text in texts if _is_sum(text)} - {name.upper() for name in aliases}
    return frame[list(SIDES)].isin(words).any(axis=1).to_numpy()


def _is_sum(text: str) -> bool:
    """Some short words for a total, such as AMR, are also an airport's code; ALL is taken for one."""
    if not (is_total(text) or text.startswith(("TOTAL ", "ALL "))):
        return False
    return len(text) > 4 or text == "ALL" or not find_airport(text)


def _countries_taken_for_airports(side: str, codes: list[str], label: str) -> list[str]:
    nations = [code for code in codes if code in countries.countries() and find_airport(code)]
    airstrips = [code for code in nations if code not in air_cities.sizes()]
    if airstrips and len(codes) <= _FEW_CODES * len(airstrips):
        start, named = "Warning: ", airstrips
    elif nations and len(nations) == len(codes):
        start, named = "", nations
    else:
        return []
    return [
        f"{start}{quoted(label)} is read as airports, though "
        f"{listed(map(both_meanings, named), most=3)}. If it holds countries, add "
        f"{flag('column', f'{side}_country', label)}"
    ]


def _leave_out_unknown(
    tidy: Tidy, is_unknown: pd.Series, is_sum: pd.Series, names: pd.Series
) -> None:
    """A few unknown names are a warning, and many are an error. Either lists them all."""
    figures = np.nan_to_num(tidy.frame["passengers"].fillna(tidy.frame["seats"]))
    share = figures[is_unknown].sum() / max(figures[~is_sum].sum(), 1e-9)
    unknown = names.value_counts().index.tolist()
    problem = (
        f"no airport is known for {listed(map(quoted, unknown), most=200)}, with {share:.1%} of "
        f"the passengers. Give each an airport, city or country, as in "
        f"{flag('alias', unknown[0], 'CODE')}"
    )
    if share > _MOST_UNKNOWN and not tidy.is_published:
        raise InputError(f"{tidy.source}: {problem}")
    tidy.leave_out(is_unknown, "with an unknown end")
    tidy.notes.append(f"Warning: {problem}")
