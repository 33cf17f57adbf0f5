"""One refusal for all the names of a table that are no known place."""

import difflib
from typing import NamedTuple

from outbreakgraph.loaders.reading import DoubtError, Flag
from outbreakgraph.places import countries, provinces
from outbreakgraph.places.context import country_of_towns
from outbreakgraph.places.names import words
from outbreakgraph.places.resolver import Label, candidates
from outbreakgraph.system.phrases import counted, listed, quoted

_MOST_LISTED = 200
_NEAR = 0.8


class Unknown(NamedTuple):
    label: Label
    where: str
    problem: str

    @property
    def name(self) -> str:
        """The part of the label that is not known."""
        label = self.label
        if label.country and not countries.find_country(label.country):
            return label.country
        return label.place or label.country or label.code


def refusal(unknown: list[Unknown], column: str | None, *, known: int) -> DoubtError:
    """`column` holds the names, if one does. `known` counts those that were placed."""
    first = unknown[0]
    by_name = {one.name: one for one in reversed(unknown) if one.name}
    names = list(dict.fromkeys(one.name for one in unknown if one.name))
    message = f"{first.where}: {first.problem}"
    if not first.name:
        return DoubtError(message)
    if len(names) > 1:
        every = listed(map(quoted, names), most=_MOST_LISTED)
        message += f" In all, {counted(len(names), 'name')} are not known: {every}."
    aliases = [_alias(by_name[name]) for name in names[:_MOST_LISTED]]
    if len(names) >= known and not first.label.country and not all(aliases):
        message += " If they are provinces or districts, name their country with --country."
        if len(names) > known and (country := country_of_towns(names)):
            guess = Flag("country", country)
            name = countries.countries()[country].name
            return DoubtError(f"{message} {name} has such towns: {guess}", [guess])
    if column and known:
        message += f" {Flag('where', f'{column}!={names[0]}')} leaves a name's rows out."
    if first.label.country and first.label.place == first.name != "":
        own = Flag("alias", f"{first.name}={first.name}")
        message += f" {own} keeps a name as a province of its own."
    flags = [alias for alias in aliases if alias]
    if flags and len(flags) < len(names):
        message += f" The nearest known names give {' '.join(map(str, flags))}."
    return DoubtError(message, flags if len(flags) == len(names) else [])


def _is_misspelling(said: list[str], known: list[str]) -> bool:
    """Word for word, so that UK is not taken for US, nor North for South. A number is a remark."""
    said = [word for word in said if not word.isdecimal()]
    if len(said) != len(known):
        return difflib.SequenceMatcher(a="".join(said), b="".join(known)).ratio() > 0.9
    return all(
        difflib.SequenceMatcher(a=one, b=other).ratio() >= _NEAR
        for one, other in zip(said, known, strict=True)
    )


def _alias(unknown: Unknown) -> Flag | None:
    """To the place that the name is nearly a spelling of. Failing one, a province stays its own."""
    name, label = unknown.name, unknown.label
    if candidates(name) and not label.country:  # it has several meanings
        return None
    country = countries.find_country(label.country) if name == label.place else None
    if country:
        known = provinces.english_names(country).names
    else:
        known = {place.name: id_ for id_, place in countries.countries().items()}
    ids = {" ".join(words(spelling)): id_ for spelling, id_ in known.items()}
    said = words(name[:80])
    near = [
        match
        for match in difflib.get_close_matches(" ".join(said), ids, cutoff=_NEAR)
        if _is_misspelling(said, match.split())
    ]
    if near:
        return Flag("alias", f"{name}={ids[near[0]]}")
    return Flag("alias", f"{name}={name}") if country and said else None
