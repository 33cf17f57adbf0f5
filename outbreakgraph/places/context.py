"""What a whole column of names holds: countries, or the provinces of which country."""

from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from outbreakgraph.places import countries, gazetteer, provinces
from outbreakgraph.places.model import facts
from outbreakgraph.places.names import slug
from outbreakgraph.places.resolver import candidates

_FEWEST_TO_BE_SURE = 3


class Context(NamedTuple):
    """`countries` are those whose provinces fit the names best; none if each name stands alone.

    `is_sure` is false where the names fit several of them, or could as well be countries.
    """

    countries: tuple[str, ...] = ()
    is_sure: bool = True
    could_be_countries: bool = False


def context_of(names: Collection[str], *, are_provinces: bool) -> Context:
    """`are_provinces` says that the column's heading calls them so."""
    meanings = [candidates(name) for name in names]
    nations = sum(any(place.kind == "country" for place in found) for found in meanings)
    if names and all(map(_spells_a_code, names)) and (home := country_of_towns(names)):
        return Context((home,), is_sure=False, could_be_countries=True)
    if not names or (not are_provinces and all(meanings)):
        return _as_state_codes(names) if nations == len(names) else Context()
    if not nations and all(len(found) == 1 for found in meanings):
        return Context()
    if are_provinces:  # Équateur is Ecuador only in French
        nations = sum(bool(countries.english_names().find(name)) for name in names)
    fits = Counter(country for name in names for country in _countries_with(name))
    most = max(fits.values(), default=0)
    if most <= len(names) / 2 or most < nations:
        return Context()
    best = sorted(country for country, count in fits.items() if count == most)
    best.sort(key=lambda country: country not in facts("provinces")["known_by_code"])
    could_be_countries = nations == most
    is_plain = not could_be_countries or (are_provinces and most >= _FEWEST_TO_BE_SURE)
    return Context(tuple(best), len(best) == 1 and is_plain, could_be_countries)


def only_country(names: Collection[str]) -> str | None:
    """The country of which each of these can only be a province."""
    meanings = [place for name in names for place in candidates(name)]
    homes = {place.country if place.kind == "province" else None for place in meanings}
    return homes.pop() if len(homes) == 1 else None


def country_of_towns(names: Collection[str]) -> str | None:
    """The country in which most of these are towns; of several, that with the largest."""
    slugs = set(map(slug, names))
    fits = []
    for country, towns in gazetteer.cities().items():
        people = {town["slug"]: town["population"] for town in towns if town["slug"] in slugs}
        fits.append((len(people), sum(people.values()), country))
    most, _, best = max(fits)
    return best if most > len(slugs) / 2 else None


def _spells_a_code(name: str) -> bool:
    """Bo is written as a name, though BO is Bolivia's code."""
    return len(name) == 2 and name.istitle() and countries.find_country(name) is not None


def _as_state_codes(names: Collection[str]) -> Context:
    """CA, CO and PA are all countries' codes, but too many of them are states for chance."""
    if len(names) < _FEWEST_TO_BE_SURE or any(len(name) != 2 for name in names):
        return Context()
    fitting = tuple(
        country
        for country in facts("provinces")["known_by_code"]
        if all(country in _countries_with(name) for name in names)
    )
    return Context(fitting, is_sure=not fitting, could_be_countries=True)


def _countries_with(name: str) -> set[str]:
    found = provinces.find_provinces(name)
    named = {str(provinces.provinces()[id_].country) for id_ in found}
    return named | _countries_by_local_code().get(name.upper(), set())


@cache
def _countries_by_local_code() -> dict[str, set[str]]:
    """Only codes of letters. Nearly every country has a province 1."""
    found = defaultdict(set)
    for id_, place in provinces.provinces().items():
        if id_[3:].isalpha():
            found[id_[3:]].add(str(place.country))
    return dict(found)
