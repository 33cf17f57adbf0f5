"""Run a user's read-only Cypher, and turn what comes back into plain Python values."""

import json
import re
from collections.abc import Mapping
from itertools import islice
from typing import Any

import neo4j
from neo4j.exceptions import Neo4jError
from neo4j.graph import Node, Path, Relationship
from neo4j.spatial import Point
from neo4j.time import Date, DateTime, Duration, Time

from outbreakgraph.errors import InputError
from outbreakgraph.graph import guard
from outbreakgraph.graph.connection import Graph, session

_LONGEST_QUERY = 100_000
_PLANNING_SECONDS = 30  # allowed however short the query's own timeout


def read_only(
    graph: Graph, cypher: str, parameters: Mapping[str, Any], timeout: float, rows: int
) -> tuple[list[str], list[list[Any]]]:
    """The names of the columns, and up to `rows` rows."""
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
                return list(answer.keys()), [list(map(_plain, row)) for row in islice(answer, rows)]
        except Neo4jError as error:
            raise _as_input_error(error, timeout) from error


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
