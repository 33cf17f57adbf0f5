"""The one place resolver: what a table calls a place, to its id. It never takes a near match."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from outbreakgraph.errors import InputError
from outbreakgraph.places import countries, gazetteer, provinces
from outbreakgraph.places.model import Place, facts
from outbreakgraph.places.names import NameIndex, slug
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

_KIND_PREFIX = re.compile(r"^(country|province):\s*", re.IGNORECASE)


class Label(NamedTuple):
    """How one row names its place. `place` may be a country or a province."""

    place: str = ""
    country: str = ""
    county: str = ""
    code: str = ""
    fips: str = ""


class UnknownPlaceError(InputError):
    """No place, or more than one, goes by this name."""


class Resolver:
    """Resolves the labels of one table, whose other places can settle a name such as Georgia.

    A publisher's provinces are taken as they come, even where ISO has no such name. A user's may
    be mistyped, so one that is nearly a known name is refused.
    """

    def __init__(
        self, labels: Iterable[Label], aliases: Mapping[str, str], *, published: bool
    ) -> None:
        self._aliases = {slug(name): target for name, target in aliases.items()}
        self._published = published
        self._bare = {label.place for label in labels if label.place and not label.country}
        self._unambiguous: list[Place] | None = None
        self.unlisted: dict[str, Place] = {}

    def resolve(self, label: Label) -> Place | None:
        """None for a row that is a total of other rows."""
        if label.country and not label.place:
            return self._with_county(self._country(label.country, label.code), label)
        if target := self._aliases.get(slug(label.place)):
            return self._with_county(self._alias(label.place, target), label)
        if not label.country:
            return self._with_county(self._anywhere(label.place or label.code, label.code), label)
        country = self._country(label.country, label.code)
        if country is None or country.kind != "country":
            return country
        return self._with_county(self._within(label.place, country), label)

    def _alias(self, name: str, target: str) -> Place:
        found = candidates(target, prefer_country=True)
        if len(found) != 1:
            raise InputError(
                f"The alias for {quoted(name)} leads to {quoted(target)}, which is not one known "
                f"place. Use a code such as ITA or CN-HB.{suggestion(target)}"
            )
        return found[0]

    def _country(self, name: str, code: str) -> Place | None:
        if target := self._aliases.get(slug(name)):
            return self._alias(name, target)
        if id_ := countries.find_country(name) or (code and countries.find_country(code)):
            return countries.countries()[id_]
        return self._anywhere(name, code)

    def _anywhere(self, name: str, code: str) -> Place | None:
        if _totals().find(name):
            return None
        if _is_unassigned(name):
            return _unassigned(name, None)
        if self._published and (id_ := countries.find_country(name)):
            return countries.countries()[id_]
        found = candidates(name) or (candidates(code) if code else [])
        if len(found) > 1:
            found = self._settle(found, name, code)
        if len(found) == 1:
            return found[0]
        if found:
            choices = listed((f"{p.id} ({_described(p)})" for p in found), last="or")
            raise UnknownPlaceError(
                f"{quoted(name)} could be {choices}. Write the code, or use "
                f'--alias "{name}={found[0].id}".'
            )
        part, comma, whole = name.rpartition(",")
        if comma and (ids := countries.english_names().find(whole)) and len(whole.strip()) > 2:
            return self._within(part.strip(), countries.countries()[ids.pop()])
        if comma and (inside := self._town(name, "USA") or self._town(name, "CAN")):
            return inside
        raise UnknownPlaceError(_no_place(name))

    def _settle(self, found: list[Place], name: str, code: str) -> list[Place]:
        """Choose among places of one name by the row's code, or by the table's other places."""
        if coded := [place for place in found if code and place in candidates(code)]:
            return coded
        if self._unambiguous is None:
            self._unambiguous = [c[0] for n in self._bare if len(c := candidates(n)) == 1]
        divided = {place.country for place in self._unambiguous if place.kind == "province"}
        whole = {place.id for place in self._unambiguous if place.kind == "country"}
        siblings = [p for p in found if p.kind == "province" and p.country in divided]
        nations = [p for p in found if p.kind == "country"]
        if siblings:
            return siblings if whole <= divided else siblings + nations
        return nations if nations and (whole or countries.english_names().find(name)) else found

    def _within(self, name: str, country: Place) -> Place | None:
        if _totals().find(name) and not provinces.find_provinces(name, country.id):
            return country
        if territory := countries.territory_called(name, country.id):
            return countries.countries()[territory]
        if _is_unassigned(name):
            # The Channel Islands are two countries in one row, and no part of the United Kingdom.
            return _unassigned(name, None if slug(name) == "channel-islands" else country)
        found = provinces.find_provinces(name, country.id)
        is_country = country.id in countries.english_names().find(name)
        if len(found) == 1 and (self._published or not is_country):
            return provinces.provinces()[found.pop()]
        if is_country:
            return country
        if town := self._town(name, country.id):
            return town
        known = provinces.english_names(country.id).names
        if not slug(name) or (not self._published and (near := did_you_mean(name, known))):
            raise UnknownPlaceError(
                f"{country.name} has no province called {quoted(name)}."
                f'{near if slug(name) else ""} Correct it, or use --alias "{name}=CODE".'
            )
        place = provinces.unlisted(name, country)
        return self.unlisted.setdefault(place.id, place)

    def _town(self, name: str, country: str) -> Place | None:
        """`King County, WA` and `Calgary, Alberta`."""
        part, comma, whole = name.rpartition(",")
        found = provinces.find_provinces(whole.strip(), country) if comma and slug(part) else set()
        if len(found) != 1:
            return None
        return provinces.county(part.strip(), provinces.provinces()[found.pop()])

    def _with_county(self, holder: Place | None, label: Label) -> Place | None:
        if holder is None or not slug(label.county) or holder.kind == "unassigned":
            return holder
        if _is_unassigned(label.county) and not label.county.casefold().startswith("princess"):
            return _unassigned(label.county, holder)
        fips = re.fullmatch(r"(\d{4,5})([.,]0+)?", re.sub(r"[\s,.'’](?=\d{3}\b)", "", label.fips))
        return provinces.county(label.county, holder, fips[1].zfill(5) if fips else None)


def candidates(name: str, *, prefer_country: bool = False) -> list[Place]:
    """Every country and province that goes by this name or code."""
    prefix = _KIND_PREFIX.match(name)
    kind, name = (prefix[1].lower(), name[prefix.end() :]) if prefix else ("", name)
    is_code = name.upper() in provinces.provinces()  # IN-D must not pass for IND
    nations = set() if kind == "province" or is_code else countries.english_names().find(name)
    if nations and (prefer_country or kind == "country" or len(name) <= 3):
        return [countries.countries()[id_] for id_ in sorted(nations)]
    parts = set() if kind == "country" else provinces.find_provinces(name, translated=False)
    if not nations and kind != "province" and not is_code:
        nations = countries.foreign_names().find(name)
    if not nations and not parts and kind != "country":
        parts = provinces.find_provinces(name)
    return [countries.countries()[id_] for id_ in sorted(nations)] + [
        provinces.provinces()[id_] for id_ in sorted(parts)
    ]


def suggestion(name: str) -> str:
    """A sentence, with its leading space, on what `name` may have been meant for."""
    nations = [place.name for place in countries.countries().values()]
    if near := did_you_mean(name, nations):
        return near
    if holder := gazetteer.place_of_city(name):
        return f" There is such a city in {holder.name} ({holder.id}), which may stand for it."
    return did_you_mean(name, (place.name for place in provinces.provinces().values()))


def is_total(name: str) -> bool:
    return bool(_totals().find(re.sub(r"(?i)\bregion\b", "", name)))


def _no_place(name: str) -> str:
    alias = quoted(f"{name}=CODE")
    return f"no place called {quoted(name)}.{suggestion(name)} Correct it, or use --alias {alias}."


def _described(place: Place) -> str:
    if place.kind == "country":
        return "the country"
    return f"in {countries.countries()[str(place.country)].name}"


def _is_unassigned(name: str) -> bool:
    return bool(re.search(facts("not_places")["unassigned"], name.replace("_", " ")))


def _unassigned(name: str, holder: Place | None) -> Place:
    if holder is None:
        return Place(f"other-{slug(name)}", name, "unassigned", None)
    return Place(f"{holder.id}-{slug(name)}", name, "unassigned", holder.country, holder.id)


@cache
def _totals() -> NameIndex:
    return NameIndex((name, "total") for name in facts("not_places")["totals"])
