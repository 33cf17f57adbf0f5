"""Scenarios: reading their files, and checking their names against a network."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import IO

from outbreakgraph.analytics.risk.scenario import (
    Closure,
    Measures,
    PlaceChange,
    Scenario,
    closed,
    parse_closure,
)
from outbreakgraph.errors import InputError
from outbreakgraph.loaders.toml_file import parse_toml, read_toml
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.place_names import find
from outbreakgraph.studies.study import Study
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

ScenarioChoice = Scenario | StrPath | None
Closures = str | Iterable[str]

_LONGEST_NAME = 200  # bounds the readings that are tried of a text full of hyphens


def read_scenario(file: StrPath | IO[bytes]) -> Scenario:
    """Read a scenario file, by its path or opened in binary. Unknown keys are refused."""
    if hasattr(file, "read"):
        return parse_toml(file.read(), getattr(file, "name", "The scenario"), Scenario)
    return read_toml(file, Scenario)


def as_scenario(choice: ScenarioChoice, close: Closures | None) -> Scenario | None:
    """The scenario with the extra closures added, or None if there is neither."""
    extra = (close,) if isinstance(close, str) else tuple(close or ())
    if choice is None:
        return Scenario(close=extra) if extra else None
    scenario = choice if isinstance(choice, Scenario) else read_scenario(choice)
    return replace(scenario, close=scenario.close + extra)


def resolve(scenario: Scenario, study: Study) -> tuple[Measures, list[str]]:
    """The scenario in ids, and notes that describe it."""
    closures = [_closure(parse_closure(text), study) for text in scenario.close]
    occupancy = {
        find(name, study.airports, ["country"]).id: share
        for name, share in scenario.occupancy.items()
    }
    places = {_changed_place(name, study): change for name, change in scenario.places.items()}
    if len(places) < len(scenario.places) or len(occupancy) < len(scenario.occupancy):
        raise InputError("The scenario names one place twice, under two spellings. Keep one.")
    measures = Measures(
        closures=tuple(dict.fromkeys(closures)),
        occupancy=occupancy,
        places=places,
        masks=scenario.masks,
        middle_seat_empty=scenario.middle_seat_empty,
        rebook=scenario.rebook,
    )
    heading = f"Scenario {quoted(scenario.name)}" if scenario.name else "Scenario"
    notes = [f"{heading}: {_summary(measures)}."]
    idle = [closure for closure in measures.closures if not _matches_a_flight(closure, study)]
    if idle:
        notes.append(f"Warning: no flight matches {listed(idle, last='or')}.")
    return measures, notes


def rebooking_note(rebook: float) -> str:
    return (
        f"Of the travellers whose flights are closed, {rebook:.0%} are assumed to rebook if there "
        "is another way, and the rest to stay at home."
    )


def _changed_place(name: str, study: Study) -> str:
    """The id of a country or province from which something flies."""
    place = find(name, study.airports, ["country", "province"])
    if not place.holds(study.airports).any():
        raise InputError(
            f"No flight of {study.network.name} leaves {place.name}, so it cannot be changed."
        )
    return place.id


def _matches_a_flight(closure: Closure, study: Study) -> bool:
    return any(closed(legs, study.airports, closure).any() for legs in study.legs)


def _closure(stated: Closure, study: Study) -> Closure:
    """The closure with ids for its ends, by the first reading of its name that the network knows."""
    name = stated.ends[0]
    if stated.kind == "airline":
        return stated._replace(ends=(_airline(name, study),))
    kind_of_end = "country" if stated.kind == "country" else "airport"
    error = InputError(f"{quoted(name)} is not a route. Write it like route:FCO-MAD.")
    for ends in _readings(stated.kind, name):
        try:
            ids = tuple(find(end, study.airports, [kind_of_end]).id for end in ends)
        except InputError as failure:
            error = failure
        else:
            return stated._replace(ends=ids)
    raise error


def _airline(name: str, study: Study) -> str:
    flying = {code for legs in study.legs for code in legs["airline"].unique()} - {""}
    if name.upper() not in flying:
        near = did_you_mean(name, flying) or " `risk --by airline` lists them."
        raise InputError(f"This network has no airline called {quoted(name)}.{near}")
    return name.upper()


def _readings(kind: str, name: str) -> list[tuple[str, ...]]:
    """The ends that a name may stand for: one airport, a route's two, or one or two countries.

    A name may hold a hyphen of its own, as Guinea-Bissau does, so each is tried as the divide.
    """
    if kind == "airport":
        return [(name,)]
    hyphens = [i for i, letter in enumerate(name[:_LONGEST_NAME]) if letter == "-"]
    pairs: list[tuple[str, ...]] = [(name[:i], name[i + 1 :]) for i in hyphens]
    if kind == "route":
        return pairs
    return [(name,), *pairs]


def _summary(measures: Measures) -> str:
    parts = []
    if measures.closures:
        parts.append(f"close {listed(measures.closures, 10)}")
    for country, share in measures.occupancy.items():
        parts.append(f"{share:.0%} of seats filled from {country}")
    for place, change in measures.places.items():
        parts += _changes_in_words(place, change)
    if not measures.masks:
        parts.append("no masks")
    if measures.middle_seat_empty:
        parts.append("middle seat empty")
    return "; ".join(parts) or "no change"


def _changes_in_words(place: str, change: PlaceChange) -> list[str]:
    """Like `ITA infected = 500` and `ITA recovered × 2`."""
    parts = []
    for name, value in asdict(change).items():
        if value is not None:
            sign = "×" if name.startswith("scale_") else "="
            parts.append(f"{place} {name.removeprefix('scale_')} {sign} {value:,.10g}")
    return parts
