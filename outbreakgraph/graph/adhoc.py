"""Run a user's read-only Cypher, and turn what comes back into plain Python values."""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import neo4j
from neo4j.exceptions import Neo4jError
from neo4j.graph import Node, Path, Relationship
from neo4j.spatial import Point
from neo4j.time import Date, DateTime, Duration, Time

from outbreakgraph.cypher import statement
from outbreakgraph.errors import InputError
from outbreakgraph.graph import guard
from outbreakgraph.graph.connection import Graph, session

_LONGEST_QUERY = 100_000
_DRAWN_NODES, _DRAWN_LINKS = 200, 1000
_PLANNING_SECONDS = 30  # allowed however short the query's own timeout


def read_only(
    graph: Graph, cypher: str, parameters: Mapping[str, Any], timeout: float, rows: int
) -> tuple[list[str], list[list[Any]], dict[str, Any]]:
    """The names of the columns, up to `rows` rows, and the nodes and links among them."""
    if not cypher.strip() or len(cypher) > _LONGEST_QUERY:
        raise InputError(f"A query must have 1 to {_LONGEST_QUERY:,} characters.")
    guard.check_text(cypher)
    with session(graph, default_access_mode=neo4j.READ_ACCESS) as opened:
        try:
            explain = neo4j.Query(f"EXPLAIN\n{cypher}", timeout=max(timeout, _PLANNING_SECONDS))
            summary = opened.run(explain, dict(parameters)).consume()
            guard.check_plan(summary.query_type, summary.plan)
            with opened.begin_transaction(timeout=timeout) as transaction:
                answer = transaction.run(cypher, dict(parameters))
                columns, records = list(answer.keys()), list(islice(answer, rows))
            plain = [list(map(_plain, record)) for record in records]
            return columns, plain, _as_graph(records, opened)
        except Neo4jError as error:
            raise _as_input_error(error, timeout) from error


def _as_graph(records: list[neo4j.Record], opened: neo4j.Session) -> dict[str, Any]:
    """Nodes have a label, a name and their text. A link's source and target are positions among them."""
    nodes: dict[str, Node] = {}
    links: dict[str, tuple[str, str, Relationship]] = {}
    is_whole = True
    for entity in _entities([list(record) for record in records]):
        ends = (
            [entity]
            if isinstance(entity, Node)
            else [end for end in entity.nodes if end is not None]
        )
        with_them = len(nodes) + sum(end.element_id not in nodes for end in ends)
        if with_them > _DRAWN_NODES or len(links) >= _DRAWN_LINKS:
            is_whole = False
            break
        nodes |= {end.element_id: end for end in ends}
        if isinstance(entity, Relationship):
            links[entity.element_id] = ends[0].element_id, ends[1].element_id, entity
    # A relationship that is returned by itself does not bring its two ends along.
    if bare := [id_ for id_, node in nodes.items() if not node.labels]:
        found = opened.run(statement("read/nodes"), ids=bare).value()
        nodes |= {node.element_id: node for node in found}
    position = {id_: number for number, id_ in enumerate(nodes)}
    return {
        "nodes": [
            {"label": _kind(node), "name": _name(node), "text": _plain(node)}
            for node in nodes.values()
        ],
        "links": [
            {
                "source": position[source],
                "target": position[target],
                "type": link.type,
                "text": _properties(dict(link)).strip(),
            }
            for source, target, link in links.values()
        ],
        "is_whole": is_whole,
    }


def _entities(value: Any) -> Iterator[Node | Relationship]:
    match value:
        case Node() | Relationship():
            yield value
        case Path():
            yield value.start_node
            yield from value.relationships
        case list() | dict():
            for item in value.values() if isinstance(value, dict) else value:
                yield from _entities(item)


def _kind(node: Node) -> str:
    """A country is a place too, and the narrower label says more."""
    return min(node.labels - {"Place"} or node.labels, default="Node")


def _name(node: Node) -> str:
    keys = ("id",) if "Airport" in node.labels else ("name", "id", "date")
    return next((str(_plain(node[key])) for key in keys if key in node), "")


def _as_input_error(error: Neo4jError, timeout: float) -> Exception:
    code = error.code or ""
    if "TimedOut" in code or "Terminated" in code:
        return InputError(
            f"The query was stopped after {timeout:g} s. Narrow it, or raise --timeout."
        )
    if "Memory" in code:
        return InputError("The query was stopped because it needs too much memory. Narrow it.")
    if ".ClientError." not in code and "ExecutionFailed" not in code:
        return error
    return InputError(f"Neo4j did not accept the query: {_without_explain(error.message or code)}")


def _without_explain(message: str) -> str:
    """Positions count from the user's first line, not from the EXPLAIN put above it."""

    def one_line_up(position: re.Match[str]) -> str:
        line, column = position.groups()
        return f"(line {max(int(line) - 1, 1)}, column {column})"

    return re.sub(r"\(line (\d+), column (\d+) \(offset: \d+\)\)", one_line_up, message)


def _plain(value: Any) -> Any:
    """Nodes, relationships and paths become text in Cypher's own notation."""
    match value:
        case Node():
            return _node(value, dict(value))
        case Relationship():
            link = f"-[:{value.type}{_properties(dict(value))}]->"
            return _brief(value.start_node) + link + _brief(value.end_node)
        case Path():
            text = _brief(value.start_node)
            for step, node in zip(value.relationships, value.nodes[1:], strict=True):
                arrow = "-[:{}]->" if step.end_node == node else "<-[:{}]-"
                text += arrow.format(step.type) + _brief(node)
            return text
        case Date():
            return value.to_native()
        case DateTime() | Time() | Duration():
            return value.iso_format()
        case Point():
            return f"point({', '.join(map(str, value))})"
        case list():
            return [_plain(item) for item in value]
        case dict():
            return {key: _plain(item) for key, item in value.items()}
        case bytes() | bytearray():
            return value.hex()
    return value


def _brief(node: Node | None) -> str:
    if node is None:
        return "()"
    key = next((key for key in ("id", "name", "date") if key in node), None)
    return _node(node, {key: node[key]} if key else {})


def _node(node: Node, properties: dict[str, Any]) -> str:
    labels = "".join(f":{label}" for label in sorted(node.labels))
    return f"({labels}{_properties(properties)})"


def _properties(properties: dict[str, Any]) -> str:
    """As Cypher writes them, with id and name first."""
    if not properties:
        return ""
    pairs = []
    for key in sorted(properties, key=lambda key: (key not in ("id", "name"), key)):
        value = json.dumps(_plain(properties[key]), ensure_ascii=False, default=str)
        pairs.append(f"{key}: {value}")
    return " {" + ", ".join(pairs) + "}"
