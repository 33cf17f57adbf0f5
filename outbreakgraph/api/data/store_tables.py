"""Put tidy tables into the graph, as one load."""

from collections import defaultdict
from dataclasses import astuple
from typing import Any

import pandas as pd

from outbreakgraph.api.data import dataset_choice
from outbreakgraph.graph import (
    reads,
    write_datasets,
    write_index_cases,
    write_legs,
    write_references,
    write_series,
)
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.frames import Changes, as_rows
from outbreakgraph.graph.transactions import View, Writer, writing
from outbreakgraph.loaders import flights
from outbreakgraph.loaders.fleet import Fleet
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.places.model import Airport
from outbreakgraph.studies.results import described
from outbreakgraph.system import progress
from outbreakgraph.system.phrases import counted

_DATASET_OF = {
    "cases": "outbreak",
    "index-cases": "outbreak",
    "routes": "network",
    "flights": "network",
}
_LOOK_UP_OF = {
    "seats": "aircraft",
    "aircraft": "aircraft",
    "airlines": "airlines",
    "load-factors": "load_factors",
}
_SUMMARY = ["kind", "name", "added", "changed", "unchanged", "left_out"]

Plan = dict[tuple[str, str], list[Tidy]]


def store(
    graph: Graph, tables: list[Tidy], options: Options, outbreak: str | None, network: str | None
) -> pd.DataFrame:
    """Everything is checked before the first write. The result is the summary of `load`."""
    with writing(graph) as writer:
        plan, notes = _plan(writer, tables, {"outbreak": outbreak, "network": network})
        airports = complete_legs(writer, tables, options)
        frames = {key: _joined(key[0], group) for key, group in plan.items()}
        records = [_record(*key, tidy) for key, group in plan.items() for tidy in group]
        summary: list[tuple[Any, ...]] = []
        size = sum(len(frame) for frame in frames.values())
        with progress.task("Storing", size) as advance, write_datasets.recorded(writer, records):
            places = [place for tidy in tables for place in tidy.places.values()]
            write_references.add_places(
                writer, places, _gathered(tables, "positions"), _gathered(tables, "regions")
            )
            write_references.add_airports(writer, airports.values())
            for (kind, name), group in plan.items():
                changes = _write(writer, kind, name, group, frames[kind, name], advance)
                summary.append((kind, name, *astuple(changes), sum(t.left_out for t in group)))
            if any(row[0] in ("seats", "aircraft") and row[2] + row[3] for row in summary) and (
                count := write_legs.update_seats(writer, _fleet(writer, []).seats)
            ):
                notes.append(f"{counted(count, 'stored leg')} took the new seats.")
    frame = pd.DataFrame(summary, columns=_SUMMARY)
    return described(
        frame, f"Loaded {counted(len(tables), 'table')}", [*notes, *file_notes(tables)]
    )


def file_notes(tables: list[Tidy]) -> list[str]:
    return [
        f"Warning: {tidy.source}: {note.removeprefix('Warning: ')}"
        if note.startswith("Warning: ")
        else f"{tidy.source}: {note}"
        for tidy in tables
        for note in tidy.notes
    ]


def joined_reports(tables: list[Tidy]) -> pd.DataFrame:
    """Files of one set are joined by place and date. Where two give one count, the later wins."""
    if len(tables) == 1:
        return tables[0].frame
    frame = pd.concat(tidy.frame for tidy in tables)
    return frame.groupby(["place", "date"], as_index=False).last()


def complete_legs(view: View | None, tables: list[Tidy], options: Options) -> dict[str, Airport]:
    """Fill in routes and flights from the look-up tables of this load and of the graph."""
    legs = [tidy for tidy in tables if _DATASET_OF.get(tidy.kind) == "network"]
    if not legs:
        return {}
    known = _as_airports(reads.airports(view).reset_index()) if view else []
    known += [a for tidy in tables if tidy.kind == "airports" for a in _as_airports(tidy.frame)]
    by_code = {code: airport for airport in known for code in (airport.icao, airport.iata) if code}
    fleet = _fleet(view, tables)
    used: dict[str, Airport] = {}
    for tidy in legs:
        used |= flights.complete(tidy, fleet, by_code, options.aliases)
    return used


