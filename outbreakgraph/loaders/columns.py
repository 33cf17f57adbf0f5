"""Find the columns of a user's own table, under any usual spelling."""

import tomllib
from functools import cache
from pathlib import Path

import pandas as pd

from outbreakgraph.loaders.reader.table import Header, Table
from outbreakgraph.loaders.reading import ROLES
from outbreakgraph.places.resolver import is_total

_PLACE_NAME_COLUMNS = ("place", "province", "country", "region")
PLACE_COLUMNS = (*_PLACE_NAME_COLUMNS, "code")
SCALES = {"thousands": 1_000, "millions": 1_000_000}


@cache
def vocabulary() -> dict[str, tuple[str, ...]]:
    text = (Path(__file__).parent / "data" / "columns.toml").read_text("utf-8")
    return {column: tuple(keys.split()) for column, keys in tomllib.loads(text).items()}


def spellings(column: str) -> tuple[str, ...]:
    return vocabulary()[column]


def role_of_key(key: str) -> str | None:
    """The role that a column with this key usually has."""
    return _usual_roles().get(key)


@cache
def _usual_roles() -> dict[str, str]:
    roles: dict[str, str] = {}
    for role in ROLES:
        kind, _, measure = role.partition("_")
        keys = _compounds(kind, measure) if kind in ("total", "new") else vocabulary().get(role, ())
        for key in (role.replace("_", ""), *keys):
            roles.setdefault(key, role)
    for words, role in (("flight_date", "date"), ("case_date", "date"), ("region", "place")):
        for key in spellings(words):
            roles.setdefault(key, role)
    return roles


def key_of(header: Header, column: str) -> str | None:
    return next((key for key in spellings(column) if key in header.keys), None)


def names_a_place(header: Header) -> bool:
    return any(key_of(header, column) for column in (*PLACE_COLUMNS, "name"))


def place_columns(table: Table) -> dict[str, pd.Series]:
    """The fields of a `Label`, from whichever columns name the place."""
    place = table.text(*spellings("place"))
    province = table.text(*spellings("province"))
    country = table.text(*spellings("country"))
    region = table.text(*spellings("region"))
    code = table.text(*spellings("code"))
    blank = code.str[:0]
    if not any(key_of(table.header, column) for column in _PLACE_NAME_COLUMNS):
        place = table.text(*spellings("name"))
    if all(is_total(name) for name in region[region != ""].unique()):
        region = blank  # it holds groups of countries, such as continents, if anything

    if _is_filled(province) and _is_filled(place) and not _is_filled(country):
        has_province = province != ""
        return {
            "place": province.where(has_province, place),
            "county": place.where(has_province, ""),
        }
    if _is_filled(province):
        county = place.where(place != province, "")
        return {"place": province, "country": country, "county": county, "code": code}
    for column in (place, region):
        if _is_filled(column):
            return {"place": column, "country": country, "county": blank, "code": code}
    return {"place": country, "code": code}


def _is_filled(column: pd.Series) -> bool:
    return bool((column != "").any())


@cache
def _compounds(kind: str, measure: str) -> list[str]:
    return [
        key
        for word in spellings(kind)
        for name in spellings(measure)
        for key in (word + name, name + word, f"{word}numberof{name}")
    ]
