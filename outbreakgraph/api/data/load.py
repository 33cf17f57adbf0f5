"""Loading files, and a look at what a load would read."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from outbreakgraph.analytics.travel import traffic
from outbreakgraph.api.data import look_ups, store_tables
from outbreakgraph.api.data.default_network import (
    joined_summaries,
    previewed_defaults,
    store_with_defaults,
)
from outbreakgraph.api.data.remembered_readings import (
    read_as_before,
    with_all_aliases,
)
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.write_series import merge_reports
from outbreakgraph.loaders.layout import LEG_KINDS, Options, Tidy
from outbreakgraph.loaders.recognise import read_files
from outbreakgraph.loaders.series import TOTALS, joined_reports
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.arguments import Day, as_day
from outbreakgraph.studies.results import described
from outbreakgraph.system import progress
from outbreakgraph.system.phrases import counted, quoted

Files = StrPath | Iterable[StrPath]
Aliases = Mapping[str, str] | Iterable[str]
Pairs = Mapping[str, str | Iterable[str]] | Iterable[str]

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
    per: str | None = None,
    over: str | None = None,
    column: Pairs = (),
    where: Pairs = (),
    sheet: str | Iterable[str] = (),
    country: str | None = None,
) -> pd.DataFrame:
    """Read files and folders, check them whole, and store what is new or changed.

    `default_network` adds the networks `world` and `openflights`, with seats and load factors, from
    `data`, OUTBREAKGRAPH_DATA or their publishers. The arguments after those settle what a file
    leaves open; an error names the one that is needed. The result has a row for each outbreak,
    network or look-up table: what was added, changed, unchanged and left out.

    `per` is the time that a row's passengers cover: day, week, month, quarter, year, or period for
    its own first to last day. `over` names a network whose routes are carried over wherever the
    files give no figure for a pair of airports.

    `column` says what a column is, as "ROLE=NAME", several such, or a mapping. `where` keeps the
    rows with "COLUMN=VALUE"; the same column twice means either value. `sheet` names the sheets of
    a workbook to read. `country` is where the table's provinces and districts lie.
    """
    options = Options(
        kind=kind,
        counts=counts,
        aliases=_aliases(alias),
        date=_iso_day(date),
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        per=per,
        columns=_roles(column),
        where=_pairs(where, "--where", "disease=Cholera"),
        sheets=(sheet,) if isinstance(sheet, str) else tuple(sheet),
        country=country,
    )
    names = {"outbreak": outbreak, "network": network}
    paths = _paths(files, default_network)
    with progress.task("Reading"):
        tables = read_as_before(graph, paths, options, names)
    options = with_all_aliases(options, tables)
    if not default_network:
        return store_tables.store(
            graph, tables, options, outbreak=outbreak, network=network, over=over
        )
    needs_traffic_first = network is None and any(tidy.areas for tidy in tables)
    if over is None and not needs_traffic_first:
        summary, _ = store_with_defaults(graph, tables, options, data, **names)
        return summary
    base, _ = store_with_defaults(graph, [], Options(), data, outbreak=None, network=None)
    own = store_tables.store(graph, tables, options, outbreak=outbreak, network=network, over=over)
    return joined_summaries([base, own])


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
    per: str | None = None,
    column: Pairs = (),
    where: Pairs = (),
    sheet: str | Iterable[str] = (),
    country: str | None = None,
) -> pd.DataFrame:
    """What `load` would read from these files. It is `load --dry-run`, and needs no database.

    Of files of several kinds, the case counts are shown, or else the flights.
    """
    options = Options(
        kind=kind,
        counts=counts,
        aliases=_aliases(alias),
        date=_iso_day(date),
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        per=per,
        columns=_roles(column),
        where=_pairs(where, "--where", "disease=Cholera"),
        sheets=(sheet,) if isinstance(sheet, str) else tuple(sheet),
        country=country,
    )
    paths = _paths(files, default_network)
    with progress.task("Reading"):
        tables = read_files(paths, options)
    if default_network:
        tables += previewed_defaults(data)
    look_ups.complete_legs(None, tables, options)
    shown = _kind_to_show(tables)
    alike = [tidy for tidy in tables if tidy.kind == shown]
    if shown == "cases":
        frame = _running_totals(alike)
    elif shown in LEG_KINDS:
        frame = _legs_with_passengers([tidy for tidy in tables if tidy.kind in LEG_KINDS])
    else:
        frame = pd.concat(tidy.frame for tidy in alike)
    notes = []
    for tidy in tables:
        notes.append(
            f"{tidy.source}: {counted(tidy.rows, 'row')} of {tidy.kind} ({tidy.publisher})."
        )
        notes += tidy.notes_with_source()
    if shown in LEG_KINDS and any(tidy.frame["passengers"].isna().any() for tidy in alike):
        notes.append(
            f"Passengers are shown as seats × {traffic.DEFAULT_LOAD_FACTOR}; an analysis uses the "
            "month's load factor where one is loaded."
        )
    readings = [tidy.reading.as_dict() for tidy in tables if tidy.reading.roles]
    title = f"Read as {shown}; nothing was stored"
    return described(frame, title, notes, kind=shown, readings=readings)


def _roles(column: Pairs) -> tuple[tuple[str, str], ...]:
    pairs = _pairs(column, "--column", "date=Week ending")
    return tuple((role.lower().replace("-", "_").replace(" ", "_"), name) for role, name in pairs)


def _pairs(given: Pairs, flag: str, example: str) -> tuple[tuple[str, str], ...]:
    """From one text such as `a=b`, several, or a mapping to a value or to several."""
    pairs = []
    if isinstance(given, Mapping):
        for key, values in given.items():
            several = isinstance(values, Iterable) and not isinstance(values, str)
            pairs += [(key, str(value)) for value in (values if several else [values])]
        return tuple(pairs)
    for text in [given] if isinstance(given, str) else given:
        key, equals, value = text.partition("=")
        if not equals or not key.strip():
            raise InputError(f'Write {flag} like "{example}", not {quoted(text)}.')
        pairs.append((key.strip(), value.strip()))
    return tuple(pairs)


def _aliases(alias: Aliases) -> Mapping[str, str]:
    """From a mapping, one text such as `Itlay=ITA`, or several."""
    if isinstance(alias, Mapping):
        return alias
    texts = [alias] if isinstance(alias, str) else alias
    aliases = {}
    for text in texts:
        name, _, target = text.rpartition("=")
        if not name.strip() or not target.strip():
            raise InputError(f'Write --alias like "Itlay=ITA", not {quoted(text)}.')
        aliases[name.strip()] = target.strip()
    return aliases


def _iso_day(date: Day | None) -> str | None:
    return None if date is None else str(as_day(date).date())


def _paths(files: Files, default_network: bool) -> list[Path]:
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    if not (paths or default_network):
        raise InputError("Name the files to load, or use --default-network.")
    return [Path(path).expanduser() for path in paths]


def _kind_to_show(tables: list[Tidy]) -> str:
    kinds = [tidy.kind for tidy in tables]
    for kind in ("cases", "flights", "routes"):
        if kind in kinds:
            return kind
    return kinds[0]


def _running_totals(tables: list[Tidy]) -> pd.DataFrame:
    """The totals that these tables would give in an empty outbreak."""
    given = joined_reports(tables).set_index(["place", "date"])
    merged = merge_reports(stored=given.iloc[:0], given=given)
    return merged[TOTALS].astype("Int64").reset_index()


def _legs_with_passengers(tables: list[Tidy]) -> pd.DataFrame:
    """Where a leg has only seats, the default load factor fills them."""
    legs = pd.concat(tidy.frame for tidy in tables)
    seated = legs["seats"] * traffic.DEFAULT_LOAD_FACTOR
    legs = legs.assign(passengers=legs["passengers"].fillna(seated))
    columns = _LEG_COLUMNS + [end for end in ("first", "last") if end in legs]
    return legs.reindex(columns=columns).astype({"minutes": int, "date": "datetime64[s]"})
