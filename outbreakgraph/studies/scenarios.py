"""Scenarios: reading their files, and checking their names against a network."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import IO

from outbreakgraph.analytics.risk.scenario import Closure, Measures, Scenario, closed, parse_closure
from outbreakgraph.errors import InputError
from outbreakgraph.loaders.toml_file import parse_toml, read_toml
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.place_names import find
from outbreakgraph.studies.study import Study
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

ScenarioChoice = Scenario | StrPath | None
Closures = str | Iterable[str]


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
    airports = study.airports
    closures = tuple(dict.fromkeys(_closure(parse_closure(text), study) for text in scenario.close))
    occupancy = {
        find(n, airports, ["country"]).id: share for n, share in scenario.occupancy.items()
    }
    places = {}
    for name, change in scenario.places.items():
        place = find(name, airports, ["country", "province"])
        if not place.holds(airports).any():
            raise InputError(
                f"No flight of {study.network.name} leaves {place.name}, so it cannot be changed."
            )
        places[place.id] = change
    if len(places) < len(scenario.places) or len(occupancy) < len(scenario.occupancy):
        raise InputError("The scenario names one place twice, under two spellings. Keep one.")
    measures = Measures(closures, occupancy, places, scenario.masks, scenario.middle_seat_empty)
    notes = [
        f"Scenario{f' {quoted(scenario.name)}' if scenario.name else ''}: {_summary(measures)}."
    ]
    if idle := [c for c in closures if not any(closed(t, airports, c).any() for t in study.legs)]:
        notes.append(f"Warning: no flight matches {listed(idle, last='or')}.")
    return measures, notes


def _closure(stated: Closure, study: Study) -> Closure:
    name = stated.ends[0]
    if stated.kind == "airline":
        flying = {code for legs in study.legs for code in legs["airline"].unique()} - {""}
        if name.upper() not in flying:
            near = did_you_mean(name, flying) or " `risk --by airline` lists them."
            raise InputError(f"This network has no airline called {quoted(name)}.{near}")
        return stated._replace(ends=(name.upper(),))
    # A name may hold a hyphen of its own, as Guinea-Bissau does, so each is tried as the divide.
    readings = [(name[:i], name[i + 1 :]) for i, letter in enumerate(name[:200]) if letter == "-"]
    error = InputError(f"{quoted(name)} is not a route. Write it like route:FCO-MAD.")
    kinds = ["country" if stated.kind == "country" else "airport"]
    whole = [] if stated.kind == "route" else [(name,)]
    for ends in [*whole, *(readings if stated.kind != "airport" else [])]:
        try:
            return stated._replace(ends=tuple(find(end, study.airports, kinds).id for end in ends))
        except InputError as failure:
            error = failure
    raise error


def _summary(measures: Measures) -> str:
    parts = [f"close {listed(measures.closures, 10)}"] if measures.closures else []
    parts += [
        f"{share:.0%} of seats filled from {id_}" for id_, share in measures.occupancy.items()
    ]
    parts += [
        f"{id_} {name.removeprefix('scale_')} {'×' if 'scale' in name else '='} {value:,.10g}"
        for id_, change in measures.places.items()
        for name, value in asdict(change).items()
        if value is not None
    ]
    parts += ["no masks"] * (not measures.masks) + [
        "middle seat empty"
    ] * measures.middle_seat_empty
    return "; ".join(parts) or "no change"