def _plan(view: View, tables: list[Tidy], given: dict[str, str | None]) -> tuple[Plan, list[str]]:
    """The tables under the kind and name that each is stored as: look-up tables first."""
    alike: Plan = defaultdict(list)
    for tidy in sorted(
        tables, key=lambda tidy: (tidy.kind in _DATASET_OF, tidy.kind == "index-cases")
    ):
        kind = tidy.kind if tidy.kind == "index-cases" else _DATASET_OF.get(tidy.kind, tidy.kind)
        alike[kind, tidy.publisher].append(tidy)
    plan: Plan = defaultdict(list)
    notes = []
    for (kind, _), group in alike.items():
        name = ""
        if kind in given:
            name, said = dataset_choice.destination(view, kind, group, given[kind])
            notes += said
        elif kind == "index-cases":
            beside = [name for planned, name in plan if planned == "outbreak"]
            name = dataset_choice.outbreak_of_index_cases(view, group, given["outbreak"], beside)
        plan[kind, name] += group
    checks = {"outbreak": dataset_choice.check_reports, "network": dataset_choice.check_legs}
    for (kind, name), group in plan.items():
        if kind in checks:
            checks[kind](view, name, group)
    return plan, notes


def _joined(kind: str, tables: list[Tidy]) -> pd.DataFrame:
    if kind in ("outbreak", "stringency"):
        return joined_reports(tables)
    return pd.concat([tidy.frame for tidy in tables], ignore_index=True)


def _write(
    writer: Writer,
    kind: str,
    name: str,
    tables: list[Tidy],
    frame: pd.DataFrame,
    advance: progress.Advance,
) -> Changes:
    publishers = [tidy.publisher for tidy in tables]
    if kind == "outbreak":
        write_datasets.add_outbreak(writer, name, publishers)
        return write_series.update_reports(
            writer, name, frame, _gathered(tables, "populations"), advance
        )
    if kind == "network":
        served = {*frame["origin"].unique(), *frame["destination"].unique()}
        write_datasets.add_network(writer, name, publishers, served, dated="date" in frame)
        return write_legs.update_legs(writer, name, frame, advance)
    if kind == "stringency":
        return write_series.update_stringency(writer, frame, advance)
    advance(len(frame))
    if kind == "index-cases":
        write_datasets.add_outbreak(
            writer, name, [] if name in reads.outbreaks(writer).index else publishers
        )
        return write_index_cases.update_index_cases(writer, name, frame)
    if kind == "populations":
        return write_references.set_populations(writer, frame)
    if kind == "airports":
        built_in = Changes(unchanged=int(frame["built_in"].sum()))
        return built_in + write_references.add_airports(
            writer, _as_airports(frame[~frame["built_in"]])
        )
    return write_references.update_look_up(writer, _LOOK_UP_OF[kind], frame)


def _fleet(view: View | None, tables: list[Tidy]) -> Fleet:
    def look_up(name: str, *columns: str) -> pd.DataFrame:
        stored = reads.look_up(view, name) if view else pd.DataFrame(columns=["id", *columns])
        given = [tidy.frame for tidy in tables if _LOOK_UP_OF.get(tidy.kind) == name]
        return pd.concat([stored, *given]).groupby("id", as_index=False).last()

    return Fleet(look_up("aircraft", "icao", "seats"), look_up("airlines", "iata", "name"))


def _as_airports(frame: pd.DataFrame) -> list[Airport]:
    return [Airport(*row) for row in as_rows(frame[list(Airport.__annotations__)])]


def _gathered(tables: list[Tidy], attribute: str) -> dict[str, Any]:
    return {key: value for tidy in tables for key, value in getattr(tidy, attribute).items()}


def _record(kind: str, name: str, tidy: Tidy) -> dict[str, Any]:
    fields = ("source", "sha256", "publisher", "rows", "left_out", "notes")
    return {"kind": kind, "name": name} | {field: getattr(tidy, field) for field in fields}
