"""Scheduled loading: fetch each listed source, and load what changed."""

import tempfile
from dataclasses import asdict
from itertools import dropwhile
from pathlib import Path
from typing import Any

import pandas as pd
from filelock import FileLock, Timeout

from outbreakgraph.api.data import store_tables
from outbreakgraph.errors import InputError, OutbreakGraphError
from outbreakgraph.graph import reads
from outbreakgraph.graph import sources as remembered
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import reading
from outbreakgraph.loaders.recognise import read_files
from outbreakgraph.loaders.sources import Briefing, Source, SourceList
from outbreakgraph.loaders.toml_file import read_toml
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.results import described
from outbreakgraph.system.download import Version
from outbreakgraph.system.files import sha256_of
from outbreakgraph.system.phrases import counted

_WAIT_SECONDS = 900
_COLUMNS = ["source", "status", "added", "changed", "message"]


def sync(graph: Graph, file: StrPath | None = None) -> pd.DataFrame:
    """Run each source in `file`, by default `sources.toml` in the home folder.

    The result has a row for each, whose status is loaded, unchanged or failed. One that fails
    changes nothing, raises nothing, and does not stop the others. Overlapping runs take turns. Each
    `[[report]]` then has a row too, as written or failed.
    """
    path = Path(file).expanduser() if file else graph.home / "sources.toml"
    if not path.exists():
        raise InputError(
            f"There is no list of sources at {path}. Write one, with a [[source]] line and then "
            'url = "..." or path = "..." for each.'
        )
    listed = read_toml(path, SourceList)
    graph.home.mkdir(parents=True, exist_ok=True)
    rows, notes = [], []
    try:
        with FileLock(graph.home / "sync.lock", timeout=_WAIT_SECONDS):
            before = remembered.last_results(graph)
            for source in listed.source:
                facts = _attempt(graph, source, path.parent, before.get(source.name, {}))
                notes += facts.pop("notes", [])
                remembered.record(graph, source.name, facts)
                rows.append({"source": source.name} | facts)
            rows += [_write_briefing(graph, briefing, path.parent) for briefing in listed.report]
    except Timeout:
        raise OutbreakGraphError(
            f"Another sync has been running for {_WAIT_SECONDS // 60} minutes."
        ) from None
    return described(pd.DataFrame(rows, columns=_COLUMNS), "Sync", notes)


def sources(graph: Graph) -> pd.DataFrame:
    """Each source that `sync` has run: its last result, when that was, and when it last loaded."""
    rows = [{"source": name} | facts for name, facts in remembered.last_results(graph).items()]
    columns = [*_COLUMNS, "checked", "loaded", "address"]
    return described(pd.DataFrame(rows, columns=columns), "Scheduled sources", [])


def _attempt(graph: Graph, source: Source, base: Path, before: dict[str, Any]) -> dict[str, Any]:
    facts = {
        "address": source.address,
        "status": "unchanged",
        "added": 0,
        "changed": 0,
        "message": "",
    }
    try:
        with tempfile.TemporaryDirectory(prefix="outbreakgraph-") as scratch:
            return facts | _refresh(graph, source, base, Path(scratch), before)
    except Exception as error:  # even a fault of ours must not stop the other sources
        return facts | _failure(error)


def _write_briefing(graph: Graph, briefing: Briefing, base: Path) -> dict[str, Any]:
    from outbreakgraph.jobs.briefing import report  # brings in Plotly, which most runs do without

    row = {"source": briefing.output, "status": "written", "added": 0, "changed": 0, "message": ""}
    beside: dict[str, Any] = {"output": base / Path(briefing.output).expanduser()}
    if briefing.disease and (base / briefing.disease).is_file():
        beside["disease"] = base / briefing.disease
    try:
        report(graph, **asdict(briefing) | beside)
    except Exception as error:
        return row | _failure(error)
    return row


def _failure(error: Exception) -> dict[str, str]:
    expected = isinstance(error, OutbreakGraphError | OSError)
    return {"status": "failed", "message": str(error) if expected else repr(error)}


def _refresh(
    graph: Graph, source: Source, base: Path, scratch: Path, before: dict[str, Any]
) -> dict[str, Any]:
    held = _still_loaded(graph, source, before)
    facts: dict[str, Any] = {"fingerprint": source.fingerprint}
    if source.url:
        known = Version(before.get("etag"), before.get("last_modified")) if held else None
        if (fetched := source.download(scratch, known)) is None:
            return {}
        files = [fetched[0]]
        facts |= asdict(fetched[1])
    else:
        files = source.local_files(base)
    marks = {file: f"{sha256_of(file)} {file.name}" for file in files}
    facts["files"] = list(marks.values())
    # Later files are read again after an earlier one changes, so that they still have the last word.
    changed = list(dropwhile(lambda file: marks[file] in held, files))
    if not changed:
        return facts | {"message": "" if files else "No file matches yet."}
    tables = read_files(changed, source.options)
    summary = store_tables.store(graph, tables, source.options, source.outbreak, source.network)
    return facts | {
        "status": "loaded",
        "added": int(summary["added"].sum()),
        "changed": int(summary["changed"].sum()),
        "message": f"Read {counted(len(changed), 'file')}.",
        "notes": summary.attrs["notes"],
    }


def _still_loaded(graph: Graph, source: Source, before: dict[str, Any]) -> set[str]:
    """The files of the last good run, unless the settings changed or their data were removed."""
    if before.get("fingerprint") != source.fingerprint:
        return set()
    loads = reading(graph, reads.loads)
    for kind, name in (("outbreak", source.outbreak), ("network", source.network)):
        loads = loads[(loads["kind"] != kind) | (loads["name"] == name) | (name is None)]
    whole = set(loads.loc[loads["finished"], "sha256"])
    return {mark for mark in before.get("files", []) if mark.split()[0] in whole}
