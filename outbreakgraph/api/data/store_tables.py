"""Put tidy tables into the graph, as one load."""

import datetime as dt
from collections.abc import Callable, Collection, Iterable
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from outbreakgraph.api.data import look_ups, overlay
from outbreakgraph.api.data.editions import edition_notes, editions_of, large_changes
from outbreakgraph.api.data.load_plan import Plan, Target, plan_load
from outbreakgraph.errors import InputError
from outbreakgraph.graph import (
    reads,
    write_datasets,
    write_index_cases,
    write_legs,
    write_references,
    write_routes,
    write_series,
)
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.frames import Changes
from outbreakgraph.graph.history.journal import Dataset, Journal
from outbreakgraph.graph.transactions import Writer, writing
from outbreakgraph.loaders import kept_flags
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.overlaps import refuse_overlaps
from outbreakgraph.loaders.series import joined_reports
from outbreakgraph.loaders.subjects import diseases_of
from outbreakgraph.places.model import Airport
from outbreakgraph.studies.arguments import dataset
from outbreakgraph.studies.results import described
from outbreakgraph.system import progress
from outbreakgraph.system.phrases import counted

_SUMMARY = ["kind", "name", "added", "changed", "unchanged", "left_out"]


@dataclass(frozen=True)
class Run:
    """One load, as its user sees it. All that is stored under it is undone together.

    `confirm` is asked before a large change. `follows` has the hashes of the files that came from
    the same scheduled source before.
    """

    journal: Journal = field(default_factory=Journal)
    confirm: Callable[[str], bool] | None = None
    follows: Collection[str] = ()
    disease: str | None = None
    """That of its outbreaks, as it is stored."""


def store(
    graph: Graph,
    tables: list[Tidy],
    options: Options,
    *,
    outbreak: str | None,
    network: str | None,
    over: str | None = None,
    run: Run | None = None,
) -> pd.DataFrame:
    """Everything is checked before the first write. The result is the summary of `load`."""
    run = run or Run()
    for tidy in tables:
        tidy.options = tidy.options or options
    planned = partial(
        plan_load, tables=tables, outbreak=outbreak, network=network, over=over, follows=run.follows
    )
    with writing(graph) as writer:
        airports = look_ups.complete_legs(writer, tables, options, over).values()
        plan, notes = planned(writer)
        surprises = large_changes(writer, plan)
        if not (surprises and run.confirm):
            warnings = [
                f"Warning: {said} `outbreakgraph undo` takes it back." for said in surprises
            ]
            return _write_all(writer, plan, airports, run, over, notes=[*warnings, *notes])
    # No lock is held while someone thinks, so the plan is made again afterwards.
    if not run.confirm(" ".join(surprises)):
        raise InputError(f"{' '.join(surprises)} Nothing was changed.")
    with writing(graph) as writer:
        plan, notes = planned(writer)
        return _write_all(writer, plan, airports, run, over, notes=notes)


def store_disease(graph: Graph, outbreak: str | None, disease: str) -> pd.DataFrame:
    """A load of no file, which can be undone like any other."""
    with writing(graph) as writer:
        target = Target("outbreak", str(dataset(writer, "outbreak", outbreak).name))
        with Journal().recording(writer, {target: ["its disease"]}) as changes:
            write_datasets.set_disease(writer, target.name, disease)
            changes[target] = Changes()
    return described(_summary({target: []}, changes), f"Set the disease of {target.name}", [])


def _write_all(
    writer: Writer,
    plan: Plan,
    airports: Iterable[Airport],
    run: Run,
    over: str | None,
    *,
    notes: list[str],
) -> pd.DataFrame:
    tables = [tidy for group in plan.values() for tidy in group]
    frames = {
        target: _joined(target, group)
        for target, group in plan.items()
        if target.kind != "outbreak"
    }
    editions = {
        name: editions_of(writer, name, plan[Target(kind, name)])
        for kind, name in plan
        if kind == "outbreak"
    }
    for name, by_day in editions.items():
        notes += edition_notes(writer, name, list(by_day))
    rows = sum(map(len, frames.values()))
    rows += sum(max(map(len, by_day.values())) for by_day in editions.values())
    had_legs = not reads.networks(writer).empty  # new ones have the new seats already
    files: dict[Dataset, list[str]] = {
        target: [tidy.source for tidy in group] for target, group in plan.items()
    }
    with (
        progress.task("Storing", rows) as advance,
        run.journal.recording(writer, files) as changes,
        write_datasets.recorded(writer, _provenance(plan)),
    ):
        _write_places(writer, tables)
        write_references.add_airports(writer, airports)
        for target, group in plan.items():
            if target.kind == "outbreak":
                changes[target] = _write_reports(
                    writer, target.name, group, editions[target.name], advance
                )
                if run.disease:
                    write_datasets.set_disease(writer, target.name, run.disease)
            else:
                changes[target] = _write(writer, target, group, frames[target], advance, over)
        if had_legs and _fleet_has_changed(changes):
            reseated = write_legs.update_seats(writer, look_ups.known_fleet(writer, []).seats)
            if reseated:
                notes.append(f"{counted(reseated, 'stored leg')} took the new seats.")
    notes += _route_notes(changes)
    for tidy in tables:
        notes += tidy.notes_with_source()
    return described(_summary(plan, changes), f"Loaded {counted(len(tables), 'table')}", notes)


