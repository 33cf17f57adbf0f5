"""Loading files, and a look at what a load would read."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from outbreakgraph.analytics.travel import traffic
from outbreakgraph.api.data import store_tables
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.write_series import merge_reports
from outbreakgraph.loaders import sample
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.recognise import read_files
from outbreakgraph.loaders.series import TOTALS
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.arguments import Day, as_day
from outbreakgraph.studies.results import described
from outbreakgraph.system import progress
from outbreakgraph.system.phrases import counted, quoted

Files = StrPath | Iterable[StrPath]
Aliases = Mapping[str, str] | Iterable[str]

_LEG_COLUMNS = ["origin", "destination", "date", "airline", "passengers", "minutes"]


def load(
    graph: Graph,
    files: Files = (),
    *,
    outbreak: str | None = None,
    network: str | None = None,
    default_network: bool = False,
    data: StrPath | None = None,
    kind: str | None = None,
    counts: str | None = None,
    date: Day | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    alias: Aliases = (),
) -> pd.DataFrame:
    """Read files and folders, check them whole, and store what is new or changed.

    `default_network` adds OpenFlights' routes, with seats and load factors, from `data`,
    OUTBREAKGRAPH_DATA or their publishers. The arguments after those settle what a file leaves
    open; an error names the one that is needed. The result has a row for each outbreak, network or
    look-up table: what was added, changed, unchanged and left out.
    """
    options = as_options(kind, counts, date, date_order, decimal, encoding, alias)
    tables = _read(files, options, default_network, data)
    return store_tables.store(graph, tables, options, outbreak, network)


def preview(
    files: Files = (),
    *,
    default_network: bool = False,
    data: StrPath | None = None,
    kind: str | None = None,
    counts: str | None = None,
    date: Day | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    alias: Aliases = (),
) -> pd.DataFrame:
    """What `load` would read from these files. It is `load --dry-run`, and needs no database.

    Of files of several kinds, the case counts are shown, or else the flights.
    """
    options = as_options(kind, counts, date, date_order, decimal, encoding, alias)
    tables = _read(files, options, default_network, data)
    store_tables.complete_legs(None, tables, options)
    found = [tidy.kind for tidy in tables]
    shown = next((kind for kind in ("cases", "flights", "routes") if kind in found), found[0])
    alike = [tidy for tidy in tables if tidy.kind == shown]
    if shown == "cases":
        given = store_tables.joined_reports(alike).set_index(["place", "date"])
        frame = merge_reports(given.iloc[:0], given)[TOTALS].astype("Int64").reset_index()
    elif shown in ("flights", "routes"):
        frame = pd.concat(tidy.frame for tidy in tables if tidy.kind in ("flights", "routes"))
        seated = frame["seats"] * traffic.DEFAULT_LOAD_FACTOR
        frame = frame.assign(passengers=frame["passengers"].fillna(seated)).reindex(
            columns=_LEG_COLUMNS
        )
        frame = frame.astype({"minutes": int, "date": "datetime64[s]"})
    else:
        frame = pd.concat(tidy.frame for tidy in alike)
    notes = []
    for tidy in tables:
        notes.append(
            f"{tidy.source}: {counted(tidy.rows, 'row')} of {tidy.kind} ({tidy.publisher})."
        )
        notes += store_tables.file_notes([tidy])
    if shown in ("flights", "routes") and any(t.frame["passengers"].isna().any() for t in alike):
        notes.append(
            f"Passengers are shown as seats × {traffic.DEFAULT_LOAD_FACTOR}; an analysis uses the "
            "month's load factor where one is loaded."
        )
    return described(frame, f"Read as {shown}; nothing was stored", notes, kind=shown)


def as_options(
    kind: str | None,
    counts: str | None,
    date: Day | None,
    date_order: str | None,
    decimal: str | None,
    encoding: str | None,
    alias: Aliases,
) -> Options:
    if not isinstance(alias, Mapping):
        pairs = [text.rpartition("=") for text in ([alias] if isinstance(alias, str) else alias)]
        if wrong := ["".join(pair) for pair in pairs if not all(map(str.strip, pair))]:
            raise InputError(f'Write --alias like "Itlay=ITA", not {quoted(wrong[0])}.')
        alias = {name.strip(): target.strip() for name, _, target in pairs}
    day = None if date is None else str(as_day(date).date())
    return Options(kind, counts, day, date_order, decimal, encoding, alias)


def _read(
    files: Files, options: Options, default_network: bool, data: StrPath | None
) -> list[Tidy]:
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not (paths or default_network):
        raise InputError("Name the files to load, or use --default-network.")
    with progress.task("Reading"):
        tables = read_files([Path(path).expanduser() for path in paths], options)
    return tables + read_files(
        sample.obtain(sample.NETWORK, data) if default_network else [], Options()
    )
