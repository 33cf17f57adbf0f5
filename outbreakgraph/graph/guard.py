"""Decide, before it runs, whether a user's Cypher only reads.

A READ transaction is not enough: it lets through LOAD CSV, TERMINATE TRANSACTION and changes to
the GDS catalogue. So the calls in the text and the operators in the plan must be on allow-lists.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from outbreakgraph.errors import InputError

_TOKEN = re.compile(
    r"""(?xs)
      (?P<skip> \s+ | //[^\n\r]* | /\*.*?\*/ )
    | '(?:[^'\\]|\\.)*' | "(?:[^"\\]|\\.)*"
    | (?P<name> `(?:[^`]|``)*` | [^\W\d]\w* )
    | .
    """
)
_ESCAPE = re.compile(r"\\\\|\\u+([0-9a-fA-F]{4})")
_HARMLESS_CALLS = re.compile(
    r"""(?xi)
      ((local)?(date)?time | date | duration | point | vector\.similarity)\.\w+
    | db\.(labels | relationshipTypes | propertyKeys | info | ping | nameFromElementId)
    | db\.schema\.\w+
    | db\.index\.(fulltext | vector)\.query\w+ | dbms\.components
    | gds\.(version | list | graph\.list | graph\.exists | (util | similarity)\.\w+)
    | gds\.[\w.]+\.(stream | stats | estimate)
    """
)
_READING_OPERATORS = re.compile(
    r"""(?x)
      \w*(Scan | Seek\w* | Expand\w* | Apply | Join | Aggregation | Distinct | Sort | Top\w*)
    | \w*(FromCountStore | Union | ShortestPath\w* | Selection\w* | Triadic\w* | ByElementId\w*)
    | ProduceResults | Projection | ProjectEndpoints | Filter | Skip | Unwind | Optional
    | Argument\w* | \w*Limit
    | CartesianProduct | CacheProperties | Eager | EmptyResult | EmptyRow | Anti | Repeat | Trail
    | NullifyMetadata | PreserveOrder | AssertSame\w+ | ProcedureCall | Input
    | Show(Indexes | Constraints | Functions | Procedures)
    """
)


def check_text(cypher: str) -> None:
    """Refuse LOAD CSV and any call not known to be harmless. Strings and comments are text."""
    tokens = list(_tokens(cypher))
    for i, (text, is_name) in enumerate(tokens):
        before = tokens[i - 1][0].upper() if i else ""
        opens_bracket = tokens[i + 1 : i + 2] == [("(", False)]
        if is_name and (before, text.upper()) == ("LOAD", "CSV"):
            raise _refused("LOAD CSV reads files and addresses", "Use `outbreakgraph load`.")
        is_called = before == "CALL" or opens_bracket
        if is_name and "." in text and is_called:
            _check_call(text)


def check_plan(query_type: str | None, plan: dict[str, Any] | None) -> None:
    """Judge what EXPLAIN said of the query."""
    if query_type in ("w", "rw"):
        raise _refused("it writes to the graph")
    if query_type != "r" or plan is None:
        raise _refused("it changes the schema or administers the server")
    waiting = [plan]
    while waiting:
        step = waiting.pop()
        waiting += step.get("children", [])
        operator = re.split(r"[@(]", step["operatorType"])[0]
        if not _READING_OPERATORS.fullmatch(operator):
            raise _refused(
                f"it uses {operator}, which is administration and not a read of the graph"
            )
        if operator == "ProcedureCall":
            _check_call(step["args"]["Details"].partition("(")[0])


def parameter_names(cypher: str) -> list[str]:
    tokens = [text for text, _ in _tokens(cypher)]
    names = (name.split(".")[0] for sign, name in pairwise(tokens) if sign == "$")
    return list(dict.fromkeys(names))


def _check_call(name: str) -> None:
    if not _HARMLESS_CALLS.fullmatch(name):
        effect = (
            "changes the GDS catalogue or the graph"
            if name.lower().startswith("gds.")
            else "is not known to be read-only"
        )
        raise _refused(f"{name} {effect}")


def _refused(
    reason: str, remedy: str = "`outbreakgraph db env` connects other tools."
) -> InputError:
    return InputError(f"The query was refused, because {reason}. Queries here only read. {remedy}")


def _tokens(cypher: str) -> Iterator[tuple[str, bool]]:
    """Each token and whether it is a name. A dotted name is one token, however it is spaced."""
    parts: list[str] = []
    for token in _TOKEN.finditer(_unescaped(cypher)):
        expects_name = not parts or parts[-1] == "."
        if token["skip"]:
            continue
        if token["name"] and expects_name:
            parts.append(token["name"].strip("`"))
        elif token[0] == "." and not expects_name:
            parts.append(".")
        else:
            if parts:
                yield "".join(parts), True
            parts = [token["name"].strip("`")] if token["name"] else []
            if not parts:
                yield token[0], False
    if parts:
        yield "".join(parts), True


def _unescaped(cypher: str) -> str:
    """Unicode escapes become their letters, as they do in Neo4j before it reads anything."""

    def letter(escape: re.Match[str]) -> str:
        code_point = escape[1]
        return chr(int(code_point, 16)) if code_point else escape[0]

    return _ESCAPE.sub(letter, cypher)