def _joined(target: Target, tables: list[Tidy]) -> pd.DataFrame:
    if target.kind == "stringency":
        return joined_reports(tables)
    if target.kind == "network" and len(tables) > 1:
        refuse_overlaps(tables)
    return pd.concat([tidy.frame for tidy in tables], ignore_index=True)


def _provenance(plan: Plan) -> list[dict[str, Any]]:
    """What the graph keeps about each file that was loaded."""
    return [
        {
            "kind": target.kind,
            "name": target.name,
            "source": tidy.source,
            "sha256": tidy.sha256,
            "publisher": tidy.publisher,
            "rows": tidy.rows,
            "left_out": tidy.left_out,
            "notes": tidy.notes,
            "header": kept_flags.header_key(tidy.reading.roles),
            "flags": kept_flags.as_text(tidy.options or Options()),
            "diseases": sorted(diseases_of(tidy)) if tidy.kind == "cases" else [],
        }
        for target, group in plan.items()
        for tidy in group
    ]


def _write_places(writer: Writer, tables: list[Tidy]) -> None:
    """Where two tables give a place's position or region, the later wins."""
    places = [place for tidy in tables for place in tidy.places.values()]
    positions: dict[str, tuple[float, float]] = {}
    regions: dict[str, str] = {}
    for tidy in tables:
        positions |= tidy.positions
        regions |= tidy.regions
    write_references.add_places(writer, places, positions, regions)


def _write_reports(
    writer: Writer,
    outbreak: str,
    tables: list[Tidy],
    editions: dict[dt.date, pd.DataFrame],
    advance: progress.Advance,
) -> Changes:
    populations: dict[str, float] = {}
    for tidy in tables:
        populations |= tidy.populations
    write_datasets.add_outbreak(writer, outbreak, [tidy.publisher for tidy in tables])
    return write_series.update_reports(writer, outbreak, editions, populations, advance)


def _write(
    writer: Writer,
    target: Target,
    tables: list[Tidy],
    frame: pd.DataFrame,
    advance: progress.Advance,
    over: str | None,
) -> Changes:
    """Write one target that is no outbreak. `frame` holds the rows of all its `tables`."""
    kind, name = target
    publishers = [tidy.publisher for tidy in tables]
    if kind == "network":
        if over is not None:
            publishers += reads.networks(writer).at[over, "publishers"]
        served = {*frame["origin"].unique(), *frame["destination"].unique()}
        write_datasets.add_network(writer, name, publishers, served, dated="date" in frame)
        if "date" in frame:
            return write_legs.update_flights(writer, name, frame, advance)
        is_whole = any(tidy.is_whole for tidy in tables)
        return write_routes.update_routes(
            writer, name, frame, advance, is_whole=is_whole, over=over
        )
    if kind == "stringency":
        return write_series.update_stringency(writer, frame, advance)
    advance(len(frame))  # the other kinds are small, and are written at once
    if kind == "index-cases":
        is_new = name not in reads.outbreaks(writer).index
        write_datasets.add_outbreak(writer, name, publishers if is_new else [])
        return write_index_cases.update_index_cases(writer, name, frame)
    if kind == "populations":
        return write_references.set_populations(writer, frame)
    if kind == "airports":
        built_in = Changes(unchanged=int(frame["built_in"].sum()))
        others = look_ups.as_airports(frame[~frame["built_in"]])
        return built_in + write_references.add_airports(writer, others)
    return write_references.update_look_up(writer, look_ups.LOOK_UP_OF[kind], frame)


def _fleet_has_changed(changes: dict[Dataset, Changes]) -> bool:
    return any(
        change.added or change.changed
        for (kind, _), change in changes.items()
        if kind in ("seats", "aircraft")
    )


def _route_notes(changes: dict[Dataset, Changes]) -> list[str]:
    notes = []
    for (_, name), change in changes.items():
        if change.removed:
            notes.append(f"{name} no longer has {counted(change.removed, 'stored route')}.")
        if isinstance(change, write_routes.OverlayChanges):
            notes += overlay.overlay_notes(name, change)
    return notes


def _summary(plan: Plan, changes: dict[Dataset, Changes]) -> pd.DataFrame:
    rows = [
        {
            "kind": target.kind,
            "name": target.name,
            **asdict(changes[target]),
            "left_out": sum(tidy.left_out for tidy in group),
        }
        for target, group in plan.items()
    ]
    return pd.DataFrame(rows, columns=_SUMMARY)
