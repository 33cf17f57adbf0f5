"""What a release stores: the contents of its database, and the files that go with them."""

import shutil
from functools import partial
from pathlib import Path
from typing import Any

import outbreakgraph as og

SOURCES_HOST = "http://sources.invalid"
"""Stands in a recorded sources file for the address of a local web server."""

_NODES = "MATCH (n) RETURN elementId(n), labels(n), properties(n)"
_RELATIONSHIPS = "MATCH (a)-[r]->(b) RETURN elementId(a), type(r), elementId(b), properties(r)"


def contents(graph: og.Graph) -> dict[str, list[Any]]:
    """Every node and relationship. A relationship names its ends by their place in the list."""
    nodes: list[dict[str, Any]] = []
    number_of = {}
    for id_, labels, properties in _rows(graph, _NODES):
        number_of[id_] = len(nodes)
        nodes.append({"labels": sorted(labels), "properties": _plain(properties)})
    relationships = [
        {"start": number_of[a], "type": kind, "end": number_of[b], "properties": _plain(properties)}
        for a, kind, b, properties in _rows(graph, _RELATIONSHIPS)
    ]
    return {"nodes": nodes, "relationships": relationships}


def copy_files(files: Path, folder: Path, web: Any) -> None:
    """Copy a user's files to `folder`, and serve their downloads from the tests' `WebServer`."""
    shutil.copytree(files, folder, dirs_exist_ok=True)
    sources = folder / "sources.toml"
    text = sources.read_text(encoding="utf-8")
    sources.write_text(text.replace(SOURCES_HOST, web.url), encoding="utf-8")
    for download in (folder / "downloads").iterdir():
        web.replies[f"/{download.name}"] = partial(_answer, download.read_bytes())


def _answer(body: bytes, request: Any) -> None:
    """With the two headers that `sync` stores."""
    request.answer(200, body, ETag='"1"', Last_Modified="Tue, 02 Feb 2021 12:00:00 GMT")


def _rows(graph: og.Graph, query: str) -> list[Any]:
    return list(graph.driver.execute_query(query, database_=graph.database).records)


def _plain(value: Any) -> Any:
    """Dates and times keep their type, so that none is mistaken for text."""
    if isinstance(value, dict):
        return {key: _plain(value[key]) for key in sorted(value)}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if hasattr(value, "iso_format"):
        return {type(value).__name__: value.iso_format()}
    return value
