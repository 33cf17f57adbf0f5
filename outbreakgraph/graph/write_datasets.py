"""Outbreaks and networks as wholes: their creation, their provenance and their removal."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from outbreakgraph.graph.history import past
from outbreakgraph.graph.transactions import Writer
from outbreakgraph.system import progress

_REPORTS_REMOVED_AT_ONCE = 100_000
_REPORTS_A_PART = 5_000
_PARTS = {"outbreak": ["reports", "links"], "network": ["routes", "flights"]}
_FORMER_PART = {"outbreak": "former_reports", "network": "former_legs"}


def add_outbreak(writer: Writer, name: str, publishers: Iterable[str]) -> None:
    writer.run("write/outbreak", name=name, publishers=sorted(set(publishers)))


def set_disease(writer: Writer, outbreak: str, disease: str) -> None:
    writer.run("write/disease", name=outbreak, disease=disease)


def add_network(
    writer: Writer, name: str, publishers: Iterable[str], airports: Iterable[str], *, dated: bool
) -> None:
    writer.run(
        "write/network",
        name=name,
        publishers=sorted(set(publishers)),
        airports=sorted(airports),
        dated=dated,
    )


@contextmanager
def recorded(writer: Writer, loads: list[dict[str, Any]]) -> Iterator[None]:
    """Any commit inside the block leaves these loads marked unfinished."""
    writer.run("write/begin_loads", rows=loads)
    yield
    writer.run("write/finish_loads", rows=loads)


def remove(writer: Writer, kind: str, name: str) -> int:
    """Delete an outbreak or a network, with its history, and count its rows. Places and airports stay."""
    removal = {"kind": kind, "name": name, "source": "remove", "sha256": "", "rows": 0}
    writer.run("write/begin_loads", rows=[removal | {"left_out": 0, "notes": []}])
    _bar_undo(writer, kind, name)
    writer.run_in_batches(f"remove/{_FORMER_PART[kind]}", name=name)
    total = _remove_many_reports(writer, name) if kind == "outbreak" else 0
    with progress.task("Removing"):
        total += sum(writer.run_in_batches(f"remove/{part}", name=name) for part in _PARTS[kind])
    writer.run(f"remove/{kind}", name=name)
    return total


def _remove_many_reports(writer: Writer, outbreak: str) -> int:
    """A large outbreak's, a few places at a time. A small one's are left to a single transaction."""
    parts, reports = defaultdict(list), 0
    for place, count in writer.run("remove/reports_by_place", name=outbreak):
        parts[reports // _REPORTS_A_PART].append(place)
        reports += count
    if reports <= _REPORTS_REMOVED_AT_ONCE:
        return 0
    with progress.task("Removing reports", len(parts)) as advance:
        return writer.run_side_by_side(
            "remove/reports_of_places", list(parts.values()), advance, name=outbreak
        )


def remove_results(writer: Writer, kind: str, name: str) -> None:
    """Delete the scores and links that analyses stored for a dataset which is no more."""
    if kind == "outbreak":
        writer.run_in_batches("remove/links", name=name)
    writer.run(f"remove/{kind}", name=name)


def _bar_undo(writer: Writer, kind: str, name: str) -> None:
    """Loads are undone in order, so none can be up to the last one into a dataset that is removed."""
    loadings = past.loadings(writer)
    is_into_it = loadings["kind"].replace("index-cases", "outbreak").eq(kind) & loadings["name"].eq(
        name
    )
    loads = loadings.loc[is_into_it, "load"].tolist()
    if loads:
        writer.run("history/bar_undo", load=max(loads))
        writer.run_in_batches("history/forget_values", loads=loads, reports=False)


def store_scores(
    writer: Writer, settings: dict[str, Any], values: dict[str, dict[str, Any]]
) -> None:
    """`values` holds each airport's or country's own properties, by id."""
    writer.run("write/scores", settings=settings, rows=[list(pair) for pair in values.items()])


def store_comovement(
    writer: Writer, outbreak: str, day: dt.date, links: list[list[Any]], **settings: Any
) -> None:
    writer.run("write/comovement", outbreak=outbreak, date=day, rows=links, settings=settings)
